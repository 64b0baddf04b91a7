// The beats of the record, and plots with a point for each.

const { beats: BEATS, row: ROW, ecg: ECG } = DATA;

const LABELS = {
  N: { name: "Normal", shape: "dot", colour: BLUE },
  A: { name: "Premature atrial", shape: "triangle", colour: RED },
  V: { name: "Ventricular", shape: "square", colour: INK },
  Q: { name: "Paced or unclassified", shape: "cross", colour: GREY },
};
const RESPONSES = { 1: "sinus reset", 2: "interpolated", 3: "delayed reset", 4: "full pause" };
const RHYTHMS = {
  F: { name: "Atrial fibrillation", colour: PURPLE },
  R: { name: "Atrial run", colour: ORANGE },
  B: { name: "Bigeminy", colour: GREEN },
  T: { name: "Trigeminy", colour: SKY },
  P: { name: "Paced", colour: BLUE },
};
const FEATURES = {
  P_dur: "P duration",
  P_ini: "P onset to peak",
  P_ter: "P peak to offset",
  P_al: "P arc length",
  P_nrms: "P amplitude, RMS",
  P_area: "P area",
  PP_k: "PP interval",
  PR_int: "PR interval",
  E_dist: "Wave-to-wave distance",
};

const labelOf = (beat) => (BEATS.label[beat] in RESPONSES ? "A" : BEATS.label[beat]);

const describeBeat = (beat) => `${labelOf(beat)} at ${clock(BEATS.time[beat], 2)}`;

/** The number of beats before `time`. */
const beatsBefore = (time) => countBefore(BEATS.time, time);

/** The stretches of each rhythm but sinus, and the noisy and unreadable ones, in s. */
const STRETCHES = [
  ...Object.entries(RHYTHMS).map(([letter, rhythm]) => {
    const edge = (beat) => ((BEATS.time[beat - 1] ?? ROW.from) + (BEATS.time[beat] ?? BEATS.time[beat - 1])) / 2;
    const runs = [...BEATS.rhythm.matchAll(new RegExp(`${letter}+`, "g"))];
    return { ...rhythm, spans: runs.map((run) => [edge(run.index), edge(run.index + run[0].length)]) };
  }),
  { name: "Noisy", colour: BROWN, spans: DATA.noisy },
  { name: `Noisy in ${ROW.lead}`, colour: YELLOW, spans: DATA.noisy_lead },
  { name: "Unreadable", colour: GREY, spans: DATA.unreadable },
].filter(({ spans }) => spans.length);

const STRETCH_KEY = STRETCHES.map(({ name, colour }) => [name, { colour, band: 0.3 }]);

const [TIME_UNIT, TIME_LENGTH] = timeUnit(ROW.to - ROW.from);
const inTimeUnit = (seconds) => seconds / TIME_LENGTH;
const TIME_AXIS = { label: `Time (${TIME_UNIT})`, range: [ROW.from, ROW.to].map(inTimeUnit), exact: true };
const BEAT_TIMES = BEATS.time.map(inTimeUnit);

function shadeStretches(plot) {
  for (const { spans, colour } of STRETCHES) plot.bands(spans.map((span) => span.map(inTimeUnit)), colour, 0.3);
}

const labelKey = (values) =>
  Object.entries(LABELS)
    .filter(([label]) => values.some((value, beat) => known(value) && labelOf(beat) === label))
    .map(([, style]) => [style.name, style]);

/** Draws a point a beat in the shape of its label. A click shows the beat. */
function beatPoints(plot, xs, ys, describe) {
  const count = ys.filter(known).length;
  const size = count > 20000 ? 1.8 : count > 200 ? 2.8 : 4.5;
  for (const [label, style] of Object.entries(LABELS)) {
    plot.points(xs, ys.map((y, beat) => (labelOf(beat) === label ? y : NaN)), { ...style, size, opacity: 0.85 });
  }
  plot.target(xs, ys, (beat) => `${describeBeat(beat)}: ${describe(beat)}`, (beat, from) => VIEWER.showBeat(beat, from));
}

/** A figure of one value a beat, over time. */
function seriesFigure({ values, label, unit, key = labelKey(values), ...rest }) {
  return figure({ ...rest, key, x: TIME_AXIS, y: { label: `${label} (${unit})`, range: extent(values) } }, (plot) => {
    shadeStretches(plot);
    beatPoints(plot, BEAT_TIMES, values, (beat) => `${significant(values[beat], 4)} ${unit}`);
  });
}

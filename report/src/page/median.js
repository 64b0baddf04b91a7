// The median beat: its indices, and each lead with the limits that serve them all.

const MEDIAN = DATA.median;
/** The paper's speed under a median beat, in mm/s. */
const MEDIAN_SPEED = 50;
/** The ms shown before the first limit and after the last. */
const MEDIAN_MARGIN = 60;
/** Without a P or a T wave, these intervals in ms show where it would be. */
const [USUAL_PR, USUAL_QT] = [160, 400];

/** Why the P-wave indices are missing, if they all are. */
function whyNoP() {
  if (!MEDIAN) return "There is no median beat: it needs three normal beats that are clean in one lead.";
  if (MEDIAN.in_af) return "In atrial fibrillation or flutter there is no P wave to measure.";
  return !known(ROW.P_global) && "Most of these beats show no P wave.";
}

function indicesSection() {
  const tile = ([name, value, unit, usual, unusual]) =>
    html("div", { class: unusual ? "index unusual" : "index", "data-name": name },
      html("dt", {}, name),
      html("dd", {}, html("b", {}, typeof value === "string" ? value : fixed(value)), known(value) && unit),
      usual && html("dd", { class: "usual" }, usual));
  const ofP = known(ROW.P_global);
  const tiles = [
    ["Heart rate", ROW.HR, " /min"],
    ofP && ["P duration", ROW.P_global, " ms", "usual: under 120", ROW.P_global >= 120],
    ofP && ["PR", ROW.PR_global, " ms"],
    ["QRS", ROW.QRS_global, " ms"],
    ["QT", ROW.QT_global, " ms"],
    ["QTc (Fridericia)", ROW.QTcF_global, " ms"],
    ...(ofP ? [
      ["P axis", ROW.P_axis, "°", "usual: 0 to 75", ROW.P_axis < 0 || ROW.P_axis > 75],
      ["P in I", ROW.P_amp_I, " µV"],
      ["P in II", ROW.P_amp_II, " µV"],
      ["Terminal force, V1", ROW.PTFV1, " µV·ms", "usual: up to 4,000", ROW.PTFV1 > 4000],
      ["Interatrial block", ROW.IAB, "", "", ["partial", "advanced"].includes(ROW.IAB)],
    ] : []),
  ].filter(Boolean);
  const notes = [
    MEDIAN && `From the median of ${counted(ROW.median_beats, ofP ? "sinus beat" : "beat")} in ${counted(MEDIAN.leads.length, "lead")}.`,
    whyNoP(),
    tiles.some(([, value, , , unusual]) => unusual) && "Shaded values are outside the usual range.",
    MEDIAN && tiles.some(([, value]) => Number.isNaN(value)) && "NA means that the leads for that index are missing or noisy, or that the wave is too flat.",
  ];
  return section("indices", "Intervals and P-wave indices",
    MEDIAN && html("dl", { class: "indices" }, tiles.map(tile)),
    html("p", { class: "note" }, notes.filter(Boolean).join(" ")));
}

/** The times and the µV of `lead` from `from` to `to`, in ms from the QRS complex. */
function medianTrace({ samples }, [from, to]) {
  const [first, last] = [from, to].map((ms) => Math.max(0, Math.round((ms - MEDIAN.start_ms) / MEDIAN.step_ms)));
  const uv = samples.slice(first, last + 1);
  return { ms: uv.map((_, n) => MEDIAN.start_ms + (first + n) * MEDIAN.step_ms), uv };
}

/** The waves that the median beat has, each as its name, its colour and its limits. */
const medianWaves = () => WAVES.map((wave, kind) => [...wave, MEDIAN.limits[kind]]).filter(([, , limits]) => limits);

/** Each lead on paper of its own. All have one gain: the usual one, unless they would be cut off. */
function medianPanels(span) {
  const traces = MEDIAN.leads.map((lead) => medianTrace(lead, span));
  const furthest = Math.max(...extent(...traces.map(({ uv }) => uv)).map(Math.abs));
  const gain = GAINS.findLast((gain) => gain <= SHEET_GAIN && (gain * furthest) / 1000 <= ROW_REACH[1]) ?? GAINS[0];
  const x = (ms) => ((ms - span[0]) * MEDIAN_SPEED * MM) / 1000;
  const width = Math.ceil(x(span[1]) / (5 * MM)) * 5 * MM;
  const panels = MEDIAN.leads.map((lead, n) => {
    // Six leads share a row, and so a height.
    const [below, above] = room(traces.slice(n - (n % 6), n - (n % 6) + 6).map(({ uv }) => uv), gain);
    const { ms, uv } = traces[n];
    return svg("svg", { viewBox: `0 0 ${width} ${above + below}`, role: "img", "aria-label": `Median beat in ${lead.name}`, "data-lead": lead.name },
      paper(width, 0, above + below),
      medianWaves().map(([name, colour, [onset, offset]]) =>
        svg("rect", { class: `median-${name}`, x: x(onset), width: x(offset) - x(onset), height: above + below, fill: colour, opacity: 0.16 })),
      stroke(pathOf(uv.length, (k) => x(ms[k]), (k) => above - (uv[k] * gain * MM) / 1000), { width: 1.2 }),
      svg("text", { class: "over", x: 4, y: 14 }, leadLabel(lead)));
  });
  return html("figure", { class: "full", "data-name": "medians" }, html("div", { class: "medians" }, panels),
    legend(medianWaves().map(([name, colour]) => [name, { colour, band: 0.3 }])),
    html("figcaption", {}, `${MEDIAN_SPEED} mm/s, ${gain} mm/mV. The onsets and offsets are the same for all leads.`));
}

function superimposedFigure(span) {
  const traces = MEDIAN.leads.map((lead) => medianTrace(lead, span));
  return figure({
    name: "superimposed", title: "All leads", height: 240, wide: !known(ROW.P_global), missing: "The leads have no samples there.",
    x: { label: "Time from the QRS complex (ms)", range: span, exact: true },
    y: { label: "Amplitude (µV)", range: extent(...traces.map(({ uv }) => uv)) },
  }, (plot) => {
    for (const [, colour, limits] of medianWaves()) plot.bands([limits], colour, 0.14);
    for (const { ms, uv } of traces) plot.line(ms, uv, { width: 0.9, opacity: 0.75 });
  });
}

/** The P wave as it is measured, in those of the leads `names` that the median beat has. */
function measuredPFigure(name, title, names) {
  const all = MEDIAN.leads.filter(({ standard }) => names.includes(standard));
  const leads = all.filter(({ p }) => p);
  const style = ({ standard }) => ({ ...nthStyle(names.indexOf(standard)), width: 1.8 });
  return known(ROW.P_global) && all.length > 0 && figure({
    name, title, height: 240, missing: "Too much noise is left in these leads.",
    x: { label: "Time from the P onset (ms)", range: [0, ROW.P_global], exact: true },
    y: { label: "Amplitude (µV)", range: extent(...leads.map(({ p }) => [0, ...p])) },
    key: leads.map((lead) => [leadLabel(lead), style(lead)]), note: "The wave is shown as it is measured: smoothed, and with its baseline removed.",
  }, (plot) => {
    plot.line([0, ROW.P_global], [0, 0], { colour: GREY, width: 0.8 });
    for (const lead of leads) plot.line(lead.p.map((_, ms) => ms), lead.p, style(lead));
  });
}

function medianSection() {
  const [p, qrs, t] = MEDIAN.limits;
  const span = [(p ? p[0] : qrs[0] - USUAL_PR) - MEDIAN_MARGIN, (t ? t[1] : qrs[0] + USUAL_QT) + MEDIAN_MARGIN];
  return section("median", "Median beats", figures(
    medianPanels(span),
    superimposedFigure(span),
    measuredPFigure("inferior", "P wave in the inferior leads", ["II", "III", "aVF"]),
    measuredPFigure("terminal", "P wave in I and V1", ["I", "V1"])));
}

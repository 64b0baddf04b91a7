// The first page of a long record: the day at a glance, each entry leading to its strip.

const HOLTER = DATA.holter;
/** The AF episodes listed before "all" is asked for, so that the page stays one page. */
const EPISODES_SHOWN = 8;
const [SECONDS_AN_HOUR, SECONDS_A_DAY] = [3600, 86400];
const HAS_CLOCK = Boolean(HOLTER) && known(HOLTER.start_of_day);

/** The time of day at `time`, or without a start time, the time since the start. Both are h:min:s. */
function timeOfDay(time) {
  const seconds = Math.floor(HAS_CLOCK ? (HOLTER.start_of_day + time) % SECONDS_A_DAY : time);
  const two = (value) => String(Math.floor(value)).padStart(2, "0");
  const hours = Math.floor(seconds / SECONDS_AN_HOUR);
  return `${HAS_CLOCK ? two(hours) : hours}:${two((seconds / 60) % 60)}:${two(seconds % 60)}`;
}

/** Which day of the recording `time` is on, where a time of day could be on two. */
const dayOf = (time) =>
  (HAS_CLOCK && ROW.to > SECONDS_A_DAY ? `day ${1 + Math.floor((HOLTER.start_of_day + time) / SECONDS_A_DAY)}, ` : "");

/** `text`, which leads to the strip at `time` if there is one. */
const toStrip = (time, ...text) => (!known(time) ? text : html("button", {
  class: "link", "data-time": time, title: "Show its ECG", click: ({ currentTarget }) => VIEWER.showTime(time, currentTarget),
}, text));

const linked = ({ value, at }) => (known(value) ? toStrip(at, fixed(value)) : "");

/** The percentage of `period` that so many `seconds` are. Some time is never shown as none. */
function shareOf({ from, to }, seconds) {
  const percent = (100 * seconds) / (to - from);
  return percent > 0 && percent < 0.5 ? "<1" : fixed(percent);
}

const isAfSought = () => known(ROW.AF_episodes);

function holterTiles() {
  const { whole: { rate, slowest, fastest, pacs, pvcs }, pauses, pause_s } = HOLTER;
  const tile = (name, value, detail) => html("div", { class: "index", "data-name": name },
    html("dt", {}, name), html("dd", {}, html("b", {}, value)), html("dd", { class: "usual" }, detail));
  const ofBeats = ({ value }) => `${fixed((100 * value) / ROW.beats, 1)} % of ${fixed(ROW.beats)}`;
  const minute = (name, { value, at }) => known(value) && tile(name, linked({ value, at }), `/min, ${dayOf(at) || "at "}${timeOfDay(at)}`);
  const [longest] = pauses.listed;
  return html("dl", { class: "indices" },
    tile("Mean rate", fixed(rate), "/min"), minute("Slowest minute", slowest), minute("Fastest minute", fastest),
    tile("PACs", linked(pacs), ofBeats(pacs)), tile("PVCs", linked(pvcs), ofBeats(pvcs)),
    isAfSought() && tile("AF burden", toStrip(HOLTER.whole.af.at, `${fixed(ROW.AF_burden, 1)} %`), counted(ROW.AF_episodes, "episode")),
    longest && tile("Longest RR", toStrip(longest.at, `${fixed(longest.seconds, 2)} s`), `${counted(pauses.count, "pause")} ≥ ${pause_s} s`));
}

function hourlyFigures() {
  const { hours } = HOLTER;
  const middles = hours.map(({ from, to }) => (from + to) / 2);
  // About six labels fit, and they fall on the same hours of each day.
  const every = [1, 2, 3, 4, 6, 12].find((step) => hours.length <= 6 * step) ?? 24 * Math.ceil(hours.length / 144);
  const hourOf = (time) => ((HOLTER.start_of_day || 0) + time) / SECONDS_AN_HOUR;
  const isLabelled = (time) => Math.abs(hourOf(time) / every - Math.round(hourOf(time) / every)) < 1e-9;
  const ticks = [...hours.map(({ from }) => from), ROW.to].filter(isLabelled).map((time) => [time, timeOfDay(time + 0.5).slice(0, -3)]);
  const x = { label: `${HAS_CLOCK ? "Time of day" : "Time"} (h:min)`, range: [ROW.from, ROW.to], exact: true, ticks };
  const frame = { x, height: 170, missing: "No hour has beats to count." };
  const values = (name) => hours.map((hour) => hour[name].value);
  const lead = (plot, name, ys, words) => plot.target(middles, ys.map((y, n) => (known(hours[n][name].at) ? y : NaN)),
    (n) => `From ${timeOfDay(hours[n].from + 0.5).slice(0, -3)}: ${words(n)}`, (n, from) => VIEWER.showTime(hours[n][name].at, from));
  /** A bar an hour from `lows` to `highs`, over the `part` of the hour's width. */
  const bars = (plot, lows, highs, [left, right], colour, opacity) => plot.add(svg("path", { fill: colour, opacity,
    d: hours.map(({ from, to }, n) => (!known(highs[n]) ? "" :
      `M${plot.x(from + left * (to - from))} ${plot.y(lows[n])}V${plot.y(highs[n])}H${plot.x(from + right * (to - from))}V${plot.y(lows[n])}z`)).join("") }));
  const zeros = hours.map(() => 0);
  const percents = (name) => hours.map((hour) => (100 * hour[name].value) / (hour.to - hour.from));
  const [unreadable, notClean] = [percents("unreadable"), percents("noisy").map((noisy, n) => noisy + percents("unreadable")[n])];
  const band = (colour, opacity = 1) => ({ colour, band: opacity });
  return [
    figure({
      ...frame, name: "hourly-rate", title: "Heart rate", y: { label: "Rate (/min)", range: extent(values("slowest"), values("fastest")) },
      key: [["Mean", { colour: BLUE }], ["Slowest to fastest minute", band(BLUE, 0.25)], HOLTER.af.length && ["AF", band(PURPLE, 0.3)]],
    }, (plot) => {
      plot.bands(HOLTER.af.map(({ from, to }) => [from, to]), PURPLE, 0.3);
      bars(plot, values("slowest"), values("fastest"), [0.1, 0.9], BLUE, 0.25);
      plot.line(middles, hours.map(({ rate }) => rate), { colour: BLUE, width: 2 });
      for (const name of ["slowest", "fastest"]) lead(plot, name, values(name), (n) => `${name} minute ${fixed(values(name)[n])}`);
      lead(plot, "beats", hours.map(({ rate }) => rate), (n) => `mean ${fixed(hours[n].rate)}`);
    }),
    figure({
      ...frame, name: "hourly-ectopy", title: "Premature beats", key: [["PACs", band(RED)], ["PVCs", band(INK)]],
      y: { label: "Beats (count)", range: extent([0, 4], values("pacs"), values("pvcs")) },
    }, (plot) => {
      bars(plot, zeros, values("pacs"), [0.1, 0.5], RED);
      bars(plot, zeros, values("pvcs"), [0.5, 0.9], INK);
      lead(plot, "pacs", values("pacs"), (n) => counted(values("pacs")[n], "PAC"));
      lead(plot, "pvcs", values("pvcs"), (n) => counted(values("pvcs")[n], "PVC"));
    }),
    figure({
      ...frame, name: "hourly-quality", title: "Signal quality", y: { label: "Time (%)", range: [0, 100], exact: true },
      key: [[known(ROW.clean_s) ? "Clean" : "Readable", band(GREEN, 0.2)], known(ROW.clean_s) && ["Noisy", band(BROWN)], ["Unreadable", band(GREY)]],
    }, (plot) => {
      bars(plot, notClean, hours.map(() => 100), [0.1, 0.9], GREEN, 0.2);
      bars(plot, unreadable, notClean, [0.1, 0.9], BROWN);
      bars(plot, zeros, unreadable, [0.1, 0.9], GREY);
      lead(plot, "unreadable", unreadable, (n) => `${fixed(unreadable[n], 1)} % unreadable`);
      lead(plot, "noisy", notClean, (n) => `${fixed(notClean[n] - unreadable[n], 1)} % noisy`);
    }),
  ];
}

function hourlyTable() {
  const line = (period, name) => {
    const share = ({ value, at }) => toStrip(at, shareOf(period, value));
    return [
      name, fixed(period.beats.value), known(period.rate) ? fixed(period.rate) : "", linked(period.slowest), linked(period.fastest),
      linked(period.pacs), linked(period.pvcs), isAfSought() ? share(period.af) : "NA",
      known(ROW.clean_s) ? share(period.noisy) : "NA", share(period.unreadable),
    ];
  };
  const start = ({ from, beats, unreadable }) => toStrip(known(beats.at) ? beats.at : unreadable.at, dayOf(from + 0.5), timeOfDay(from + 0.5).slice(0, -3));
  return html("div", {}, html("h3", {}, "Hour by hour"),
    table(["From", "Beats", "Rate", "Min", "Max", "PACs", "PVCs", "AF %", "Noisy %", "Unreadable %"],
      [...HOLTER.hours.map((hour) => line(hour, start(hour))), line(HOLTER.whole, "All")], "hours"),
    html("p", { class: "note" }, `Rate is the mean heart rate per minute, over all beats. Min and Max are the slowest and the fastest minute.
      ${HAS_CLOCK ? "Times are clock times." : "The header has no start time, so times count from the start."} Click a blue number to see its ECG.`));
}

function eventLists() {
  const { af, pauses, atrial_runs, ventricular_runs, unreadable } = HOLTER;
  const when = ({ from, at }) => toStrip(at, dayOf(from), timeOfDay(from));
  const rate = (event) => (known(event.rate) ? fixed(event.rate) : "");
  const list = (name, title, headings, rows, none = "None.") => html("div", { "data-list": name }, html("h3", {}, title),
    rows.length ? table(headings, rows, name) : html("p", { class: "note" }, none));
  const longest = (name, { count, listed }) => (count > listed.length ? `${name}: longest of ${fixed(count)}` : name);
  const runs = (name, title, all) =>
    list(name, longest(title, all), ["At", "Beats", "Rate"], all.listed.map((run) => [when(run), fixed(run.beats), rate(run)]));
  const episodes = (shown) => {
    const rows = shown.map((episode) => [when(episode), toStrip(episode.to, timeOfDay(episode.to)), duration(episode.seconds), rate(episode)]);
    const element = list("af", longest("AF episodes", { count: af.length, listed: shown }), ["From", "To", "Lasts", "Rate"], rows,
      isAfSought() ? "None." : "AF was not looked for.");
    const all = html("button", { click: () => element.replaceWith(episodes(af)) }, `List all ${fixed(af.length)}`);
    return fill(element, {}, [shown.length < af.length && all]);
  };
  return html("div", { class: "events" },
    episodes([...af].sort((a, b) => b.seconds - a.seconds).slice(0, EPISODES_SHOWN).sort((a, b) => a.from - b.from)),
    list("pauses", "Longest RR intervals", ["At", "Lasts"], pauses.listed.map((pause) => [when(pause), `${fixed(pause.seconds, 2)} s`])),
    list("unreadable", longest("Unreadable", unreadable), ["At", "Lasts"], unreadable.listed.map((gap) => [when(gap), duration(gap.seconds)])),
    runs("atrial-runs", "Atrial runs", atrial_runs), runs("ventricular-runs", "Ventricular runs", ventricular_runs));
}

const holterSection = () => section("holter", "Holter summary",
  ROW.beats > 0 && holterTiles(), figures(hourlyFigures()), html("div", { class: "lists" }, hourlyTable(), eventLists()));

// The beats as a table of corrections leaves them.
//
// A table always speaks of the automatic result, but a report made with --corrections holds beats
// that are corrected already. So the automatic beats are worked out first, by taking those rows back.

/** A correction addresses the nearest beat within this many seconds. */
const BEAT_REACH = 0.1;
/** Two times are those of one beat if they differ by under this many seconds, as both are rounded. */
const ROUNDING = 0.001;

/** The rows that this report was made with. */
const APPLIED_ROWS = DATA.corrections.rows.map((cells, n) => readRow(DATA.corrections.columns, cells, n + 2));

const isStretch = ({ action }) => ACTIONS.get(action) === "end";
const isLimit = ({ action }) => ACTIONS.get(action) === "limit";
const isOnP = (row) => isLimit(row) || row.action === "no_p";
/** Whether `row` corrects a P wave in another lead than the measured one. It is kept, but not shown. */
const isForOtherLead = (row) => isOnP(row)
  && !["", "na", DATA.corrections.lead.toLowerCase(), String(DATA.corrections.signal)].includes(row.more.get("lead")?.toLowerCase() ?? "");
const isAnalysed = (time) => time >= ROW.from && time < ROW.to;

/** The nearest to `time` of the rising `times`, if one lies within `reach`. */
function nearestOf(times, time, reach) {
  const place = countBefore(times, time);
  const near = [times[place - 1], times[place]].filter((other) => Math.abs(other - time) <= reach);
  return near.sort((a, b) => Math.abs(a - time) - Math.abs(b - time))[0];
}

/** The rising `times` with `more` among them. */
function merged(times, more) {
  if (!more.length) return times;
  const all = new Float64Array(times.length + more.length);
  all.set(times);
  all.set(more, times.length);
  return all.sort();
}

/** The times of the automatic beats, but for those in a stretch that this report excludes. */
const AUTOMATIC_TIMES = (() => {
  const times = (wanted) => APPLIED_ROWS.filter(({ action, time }) => action === wanted && isAnalysed(time)).map(({ time }) => time);
  const added = new Set(times("add").map((time) => nearestOf(BEATS.time, time, ROUNDING)));
  return merged(BEATS.time.filter((time) => !added.has(time)), [...new Set(times("delete"))]);
})();

/** `spans` of [start, end] less the one from `from` to `to`. */
const spansWithout = (spans, [from, to]) =>
  spans.flatMap(([start, end]) => [[start, Math.min(end, from)], [Math.max(start, to), end]]).filter(([start, end]) => start < end);

class Corrected {
  /** `applied` is the Corrected of the report's own rows, unless this is that one. */
  constructor(rows, applied) {
    this.rows = rows;
    this.applied = applied ?? this;
    this.stretches = rows.filter(isStretch);
    /** The rows of each beat that has any, by its time. */
    this.ofBeat = new Map();
    /** The rows that fit no beat. */
    this.strays = [];
    const attach = (row, time) => {
      if (time === undefined) this.strays.push(row);
      else this.ofBeat.set(time, [...(this.ofBeat.get(time) ?? []), row]);
    };
    const ofBeats = rows.filter((row) => !isStretch(row) && isAnalysed(row.time));
    const doing = (wanted) => ofBeats.filter(({ action }) => action === wanted);
    for (const row of doing("delete")) attach(row, nearestOf(AUTOMATIC_TIMES, row.time, BEAT_REACH));
    const deleted = new Set(this.ofBeat.keys());
    const left = deleted.size ? AUTOMATIC_TIMES.filter((time) => !deleted.has(time)) : AUTOMATIC_TIMES;
    const added = [];
    for (const row of doing("add").sort((a, b) => a.time - b.time)) {
      const there = nearestOf(left, row.time, BEAT_REACH) ?? nearestOf(added, row.time, BEAT_REACH);
      // Beats are told apart by their times, so one that replaces a deleted beat gets a time of its own.
      if (there === undefined) added.push(row.time + (deleted.has(row.time) ? ROUNDING / 10 : 0));
      attach(row, there ?? added.at(-1));
    }
    this.added = new Set(added);
    /** The time of every beat, added and deleted ones included. */
    this.times = merged(AUTOMATIC_TIMES, added);
    const kept = merged(left, added);
    for (const row of ofBeats.filter(({ action }) => action !== "delete" && action !== "add")) {
      // A beat that was moved lies beside the deleted one, and is the one that is meant.
      const near = nearestOf(kept, row.time, BEAT_REACH);
      attach(row, this.added.has(near) ? near : nearestOf(AUTOMATIC_TIMES, row.time, BEAT_REACH));
    }
  }

  /** The row that does `action` to a stretch which holds `time`, if there is one. */
  stretchAt(time, action) {
    return this.stretches.find((row) => row.action === action && time >= row.time && time <= row.value);
  }

  /** The [start, end] of each stretch of `action`. */
  spans(action) {
    return this.stretches.filter((row) => row.action === action).map(({ time, value }) => [time, value]);
  }

  /** The beat at `time`, which is one of `times`. */
  beat(time) {
    return new CorrectedBeat(this, time);
  }

  /** The beat nearest to `time`, if one lies within `reach` seconds. */
  nearest(time, reach = ROUNDING) {
    const found = nearestOf(this.times, time, reach);
    return found === undefined ? undefined : this.beat(found);
  }

  between(from, to) {
    return Array.from(this.times.subarray(countBefore(this.times, from), countBefore(this.times, to)), (time) => this.beat(time));
  }

  /** The time of the beat before `time` if `direction` is −1, or after it if it is 1. */
  neighbour(time, direction) {
    const place = countBefore(this.times, time);
    return this.times[direction < 0 ? place - 1 : place + (this.times[place] === time)];
  }

  /** As STRETCHES, with atrial fibrillation as it is corrected, and with what is excluded. */
  get bands() {
    const automatic = STRETCHES.find(({ name }) => name === RHYTHMS.F.name)?.spans ?? [];
    const af = [...this.spans("not_af"), ...this.spans("af")].reduce(spansWithout, automatic);
    const without = (action) => (band) => ({ ...band, spans: this.spans(action).reduce(spansWithout, band.spans) });
    return (this.knownBands ??= [
      ...[{ ...RHYTHMS.F, spans: joined([...af, ...this.spans("af")]) }, ...STRETCHES.filter(({ spans }) => spans !== automatic)]
        .map(without("exclude")),
      { name: "Excluded", colour: INK, spans: this.spans("exclude") },
    ]);
  }
}

/** `spans` in order, with those that touch made one. */
function joined(spans) {
  const all = [];
  for (const [start, end] of [...spans].sort((a, b) => a[0] - b[0])) {
    if (start <= all.at(-1)?.[1]) all.at(-1)[1] = Math.max(end, all.at(-1)[1]);
    else all.push([start, end]);
  }
  return all;
}

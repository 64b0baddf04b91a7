// What the reviewer is placing: a P limit, a new beat, or the end of a stretch.
//
// Whatever is held moves with the arrow keys, and goes where the strip is clicked. So each
// correction can be made with the keyboard, a mouse or a finger.

const HELD_LIMITS = ["onset", "offset"];
/** The seconds by which an arrow key moves a P limit or a new beat. With Shift it is five times that. */
const [LIMIT_STEP, BEAT_STEP, LARGE_STEP] = [0.002, 0.01, 5];
/** A clicked beat goes to the largest deflection within this many seconds, as a click is seldom exact. */
const SNAP = 0.05;
/** A missed beat is not looked for this many seconds after a beat, where its T wave is, or before one. */
const [AFTER_BEAT, BEFORE_BEAT] = [0.35, 0.2];
/** The seconds over which a slope is taken: the rise of a QRS complex, and too short for a T wave. */
const SLOPE_SPAN = 0.02;
/** A P wave that is drawn by a key starts and ends this many seconds before its beat, as a normal one does. */
const USUAL_P = [0.2, 0.09];
/** A limit on the strip can be picked up from this many px away. Further off, a drag moves the strip. */
const STRIP_GRIP = 4;

/** The time of the sample from `from` to `to` whose `size` is largest. `size` gets all values and its number. */
function largestIn(from, to, size) {
  const { times, values } = samples(ECG.measured, from, to);
  let [best, most] = [(from + to) / 2, -Infinity];
  times.forEach((time, n) => {
    if (time >= from && time <= to && size(values, n) > most) [best, most] = [time, size(values, n)];
  });
  return best;
}

/** The time of the largest deflection near `time`. */
function peakNear(time) {
  const [level] = quantiles(samples(ECG.measured, time, time).values, [0.5]);
  return largestIn(time - SNAP, time + SNAP, (values, n) => Math.abs(values[n] - level));
}

class Hand {
  constructor(review) {
    this.review = review;
    /** "onset", "offset", "beat", "stretch", or "" for nothing. */
    this.held = "";
  }

  get isOnLimit() {
    return HELD_LIMITS.includes(this.held);
  }

  get corrected() {
    return this.review.draft.corrected;
  }

  /** Holds `what`, says `how` to go on, and shows the new beat or the stretch on the strip. */
  hold(what, how, { caret, selection } = {}) {
    [this.held, this.gesture] = [what, {}];
    Object.assign(VIEWER.view, { caret, selection });
    this.review.say(how);
    VIEWER.draw();
  }

  holdLimit(side) {
    if (!this.review.beat.p) this.drawUsualP();
    this.hold(HELD_LIMITS[side], `Move the P ${HELD_LIMITS[side]} with ← and →, or click where it belongs. Press Esc to finish.`);
  }

  drawUsualP() {
    const { beat } = this.review;
    const limits = beat.automaticP.every(known) ? beat.automaticP : USUAL_P.map((before) => beat.time - before);
    this.review.edit(`P wave marked at ${clock(beat.time, 2)}`, (edit) => edit.setP(beat, limits));
  }

  /** Offers a new beat at the steepest slope in the longer interval beside the chosen beat. */
  holdBeat() {
    const { from, chosen } = VIEWER.view;
    const [end, around] = [from + VIEWER.seconds, VIEWER.showsChosen ? chosen : from + VIEWER.seconds / 2];
    const kept = this.corrected.between(from, end).filter((beat) => !beat.isDeleted).map(({ time }) => time);
    const [before, after] = [kept.findLast((time) => time < around) ?? from, kept.find((time) => time > around) ?? Math.min(end, ROW.to)];
    const [start, stop] = !kept.includes(around) ? [before, after] : around - before >= after - around ? [before, around] : [around, after];
    const lag = Math.max(1, Math.round(SLOPE_SPAN * ECG.rate));
    const caret = peakNear(largestIn(start + AFTER_BEAT, stop - BEFORE_BEAT, (values, n) => Math.abs(values[n] - values[n - lag])));
    this.hold("beat", "Click the new beat's QRS complex. Or move the line with ← and →, and press Enter or a label.", { caret });
  }

  addBeat(time, label) {
    if (!isAnalysed(time)) throw new Refusal("that is outside the record");
    this.review.edit(`Beat added at ${clock(time, 2)} as ${label}`, (edit) => edit.add(time, label));
    [this.held, VIEWER.view.caret] = ["", undefined];
    VIEWER.choose(this.corrected.nearest(time, CLEARANCE).time);
  }

  /** The point halfway from the beat at `time` to the one beside it, or else the record's edge. */
  edge(time, direction) {
    const other = this.corrected.neighbour(time, direction);
    return other === undefined ? (direction < 0 ? ROW.from : ROW.to) : (time + other) / 2;
  }

  /** Selects `span`, whose second end is the one that moves. Without one, it selects the chosen beat. */
  holdStretch(span) {
    const { from, chosen } = VIEWER.view;
    const middle = from + VIEWER.seconds / 2;
    const selection = span ?? (VIEWER.showsChosen ? [this.edge(chosen, -1), this.edge(chosen, 1)] : [middle, middle + 1]);
    this.hold("stretch", "", { selection });
    this.select(selection);
  }

  /** Selects the whole band that the chosen beat is in: its AF episode, if it is in one. */
  holdEpisode() {
    const { from, chosen } = VIEWER.view;
    const time = VIEWER.showsChosen ? chosen : from + VIEWER.seconds / 2;
    const span = this.corrected.bands.flatMap(({ spans }) => spans).find(([start, end]) => start <= time && time <= end);
    if (!span) throw new Refusal("this beat is in no episode, and in no noisy or excluded stretch");
    this.holdStretch(span);
  }

  select(span) {
    VIEWER.view.selection = span;
    const [start, end] = tidySpan(this.corrected, span);
    this.review.say(`Selected ${clock(start, 1)} to ${clock(end, 1)} (${duration(end - start)}). Drag, click or use ← and → to change it.`);
    VIEWER.draw();
  }

  /** Moves what is held by a step in `direction`. A stretch grows or shrinks by a beat. */
  nudge(direction, isLarge) {
    const { caret, selection } = VIEWER.view;
    const steps = direction * (isLarge ? LARGE_STEP : 1);
    if (this.isOnLimit) return this.putAt(this.review.beat.p[HELD_LIMITS.indexOf(this.held)] + steps * LIMIT_STEP);
    if (this.held === "beat") {
      VIEWER.view.caret = Math.max(ROW.from, Math.min(ROW.to - BEAT_STEP, caret + steps * BEAT_STEP));
      return VIEWER.reveal(VIEWER.view.caret);
    }
    const [fixedEnd, moving] = selection;
    const passed = this.corrected.neighbour(moving, direction);
    const end = passed === undefined ? Math.max(ROW.from, Math.min(ROW.to, moving + direction)) : this.edge(passed, direction);
    // Going back over the first beat turns the selection around, and leaves that beat in it.
    this.select(end === fixedEnd ? [moving, this.edge(this.corrected.neighbour(end, direction) ?? end, direction)] : [fixedEnd, end]);
    VIEWER.reveal(VIEWER.view.selection[1]);
  }

  /** Puts what is held at `time`, and tells whether it did. A click far from a held P limit lets go of it. */
  takesClick(time) {
    if (this.isOnLimit && VIEWER.beatAt(time) !== VIEWER.view.chosen) this.hold("", "");
    if (!this.held) return false;
    this.putAt(time);
    return true;
  }

  putAt(time) {
    if (this.held === "stretch") return this.select([VIEWER.view.selection[0], time]);
    this.review.run(() => (this.held === "beat" ? this.addBeat(peakNear(time), "N") : this.moveLimit(HELD_LIMITS.indexOf(this.held), time, this.gesture)));
  }

  moveLimit(side, time, gesture) {
    const { beat } = this.review;
    const [onset, offset] = beat.p;
    const limits = side ? [onset, time] : [Math.min(time, offset - SHORTEST_P), offset];
    this.review.edit(`P ${HELD_LIMITS[side]} moved at ${clock(beat.time, 2)}`, (edit) => edit.setP(beat, limits), gesture);
  }

  /** If a P limit of the chosen beat is within `reach` seconds of `time`, a function that drags it. */
  gripLimit(time, reach) {
    const limits = VIEWER.chosenBeat?.p;
    const side = limits && Number(Math.abs(limits[1] - time) < Math.abs(limits[0] - time));
    if (!limits || Math.abs(limits[side] - time) > reach) return undefined;
    const gesture = {};
    return (to) => this.review.run(() => this.moveLimit(side, limits[side] + to - time, gesture));
  }

  /** A function that gives the chosen beat a P wave from `start` to where it is told. */
  drawFrom(start) {
    const gesture = {};
    return (end) => this.review.run(() => {
      const { beat } = this.review;
      this.review.edit(`P wave marked at ${clock(beat.time, 2)}`, (edit) => edit.setP(beat, extent([start, end])), gesture);
    });
  }

  /** What a drag on the strip does that starts at `time`, unless it moves the strip. */
  dragOnStrip(time, { shiftKey }) {
    if (shiftKey || this.held === "stretch") return (to) => this.holdStretch([time, to]);
    return this.gripLimit(time, STRIP_GRIP / (VIEWER.view.speed * MM));
  }
}

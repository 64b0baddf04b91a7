// Each kind of correction, as the table that it leads to. Rows that it overrules are changed or dropped.

/** The shortest P wave that can be drawn, in s. Its limits must stay apart when they are rounded. */
const SHORTEST_P = 0.01;
/** A limit or an edge keeps this many seconds from a beat, so that rounding cannot put it on the other side. */
const CLEARANCE = 2 * ROUNDING;

const inWholeMs = (seconds) => Number(seconds.toFixed(3));

/** Changes to the rows of a Corrected. Each method returns the edit, and `rows` is the outcome. */
class Edit {
  /** `reviewer` signs the new rows. */
  constructor(corrected, reviewer) {
    Object.assign(this, { corrected, reviewer, dropped: new Set(), written: [] });
    const now = new Date();
    this.date = [now.getFullYear(), now.getMonth() + 1, now.getDate()].map((part) => String(part).padStart(2, "0")).join("-");
  }

  get rows() {
    return [...this.corrected.rows.filter((row) => !this.dropped.has(row)), ...this.written];
  }

  drop(rows) {
    for (const row of rows) this.dropped.add(row);
    return this;
  }

  /** Drops the rows of `beat` that do one of `actions`, but for those of another lead. */
  clear(beat, ...actions) {
    return this.drop(beat.rows.filter((row) => actions.includes(row.action) && !isForOtherLead(row)));
  }

  /** Adds a row. If it takes the place of an `older` one, it keeps that row's note and unknown columns. */
  write(time, action, value, { lead = "", was = "", via = "" } = {}, older = undefined) {
    const cells = { lead, was, via, reviewer: this.reviewer, date: this.date, note: older?.more.get("note") ?? "" };
    this.written.push(correction(inWholeMs(time), action, value, [...(older?.more ?? []), ...Object.entries(cells)]));
    return this;
  }

  /** Also restores a deleted beat. `via` is "family" where a whole family is changed at once. */
  label(beat, label, via) {
    const [older, was] = [beat.row("add", "label"), beat.automaticLabel];
    if (older?.value === label) return this;
    this.clear(beat, "label", "add", "delete");
    if (beat.isAdded) return this.write(beat.time, "add", label, { via }, older);
    // Where AF is set or cleared, the analysis may come to another label than the report shows.
    const isInStretch = (corrected) => ["af", "not_af"].some((action) => corrected.stretchAt(beat.time, action));
    const isAutomatic = label === was && ![APPLIED, this.corrected].some(isInStretch);
    return isAutomatic ? this : this.write(beat.time, "label", label, { was, via }, older);
  }

  add(time, label) {
    if (APPLIED.stretchAt(time, "exclude")) throw new Refusal("this report has no beats for a stretch that it excludes. Include the stretch, and make the report again");
    if (this.corrected.between(time - BEAT_REACH - CLEARANCE, time + BEAT_REACH + CLEARANCE).some((beat) => !beat.isDeleted)) {
      throw new Refusal(`there is a beat within ${1000 * BEAT_REACH} ms. To move it, delete it first`);
    }
    const deleted = this.corrected.nearest(time, CLEARANCE);
    return deleted ? this.clear(deleted, "delete") : this.write(time, "add", label);
  }

  delete(beat, via) {
    if (beat.isDeleted) return this;
    this.drop(beat.rows);
    return beat.isAdded ? this : this.write(beat.time, "delete", "", { was: beat.automaticLabel, via });
  }

  /**
   * Gives `beat` a P wave with the `wanted` limits, in s. Both get a row, even if only one has moved:
   * waves are found anew among the corrected beats, and one limit alone needs a wave to be found there.
   */
  setP(beat, wanted) {
    if (beat.isDeleted) throw new Refusal("a deleted beat has no P wave");
    if (beat.inAf) throw new Refusal("no P wave is measured in AF. Clear the AF there first");
    const [{ automaticP }, limits] = [beat, allowedLimits(beat, wanted)];
    const isAutomatic = limits.every((limit, side) => Math.abs(limit - automaticP[side]) < ROUNDING);
    this.clear(beat, "no_p");
    ["p_onset", "p_offset"].forEach((action, side) => {
      const [older, was, limit] = [beat.row(action), automaticP[side], limits[side]];
      if (older?.value === limit && !isAutomatic) return;
      this.clear(beat, action);
      if (!isAutomatic) this.write(beat.time, action, inWholeMs(limit), { lead: DATA.corrections.lead, was: known(was) ? was.toFixed(3) : "" }, older);
    });
    return this;
  }

  removeP(beat) {
    return this.clear(beat, "p_onset", "p_offset").write(beat.time, "no_p", "", { lead: DATA.corrections.lead });
  }

  /** Cuts `span` out of the stretches of these `actions`. */
  trim(span, ...actions) {
    for (const row of this.corrected.stretches) {
      if (!actions.includes(row.action) || row.value <= span[0] || row.time >= span[1]) continue;
      this.drop([row]);
      for (const [start, end] of spansWithout([[row.time, row.value]], span)) this.written.push(correction(start, row.action, end, row.more));
    }
    return this;
  }

  /** `action` is exclude, af or not_af. */
  stretch(action, span) {
    if (joined(this.corrected.spans(action)).some(([start, end]) => start <= span[0] && end >= span[1])) return this;
    this.trim(span, ...(action === "exclude" ? [action] : ["af", "not_af"]));
    const overruled = this.corrected.rows.filter((row) => row.time >= span[0] && row.time <= span[1] && isBarredBy(action, row));
    overruled.forEach((row) => this.withdraw(row));
    return this.write(span[0], action, span[1]);
  }

  /** Takes `row` back, with the rows that cannot stand without it. */
  withdraw(row) {
    const { ofBeat, added, rows } = this.corrected;
    // A beat that the report does not have is known only by the time of its rows.
    const [time, ofOneBeat] = [...ofBeat].find(([, own]) => own.includes(row)) ?? [NaN, rows.filter((other) => other.time === row.time)];
    if (added.has(time) && row.action === "add") this.drop(ofOneBeat);
    if (isLimit(row)) this.drop(ofOneBeat.filter((other) => isLimit(other) && isForOtherLead(other) === isForOtherLead(row)));
    return this.drop([row]);
  }

  /** Changes the `text` in one of the other columns of `row`. */
  setCell(row, column, text) {
    this.written.push(correction(row.time, row.action, row.value, [...row.more, [column, text]]));
    return this.drop([row]);
  }
}

/** The nearest to `onset` and `offset` that the rules allow for the P wave of `beat`. */
function allowedLimits(beat, [onset, offset]) {
  const [least, most] = [beat.earliestLimit + CLEARANCE, beat.time - CLEARANCE];
  const start = Math.max(least, Math.min(onset, most - SHORTEST_P));
  return [start, Math.min(most, Math.max(offset, start + SHORTEST_P))];
}

/** `span` in order, within the record, in whole ms, and clear of the beats of `corrected`. */
function tidySpan(corrected, span) {
  return [...span].sort((a, b) => a - b).map((edge, side) => {
    const beat = nearestOf(corrected.times, edge, CLEARANCE);
    const clear = beat === undefined ? edge : beat + (side ? CLEARANCE : -CLEARANCE);
    return inWholeMs(Math.max(ROW.from, Math.min(ROW.to, clear)));
  });
}

// One beat, as the analysis found it and as the corrections leave it.

/** A P limit lies at most this many seconds before its beat. */
const EARLIEST_LIMIT = 1;

class CorrectedBeat {
  constructor(corrected, time) {
    Object.assign(this, { corrected, time });
    /** Its corrections, and those of them that the report was made with. */
    this.rows = corrected.ofBeat.get(time) ?? [];
    this.appliedRows = corrected.applied.ofBeat.get(time) ?? [];
    this.isAdded = corrected.added.has(time);
    this.isDeleted = Boolean(this.row("delete"));
    const inReport = nearestOf(BEATS.time, time, ROUNDING);
    /** Its place in BEATS, or −1 if the report does not have it. */
    this.number = inReport === undefined ? -1 : beatsBefore(inReport);
  }

  row(...actions) {
    return this.rows.find((row) => actions.includes(row.action) && !isForOtherLead(row));
  }

  appliedRow(...actions) {
    return this.appliedRows.find((row) => actions.includes(row.action) && !isForOtherLead(row));
  }

  /** The earliest time that its P wave may start at: after the beat before, and within EARLIEST_LIMIT. */
  get earliestLimit() {
    const { corrected, time } = this;
    const isGone = (other) => corrected.ofBeat.get(other)?.some(({ action }) => action === "delete");
    let before = corrected.neighbour(time, -1);
    while (isGone(before)) before = corrected.neighbour(before, -1);
    return Math.max(before ?? 0, time - EARLIEST_LIMIT);
  }

  get isExcluded() {
    return Boolean(this.corrected.stretchAt(this.time, "exclude"));
  }

  /** Whether a correction puts it in atrial fibrillation (AF), which removes its P wave and turns an A into an N. */
  get isSetToAf() {
    return Boolean(this.corrected.stretchAt(this.time, "af"));
  }

  /** Whether it is in AF. A beat that the report lacks is, if those beside it are. */
  get inAf() {
    if (this.isSetToAf) return true;
    if (this.corrected.stretchAt(this.time, "not_af")) return false;
    const next = beatsBefore(this.time);
    return (this.number < 0 ? [next - 1, next] : [this.number]).every((number) => (BEATS.rhythm[number] ?? "F") === "F") && BEATS.time.length > 0;
  }

  /** Its label without any correction. It is "" if the report's own corrections hide it. */
  get automaticLabel() {
    const applied = this.appliedRow("label", "add", "delete");
    if (!applied) return this.number < 0 ? "" : labelOf(this.number);
    return /^[NAVQ]$/.test(applied.more.get("was")) ? applied.more.get("was") : "";
  }

  get label() {
    const found = this.automaticLabel || (this.number < 0 ? "Q" : labelOf(this.number));
    return this.row("label", "add")?.value ?? (found === "A" && this.isSetToAf ? "N" : found);
  }

  /** The [onset, peak, offset] of its P, QRS and T in the report, in s; NaN where it has none. */
  get reportedWaves() {
    return (this.knownWaves ??= wavesOf(this.number));
  }

  /** The [onset, offset] of its P wave without any correction, as far as the report shows it. */
  get automaticP() {
    const [onset, , offset] = this.reportedWaves[0];
    const before = (action, time) => (this.appliedRow(action) ? numberIn(this.appliedRow(action).more.get("was") ?? "") : time);
    return [before("p_onset", onset), before("p_offset", offset)];
  }

  /** The [onset, offset] of its P wave, if it has one. */
  get p() {
    if (this.isDeleted || this.row("no_p") || this.isSetToAf) return undefined;
    const [onset, offset] = this.automaticP;
    const limits = [this.row("p_onset")?.value ?? onset, this.row("p_offset")?.value ?? offset];
    // One limit alone was applied, so the report has the other.
    const reported = this.reportedWaves[0];
    const whole = limits.map((limit, side) => (known(limit) || !this.row("p_onset", "p_offset") ? limit : reported[2 * side]));
    return whole.every(known) ? whole : undefined;
  }

  /** As `reportedWaves`, with the corrections. */
  get waves() {
    if (this.isDeleted || this.isExcluded) return [];
    const [[, peak], ...others] = this.reportedWaves;
    const [onset, offset] = this.p ?? [NaN, NaN];
    return [[onset, peak > onset && peak < offset ? peak : (onset + offset) / 2, offset], ...others];
  }
}

const APPLIED = new Corrected(APPLIED_ROWS);

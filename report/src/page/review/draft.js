// The table that the reviewer is working on, with undo, and kept by the browser.
//
// The browser keeps changes and not the whole table: the rows that were written, and the keys of
// those that were taken back. So they can be laid over a newer report, whichever of them it has applied.

/** The steps that can be undone. Each holds a list of all rows, which may be many thousands. */
const UNDO_STEPS = 500;

class Draft {
  /** `changed` is called whenever the table changes. */
  constructor(changed) {
    this.changed = changed;
    this.key = STORE.keyOf("corrections");
    this.restore();
    STORE.watch(this.key, () => {
      this.restore();
      changed();
    });
    addEventListener("beforeunload", (event) => !STORE.works && !this.isSaved && event.preventDefault());
  }

  /** Lays the kept changes over the report's own rows. `lost` counts those that no longer fit. */
  restore() {
    const { table = writeTable([]), withdrawn = [], isSaved = true } = STORE.read(this.key, {});
    const written = attempt(() => readTable(table), () => []);
    const [gone, effects] = [new Set(withdrawn), new Set(written.map(({ effect }) => effect))];
    const applied = new Map(APPLIED_ROWS.map((row) => [row.key, row]));
    const own = new Set(written.map((row) => applied.get(row.key) ?? row));
    const rows = [...APPLIED_ROWS.filter(({ key, effect }) => !gone.has(key) && !effects.has(effect)), ...own];
    /** The rows that the report was made with were accepted, whatever the page can tell of them. */
    this.accepted = new Set(problemsOf(APPLIED).map(({ row, why }) => row.effect + why));
    this.corrected = new Corrected(rows, APPLIED);
    for (let problems; (problems = this.problems(this.corrected)).length; ) {
      // Where the two disagree, the reviewer's change stands.
      const losers = new Set(problems.map(({ row, other }) => (other && own.has(row) && !own.has(other) ? other : row)));
      this.corrected = new Corrected(this.corrected.rows.filter((row) => !losers.has(row)), APPLIED);
    }
    this.lost = rows.length - this.corrected.rows.length;
    /** The keys of the rows that are in some file: in the report, or in a table that was saved or loaded. */
    this.filed = new Set([...withdrawn, ...applied.keys(), ...written.map(({ key }) => key)]);
    /** The keys of the rows that were written in this browser. An older report may still be open, and lack them. */
    this.written = new Set(written.map(({ key }) => key));
    [this.past, this.future] = [[], []];
    this.compare();
    this.isSaved = isSaved || this.isAsApplied;
  }

  problems(corrected) {
    return problemsOf(corrected).filter(({ row, why }) => !this.accepted.has(row.effect + why));
  }

  /** Finds the rows that the report's numbers lack, and those in its numbers that were taken back. */
  compare() {
    const { rows } = this.corrected;
    const missing = (from, name) => {
      const there = new Set(from.map((row) => row[name]));
      return (row) => !there.has(row[name]);
    };
    this.pending = rows.filter(missing(APPLIED_ROWS, "effect"));
    this.withdrawn = APPLIED_ROWS.filter(missing(rows, "effect"));
    this.unapplied = rows.filter(missing(APPLIED_ROWS, "key"));
    this.isAsApplied = !this.unapplied.length && !this.withdrawn.length;
  }

  /**
   * Makes `rows` the table, as one step called `name`, and tells whether that changed anything. It
   * throws a Refusal if they break a rule. Successive steps of one `gesture` are undone as one.
   */
  apply(rows, name, gesture) {
    const before = this.corrected.rows;
    if (rows.length === before.length && rows.every((row, n) => row === before[n])) return false;
    const corrected = new Corrected(rows, APPLIED);
    const [problem] = this.problems(corrected);
    if (problem) throw new Refusal(problem.why);
    if (!gesture || this.gesture !== gesture) this.past = [...this.past.slice(1 - UNDO_STEPS), { rows: before, name }];
    [this.future, this.gesture] = [[], gesture];
    this.adopt(corrected);
    return true;
  }

  /** Undoes a step if `direction` is −1, or redoes one. It gives the step's name and the rows that differ. */
  travel(direction) {
    const [from, to] = direction < 0 ? [this.past, this.future] : [this.future, this.past];
    if (!from.length) throw new Refusal(`there is nothing to ${direction < 0 ? "undo" : "redo"}`);
    const [{ rows, name }, before] = [from.pop(), this.corrected.rows];
    to.push({ rows: before, name });
    this.gesture = undefined;
    this.adopt(new Corrected(rows, APPLIED));
    const [now, then] = [new Set(rows), new Set(before)];
    return { name, differing: [...rows.filter((row) => !then.has(row)), ...before.filter((row) => !now.has(row))] };
  }

  /** Replaces the table by that in `text`. A Refusal names the line that is wrong. */
  load(text) {
    const rows = readTable(text);
    // Of two lines that contradict each other, the later is named first.
    const lines = ({ row, other }) => (other ? extent([row.line, other.line]).reverse() : [row.line]);
    const [problem] = this.problems(new Corrected(rows, APPLIED)).sort((a, b) => lines(a)[0] - lines(b)[0]);
    if (problem) {
      const [line, earlier] = lines(problem);
      throw new Refusal(`line ${line}: ${earlier ? `it contradicts line ${earlier}, as ` : ""}${problem.why}`);
    }
    this.apply(rows, "loading a table");
    this.markSaved();
  }

  markSaved() {
    for (const { key } of this.corrected.rows) this.filed.add(key);
    this.isSaved = true;
    this.keep();
  }

  adopt(corrected) {
    this.corrected = corrected;
    this.compare();
    this.isSaved = this.isAsApplied;
    this.keep();
  }

  keep() {
    const present = new Set(this.corrected.rows.map(({ key }) => key));
    const withdrawn = [...this.filed].filter((key) => !present.has(key));
    const unapplied = new Set(this.unapplied);
    const written = this.corrected.rows.filter((row) => unapplied.has(row) || this.written.has(row.key));
    STORE.write(this.key, { table: writeTable(written), withdrawn, isSaved: this.isSaved });
    this.changed();
  }
}

/** What `work` gives, or if it throws a Refusal, what `otherwise` makes of the reason. */
function attempt(work, otherwise) {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return otherwise(error.message);
    throw error;
  }
}

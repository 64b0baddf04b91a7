// The corrections as a list, and as a file to save or to load.

/** The rows listed before "more" is asked for. */
const ROWS_SHOWN = 30;

/** What `row` does, in words. */
function describeRow({ time, action, value, more }) {
  const was = more.get("was");
  const limit = (name) => `P ${name} ${fixed(1000 * (time - value))} ms before the beat`;
  const stretch = (name) => `${name} to ${clock(value, 2)}`;
  return {
    label: () => `Labelled ${value}${was ? `, was ${was}` : ""}`,
    add: () => `Added as ${value}`,
    delete: () => "Deleted",
    no_p: () => "No P wave",
    p_onset: () => limit("onset"),
    p_offset: () => limit("offset"),
    exclude: () => stretch("Excluded"),
    af: () => stretch("AF"),
    not_af: () => stretch("No AF"),
  }[action]();
}

function saveTable(draft) {
  const file = new Blob([writeTable(draft.corrected.rows)], { type: "text/tab-separated-values;charset=utf-8" });
  html("a", { href: URL.createObjectURL(file), download: DATA.corrections.file }).click();
  draft.markSaved();
}

class CorrectionList {
  constructor(review) {
    this.review = review;
    this.shown = ROWS_SHOWN;
    this.element = html("div", { id: "corrections" });
    this.chooser = html("input", { type: "file", hidden: "", accept: ".tsv,.csv,.txt", change: () => this.load() });
  }

  async load() {
    const { review, chooser } = this;
    const [[file], before] = [chooser.files, review.draft.corrected.rows.length];
    if (!file) return;
    const bytes = await file.arrayBuffer().catch(() => undefined);
    // So that the same file can be chosen again once it is mended.
    chooser.value = "";
    attempt(() => {
      if (!bytes) throw new Refusal("the browser could not read it");
      review.draft.load(decodeTable(bytes));
      const replaced = before ? `, in place of ${counted(before, "correction")} that Undo brings back` : "";
      review.say(`Loaded ${counted(review.draft.corrected.rows.length, "correction")} from ${file.name}${replaced}.`);
    }, (why) => review.say(`${file.name} was not loaded: ${why}.`, true));
  }

  line(row, isPending) {
    const { review } = this;
    const edit = (name, change) => review.run(() => review.edit(name, change));
    const time = clock(row.time, 2);
    const show = () => {
      VIEWER.showTime(row.time);
      review.revealStrip();
    };
    const keepNote = ({ target }) => {
      // Drawing the list anew would take the focus from wherever the reviewer is going.
      this.isKeptAsDrawn = true;
      edit(`Note at ${time} kept`, (it) => it.setCell(row, "note", target.value));
      [this.isKeptAsDrawn, row] = [false, review.draft.corrected.rows.at(-1)];
    };
    const note = html("input", { placeholder: "Note", "aria-label": `Note at ${time}`, value: row.more.get("note") ?? "", change: keepNote });
    return html("li", {},
      isAnalysed(row.time) ? html("button", { class: "link", click: show }, time) : html("span", {}, time),
      html("span", {}, describeRow(row), !isPending && html("small", {}, isAnalysed(row.time) ? " · applied" : " · outside this report")),
      note,
      html("button", { "aria-label": `Take back the correction at ${time}`,
        click: () => edit(`Correction at ${time} taken back`, (it) => it.withdraw(row)) }, "Take back"));
  }

  update() {
    const { draft } = this.review;
    if (this.drawn === draft.corrected) return;
    this.drawn = draft.corrected;
    if (this.isKeptAsDrawn) return;
    const [{ rows }, pending] = [draft.corrected, new Set(draft.pending)];
    const more = () => {
      [this.shown, this.drawn] = [4 * this.shown, undefined];
      this.update();
    };
    const discard = () => this.review.run(() => {
      draft.apply(APPLIED_ROWS, "discarding the changes");
      this.review.say("The changes are discarded. Undo brings them back.");
    });
    this.element.replaceChildren();
    fill(this.element, {}, [
      !rows.length && html("p", { class: "empty" }, "There are no corrections yet."),
      html("ul", {}, rows.slice(-this.shown).reverse().map((row) => this.line(row, pending.has(row)))),
      draft.withdrawn.length > 0 && html("p", { class: "note" }, `Changed or taken back since this report was made:
        ${counted(draft.withdrawn.length, "correction")}. Beats or waves that they removed may appear only when the report is made again.`),
      html("p", {}, rows.length > this.shown && html("button", { click: more }, `More (${fixed(rows.length - this.shown)})`), " ",
        !draft.isAsApplied && html("button", { click: discard }, "Discard the changes")),
    ]);
  }
}

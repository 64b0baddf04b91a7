// Says which numbers the corrections have put out of date, and how to renew them.

/** The sections whose numbers rest on P waves. */
const ON_P_WAVES = ["findings", "quality", "shape", "timing", "morphology", "indices", "median", "settings"];
/** Those that rest on beats and rhythms alone. The P waves that are measured rest on them too. */
const ON_BEATS = ["holter", "rhythm"];
/** The sections that also have numbers of the other kind. */
const MIXED = ["findings", "quality", "indices", "settings"];

class StaleNotice {
  /** `save` saves the table. */
  constructor(save) {
    this.what = html("p");
    this.save = html("button", { class: "main", click: save }, "Save corrections");
    const command = html("code", { id: "renewal" }, DATA.renewal || `atria -r RECORD --report PAGE.html --corrections ${DATA.corrections.file}`);
    const copy = () => {
      getSelection().selectAllChildren(command);
      // Where the browser refuses, the command is at least selected.
      navigator.clipboard?.writeText(command.textContent).catch(() => {});
    };
    this.element = html("aside", { id: "stale", hidden: "" }, this.what,
      html("p", {}, `To update them, save ${DATA.corrections.file} in the folder where atria was run, run this command there, and reload the page:`),
      html("p", { class: "command" }, command, html("button", { click: copy }, "Copy"), this.save));
  }

  update({ pending, withdrawn, isSaved }) {
    const changes = [...pending, ...withdrawn].filter((row) => (isStretch(row) ? row.time < ROW.to && row.value > ROW.from : isAnalysed(row.time)));
    const onlyP = changes.every(isOnP);
    const stale = !changes.length ? [] : onlyP ? ON_P_WAVES : [...ON_P_WAVES, ...ON_BEATS];
    for (const id of [...ON_P_WAVES, ...ON_BEATS]) {
      const heading = document.querySelector(`#${id} > h2`);
      if (!stale.includes(id)) heading?.removeAttribute("data-stale");
      else heading?.setAttribute("data-stale", onlyP && MIXED.includes(id) ? "P-wave numbers out of date" : "Out of date");
    }
    const since = [pending.length && `${counted(pending.length, "correction")} made`, withdrawn.length && `${fixed(withdrawn.length)} taken back`];
    const numbers = onlyP ? "The P-wave numbers are out of date: durations, PR, shape and variability. Beats, rhythms and risk still hold."
      : "The numbers are out of date: beat counts, rhythms, heart rate variability, risk and P waves.";
    this.what.replaceChildren(html("b", {}, numbers), ` Only the ECG strip shows what has changed since the report was made (${since.filter(Boolean).join(", ")}).`);
    [this.element.hidden, this.save.hidden] = [!changes.length, isSaved];
  }
}

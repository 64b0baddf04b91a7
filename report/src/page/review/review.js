// The review mode: lays its bars and panels around the ECG strip, and runs the reviewer's commands.

/** The commands that have a button above the strip, in their groups. */
const TOOL_GROUPS = [
  ["earlier", "later"], ["N", "A", "V", "Q"], ["delete", "add"], ["onset", "offset", "noP"],
  ["select", "episode", "exclude", "af", "notAf"], ["undo", "redo"],
];
const REVIEWER_KEY = "atria reviewer";
/** It takes this many seconds of ECG around a beat to judge whether it is premature. */
const LEAST_CONTEXT = 5;

class Review {
  constructor() {
    this.buttons = new Map();
    this.draft = new Draft(() => this.changed());
    this.hand = new Hand(this);
    this.queue = new QueueBar(this);
    this.closeup = new Closeup(this);
    this.families = new Families(this);
    this.list = new CorrectionList(this);
    this.stale = new StaleNotice(() => this.save());
    this.toggle = html("button", { class: "main", click: () => this.setOpen(!this.isOpen) }, "Review");
    this.message = html("p", { id: "message", role: "status" });
    this.above = html("div", { class: "review", hidden: "" }, this.queue.element,
      html("div", { class: "tools" }, TOOL_GROUPS.map((names) => html("span", {}, names.map((name) => this.button(name))))), this.message);
    this.below = html("div", { class: "review", hidden: "" }, html("div", { class: "panels" }, this.closeup.element, this.tabs()), this.fileBar());
    VIEWER.surround(this.toggle, this.above, [this.below, this.stale.element]);
    addEventListener("keydown", (event) => this.isOpen && this.press(event));
    // After a button or a menu is used by pointing, the keys must work on the strip and not on that control.
    let isPointing = false;
    const refocus = (control) => ({ target }) => this.isOpen && isPointing && target.closest(control) && this.focus();
    fill(VIEWER.element, {
      pointerdown: () => (isPointing = true), keydown: () => (isPointing = false), click: refocus("button"), change: refocus("select"),
    }, []);
  }

  /** Shows the work that the browser kept. The page must be laid out first. */
  start() {
    this.changed();
    if (this.draft.lost) this.say(`${counted(this.draft.lost, "correction")} did not fit this report's beats or table, and could not be kept.`, true);
    if (!this.draft.isSaved || this.draft.lost) this.setOpen(true, this.message.textContent);
  }

  button(name) {
    const { text, keys: [key], help, run } = COMMANDS[name];
    const button = html("button", { class: ["next", "save"].includes(name) ? "main" : undefined, title: `${help} (${key})`,
      "data-command": name, "aria-label": /\w/.test(text) ? text : help, click: (event) => this.run(() => run(this, event)) },
    text, /^(\w|Enter|Shift\+F)$/.test(key) && key !== text && html("kbd", {}, key.replace("Shift+", "⇧")));
    this.buttons.set(name, button);
    return button;
  }

  fileBar() {
    this.reviewer = html("input", { size: 12, placeholder: "Your name", value: STORE.read(REVIEWER_KEY, ""),
      change: () => this.sign() });
    this.state = html("span", { id: "saved" });
    return html("div", { class: "file" }, this.button("save"), this.button("load"), this.list.chooser, this.state,
      html("label", {}, "Reviewer ", this.reviewer));
  }

  /** Keeps the reviewer's name, and puts it on the corrections that were made before it was typed. */
  sign() {
    const name = this.reviewer.value.trim();
    STORE.write(REVIEWER_KEY, name);
    const unsigned = name ? this.draft.pending.filter(({ more }) => more.get("reviewer") === "") : [];
    const signAll = (edit) => unsigned.reduce((it, row) => it.setCell(row, "reviewer", name), edit);
    if (unsigned.length) this.edit(`${counted(unsigned.length, "correction")} signed`, signAll);
  }

  tabs() {
    this.panels = [["Families", this.families], ["Corrections", this.list], ["Keys", { element: keyHelp() }]].map(([name, panel], n) =>
      ({ panel, tab: html("button", { click: () => this.showPanel(n) }, name) }));
    this.shownPanel = DATA.families.length ? 0 : 1;
    return html("div", {}, html("p", { class: "tabs" }, this.panels.map(({ tab }) => tab)),
      html("div", { class: "panel-body" }, this.panels.map(({ panel }) => panel.element)));
  }

  showPanel(number) {
    this.shownPanel = number;
    this.update();
  }

  /** Opens or closes the review. `notice` is said in place of the usual advice. */
  setOpen(isOpen, notice) {
    this.isOpen = isOpen;
    [this.above.hidden, this.below.hidden] = [!isOpen, !isOpen];
    this.toggle.textContent = isOpen ? "Close review" : "Review";
    document.body.classList.toggle("reviewing", isOpen);
    VIEWER.review = isOpen ? this : undefined;
    this.letGo();
    if (!isOpen) return;
    VIEWER.showAtLeast(LEAST_CONTEXT);
    this.queue.follow(this.queue.walk);
    if (notice) this.say(notice, true);
    else if (this.queue.walk.entry) this.say("The most doubtful beats come first. Correct what is wrong, then press Enter.");
    // By then the plots above have their heights.
    requestAnimationFrame(() => this.scrollToStrip());
    this.focus();
  }

  /** On a narrow screen the viewer's own controls take several rows, and are left above the top. */
  scrollToStrip() {
    const hasRoom = VIEWER.paper.offsetTop < innerHeight / 3;
    (hasRoom ? VIEWER.element : this.above).scrollIntoView();
  }

  /** Scrolls to the strip if it is out of view, as it is from the panels on a phone. */
  revealStrip() {
    if (VIEWER.paper.getBoundingClientRect().top < 0) this.scrollToStrip();
  }

  focus() {
    VIEWER.paper.focus({ preventScroll: true });
  }

  /** Goes to a typed `time`. A stretch that is being selected ends there, which may be hours away. */
  goTo(time) {
    if (this.hand.held === "stretch") this.hand.putAt(time);
    else this.letGo();
    VIEWER.showTime(Math.max(ROW.from, Math.min(ROW.to, time)));
    this.focus();
  }

  press(event) {
    const { target, key } = event;
    const command = commandFor(event);
    if (key === "Enter" && target.matches(".review input")) return this.focus();
    const isTyping = target.matches("input, select") && command !== COMMANDS.save;
    // Enter and the space bar belong to the button that has the focus.
    const isPressing = target.matches("button, summary") && (key === "Enter" || key === " ");
    // A key must not change a beat while the reader is elsewhere on the page.
    const { top, bottom } = VIEWER.element.getBoundingClientRect();
    if (!command || isTyping || isPressing || bottom < 0 || top > innerHeight) return;
    event.preventDefault();
    if (command.repeats || !event.repeat) this.run(() => command.run(this, event));
  }

  /** Does `work`, or says why it cannot be done. */
  run(work) {
    // The last refusal was about another command, and often another beat.
    if (this.message.classList.contains("refusal")) this.say("");
    attempt(work, (why) => this.say(sentence(why), true));
  }

  say(text, isRefusal = false) {
    this.message.textContent = text;
    this.message.classList.toggle("refusal", isRefusal);
  }

  /** The beat that a command works on. It must be in view, so that nothing changes unseen. */
  get beat() {
    const beat = VIEWER.showsChosen && VIEWER.chosenBeat;
    if (!beat) throw new Refusal("choose a beat first: click one, or use ← and →");
    if (beat.isExcluded) throw new Refusal("this beat is excluded. To include it again, choose Episode and then Exclude");
    return beat;
  }

  /** Makes the changes that `change` makes to an Edit, as one step called `name`. */
  edit(name, change, gesture) {
    const { rows } = change(new Edit(this.draft.corrected, this.reviewer.value));
    this.say(this.draft.apply(rows, name, gesture) ? `${name}.` : "Nothing changed, because it is already marked that way.");
  }

  /** Drops whatever is held or selected, and leaves the message as it is. */
  letGo() {
    if (this.hand.held) this.hand.hold("", this.message.textContent);
  }

  save() {
    // A note that is being typed is kept once its field loses the focus.
    document.activeElement.blur();
    saveTable(this.draft);
    this.say(`Saved as ${DATA.corrections.file}.${this.stale.element.hidden ? "" : " The command that updates the numbers is below."}`);
    this.focus();
  }

  changed() {
    this.stale.update(this.draft);
    VIEWER.view.corrected = this.draft.corrected;
    if (this.hand.isOnLimit && !VIEWER.chosenBeat?.p) this.hand.held = "";
    VIEWER.draw();
  }

  /** Brings the bars and the panel in view up to date. The viewer calls it after each drawing. */
  update() {
    const { corrected: { rows }, isSaved, past, future } = this.draft;
    for (const [name, button] of this.buttons) fill(button, { "aria-pressed": COMMANDS[name].isOn?.(this) }, []);
    [this.buttons.get("undo").disabled, this.buttons.get("redo").disabled] = [!past.length, !future.length];
    this.queue.update();
    this.closeup.update();
    this.panels.forEach(({ panel, tab }, n) => {
      panel.element.hidden = n !== this.shownPanel;
      tab.setAttribute("aria-pressed", n === this.shownPanel);
      if (n === this.shownPanel) panel.update?.();
    });
    const keeping = STORE.works ? (isSaved ? "" : " This browser keeps them until you save.")
      : " This browser keeps nothing when the page is reloaded, so save before you leave.";
    this.state.textContent = sentence(`${counted(rows.length, "correction")}${!isSaved ? ", not yet saved" : rows.length ? ", saved" : ""}`) + keeping;
    this.state.classList.toggle("refusal", !STORE.works);
  }
}

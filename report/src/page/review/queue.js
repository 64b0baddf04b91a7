// The beats to review, one after another: the queue, or the members of a family.

/** For each reason that a beat is in the queue: its kind, and what to look at. Any other is a feature's name. */
const REASONS = new Map([
  ["label", ["labels", "Is the label right?"]],
  ["af_onset", ["AF starts and ends", "Does atrial fibrillation start here?"]],
  ["af_end", ["AF starts and ends", "Does atrial fibrillation end here?"]],
  ["pause", ["pauses", "A long interval ends here. Was a beat missed?"]],
  ["RR", ["outliers", "Its RR interval is an outlier. Is the beat right?"]],
]);

/** Each doubtful beat's time, the kind of doubt and the question, the most doubtful first. */
const DOUBTS = Array.from(DATA.queue.beats, (beat, n) => {
  const reason = DATA.queue.reasons[DATA.queue.reason[n]];
  const [kind, question] = REASONS.get(reason) ?? ["outliers", `${FEATURES[reason] ?? reason} is an outlier. Are the P limits right?`];
  return { time: BEATS.time[beat], kind, question };
});

/** A place in a list of entries, each with a `time` and a `question`. */
class Walk {
  /** The entries whose ECG is not in the report cannot be judged, so they are only counted. */
  constructor(name, entries) {
    this.name = name;
    this.entries = entries.filter(({ time }) => isKept(time));
    this.notKept = entries.length - this.entries.length;
    [this.place, this.furthest] = [-1, -1];
  }

  get entry() {
    return this.entries[this.place];
  }

  /** Goes on to the next entry that is not `isReviewed`; after going back, to the very next. It is false at the end. */
  forward(isReviewed) {
    const waiting = (from) => this.entries.findIndex(({ time }, place) => place >= from && !isReviewed(time));
    const next = this.place < this.furthest ? this.place + 1 : [waiting(this.place + 1), waiting(0)].find((place) => place >= 0);
    if (next === undefined) return false;
    this.furthest = this.place < this.furthest ? this.furthest : next;
    this.place = next;
    return true;
  }

  back() {
    if (this.place === 0 || !this.entries.length) return false;
    this.place = this.place < 0 ? this.entries.length - 1 : this.place - 1;
    this.furthest = Math.max(this.furthest, this.place);
    return true;
  }
}

/** The bar that steps through a Walk and shows how far the review has come. */
class QueueBar {
  constructor(review) {
    this.review = review;
    this.key = STORE.keyOf("accepted");
    /** The beats that the reviewer has passed, by their times in ms. */
    this.accepted = new Set(STORE.read(this.key, []));
    STORE.watch(this.key, () => ([this.accepted, this.counted] = [new Set(STORE.read(this.key, [])), undefined]));
    const kinds = [...new Set(DOUBTS.map(({ kind }) => kind))].sort();
    this.queues = new Map([
      ["all", new Walk("Queue", DOUBTS)],
      ...kinds.map((kind) => [kind, new Walk("Queue", DOUBTS.filter((doubt) => doubt.kind === kind))]),
    ]);
    this.walk = this.queue = this.queues.get("all");
    const options = [...this.queues].map(([kind, { entries }]) => [kind, `${kind} (${fixed(entries.length)})`]);
    this.kinds = menu("Queue", options, "all", (kind) => this.follow((this.queue = this.queues.get(kind))));
    this.leave = html("button", { click: () => this.follow(this.queue) }, "Back to the queue");
    this.question = html("span", { id: "question" });
    this.progress = html("progress", { "aria-label": "Reviewed" });
    this.count = html("span", { id: "progress" });
    this.element = html("div", { class: "queue" }, review.button("previous"), review.button("next"), this.question,
      html("span", { class: "progress" }, this.kinds, this.leave, this.progress, this.count));
  }

  /** Whether the beat at `time` was passed, corrected or excluded. */
  isReviewed(time) {
    const { corrected } = this.review.draft;
    return this.accepted.has(Math.round(1000 * time)) || corrected.ofBeat.has(nearestOf(corrected.times, time, ROUNDING))
      || Boolean(corrected.stretchAt(time, "exclude"));
  }

  /** Takes up `walk` where it was left. */
  follow(walk) {
    this.walk = walk;
    this.show(Boolean(walk.entry) || walk.forward((time) => this.isReviewed(time)));
  }

  /** Passes the current beat, and shows the next. */
  next() {
    if (this.walk.entry) {
      if (!this.isReviewed(this.walk.entry.time)) this.done++;
      this.accepted.add(Math.round(1000 * this.walk.entry.time));
      STORE.write(this.key, [...this.accepted]);
    }
    this.show(this.walk.forward((time) => this.isReviewed(time)));
  }

  previous() {
    if (!this.walk.back()) throw new Refusal("there is no earlier entry");
    this.show(true);
  }

  show(hasMoved) {
    const { name, entry, entries, notKept } = this.walk;
    const rest = notKept ? ` ${counted(notKept, "more beat")} can be reviewed in reports of shorter stretches, made with -f and -t.` : "";
    this.review.letGo();
    this.review.say(hasMoved ? "" : `${name}: ${entries.length ? "every beat is reviewed" : "there is no beat to review"}.${rest}`);
    if (hasMoved) VIEWER.showTime(entry.time);
    else VIEWER.draw();
    this.review.revealStrip();
  }

  update() {
    const { name, entry, entries, place, notKept } = this.walk;
    // A day's queue is too long to count at each step.
    const state = [this.walk, this.review.draft.corrected];
    if (state.some((part, n) => part !== this.counted?.[n])) this.done = entries.filter(({ time }) => this.isReviewed(time)).length;
    this.counted = state;
    const { done } = this;
    [this.kinds.hidden, this.leave.hidden] = [this.walk !== this.queue, this.walk === this.queue];
    const where = entry && html("button", { class: "link", title: "Show this beat again", click: () => this.show(true) },
      `${name}, ${fixed(place + 1)} of ${fixed(entries.length)}`);
    this.question.replaceChildren(...(entry ? [where, ` · ${entry.question}`] : []));
    fill(this.progress, { max: entries.length || 1, value: done }, []);
    this.count.textContent = `${fixed(done)} of ${fixed(entries.length)} reviewed${notKept ? `; ${fixed(notKept)} more have no ECG here` : ""}`;
  }
}

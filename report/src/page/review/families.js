// The ectopic beats grouped by QRS shape, with the means to look through a family and to relabel it.

/** The families shown before "more" is asked for, and the members shown at a time. */
const [FAMILIES_SHOWN, MEMBERS_SHOWN] = [6, 12];
/** The size of a drawn shape, in px. */
const [SHAPE_WIDTH, SHAPE_HEIGHT] = [96, 64];
/** A member is drawn with this many seconds on each side, which show its P wave and its T wave. */
const MEMBER_REACH = 0.4;

/** Small `curves` in µV side by side, on one scale. */
function sketch(curves, name) {
  const [low, high] = extent([0], ...curves);
  const width = SHAPE_WIDTH / Math.max(1, curves.length);
  const y = (uv) => SHAPE_HEIGHT - 3 - ((SHAPE_HEIGHT - 6) * (uv - low)) / (high - low || 1);
  return svg("svg", { class: "sketch", viewBox: `0 0 ${SHAPE_WIDTH} ${SHAPE_HEIGHT}`, role: "img", "aria-label": name },
    curves.map((curve, n) =>
      stroke(pathOf(curve.length, (k) => n * width + 2 + ((width - 4) * k) / curve.length, (k) => y(curve[k])), { width: 1.2 })));
}

class Families {
  constructor(review) {
    this.review = review;
    this.shown = FAMILIES_SHOWN;
    /** The times of the beats that were given a label one by one, even if it was the one they had. */
    this.singledOut = new Set();
    this.all = DATA.families.map(({ beats, shape }, n) => {
      const [name, times] = [`Family ${n + 1}`, Array.from(beats, (beat) => BEATS.time[beat])];
      const question = "Is it like the others? The least typical come first.";
      return { name, times, shape, walk: new Walk(name, times.map((time) => ({ time, question })).reverse()) };
    });
    [this.members, this.cards] = [html("div", { class: "members" }), html("div", { class: "families" })];
    this.element = html("div", {}, this.cards, this.members);
  }

  beatsOf({ times }) {
    return times.map((time) => this.review.draft.corrected.nearest(time)).filter(Boolean);
  }

  /** The family whose members are being looked through, or else that of the chosen beat. */
  get current() {
    const isChosen = (time) => Math.abs(time - VIEWER.view.chosen) < ROUNDING;
    return this.all.find(({ walk }) => walk === this.review.queue.walk) ?? this.all.find(({ times }) => times.some(isChosen));
  }

  /** Gives `family` a label, or deletes it if `label` is "". A beat that was corrected on its own stays as it is. */
  relabel(family, label) {
    if (!family) throw new Refusal("this beat is in no family. A family is a group of ectopic beats with the same QRS shape");
    const all = this.beatsOf(family);
    const isSingledOut = (beat) => {
      const row = beat.row("label", "add", "delete");
      return (row ? row.more.get("via") !== "family" : this.singledOut.has(beat.time)) && (beat.isDeleted ? "" : beat.label) !== label;
    };
    const free = all.filter((beat) => !isSingledOut(beat));
    const change = (edit, beat) => (label ? edit.label(beat, label, "family") : edit.delete(beat, "family"));
    this.review.edit([
      `${family.name}: ${counted(free.length, "beat")} ${label ? `labelled ${label}` : "deleted"}`,
      free.length < all.length && `${fixed(all.length - free.length)} left as you set them one by one`,
    ].filter(Boolean).join(", "), (edit) => free.reduce(change, edit));
  }

  lookThrough({ walk }) {
    // Its beats may all be reviewed, and the reviewer still wants to see them.
    if (!walk.entry && walk.entries.length) walk.place = 0;
    this.review.queue.follow(walk);
  }

  card(family) {
    const counts = new Map();
    for (const beat of this.beatsOf(family)) {
      const label = beat.isDeleted ? "deleted" : beat.label;
      counts.set(label, (counts.get(label) ?? 0) + 1);
    }
    const button = (text, name, act) => html("button", { "aria-label": name, title: name, click: () => this.review.run(act) }, text);
    return html("div", { class: "family" }, sketch(family.shape, `The mean shape of ${family.name}`),
      html("div", {},
        html("p", {}, html("b", {}, family.name), " ", [...counts].map(([label, count]) => `${fixed(count)} ${label}`).join(", ")),
        button("Look through", `Look through ${family.name}`, () => this.lookThrough(family)),
        html("p", { class: "all" }, "All:",
          Object.keys(LABELS).map((label) => button(label, `Label ${family.name} ${label}`, () => this.relabel(family, label))),
          button("Delete", `Delete ${family.name}`, () => this.relabel(family, "")))));
  }

  /** The page of members that holds the one being looked at. */
  gallery(walk) {
    const first = Math.max(0, walk.place - (walk.place % MEMBERS_SHOWN));
    const go = (place) => () => {
      walk.place = place;
      walk.furthest = walk.entries.length - 1;
      this.review.queue.show(true);
    };
    const member = ({ time }, n) => {
      const { times, values } = samples(ECG.measured, time - MEMBER_REACH, time + MEMBER_REACH);
      const curve = centred({ samples: values.filter((_, k) => Math.abs(times[k] - time) <= MEMBER_REACH) });
      const beat = this.review.draft.corrected.nearest(time);
      return html("button", { class: "member", "aria-pressed": first + n === walk.place, click: go(first + n) },
        sketch([curve], "Its ECG"), `${!beat || beat.isDeleted ? "deleted" : beat.label} ${clock(time)}`);
    };
    const turn = (text, place) => html("button", { disabled: walk.entries[place] ? undefined : "", click: go(place) }, text);
    return [
      ...walk.entries.slice(first, first + MEMBERS_SHOWN).map(member),
      html("p", {}, turn("Less typical", first - MEMBERS_SHOWN), " ", turn("More typical", first + MEMBERS_SHOWN)),
    ];
  }

  update() {
    const { draft: { corrected }, queue: { walk } } = this.review;
    const open = this.all.find((family) => family.walk === walk);
    this.members.replaceChildren(...(open ? this.gallery(walk) : []));
    // Counting the labels of every family is too slow to do at each step.
    const state = [corrected, open, this.shown];
    if (state.every((part, n) => part === this.drawn?.[n])) return;
    this.drawn = state;
    const more = () => {
      this.shown += 2 * FAMILIES_SHOWN;
      this.update();
    };
    this.cards.replaceChildren(...(open ? [open] : this.all.slice(0, this.shown)).map((family) => this.card(family)));
    if (!this.all.length) this.cards.append(html("p", { class: "empty" }, "There are no ectopic beats to group."));
    if (!open && this.all.length > this.shown) this.cards.append(html("button", { click: more }, `More families (${this.all.length - this.shown})`));
  }
}

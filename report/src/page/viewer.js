// The ECG strip with the means to move through it.

const SPEEDS = [12.5, 25, 50, 100];
const GAINS = [0.01, 0.1, 1, 2.5, 5, 10, 20, 40];
/** A click up to this many seconds before a beat is on its P wave, and not on the T wave of the beat before. */
const P_WAVE_LEAD = 0.3;
/** A time within this share of the strip's width from its middle has a beat in view on each side. */
const CLEAR_OF_EDGES = 0.35;
/** In a review the strip may stay this many px too tall, so that the buttons under it do not jump at each step. */
const SPARE_HEIGHT = 40;
/** The beat before another is looked for over this many seconds. */
const LONGEST_RR = 10;

class Viewer {
  constructor() {
    const others = ECG.leads.map((_, lead) => lead).filter((lead) => lead !== ECG.measured);
    const second = others.find((lead) => /^ii$/i.test(ECG.leads[lead])) ?? others.slice(0, 1);
    this.leadSets = { one: [ECG.measured], two: [ECG.measured, second].flat(), all: ECG.leads.map((_, lead) => lead) };
    const height = leadReach(ECG.measured).reduce((a, b) => a + b) / 1000;
    const gain = GAINS.findLast((gain) => gain <= 10 && gain * height <= 50) ?? GAINS[0];
    this.view = { from: ROW.from, width: 1000, speed: 25, gain, leads: this.leadSets.two, corrected: APPLIED, chosen: NaN };
    /** The Review, while it is open. It takes over the keys, and some drags and clicks. */
    this.review = undefined;
    this.paper = atWidth(html("div", { class: "strip", tabindex: 0, ...this.gestures() }), (width) => {
      const first = this.hasWidth ? -1 : BEATS.label.search(/[A1-4]/);
      [this.view.width, this.hasWidth] = [width, true];
      if (known(this.view.chosen)) this.showTime(this.view.chosen);
      else if (first >= 0 && isKept(BEATS.time[first])) this.showBeat(first);
      else this.draw();
    });
    this.status = html("span", { id: "chosen", "aria-live": "polite" });
    this.back = html("button", { hidden: "", click: () => this.returnToPlot() }, "Back to the plot");
    this.element = section("ecg", "ECG", this.controls(), this.paper,
      html("p", { class: "status" }, this.back, this.status), this.overview());
  }

  get seconds() {
    return this.view.width / (this.view.speed * MM);
  }

  get chosenBeat() {
    return this.view.corrected.nearest(this.view.chosen, 0);
  }

  get showsChosen() {
    const { from, chosen } = this.view;
    return chosen >= from && chosen <= from + this.seconds;
  }

  /** Slows the paper if it shows under so many `seconds`, as on a phone. */
  showAtLeast(seconds) {
    if (this.seconds < seconds) this.speeds.control.value = this.view.speed = SPEEDS[0];
  }

  /** Makes room for a `button` among the controls, and for what goes `above` and `below` the strip. */
  surround(button, above, below) {
    this.element.querySelector(".controls").append(button);
    this.paper.before(above);
    this.status.parentNode.after(...below);
  }

  controls() {
    const button = (text, title, click) => html("button", { title, "aria-label": title, click }, text);
    const set = (name, read) => (value) => {
      const middle = this.view.from + this.seconds / 2;
      this.view[name] = read(value);
      this.moveTo(middle - this.seconds / 2);
    };
    this.speeds = menu("Speed", SPEEDS.map((speed) => [speed, `${speed} mm/s`]), this.view.speed, set("speed", Number));
    const leads = [["one", "measured"], ["two", "two"], ECG.leads.length > 2 && ["all", `all ${ECG.leads.length}`]];
    return html("div", { class: "controls" },
      button("←", "Earlier", () => this.page(-1)), button("→", "Later", () => this.page(1)),
      /[^N]/.test(BEATS.label + BEATS.rhythm) && [
        button("← Event", "The previous premature beat or change of rhythm", () => this.nextEvent(-1)),
        button("Event →", "The next premature beat or change of rhythm", () => this.nextEvent(1)),
      ],
      html("label", {}, "Go to ", html("input", { size: 8, placeholder: "min:s", change: ({ target }) => {
        const time = target.value.split(":").reduce((sum, part) => 60 * sum + Number(part), 0);
        if (!known(time)) return;
        if (this.review) this.review.goTo(time);
        else this.moveTo(time - this.seconds / 2);
      } })),
      this.speeds,
      menu("Gain", GAINS.map((gain) => [gain, `${gain} mm/mV`]), this.view.gain, set("gain", Number)),
      ECG.leads.length > 1 && menu("Leads", leads.filter(Boolean), "two", set("leads", (name) => this.leadSets[name])));
  }

  gestures() {
    const timeAt = ({ clientX }) => this.view.from + (clientX - this.paper.getBoundingClientRect().left) / (this.view.speed * MM);
    const grab = (start) => {
      const [{ from }, hand] = [this.view, this.review?.hand];
      const edit = hand?.dragOnStrip(timeAt(start), start);
      return {
        move: (event) => (edit ? edit(timeAt(event)) : this.moveTo(from - (event.clientX - start.clientX) / (this.view.speed * MM))),
        click: (event) => {
          if (hand?.takesClick(timeAt(event))) return;
          this.view.chosen = this.beatAt(timeAt(event));
          this.draw();
        },
      };
    };
    return {
      ...dragGestures(grab),
      keydown: ({ key }) => {
        if (!this.review && (key === "ArrowLeft" || key === "ArrowRight")) this.page(key === "ArrowLeft" ? -1 : 1);
      },
    };
  }

  /** The time of the beat that a click at `time` means: the one under it, or else the one whose P or T wave it is. */
  beatAt(time) {
    const { corrected } = this.view;
    return nearestOf(corrected.times, time, BEAT_REACH) ?? corrected.neighbour(time + P_WAVE_LEAD, -1) ?? corrected.times[0] ?? NaN;
  }

  /** The whole record in one bar, on which a click moves the strip. */
  overview() {
    const tiles = Object.keys(ECG.tiles).map(Number);
    const kept = tileSpans(tiles);
    const partial = tiles.length < ECG.count;
    const x = (time) => (1000 * (time - ROW.from)) / (ROW.to - ROW.from || 1);
    const boxes = (spans, y, height, fill, opacity) => svg("path", {
      fill, opacity, d: spans.map(([a, b]) => `M${x(a)} ${y}h${Math.max(x(b) - x(a), 0.2)}v${height}H${x(a)}z`).join(""),
    });
    const pacs = new Set([...BEATS.label.matchAll(/[A1-4]/g)].map(({ index }) => x(BEATS.time[index]).toFixed(0)));
    this.cursor = svg("rect", { class: "cursor", y: 1, height: 22 });
    this.place = x;
    const bar = svg("svg", { viewBox: "0 0 1000 24", preserveAspectRatio: "none", click: ({ clientX }) => {
      const { left, width } = bar.getBoundingClientRect();
      const time = ROW.from + ((clientX - left) / width) * (ROW.to - ROW.from);
      const near = kept.map(([a, b]) => Math.min(Math.max(time, a + 4), b - 4));
      this.moveTo(near.reduce((a, b) => (Math.abs(b - time) < Math.abs(a - time) ? b : a), Infinity) - this.seconds / 2);
    } },
      STRETCHES.map(({ spans, colour }) => boxes(spans, 0, 24, colour, 0.45)),
      stroke([...pacs].map((left) => `M${left} 6v12`).join(""), { colour: RED, width: 1.2 }),
      partial && boxes(kept, 21, 3, BLUE), this.cursor);
    return html("div", { class: "overview" }, bar,
      html("p", { class: "ends" }, html("span", {}, clock(ROW.from)), html("span", {}, clock(ROW.to))),
      legend([pacs.size && [LABELS.A.name, { colour: RED }], ...STRETCH_KEY, partial && ["ECG kept", { colour: BLUE, width: 3 }]]),
      partial && html("p", { class: "note" }, `To stay small, this report keeps ${duration(tiles.length * ECG.tile_seconds)}
        of ECG: around the beats to review, outliers, premature beats and changes of rhythm, and at even intervals.`));
  }

  /** Moves by one width, and on over what was not kept. */
  page(direction) {
    const inside = (time) => time > ROW.from && time < ROW.to;
    let middle = this.view.from + this.seconds * (0.5 + direction);
    while (inside(middle) && !isKept(middle)) middle += direction * ECG.tile_seconds;
    this.moveTo(middle - this.seconds / 2);
  }

  nextEvent(direction) {
    const { from, chosen } = this.view;
    const start = this.showsChosen ? chosen + direction * ROUNDING : direction > 0 ? from : from + this.seconds;
    let beat = beatsBefore(start) - (direction < 0);
    for (; beat >= 0 && beat < BEATS.time.length; beat += direction) {
      const event = /[AV]/.test(labelOf(beat)) || BEATS.rhythm[beat] !== (BEATS.rhythm[beat - 1] ?? "N");
      if (event && isKept(BEATS.time[beat])) return this.showBeat(beat);
    }
  }

  moveTo(from) {
    this.view.from = Math.max(ROW.from, Math.min(from, ROW.to - this.seconds));
    this.draw();
  }

  /** Centres the strip on the beat with this number. */
  showBeat(beat, origin) {
    this.showTime(BEATS.time[beat], origin);
  }

  /**
   * Centres the strip on `time`, and chooses the beat there or else the next one in view. If that
   * was asked for in `origin`, a plot or a list, the page scrolls to the strip.
   */
  showTime(time, origin) {
    const next = this.view.corrected.neighbour(time - ROUNDING, 1);
    if (this.review?.hand.isOnLimit) this.review.letGo();
    this.view.chosen = next - time < this.seconds / 2 ? next : NaN;
    this.moveTo(time - this.seconds / 2);
    if (!origin) return;
    [this.origin, this.back.hidden] = [origin.parentNode, false];
    this.back.textContent = origin.closest("figure") ? "Back to the plot" : "Back to the list";
    this.element.scrollIntoView({ block: "nearest" });
  }

  /** Chooses the beat at `time`. The strip moves only if it must. */
  choose(time) {
    this.view.chosen = time;
    this.reveal(time);
  }

  /** Centres the strip on `time` if that is out of view or near an edge. */
  reveal(time) {
    const { from } = this.view;
    const isClear = Math.abs(time - from - this.seconds / 2) < CLEAR_OF_EDGES * this.seconds;
    this.moveTo(isClear ? from : time - this.seconds / 2);
  }

  returnToPlot() {
    this.back.hidden = true;
    this.origin.scrollIntoView({ block: "center" });
  }

  draw() {
    const [{ from }, beat] = [this.view, this.chosenBeat];
    this.paper.replaceChildren(strip(this.view));
    const { height } = this.paper.firstChild.viewBox.baseVal;
    this.height = this.review && this.height > height && this.height - height <= SPARE_HEIGHT ? this.height : height;
    this.paper.style.minHeight = this.review ? `${this.height}px` : "";
    const left = Math.min(997, this.place(from));
    fill(this.cursor, { x: left, width: Math.min(1000 - left, Math.max(3, this.place(from + this.seconds) - left)) }, []);
    if (beat) fill(this.status, { "data-time": beat.time }, []);
    else this.status.removeAttribute("data-time");
    this.status.textContent = beat ? this.describe(beat) :
      DATA.is_strip ? "Click a beat to see its intervals." : "Drag the strip, or click a point in any plot to see its beat.";
    this.review?.update();
  }

  /** A line on `beat`. An interval that a correction may have changed is worked out again, or left out. */
  describe(beat) {
    const { time, number, label, p, corrected } = beat;
    const value = (wanted) => DATA.features.find(({ name }) => name === wanted).values[number];
    const ms = (name, ms) => known(ms) && `${name} ${fixed(ms)} ms`;
    const before = corrected.between(time - LONGEST_RR, time).findLast(({ isDeleted }) => !isDeleted);
    const isRrReported = number >= 0 && (!before || before.number === number - 1);
    const [isPCorrected, isAsReported] = [beat.row("p_onset", "p_offset"), number >= 0 && label === labelOf(number)];
    const rhythm = beat.inAf ? "F" : BEATS.rhythm[number]?.replace("F", "N");
    const kind = beat.isDeleted ? "Deleted" : beat.isExcluded ? "Excluded" : LABELS[label].name;
    return [
      `${kind} beat at ${clock(time, 3)}${HAS_CLOCK ? ` (${timeOfDay(time)} by the clock)` : ""}`,
      beat.isAdded ? "added" : beat.row("label") && `relabelled${beat.automaticLabel && ` from ${beat.automaticLabel}`}`,
      isAsReported && RESPONSES[BEATS.label[number]], RHYTHMS[rhythm]?.name,
      ms("RR", isRrReported ? BEATS.rr[number] : 1000 * (time - before?.time)),
      isPCorrected && p ? [ms("P", 1000 * (p[1] - p[0])), ms("PR", 1000 * (beat.reportedWaves[1][0] - p[0]))]
        : (p || !isKept(time)) && [ms("P", value("P_dur")), ms("PR", value("PR_int"))],
      !isKept(time) && `for its ECG, make a report with -f ${clock(time - 300)} -t ${clock(time + 300)}`,
    ].flat().filter(Boolean).join(" · ");
  }
}

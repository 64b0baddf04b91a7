// The chosen beat's P wave, drawn large enough to place its limits by hand.

const CLOSEUP_HEIGHT = 170;
/** The seconds shown before the beat, unless its P wave needs more, and after it. */
const [CLOSEUP_BEFORE, CLOSEUP_AFTER] = [0.45, 0.12];
/** The seconds kept in view before a P onset, and those before the beat that its QRS complex may fill. */
const [CLOSEUP_MARGIN, QRS_HALF] = [0.08, 0.06];
/** The height shows at least this many µV, so that the noise on a flat baseline does not look like a wave. */
const CLOSEUP_RANGE = 350;
/** The grid is that of ECG paper: a small square is so many seconds by so many µV. */
const [SQUARE_SECONDS, SQUARE_UV] = [0.04, 100];
/** A limit can be picked up from this many px away, which is about half a fingertip. */
const GRIP = 22;

class Closeup {
  constructor(review) {
    this.review = review;
    this.holder = html("div", { class: "closeup", ...dragGestures((event) => this.grab(event)) });
    this.caption = html("figcaption");
    this.element = html("figure", {}, html("h3", {}, `P wave in lead ${ROW.lead}`), this.holder, this.caption);
    atWidth(this.holder, (width) => {
      this.width = width;
      this.update();
    });
  }

  timeAt({ clientX }) {
    const [from, to] = this.span;
    return from + ((clientX - this.holder.getBoundingClientRect().left) / this.width) * (to - from);
  }

  /** A drag moves the limit under it. On a beat without a P wave, it draws one. */
  grab(start) {
    const [beat, { hand }] = [VIEWER.chosenBeat, this.review];
    if (!beat || !this.span) return undefined;
    const time = this.timeAt(start);
    const move = beat.p ? hand.gripLimit(time, (GRIP * (this.span[1] - this.span[0])) / this.width) : hand.drawFrom(time);
    return {
      move: (event) => {
        // The paper must not move under the pointer.
        this.isDragged = true;
        move?.(this.timeAt(event));
        this.isDragged = false;
      },
      click: (event) => hand.isOnLimit && hand.putAt(this.timeAt(event)),
    };
  }

  update() {
    const [beat, { width }] = [VIEWER.chosenBeat, this];
    if (!width) return;
    if (!beat || !isKept(beat.time)) {
      [this.span, this.caption.textContent] = [undefined, ""];
      return this.holder.replaceChildren(html("p", { class: "empty" }, beat ? "The ECG of this beat is not in the report." : "Click a beat in the strip."));
    }
    const { p, time } = beat;
    if (!this.isDragged) this.span = [Math.min(time - CLOSEUP_BEFORE, (p?.[0] ?? time) - CLOSEUP_MARGIN), time + CLOSEUP_AFTER];
    const [from, to] = this.span;
    const { times, values } = samples(ECG.measured, from, to);
    // The height is fitted to what lies between the QRS complexes.
    const clear = Math.max(from, beat.earliestLimit + 2 * QRS_HALF);
    const [low, high] = extent(values.filter((_, n) => times[n] >= clear && times[n] <= time - QRS_HALF));
    const [middle, range] = known(low) ? [(low + high) / 2, Math.max(CLOSEUP_RANGE, 1.4 * (high - low))] : [0, CLOSEUP_RANGE];
    const [x, y] = [(at) => ((at - from) / (to - from)) * width, (uv) => CLOSEUP_HEIGHT * (0.5 - (uv - middle) / range)];
    // Lines under 3 px apart would only darken the paper.
    const lines = (length, step, line) => (step < 3 ? "" : Array.from({ length: length / step + 1 }, (_, n) => line(n * step)).join(""));
    const grid = lines(width, x(from + SQUARE_SECONDS), (left) => `M${left} 0V${CLOSEUP_HEIGHT}`)
      + lines(CLOSEUP_HEIGHT, (CLOSEUP_HEIGHT * SQUARE_UV) / range, (top) => `M0 ${top}H${width}`);
    const handle = (limit, side) => svg("g", { class: this.review.hand.held === HELD_LIMITS[side] ? "handle held" : "handle" },
      svg("path", { d: `M${x(limit)} 0V${CLOSEUP_HEIGHT}` }), svg("circle", { cx: x(limit), cy: CLOSEUP_HEIGHT - 12, r: 8 }));
    this.holder.replaceChildren(svg("svg", { viewBox: `0 0 ${width} ${CLOSEUP_HEIGHT}`, role: "img", "aria-label": "The chosen beat's P wave" },
      svg("path", { class: "bold", d: grid, opacity: 0.6 }),
      p && svg("rect", { x: x(p[0]), width: Math.max(0, x(p[1]) - x(p[0])), height: CLOSEUP_HEIGHT, fill: BLUE, opacity: 0.12 }),
      stroke(pathOf(times.length, (n) => x(times[n]), (n) => y(values[n])), {}), p?.map(handle)));
    const advice = p ? `P lasts ${fixed(1000 * (p[1] - p[0]))} ms. Drag a limit.`
      : beat.isDeleted ? "This beat is deleted." : beat.inAf ? "There is no P wave in atrial fibrillation." : "No P wave is marked. Drag across one to mark it.";
    this.caption.textContent = `${advice} Squares: ${1000 * SQUARE_SECONDS} ms, ${SQUARE_UV / 1000} mV.`;
  }
}

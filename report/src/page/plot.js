// Plots in SVG, drawn at the width that they have on the page.

/** Okabe and Ito's colours, which stay apart for colour-blind readers. Shapes and dashes differ too. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const [BLUE, RED, GREEN, PURPLE, ORANGE, SKY] = COLOURS;
const [INK, GREY, BROWN, YELLOW] = ["#1b2430", "#7b8594", "#8c6d31", "#f0e442"];
const DASHES = ["none", "6 3", "2 2", "8 2 2 2"];
/** Each shape, as a path from its centre. */
const SHAPES = {
  dot: "h0",
  ring: "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
  triangle: "m0-3.8l3.6 6.4h-7.2z",
  square: "m-2.8-2.8h5.6v5.6h-5.6z",
  cross: "m-3-3l6 6m0-6l-6 6",
};
/** How near the pointer must be to a point, in px. */
const REACH = 14;

/** The nth of many curves or groups. */
const nthStyle = (n) => ({ colour: COLOURS[n % COLOURS.length], dash: DASHES[n % DASHES.length] });

/** Calls `draw` with the width of `element`, once it is in the page and whenever it changes. */
function atWidth(element, draw) {
  let drawn = 0;
  const redraw = () => {
    if (element.clientWidth > 0 && element.clientWidth !== drawn) draw((drawn = element.clientWidth));
  };
  queueMicrotask(redraw);
  new ResizeObserver(() => requestAnimationFrame(redraw)).observe(element);
  return element;
}

/** An axis: `{label, range, exact?, log?, ticks?}` spread from pixel `from` to pixel `to`. */
function scale({ range, exact, log, ticks }, from, to, spacing) {
  const warp = log ? Math.log10 : (value) => value;
  let [low, high] = range.map(warp);
  const margin = high - low > 1e-9 * Math.abs(high) ? (exact ? 0 : 0.05 * (high - low)) : Math.abs(high) / 20 || 1;
  [low, high] = [low - margin, high + margin];
  const rough = (high - low) / Math.max(4, Math.abs(to - from) / spacing);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(log ? 1 : 0, power * [1, 2, 5, 10].find((size) => size * power >= rough * 0.999));
  const steps = [];
  for (let n = Math.ceil(low / step - 1e-9); n * step <= high + step * 1e-9; n++) steps.push(n * step);
  const place = (value) => from + ((warp(value) - low) / (high - low)) * (to - from);
  place.ticks = ticks ?? steps.map((at) => (log ? 10 ** at : at)).map((at) => [at, significant(at, 6)]);
  return place;
}

/** The path through the points; an unknown one breaks it. */
function pathOf(count, x, y) {
  let [path, pen] = ["", "M"];
  for (let n = 0; n < count; n++) {
    const [left, top] = [x(n), y(n)];
    if (known(left + top)) path += `${pen}${left.toFixed(1)} ${top.toFixed(1)}`;
    pen = known(left + top) ? "L" : "M";
  }
  return path;
}

const stroke = (d, { colour = INK, width = 1.6, dash, opacity, fill = "none" }) =>
  svg("path", { d, fill, stroke: colour, "stroke-width": width, "stroke-dasharray": dash, opacity });

const stamp = (d, { shape = "dot", colour = BLUE, size = 2.6, opacity }) =>
  stroke(d, { colour, opacity, width: shape === "dot" ? size : 1.2, fill: shape === "ring" ? "none" : colour });

class Plot {
  /** `x` and `y` are axes. A `square` plot has the same length on both. */
  constructor(width, { x, y, height = 220, square }) {
    const [top, bottom] = [10, 40];
    const longest = Math.max(...scale(y, height - bottom, top, 34).ticks.map(([, text]) => text.length));
    let [left, right] = [Math.max(58, 28 + 6.5 * longest), width - 20];
    if (square) {
      const side = Math.min(right - left, height - top - bottom);
      left += (right - left - side) / 2;
      [right, height] = [left + side, side + top + bottom];
    }
    const floor = height - bottom;
    Object.assign(this, { left, right, top, floor, targets: [] });
    [this.x, this.y] = [scale(x, left, right, square ? 34 : 60), scale(y, floor, top, 34)];
    const text = (content, x, y, anchor, more) => svg("text", { x, y, "text-anchor": anchor, ...more }, content);
    const side = left - Math.max(46, 16 + 6.5 * longest);
    this.layer = svg("g");
    this.halo = svg("circle", { class: "halo", r: 0 });
    const inside = [left - 5, top - 5, right - left + 10, floor - top + 10];
    this.element = svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": `${y.label} by ${x.label}` },
      this.y.ticks.map(([at, name]) => [
        svg("path", { class: "rule", d: `M${left} ${this.y(at)}H${right}` }), text(name, left - 6, this.y(at) + 4, "end")]),
      this.x.ticks.map(([at, name]) => [
        svg("path", { class: "axis", d: `M${this.x(at)} ${floor}v4` }), text(name, this.x(at), floor + 16, "middle")]),
      svg("path", { class: "axis", d: `M${left} ${top}V${floor}H${right}` }),
      text(x.label, (left + right) / 2, height - 6, "middle", { class: "label" }),
      text(y.label, 0, 0, "middle", { class: "label", transform: `translate(${side} ${(top + floor) / 2 + 10}) rotate(-90)` }),
      svg("svg", { x: inside[0], y: inside[1], width: inside[2], height: inside[3], viewBox: inside.join(" ") }, this.layer),
      this.halo);
  }

  add(...elements) {
    this.layer.append(...elements);
    return elements[0];
  }

  line(xs, ys, style = {}) {
    return this.add(stroke(pathOf(ys.length, (n) => this.x(xs[n]), (n) => this.y(ys[n])), style));
  }

  /** Draws a shape at each point, but only once where many would cover each other. */
  points(xs, ys, style = {}) {
    const [seen, shape] = [new Set(), SHAPES[style.shape ?? "dot"]];
    let path = "";
    for (let n = 0; n < ys.length; n++) {
      const [x, y] = [this.x(xs[n]), this.y(ys[n])];
      const cell = Math.round(x / 1.5) * 4096 + Math.round(y / 1.5);
      if (!known(cell) || seen.has(cell)) continue;
      seen.add(cell);
      path += `M${x.toFixed(1)} ${y.toFixed(1)}${shape}`;
    }
    return this.add(fill(stamp(path, style), { class: `points ${style.shape ?? "dot"}` }, []));
  }

  /** Shades each of the `spans` of x. */
  bands(spans, colour, opacity = 0.2) {
    const band = ([from, to]) =>
      `M${this.x(from)} ${this.top}h${Math.max(1, this.x(to) - this.x(from))}V${this.floor}H${this.x(from)}z`;
    this.add(svg("path", { d: spans.map(band).join(""), fill: colour, opacity }));
  }

  /** Lets the reader point at these points: `describe` gives the tip of number n, and `choose` gets the click. */
  target(xs, ys, describe, choose) {
    if (this.targets.push({ xs, ys, describe, choose }) > 1) return;
    const leave = () => this.point(null);
    fill(this.element, {
      pointermove: (event) => this.point(this.nearest(event), event),
      pointerleave: leave,
      click: (event) => {
        const hit = this.nearest(event);
        leave();
        hit?.choose(hit.n, this.element);
      },
    }, []);
  }

  nearest({ clientX, clientY }) {
    const at = new DOMPoint(clientX, clientY).matrixTransform(this.element.getScreenCTM().inverse());
    let [best, least] = [null, REACH ** 2];
    for (const target of this.targets) {
      for (let n = 0; n < target.ys.length; n++) {
        const distance = (this.x(target.xs[n]) - at.x) ** 2 + (this.y(target.ys[n]) - at.y) ** 2;
        if (distance < least) [best, least] = [{ ...target, n }, distance];
      }
    }
    return best;
  }

  point(hit, event) {
    fill(this.halo, hit ? { r: 6, cx: this.x(hit.xs[hit.n]), cy: this.y(hit.ys[hit.n]) } : { r: 0 }, []);
    this.element.style.cursor = hit ? "pointer" : "";
    TIP.hidden = !hit;
    if (!hit) return;
    TIP.textContent = hit.describe(hit.n);
    TIP.style.left = `${Math.max(0, Math.min(event.clientX + 12, innerWidth - TIP.offsetWidth - 20))}px`;
    TIP.style.top = `${event.clientY - TIP.offsetHeight - 10}px`;
  }
}

const TIP = document.body.appendChild(html("div", { class: "tip", hidden: "" }));

/** A key to [text, style] pairs. A style has a `shape`, is a `band`, or is a line. */
function legend(entries) {
  const sample = (style) => {
    if (style.band) return svg("rect", { width: 20, height: 12, fill: style.colour, opacity: style.band });
    return style.shape ? stamp(`M10 6${SHAPES[style.shape]}`, { ...style, size: 5 }) : stroke("M0 6h20", style);
  };
  return html("p", { class: "legend" }, entries.filter(Boolean).map(([text, style]) =>
    html("span", {}, svg("svg", { viewBox: "0 0 20 12" }, sample(style)), text)));
}

/**
 * A plot under its `title`, with a `key` and a `note`. `draw` gets the Plot. Where an axis has no
 * values, `missing` says why instead. It is a column wide, two if `wide`, or the `full` page.
 */
function figure({ title, key, note, missing, name, wide, full, ...frame }, draw) {
  const drawable = [...frame.x.range, ...frame.y.range].every(known);
  const holder = html("div", { class: "plot" });
  atWidth(holder, (width) => {
    const plot = new Plot(width, frame);
    draw(plot);
    holder.replaceChildren(plot.element);
  });
  return html("figure", { class: full ? "full" : wide && "wide", "data-name": name }, html("h3", {}, title),
    drawable ? [holder, key && legend(key), note && html("figcaption", {}, note)] : html("p", { class: "empty" }, missing));
}

const figures = (...children) => html("div", { class: "figures" }, children);

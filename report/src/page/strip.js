// Draws a stretch of ECG on millimetre paper, with its marks.

/** Pixels a millimetre, and the height of the row of beat labels in mm. */
const MM = 4;
const LABEL_ROW = 6;
const WAVES = [["P", BLUE], ["QRS", GREY], ["T", GREEN]];

const tileAt = (time) => Math.floor((time - ECG.start) / ECG.tile_seconds + 1e-9);

/** Whether the report holds `lead` at `time`. */
const isKept = (time, lead = ECG.measured) => Boolean(ECG.tiles[tileAt(time)]?.leads[lead]);

/** The stretches, in s, that the tiles with these rising `numbers` cover. */
function tileSpans(numbers) {
  const runs = [];
  for (const number of numbers) {
    if (runs.at(-1)?.[1] === number) runs.at(-1)[1]++;
    else runs.push([number, number + 1]);
  }
  return runs.map((run) => run.map((edge) => ECG.start + edge * ECG.tile_seconds));
}

/** The times and µV of `lead` in the tiles from `from` to `to`; NaN where the report has none. */
function samples(lead, from, to) {
  const [times, values] = [[], []];
  for (let number = tileAt(from - 0.1); number <= tileAt(to + 0.1); number++) {
    const packed = ECG.tiles[number]?.leads[lead];
    (packed ? unpack(packed[1], packed[0]) : [NaN]).forEach((value, n) => {
      times.push(ECG.start + number * ECG.tile_seconds + ECG.delay + n / ECG.rate);
      values.push(value);
    });
  }
  return { times, values };
}

/** The [onset, peak, offset] of the P, QRS and T of `beat` in s; NaN where the report has none. */
function wavesOf(beat) {
  // A beat's time is rounded, so at a tile's edge it may seem to lie in the next one.
  for (const tile of [0, -1, 1].map((side) => ECG.tiles[tileAt(BEATS.time[beat]) + side])) {
    const ms = tile && beat >= tile.first ? unpack(tile.marks, 0.1).subarray(9 * (beat - tile.first)) : [];
    if (ms.length) return [0, 3, 6].map((at) => Array.from(ms.subarray(at, at + 3), (ms) => BEATS.time[beat] + ms / 1000));
  }
  return WAVES.map(() => [NaN, NaN, NaN]);
}

function paper(width, top, bottom) {
  const lines = (step) => {
    let path = "";
    for (let x = 0; x <= width; x += step) path += `M${x} ${top}V${bottom}`;
    for (let y = top; y <= bottom; y += step) path += `M0 ${y}H${width}`;
    return path;
  };
  return [svg("path", { class: "fine", d: lines(MM) }), svg("path", { class: "bold", d: lines(5 * MM) })];
}

/** A row for each lead, as tall as its usual waves and those in view need, in whole large squares. */
function rows({ leads, gain }, from, to) {
  let top = LABEL_ROW * MM;
  return leads.map((lead) => {
    const { times, values } = samples(lead, from, to);
    const level = quantiles(values, [0.5])[0];
    const inView = extent(values).map((uv) => (known(uv) ? Math.abs(uv - level) - 2500 / gain : 0));
    const squares = (uv, side) => Math.ceil((Math.max(uv, inView[side]) * gain) / 5000);
    const [below, above] = leadReach(lead).map(squares).map((count) => Math.min(8, Math.max(1, count)) * 5 * MM);
    const zero = top + above + 2.5 * MM;
    const row = { lead, times, values, top, y: (uv) => zero - ((uv - level) * gain * MM) / 1000 };
    top = row.bottom = top + above + below + 5 * MM;
    return row;
  });
}

const REACHES = [];

/** How far a lead usually goes below and above its baseline, in µV. */
function leadReach(lead) {
  if (REACHES[lead]) return REACHES[lead];
  const kept = Object.values(ECG.tiles).map((tile) => tile.leads[lead]).filter(Boolean);
  const sizes = kept.filter((_, n) => n % Math.ceil(kept.length / 30) === 0).map(([step, text]) => {
    const [low, level, high] = quantiles(unpack(text, step), [0, 0.5, 1]);
    return [level - low, high - level];
  });
  return (REACHES[lead] = [0, 1].map((side) => quantiles(sizes.map((size) => size[side]), [0.5])[0] || 0));
}

function waveMarks(row, x, beats) {
  const level = (time) => row.y(known(time) ? row.values[countBefore(row.times, time - 0.5 / ECG.rate)] : NaN);
  return beats.flatMap(({ waves }) => waves.map(([onset, peak, offset], kind) => {
    const [name, colour] = WAVES[kind];
    const limit = (time) => (known(level(time)) ? `M${x(time)} ${level(time) - 11}v22` : "");
    return [
      known(onset + offset) && svg("rect", {
        class: `wave-${name}`, x: x(onset), width: Math.max(0, x(offset) - x(onset)),
        y: row.top, height: row.bottom - row.top, fill: colour, opacity: kind ? 0.1 : 0.2,
      }),
      (known(onset) || known(offset)) && stroke(limit(onset) + limit(offset), { colour, width: 1.2 }),
      kind !== 1 && known(level(peak)) &&
        svg("text", { x: x(peak), y: row.bottom - 5, "text-anchor": "middle", style: `fill: ${colour}` }, name),
    ];
  }));
}

/** The line of a row. Its samples are those of whole tiles, of which only the part in view is drawn. */
function trace({ times, values, y }, x, from, to) {
  const isInView = (n) => !(times[n + 1] < from || times[n - 1] > to);
  return fill(stroke(pathOf(times.length, (n) => (isInView(n) ? x(times[n]) : NaN), (n) => y(values[n])), { width: 1.2 }), { class: "trace" }, []);
}

/** Covers the paper where the report has no samples, which must not look like a pause. */
function blanks({ lead, top, bottom }, x, from, to) {
  const numbers = Array.from({ length: tileAt(to) - tileAt(from) + 1 }, (_, n) => tileAt(from) + n);
  return tileSpans(numbers.filter((number) => !ECG.tiles[number]?.leads[lead])).map(([start, end]) => {
    const [left, right] = [x(Math.max(start, from)), x(Math.min(end, to))];
    return [
      svg("rect", { class: "blank", x: left, width: Math.max(0, right - left), y: top, height: bottom - top + 1 }),
      right - left > 140 && svg("text", { x: (left + right) / 2, y: (top + bottom) / 2, "text-anchor": "middle" }, "Not kept in this report"),
    ];
  });
}

/** The label of `beat` at `x`. A deleted beat is struck out, and a corrected one has a dot. */
function beatLabel(beat, x, isChosen) {
  const { label, isDeleted } = beat;
  const classes = ["beat", isChosen && "chosen", (isDeleted || beat.isExcluded) && "gone"].filter(Boolean).join(" ");
  return svg("g", { class: classes, "data-time": beat.time },
    svg("rect", { x: x - 10, y: 2, width: 20, height: LABEL_ROW * MM - 4, rx: 4 }),
    svg("text", { x, y: 16, "text-anchor": "middle", style: `fill: ${label === "N" ? INK : LABELS[label].colour}` }, label),
    isDeleted && stroke(`M${x - 8} 19l16 -15`, {}),
    beat.rows.length > 0 && svg("circle", { class: "corrected-mark", cx: x + 10, cy: 4, r: 3 }));
}

/**
 * The strip for a `view`: `{from, width, speed, gain, leads, corrected, chosen, selection, caret}`.
 * Speed is in mm/s and gain in mm/mV. `corrected` has the beats, and `chosen` is the time of one.
 * In a review, `selection` has the ends of a stretch, and `caret` is the time of a beat to add.
 */
function strip(view) {
  const { from, width, speed, corrected } = view;
  const to = from + width / (speed * MM);
  const x = (time) => (time - from) * speed * MM;
  const [all, beats] = [rows(view, from, to), corrected.between(from - 1, to + 1).filter(({ time }) => isKept(time))];
  const selection = view.selection?.map((time) => Math.max(-1, Math.min(width + 1, x(time)))).sort((a, b) => a - b);
  const [top, bottom] = [LABEL_ROW * MM, all.at(-1).bottom];
  const centred = (text, time, y, more) => svg("text", { x: x(time), y, "text-anchor": "middle", ...more }, text);
  // Slow paper has no room for the time of every second.
  const seconds = Array.from({ length: Math.ceil(to - from) + 1 }, (_, n) => Math.ceil(from) + n).filter((second) => speed >= 25 || second % 2 === 0);
  const bands = corrected.bands.flatMap(({ spans, name, colour }) =>
    spans.filter(([start, end]) => start < to && end > from).map(([start, end]) => {
      const [left, right] = [Math.max(0, x(start)), Math.min(width, x(end))];
      const words = Math.max(left + 4, 80);
      return [
        svg("rect", { x: left, width: right - left, height: top, fill: colour, opacity: 0.3 }),
        right - words > 7 * name.length && svg("text", { class: "over", x: words, y: top + 14 }, name),
      ];
    }));
  return svg("svg", { viewBox: `0 0 ${width} ${bottom + 34}`, role: "img", "aria-label": `ECG from ${clock(from)}` },
    paper(width, top, bottom),
    waveMarks(all.find(({ lead }) => lead === ECG.measured), x, beats),
    all.map((row) => blanks(row, x, from, Math.min(to, ROW.to - 1e-6))),
    all.map(({ lead, top, ...row }) => [
      trace(row, x, from, to),
      svg("text", { class: "over", x: 4, y: top + 14 }, ECG.leads[lead] || `Signal ${lead}`),
    ]),
    bands,
    beats.map((beat) => beatLabel(beat, x(beat.time), beat.time === view.chosen)),
    selection && svg("rect", { class: "selection", x: selection[0], width: selection[1] - selection[0], y: top, height: bottom - top }),
    known(view.caret) && svg("path", { class: "caret", d: `M${x(view.caret)} 0V${bottom}` }),
    DATA.blocked.filter((time) => time > from && time < to).map((time) =>
      svg("g", { class: "beat blocked" }, centred("x", time, 16, { style: `fill: ${RED}` }))),
    seconds.filter((second) => x(second) > 18 && x(second) < width - 18).map((second) => [
      svg("path", { class: "axis", d: `M${x(second)} ${bottom}v4` }), centred(clock(second), second, bottom + 15)]),
    centred(`Time (${ROW.to > 3600 ? "h:" : ""}min:s). A large square is ${5000 / speed} ms by ${5 / view.gain} mV`,
      (from + to) / 2, bottom + 31, { class: "label" }));
}

// The twelve leads as they are printed: three rows of four over a rhythm strip, on millimetre paper.

/** The paper's speed in mm/s and its gain in mm/mV. */
const [SHEET_SPEED, SHEET_GAIN] = [25, 10];
/** The mm at the start of each row that hold its calibration pulse. */
const PULSE_ROOM = 10;
/** The least and the most mm that a row has above its baseline, and likewise below. */
const ROW_REACH = [10, 30];

const leadLabel = ({ name, derived }) => `${name || "Unnamed"}${derived ? " (derived)" : ""}`;

/** The µV of a trace about its own baseline. */
function centred({ samples }) {
  const [level] = quantiles(samples, [0.5]);
  return samples.map((uv) => uv - level);
}

/** The pixels that `traces` need below and above their baseline at `gain` mm/mV, in whole large squares. */
function room(traces, gain) {
  const [low, high] = extent([0], ...traces);
  const squares = (uv) => 5 * Math.ceil(((uv * gain) / 1000 + 1) / 5);
  return [-low, high].map((uv) => MM * Math.min(ROW_REACH[1], Math.max(ROW_REACH[0], squares(uv))));
}

/** One row of `panels` side by side, from pixel `top` down. It gives its drawing and its lowest pixel. */
function sheetRow(panels, top) {
  const { rate, column_seconds } = DATA.sheet;
  const traces = panels.map(centred);
  const [below, above] = room(traces, SHEET_GAIN);
  const zero = top + Math.max(above, (SHEET_GAIN + 5) * MM);
  const pulse = `M${2 * MM} ${zero}H${3 * MM}v${-SHEET_GAIN * MM}h${5 * MM}V${zero}h${MM}`;
  const drawn = panels.map((panel, column) => {
    const left = (PULSE_ROOM + column * column_seconds * SHEET_SPEED) * MM;
    const [x, y] = [(n) => left + (n / rate) * SHEET_SPEED * MM, (n) => zero - (traces[column][n] * SHEET_GAIN * MM) / 1000];
    return svg("g", { class: "panel", "data-lead": panel.name },
      fill(stroke(pathOf(panel.samples.length, x, y), { width: 1 }), { class: "lead" }, []),
      column > 0 && stroke(`M${left} ${zero - 4 * MM}v${2.5 * MM}m0 ${3 * MM}v${2.5 * MM}`, { width: 1.4 }),
      svg("text", { class: "over", x: left + 5, y: zero - (SHEET_GAIN + 1) * MM },
        panel.samples.length ? leadLabel(panel) : `${panel.name} was not recorded`));
  });
  return [[fill(stroke(pulse, { width: 1.2 }), { class: "pulse" }, []), drawn], zero + below];
}

function sheetSection() {
  const { panels, rhythm, successive, column_seconds } = DATA.sheet;
  const width = (PULSE_ROOM + 4 * column_seconds * SHEET_SPEED) * MM;
  let bottom = 0;
  const drawn = [...[0, 1, 2].map((row) => panels.filter((_, n) => n % 3 === row)), [rhythm]].map((row) => {
    const [drawing, end] = sheetRow(row, bottom);
    bottom = end;
    return drawing;
  });
  const timing = successive ? `The columns follow each other from ${clock(ROW.from)}`
    : `The record is short, so every column shows its first ${column_seconds} s`;
  return section("sheet", "Twelve leads",
    html("div", { class: "scroll" },
      svg("svg", { class: "sheet", viewBox: `0 0 ${width} ${bottom}`, role: "img", "aria-label": "Twelve-lead ECG" },
        paper(width, 0, bottom), drawn)),
    html("p", { class: "note" }, `${SHEET_SPEED} mm/s, ${SHEET_GAIN} mm/mV, unfiltered. The calibration pulse is 1 mV for 200 ms. ${timing}.`));
}

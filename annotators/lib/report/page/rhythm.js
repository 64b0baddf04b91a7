// The figures of the rhythm.

function rrFigure() {
  return seriesFigure({
    name: "RR", title: "RR intervals", wide: true, values: BEATS.rr, label: "RR", unit: "ms",
    key: [...labelKey(BEATS.rr), ...STRETCH_KEY], missing: "An interval needs two beats.",
  });
}

function spectrumFigure() {
  const { points, bands } = DATA.spectrum;
  const [hz, power] = [points.map(([hz]) => hz), points.map(([, power]) => (power > 0 ? power : NaN))];
  const [least, most] = known(ROW.HF) ? extent(power) : [NaN, NaN];
  const shares = bands.filter(({ name }) => known(ROW[name])).map(({ name }) => `${name} ${fixed(100 * ROW[name])} %`);
  return figure({
    name: "spectrum", title: "Spectrum of the sinus intervals", note: `Shares of the power: ${shares.join(", ")}.`,
    x: { label: "Frequency (Hz)", range: [0, 0.4], exact: true },
    y: { label: "Power (ms²/Hz)", range: [Math.max(least, most / 1e6), most * 2], log: true },
    missing: "A spectrum needs 7 s of sinus intervals that vary.",
  }, (plot) => {
    bands.slice(1).forEach(({ name, hz: [from, to] }, n) => {
      if (n === 1) plot.bands([[from, to]], GREY, 0.12);
      plot.add(svg("text", { x: plot.x((from + to) / 2), y: plot.top + 8, "text-anchor": "middle" }, name));
    });
    plot.line(hz, power, { colour: BLUE, width: 1.2 });
  });
}

const rhythmSection = () => section("rhythm", "Rhythm", figures(rrFigure(), spectrumFigure()));

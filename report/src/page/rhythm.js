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
    name: "spectrum", title: "Spectrum of the sinus intervals", note: `Share of the power: ${shares.join(", ")}.`,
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

function riskFigure() {
  const { time, prone, imminent } = DATA.risk;
  const times = time.map(inTimeUnit);
  const curves = [["Prone to AF", prone, nthStyle(0)], ["AF imminent", imminent, nthStyle(1)]];
  return figure({
    name: "risk", title: "Risk over time", full: true, height: 170, x: TIME_AXIS,
    y: { label: "Score (0 to 1)", range: prone.some(known) ? [0, 1] : [NaN, NaN] },
    key: curves.map(([name, , style]) => [name, style]),
    note: "Each score is computed from up to 30 minutes before it. These are research scores, not a patient's probabilities.",
    missing: "A score needs a minute of readable rhythm outside atrial fibrillation.",
  }, (plot) => {
    shadeStretches(plot);
    for (const [name, scores, style] of curves) {
      plot.line(times, scores, { ...style, width: 2 });
      plot.points(times, scores.map((score, n) => (known(scores[n + 1]) ? NaN : score)), { ...style, size: 6 });
      plot.target(times, scores, (n) => `${name} at ${clock(time[n])}: ${fixed(scores[n], 2)}`,
        (n, from) => VIEWER.showBeat(Math.max(0, beatsBefore(time[n]) - 1), from));
    }
  });
}

const rhythmSection = () => section("rhythm", "Rhythm", figures(rrFigure(), spectrumFigure(), riskFigure()));

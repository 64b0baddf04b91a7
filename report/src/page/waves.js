// The figures of the P waves.

const NO_WAVES = "There are too few P waves outside atrial fibrillation.";

function overlayFigure() {
  const { ms, median, sinus, premature } = DATA.overlay;
  const inner = [...sinus, ...premature].flatMap(({ curve }) => [...curve.slice(15, -15)]);
  const [low, high] = quantiles(inner, [0.005, 0.995]);
  const styles = [{ colour: BLUE, width: 0.8 }, { colour: RED, width: 1, dash: DASHES[1] }, { width: 2.6 }];
  return figure({
    name: "overlay", title: `P waves in lead ${ROW.lead}`, height: 260, missing: NO_WAVES,
    x: { label: "Time from the wave's middle (ms)", range: extent(ms), exact: true },
    y: { label: "Amplitude (µV)", range: [low - (high - low) / 8, high + (high - low) / 8] },
    key: [[`${sinus.length} sinus`, styles[0]], premature.length && [`${premature.length} premature`, styles[1]], ["Sinus median", styles[2]]],
    note: "These waves are sampled evenly from the whole record.",
  }, (plot) => {
    [sinus, premature].forEach((waves, kind) => {
      for (const { beat, curve } of waves) {
        plot.line(ms, curve, { ...styles[kind], opacity: kind ? 0.55 : Math.max(0.08, Math.min(0.6, 8 / waves.length)) });
        plot.target(ms, curve, () => describeBeat(beat), (_, from) => VIEWER.showBeat(beat, from));
      }
    });
    plot.line(ms, median, { colour: "white", width: 4.6 });
    plot.line(ms, median, styles[2]);
  });
}

function componentFigures() {
  const pca = DATA.pca || { medians: [], angle: [] };
  const missing = DATA.pca ? "Too few P waves are similar enough to the median P wave." : "Principal components need two leads or more.";
  const curves = pca.medians.filter((curve) => curve.some(known));
  const ms = Array.from(curves[0] ?? [], (_, n) => pca.start_ms + n * pca.step_ms);
  return [
    figure({
      name: "components", title: "Principal components", height: 260, missing,
      x: { label: "Time from the R wave (ms)", range: extent(ms), exact: true },
      y: { label: "Amplitude (µV)", range: extent(...curves) },
      key: curves.map((_, n) => [`${["First", "Second", "Third"][n]}, ${fixed(ROW[`EV${n + 1}`])} %`, nthStyle(n)]),
      note: `Each curve is the median over ${counted(ROW.PCA_kept, "beat")}. The percentage is the variance that it explains.`,
    }, (plot) => curves.forEach((curve, n) => plot.line(ms, curve, nthStyle(n)))),
    seriesFigure({
      name: "angle", title: "Change in direction of the first component", height: 260, missing, values: pca.angle,
      label: "Angle", unit: "rad", note: `The mean angle between one beat and the next is ${significant(ROW.D1)} rad.`,
    }),
  ];
}

function slopeFigure({ spreads, slope, spread_mean }, unit) {
  const [blocks, last] = [spreads.map((_, n) => n + 1), spreads.length];
  return figure({
    name: "slope", title: known(slope) ? `Slope α = ${significant(slope)}` : "Slope α", missing: "A slope needs 20 P waves.",
    x: { label: "Blocks of ten beats (count)", range: known(slope) ? [1, last] : [NaN, NaN] },
    y: { label: `Spread (${unit})`, range: extent([0], spreads) },
    note: "A block's spread is its 90th minus its 10th percentile. α is the slope of the line, per block.",
  }, (plot) => {
    plot.points(blocks, spreads, { size: last > 2000 ? 1.8 : 3.5, opacity: 0.8 });
    plot.line([1, last], [-1, 1].map((side) => spread_mean + (side * slope * (last - 1)) / 2), { width: 2 });
  });
}

/** Each point has the number of the beat that both of its differences share. */
function differenceFigure({ values, circles }, unit) {
  const xs = values.map((value, beat) => value - values[beat - 1]);
  const ys = xs.map((x, beat) => (known(x) ? xs[beat + 1] : NaN));
  const [{ radius, sds, ctm, paper }] = circles;
  const reach = known(extent(ys)[0]) ? Math.max(radius || 0, ...extent(xs).map(Math.abs)) : NaN;
  const axis = (label) => ({ label: `${label} (${unit})`, range: [-reach, reach] });
  return figure({
    name: "differences", title: `Difference plot${known(ctm[0]) ? `: CTM = ${fixed(ctm[0], 4)}` : ""}`,
    missing: NO_WAVES, square: true,
    x: axis("Change from the last beat"), y: axis("Change to the next beat"),
    note: `The central tendency measure (CTM) is the share of points within ${significant(radius)} ${unit} of the centre, which is ${sds} SD${paper ? ", the published radius" : ""}.`,
  }, (plot) => {
    beatPoints(plot, xs, ys, (beat) => `${significant(xs[beat])}, then ${significant(ys[beat])} ${unit}`);
    circles.filter(({ radius }) => radius > 0).forEach(({ radius }, n) => plot.add(svg("circle", {
      cx: plot.x(0), cy: plot.y(0), r: plot.x(radius) - plot.x(0), fill: "none", stroke: INK, "stroke-dasharray": DASHES[n],
    })));
  });
}

function lagFigure({ circles }) {
  const lags = circles[0].ctm.map((_, n) => n + 1);
  const style = (n) => ({ colour: INK, dash: DASHES[n], width: 1.2 });
  const least = extent(...circles.map(({ ctm }) => ctm))[0];
  return figure({
    name: "lags", title: "CTM by lag", missing: NO_WAVES,
    x: { label: "Lag (beats)", range: extent(lags), ticks: lags.map((lag) => [lag, String(lag)]) },
    y: { label: "CTM (share of points)", range: [known(least) ? 0 : NaN, 1] },
    key: circles.map(({ sds }, n) => [`Radius ${sds} SD`, style(n)]),
  }, (plot) => circles.forEach(({ ctm }, n) => {
    plot.line(lags, ctm, style(n));
    plot.points(lags, ctm, { size: 5 });
  }));
}

/** The series of one feature and its three measures of variability. The reader may choose another. */
function featureSection(id, first) {
  const holder = html("div");
  const show = (wanted) => {
    const feature = DATA.features.find(({ name }) => name === wanted);
    const unit = feature.unit || (wanted === "P_al" ? "a.u." : "ratio");
    const title = `${FEATURES[wanted]}, beat by beat`;
    holder.replaceChildren(figures(
      seriesFigure({ name: wanted, title, values: feature.values, label: wanted, unit, full: true, height: 190, missing: NO_WAVES }),
      slopeFigure(feature, unit), differenceFigure(feature, unit), lagFigure(feature)));
  };
  show(first);
  const options = DATA.features.map(({ name }) => [name, FEATURES[name]]);
  return section(id, "P-wave variability", html("div", { class: "controls" }, menu("Feature", options, first, show)), holder);
}

const waveSections = () => [
  section("shape", "P-wave shape", figures(overlayFigure(), componentFigures())),
  featureSection("timing", "P_dur"),
  featureSection("morphology", "P_al"),
];

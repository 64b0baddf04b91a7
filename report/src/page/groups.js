// The figures that compare the groups of a study.

const { groups: GROUPS } = DATA;

const shortened = (text, most) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);

const pValue = (p) => `p = ${significant(p, 2)}`;

function boxFigure({ name, unit, values, test, p, holm }) {
  unit ||= "the table's unit";
  const ticks = GROUPS.map((group, n) => [n, shortened(group, Math.floor(34 / GROUPS.length))]);
  return figure({
    name: "box", title: name, missing: "It has no values.",
    x: { label: "Group", range: [-0.5, GROUPS.length - 0.5], exact: true, ticks },
    y: { label: `Value (${unit})`, range: extent(values) },
    note: test ? `${test}: ${pValue(p)}, or ${significant(holm, 2)} after Holm's correction` : "It cannot be tested.",
  }, (plot) => GROUPS.forEach((_, group) => {
    const own = values.filter((value, row) => DATA.group[row] === group && known(value));
    if (!own.length) return;
    const { colour } = nthStyle(group);
    const [lower, median, upper] = quantiles(own, [0.25, 0.5, 0.75]);
    const fence = 1.5 * (upper - lower);
    const [low, high] = extent([lower, upper], own.filter((value) => value >= lower - fence && value <= upper + fence));
    const [left, right] = [group - 0.28, group + 0.28];
    plot.line([left, right, right, left, left], [lower, lower, upper, upper, lower], { colour, fill: `${colour}22`, width: 1.2 });
    plot.line(Array(5).fill(group), [low, lower, NaN, upper, high], { colour, width: 1.2 });
    // The golden ratio scatters the rows evenly across the box.
    plot.points(own.map((_, n) => group + 0.4 * (((n * 0.618) % 1) - 0.5)), own, { colour, size: own.length > 300 ? 2.5 : 5, opacity: 0.7 });
    plot.line([left, right], [median, median], { width: 2.2 });
  }));
}

function featureRocFigure() {
  const best = DATA.features.filter(({ roc }) => known(roc.auc)).slice(0, 4);
  const name = ({ name, roc }) => `${name}, ${roc.higher ? "higher" : "lower"} in ${GROUPS[1]}: area ${fixed(roc.auc, 2)}`;
  return best.length && rocFigure("ROC curves of single features", best.map((feature) => [name(feature), feature.roc.curve]),
    "These features were chosen on the same rows, so their areas are too optimistic.");
}

/** The p of one series' CTM at each radius, a curve for each lag. */
function radiusFigure(feature, searches) {
  const points = searches.flatMap(({ points }) => points).filter(([, p]) => p > 0);
  const [radius, least] = points.reduce((a, b) => (b[1] < a[1] ? b : a), [NaN, Infinity]);
  const unit = searches[0].unit || "no unit";
  const radii = extent(searches[0].points.map(([radius]) => radius));
  const level = { colour: GREY, width: 1, dash: DASHES[2] };
  return figure({
    name: "radius", title: `CTM of ${feature}`, missing: "No radius can be tested.",
    x: { label: `Radius (${unit})`, range: radii, exact: true },
    y: { label: "p (probability)", range: [known(radius) ? Math.min(least, 0.01) : NaN, 1], log: true },
    key: [...searches.map(({ lag }, n) => [`Lag ${lag}`, nthStyle(n)]), ["p = 0.05", level], ["Lowest", { shape: "ring", colour: INK }]],
    note: `Lowest at ${significant(radius)} ${unit}: ${pValue(least)}`,
  }, (plot) => {
    plot.line(radii, [0.05, 0.05], level);
    searches.forEach(({ points }, n) => plot.line(points.map(([radius]) => radius), points.map(([, p]) => p), nthStyle(n)));
    plot.points([radius], [least], { shape: "ring", colour: INK });
  });
}

function radiusSection() {
  const features = [...new Set(DATA.searches.map(({ feature }) => feature))];
  return features.length && section("radius", "p value against CTM radius",
    html("p", { class: "note" }, "The lowest of many p values overstates the evidence. To validate a radius, use pafstudy classify, which chooses it within each fold."),
    figures(features.map((name) => radiusFigure(name, DATA.searches.filter(({ feature }) => feature === name)))));
}

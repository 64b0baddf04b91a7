// What the reports of a study and of a forecast share.

const percent = (share) => `${fixed(100 * share)} %`;

/** An ROC area, with its interval if it has one. */
const areaOf = ({ auc, auc_interval }) =>
  fixed(auc, 2) + (auc_interval.every(known) ? ` (${auc_interval.map((limit) => fixed(limit, 2)).join(" to ")})` : "");

const settingsSection = () =>
  section("settings", "Settings", facts([["Version", `atria ${DATA.version}`], ["Command", DATA.command]]));

/** A figure of [name, curve] pairs, each curve being the sensitivity at evenly spaced specificities. */
function rocFigure(title, curves, note) {
  const axis = (label) => ({ label, range: [0, 100], exact: true });
  return figure({
    name: "roc", title, note, square: true, height: 300, x: axis("100 − specificity (%)"), y: axis("Sensitivity (%)"),
    key: curves.map(([name], n) => [name, nthStyle(n)]),
  }, (plot) => {
    plot.line([0, 100], [0, 100], { colour: GREY, width: 0.8 });
    curves.forEach(([, curve], n) => plot.line(
      [0, ...curve.map((_, k) => (100 * (k + 0.5)) / curve.length), 100],
      [0, ...curve.map((share) => 100 * share), 100], { ...nthStyle(n), width: 2 }));
  });
}

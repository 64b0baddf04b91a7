// The classifiers of a study.

const MODELS = { threshold: "Threshold", tree: "Tree", sda: "Discriminant analysis" };

const accuracyOf = ({ accuracy, accuracy_interval: [low, high] }) =>
  `${percent(accuracy)} (${fixed(100 * low)} to ${fixed(100 * high)})`;

function modelTable() {
  return table(["Model", "Accuracy (95 % interval)", "Sensitivity", "Specificity", "ROC area (95 % interval)"],
    DATA.models.map((it) => [MODELS[it.name], accuracyOf(it), percent(it.sensitivity), percent(it.specificity), areaOf(it)]));
}

/** Where each model puts the held-out rows of each group, as a mean over the repeats. */
function confusionTable() {
  const rowsOf = ({ name, confusion, group_accuracies: accuracies, repeats }) => GROUPS.map((group, own) => [
    own ? "" : MODELS[name], group, ...confusion[own].map((rows) => fixed(rows, repeats > 1 ? 1 : 0)), percent(accuracies[own]),
  ]);
  return table(["Model", "True group", ...GROUPS.map((group) => `Rows put in ${group}`), "Accuracy"], DATA.models.flatMap(rowsOf), "confusion");
}

/** A node of a saved tree, and all below it. */
function branch({ leaf, split }, answer) {
  const node = (kind, ...children) => [answer && html("em", {}, answer), html("div", { class: kind }, children)];
  if (split) {
    return html("li", {}, node("question", `${split.feature} ≤ ${significant(split.cut, 6)}?`),
      html("ul", {}, branch(split.at_most, "yes"), branch(split.above, "no")));
  }
  const winner = leaf.indexOf(Math.max(...leaf));
  return html("li", {}, node("leaf",
    html("b", {}, GROUPS[winner]),
    html("span", { class: "shares" }, leaf.map((count, n) => html("i", { style: `flex: ${count}; background: ${nthStyle(n).colour}` }))),
    leaf.map((count, n) => count && html("small", {}, `${count} ${GROUPS[n]}`))));
}

function ruleFigure({ name, text, model: { rule } }) {
  return html("figure", { class: rule.tree ? "wide" : undefined, "data-name": name }, html("h3", {}, `${MODELS[name]}, fitted on all rows`),
    html("div", { class: "scroll" }, rule.tree ? html("ul", { class: "tree" }, branch(rule.tree)) : html("pre", {}, text)));
}

function modelSection() {
  if (!DATA.models.length) return false;
  const [{ folds, repeats, curves }] = DATA.models;
  const roc = ({ group }, n) => rocFigure(`Held-out ROC curves for ${GROUPS[group]}`,
    DATA.models.map(({ name, curves }) => [MODELS[name], curves[n].curve]));
  const rules = DATA.models.toSorted((a, b) => Boolean(b.model.rule.tree) - Boolean(a.model.rule.tree));
  return section("models", "Classifiers",
    html("p", { class: "note" }, `Cross-validation with ${counted(folds, "fold")} was run ${counted(repeats, "time")}. All rows of a subject are in the same fold.`),
    modelTable(), confusionTable(), figures(curves.map(roc), rules.map(ruleFigure)));
}

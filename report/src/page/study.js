// Lays out the report of a study.

function studyFindings() {
  const [first] = DATA.features.filter(({ test }) => test);
  const lines = [
    [
      `${DATA.significant ? fixed(DATA.significant) : "None"} of ${counted(DATA.tested, "feature")} tested ${DATA.significant < 2 ? "differs" : "differ"} between the groups.`,
      "A difference counts if p < 0.05 after Holm's correction for multiple tests.",
    ],
    first && [`The clearest difference is in ${first.name}.`, `It has ${pValue(first.p)}, or ${significant(first.holm, 2)} once corrected.`],
    ...DATA.models.map((it) => [
      `${MODELS[it.name]}: ${percent(it.accuracy)} of held-out rows are classified correctly.`,
      `The 95 % confidence interval is ${it.accuracy_interval.map(percent).join(" to ")}.`,
    ]),
  ];
  return section("findings", "Findings", DATA.caution && html("p", { class: "warning" }, sentence(DATA.caution)),
    html("ul", {}, lines.filter(Boolean).map(([head, rest]) => html("li", {}, html("b", {}, head), " ", rest))));
}

function groupSizes() {
  const size = (name, group) => {
    const subjects = DATA.subject.filter((_, row) => DATA.group[row] === group);
    return [name, `${counted(subjects.length, "row")} of ${counted(new Set(subjects).size, "subject")}`];
  };
  const commonest = Math.max(...GROUPS.map((_, group) => DATA.group.filter((own) => own === group).length));
  return section("quality", "Groups", facts(GROUPS.map(size)),
    html("p", { class: "note" }, `Always guessing the largest group would be right for ${percent(commonest / DATA.group.length)} of the rows.`));
}

fill(document.querySelector("main"), {}, [
  masthead(`Study of ${new Intl.ListFormat("en-GB").format(GROUPS)}`, `${counted(DATA.group.length, "row")} of ${counted(new Set(DATA.subject).size, "subject")}`),
  html("div", { class: "summary" }, studyFindings(), groupSizes()),
  modelSection(),
  radiusSection(),
  DATA.features.length && section("features", "Features",
    html("p", { class: "note" }, `These are the features with the lowest p values${DATA.models.length ? ", and those that a classifier uses" : ""}. A box holds the middle half of the rows; its whiskers reach up to 1.5 times its height.`),
    figures(DATA.features.map(boxFigure)),
    figures(featureRocFigure())),
  settingsSection(),
]);

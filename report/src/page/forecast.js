// Lays out the report of a forecast.

const TRIALS = DATA.trials.filter(({ subjects }) => subjects > 0);
const SCORES = [...new Set(TRIALS.map(({ score }) => score))];

const ahead = ({ lead_time }) => (lead_time ? `${clock(lead_time)} ahead` : "At the onset");
const ofScore = (name) => TRIALS.filter(({ score }) => score === name).toSorted((a, b) => a.lead_time - b.lead_time);

function forecastFindings() {
  const finding = (trial) => {
    const { sensitivity, warned, alarms } = trial.monitor;
    return html("li", {}, html("b", {}, `${ahead(trial)}, ${trial.score} warns of ${percent(sensitivity)} of ${counted(trial.onsets, "onset")}.`),
      ` Far from AF, its alarm is on for ${percent(warned)} of the time, with ${fixed(alarms, 1)} false alarms per day.`);
  };
  return section("findings", "Findings", TRIALS.length
    ? html("ul", {}, ofScore(SCORES[0]).map(finding))
    : html("p", { class: "warning" }, "No record has both an AF onset that follows 30 minutes without AF, and a control moment that is 45 minutes away from any AF."));
}

function trialTable() {
  return table(["Score", "Lead time", "Onsets", "Subjects", "ROC area (95 % interval)", "Sensitivity", "Time with alarm on", "Alarms per day", "Sensitivity, threshold per subject"],
    TRIALS.map((it) => [it.score, clock(it.lead_time), fixed(it.onsets), fixed(it.subjects), areaOf(it),
      percent(it.monitor.sensitivity), percent(it.monitor.warned), fixed(it.monitor.alarms, 1), percent(it.sensitivity_own)]));
}

function leadTimeFigure() {
  const minutes = ({ lead_time }) => lead_time / 60;
  const chance = { colour: GREY, width: 1, dash: DASHES[2] };
  return figure({
    name: "lead", title: "ROC area against lead time", height: 300,
    x: { label: "Lead time (minutes)", range: extent([0], TRIALS.map(minutes)) },
    y: { label: "ROC area (mean of the subjects)", range: [0, 1], exact: true },
    key: [...SCORES.map((name, n) => [name, nthStyle(n)]), ["Chance", chance]],
    note: "The thin lines are 95 % confidence intervals.",
  }, (plot) => {
    plot.line(extent([0], TRIALS.map(minutes)), [0.5, 0.5], chance);
    SCORES.map(ofScore).forEach((trials, n) => {
      const [xs, areas] = [trials.map(minutes), trials.map(({ auc }) => auc)];
      for (const side of [0, 1]) plot.line(xs, trials.map((it) => it.auc_interval[side] ?? NaN), { ...nthStyle(n), width: 0.7 });
      plot.line(xs, areas, { ...nthStyle(n), width: 2 });
      plot.points(xs, areas, { colour: nthStyle(n).colour, size: 7 });
    });
  });
}

function warningFigure(name) {
  const trials = ofScore(name);
  const [warned, sensitivity] = ["warned", "sensitivity"].map((field) => (monitor) => 100 * monitor[field]);
  const widest = Math.max(...trials.flatMap((it) => [...it.monitors, it.monitor]).map(warned), 1);
  return figure({
    name: "warning", title: `One threshold for everyone: ${name}`, height: 300,
    x: { label: "Time with alarm on, far from AF (%)", range: [0, widest], exact: true },
    y: { label: "Onsets warned of (%)", range: [0, 100], exact: true },
    key: [...trials.map((it, n) => [ahead(it), nthStyle(n)]), ["Threshold in the table", { shape: "ring", colour: INK }]],
  }, (plot) => {
    plot.line([0, widest], [0, widest], { colour: GREY, width: 0.8 });
    trials.forEach(({ monitors }, n) => plot.line(monitors.map(warned), monitors.map(sensitivity), { ...nthStyle(n), width: 2 }));
    const chosen = trials.map(({ monitor }) => monitor);
    plot.points(chosen.map(warned), chosen.map(sensitivity), { shape: "ring", colour: INK });
  });
}

const subjectFigure = (name) => rocFigure(`Within each subject: ${name}`,
  ofScore(name).map((it) => [`${ahead(it)}: area ${fixed(it.auc, 2)}`, it.curve]));

fill(document.querySelector("main"), {}, [
  masthead("Forecast of atrial fibrillation", counted(DATA.records, "record")),
  forecastFindings(),
  TRIALS.length && section("trials", "Scores",
    html("p", { class: "note" }, "An ROC area compares each subject's onsets with that subject's own moments far from AF. The grey diagonals show what chance would give."),
    trialTable(), figures(leadTimeFigure(), SCORES.map(warningFigure), SCORES.map(subjectFigure))),
  settingsSection(),
]);

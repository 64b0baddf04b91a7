// What was found, in words, and how far the signal can be trusted.

const IS_NOISE = ROW.P_dur_sinus_sd <= DATA.noise_margin * ROW.P_jitter;

function rhythmFinding() {
  if (!known(ROW.AF_episodes)) return ["Atrial fibrillation was not looked for.", ""];
  if (!ROW.AF_episodes) return ["No atrial fibrillation was found.", ""];
  const { spans } = STRETCHES.find(({ name }) => name === RHYTHMS.F.name);
  return [
    `Atrial fibrillation is present in ${significant(ROW.AF_burden, ROW.AF_burden > 99 ? 3 : 2)} % of the readable time.`,
    `${sentence(`${counted(ROW.AF_episodes, "episode")}, ${duration(ROW.AF_s)} in all, first seen at ${clock(spans[0][0])}${HAS_CLOCK ? " from the start" : ""}`)}
     ${DATA.is_strip ? "It may be flutter." : "P waves and heart rate variability are measured only outside these episodes."}`,
  ];
}

function prematureFinding() {
  const rate = ROW.PAC > 0 && ROW.readable_s > 60 && known(ROW.PAC_h) ? `, or ${fixed(ROW.PAC_h)} per hour` : "";
  const patterns = [
    counted(ROW.runs, "atrial run"),
    ROW.bigeminy_s > 0 && `${duration(ROW.bigeminy_s)} of bigeminy`,
    ROW.trigeminy_s > 0 && `${duration(ROW.trigeminy_s)} of trigeminy`,
    counted(ROW.PVC, "ventricular beat"),
  ];
  return [
    sentence(counted(ROW.PAC, "premature atrial beat") + rate),
    sentence(`${new Intl.ListFormat("en-GB").format(patterns.filter(Boolean))}, among ${counted(ROW.beats, "beat")}`),
  ];
}

function waveFinding() {
  if (!known(ROW.P_dur_sinus_mean)) return ["No sinus P wave was found.", ""];
  const verdict = IS_NOISE ? ", which noise alone could explain" : known(ROW.P_jitter) ? ", which is more than noise explains" : "";
  return [
    `Sinus P waves last ${fixed(ROW.P_dur_sinus_mean)} ms in lead ${ROW.lead}.`,
    [
      known(ROW.P_dur_sinus_sd) && `They vary by ${fixed(ROW.P_dur_sinus_sd, 1)} ms (SD) from beat to beat${verdict}.`,
      known(ROW.PR_int_mean) && `The PR interval is ${fixed(ROW.PR_int_mean)} ms.`,
      known(ROW.P_disp) && `Across the leads they last from ${fixed(ROW.P_min)} to ${fixed(ROW.P_max)} ms.`,
    ].filter(Boolean).join(" "),
  ];
}

function blockFinding() {
  if (!known(ROW.P_global)) return false;
  const [head, form] = {
    none: ["There is no interatrial block.", ""],
    partial: ["The P wave meets the criteria of partial interatrial block.", ""],
    advanced: ["The P wave meets the criteria of advanced interatrial block.", ", and is positive then negative in II, III and aVF"],
  }[ROW.IAB] ?? ["The P wave meets the criteria of interatrial block.", ". Telling partial from advanced block needs clean leads II, III and aVF"];
  const across = known(ROW.P_disp) ? ` In single leads it lasts from ${fixed(ROW.P_min)} to ${fixed(ROW.P_max)} ms.` : "";
  return [head, `The median P wave lasts ${fixed(ROW.P_global)} ms${form}.${across}`];
}

function trendFinding() {
  const { spreads, slope, spread_mean } = DATA.features.find(({ name }) => name === "P_dur");
  if (!known(slope)) return false;
  const [first, last] = [-1, 1].map((side) => Math.max(0, spread_mean + (side * slope * (spreads.length - 1)) / 2));
  // A trend is named if it is over a quarter of the mean spread and over three standard errors.
  const [count, change] = [spreads.length, last - first];
  const residual = (spread, n) => spread - spread_mean - slope * (n - (count - 1) / 2);
  const variance = spreads.map(residual).reduce((sum, miss) => sum + miss ** 2, 0) / (count - 2);
  const error = Math.sqrt((12 * variance) / (count ** 3 - count));
  const clear = Math.abs(change) > 0.25 * spread_mean && Math.abs(slope) > 3 * error;
  const course = !clear ? "has no clear trend" : change > 0 ? "grows" : "shrinks";
  return [
    `The variability of P duration ${course} over the record.`,
    `On a fitted line, its spread within ten beats goes from ${fixed(first, 1)} to ${fixed(last, 1)} ms.`,
  ];
}

function findings() {
  const lines = ROW.beats === 0 ? [["No heartbeat was found.", "Nothing could be measured. The signal below may be flat, noisy or not an ECG, or its sampling rate or unit may be wrong."]] : [
    rhythmFinding(),
    known(ROW.risk_prone) && [
      `The record scores ${fixed(ROW.risk_prone, 2)} for being prone to AF, and ${fixed(ROW.risk_imminent, 2)} for AF being imminent.`,
      "These research scores run from 0 to 1, and rise with atrial ectopic beats near the end of the record.",
    ],
    ROW.paced_s > 0 && [`The ventricles are paced for ${duration(ROW.paced_s)}.`, "Paced beats are not counted as premature beats or as atrial fibrillation."],
    prematureFinding(),
    ROW.blocked > 0 && [sentence(counted(ROW.blocked, "blocked premature P wave")), "No QRS complex follows such a wave. The ECG strip marks it x."],
    ...(DATA.is_strip ? [blockFinding()] : [waveFinding(), trendFinding()]),
    !DATA.is_strip && known(ROW.HR_mean) && [
      `The sinus rate is ${fixed(ROW.HR_mean)} beats per minute.`,
      known(ROW.RMSSD) && `Its heart rate variability is ${fixed(ROW.SDNN)} ms (SDNN) and ${fixed(ROW.RMSSD)} ms (RMSSD).`,
    ],
    ROW.model_group && [`Your model puts the record in the group ${ROW.model_group}.`, `Its score is ${fixed(ROW.model_score, 2)}.`],
  ];
  return section("findings", "Findings",
    html("ul", {}, lines.filter(Boolean).map(([head, rest]) => html("li", {}, html("b", {}, head), " ", rest))),
    ROW.corrections > 0 && html("p", { class: "note" }, `These findings include ${counted(ROW.corrections, "correction")} to the marks. Press Review to list them.`),
    DATA.annotator && html("p", { class: "note" }, `Beat labels and rhythms are those of the annotation file (-a ${DATA.annotator}), not atria's.`));
}

function quality() {
  const share = (seconds) => `${fixed((100 * seconds) / (ROW.to - ROW.from) || 0)} %`;
  const widest = Math.max(ROW.P_dur_sinus_sd, ROW.P_jitter) || 1;
  const bar = (ms, colour) =>
    [html("i", { style: `width: ${(4 * ms) / widest}em; background: ${colour}` }), `${fixed(ms, 1)} ms`];
  const noisy = known(ROW.P_global) ? DATA.median.leads.filter(({ p }) => !p).map(({ name }) => name) : [];
  const floor = known(ROW.P_jitter + ROW.P_dur_sinus_sd);
  return section("quality", "Signal quality",
    facts([
      // These times lie between beats, so they would understate a strip.
      !DATA.is_strip && ["Readable", share(ROW.readable_s)],
      known(ROW.clean_s) && ["Clean in some lead", share(ROW.clean_s)],
      !DATA.is_strip && known(ROW.AF_s) && ["Readable, without AF", share(ROW.used)],
      ["P waves measured", fixed(ROW.P_waves)],
      known(ROW.P_snr) && ["P signal-to-noise", `${fixed(ROW.P_snr)} dB`],
      ...(DATA.is_strip ? [noisy.length && ["Too noisy for P indices", noisy.join(", ")]] : [
        floor && ["SD of P duration", bar(ROW.P_dur_sinus_sd, BLUE)],
        ["Noise floor", floor ? bar(ROW.P_jitter, GREY) : "not known"],
      ]),
    ]),
    !DATA.is_strip && html("p", { class: "note" }, `The noise floor is the SD of P duration that noise alone would cause.${
      floor ? "" : " It needs ten P waves that atria has marked itself."}`),
    DATA.warnings.map((warning) => html("p", { class: "warning" }, sentence(warning))));
}

// Lays out the report of a record.

const VIEWER = new Viewer();
const REVIEW = new Review();

function settingsSection() {
  const cell = (value) => (typeof value === "string" ? value : Number.isInteger(value) ? fixed(value) : significant(value, 6));
  return section("settings", "Settings",
    facts([
      ["Version", `atria ${DATA.version}`],
      ...DATA.settings,
      ["Leads", ECG.leads.join(", ")],
      ECG.rate < ECG.recorded_rate && ["ECG drawn at", `${significant(ECG.rate, 6)} Hz; measured at the full rate`],
      DATA.comments.length && ["Header comments", DATA.comments.join(" · ")],
    ]),
    html("details", {}, html("summary", {}, "Every column of the table"),
      html("div", { class: "columns" }, Object.entries(ROW).map(([name, value]) => facts([[name, cell(value)]])))));
}

const overview = () => html("div", { class: "summary" }, findings(), quality());

/** A record of seconds leads with its median beat, and leaves out what needs minutes. */
const stripSections = () => [
  ROW.beats > 0 && indicesSection(),
  overview(),
  DATA.sheet && sheetSection(),
  MEDIAN && medianSection(),
  VIEWER.element,
];

const longSections = () => [
  HOLTER && holterSection(),
  overview(),
  VIEWER.element,
  ROW.beats > 0 && [rhythmSection(), ROW.P_waves > 0 && waveSections()],
  MEDIAN && [indicesSection(), medianSection()],
  DATA.sheet && sheetSection(),
];

fill(document.querySelector("main"), {}, [
  masthead(DATA.name, [
    `${duration(ROW.to - ROW.from)}${ROW.from > 0 ? ` from ${clock(ROW.from)}` : ""}`,
    HAS_CLOCK && `starting at ${timeOfDay(ROW.from)}`,
    `${counted(ECG.leads.length, "lead")} at ${significant(ECG.recorded_rate, 6)} Hz`,
    ROW.corrections > 0 && `with ${counted(ROW.corrections, "correction")}`,
  ].filter(Boolean).join(" · ")),
  DATA.is_strip ? stripSections() : longSections(),
  settingsSection(),
]);
// The strip and the plots get their widths first.
queueMicrotask(() => REVIEW.start());

// The rules that `atria --corrections` holds a table to, so that the page saves nothing that it rejects.

/** What is wrong with the rows of `corrected`: each as its `row`, `why`, and the `other` row that it contradicts. */
function problemsOf(corrected) {
  // The report has no beats in what it excludes, so a row there may well fit one.
  const strays = corrected.strays.filter(({ time }) => !APPLIED.stretchAt(time, "exclude"));
  const late = corrected.rows.filter(({ time }) => time > (DATA.corrections.record_end || Infinity));
  return [
    ...late.map((row) => ({ row, why: `the record ends before ${row.time} s, so the table is for another record, or its times are not in seconds` })),
    ...strays.map((row) => ({ row, why: `there is no beat within ${1000 * BEAT_REACH} ms of ${row.time} s` })),
    ...stretchProblems(corrected),
    ...[...corrected.ofBeat.keys()].flatMap((time) => beatProblems(corrected.beat(time))),
  ];
}

/** Whether a stretch of this `action` cannot hold `row`. */
const isBarredBy = (action, row) => (action === "exclude" && row.action === "add") || (action === "af" && isLimit(row));

function stretchProblems({ rows, stretches }) {
  const barrable = rows.filter((row) => row.action === "add" || isLimit(row));
  return stretches.flatMap((stretch) => {
    const { time: start, value: end, action } = stretch;
    if (end <= start) return { row: stretch, why: "a stretch must end after it starts" };
    const opposed = action === "af" ? stretches.filter((row) => row.action === "not_af" && row.time < end && start < row.value) : [];
    const barred = barrable.filter((row) => row.time >= start && row.time <= end && isBarredBy(action, row));
    const why = action === "af" ? "a beat in AF has no P limit" : "no beat can be added in an excluded stretch";
    return [
      ...opposed.map((row) => ({ row, other: stretch, why: "a stretch cannot be both af and not_af" })),
      ...barred.map((row) => ({ row, other: stretch, why })),
    ];
  });
}

function beatProblems(beat) {
  const problem = (row) => {
    const differs = (...actions) => beat.rows.find((other) => actions.includes(other.action) && other.value !== row.value && !isForOtherLead(other));
    const against = (other, why) => other && { row, other, why };
    if (row.action === "delete") return false;
    if (beat.isDeleted) return against(beat.row("delete"), "a deleted beat takes no other correction");
    if (ACTIONS.get(row.action) === "label") return against(differs("label", "add"), "a beat cannot have two labels");
    return isLimit(row) && !isForOtherLead(row) && (
      against(differs(row.action), `a beat cannot have two values of ${row.action}`)
      || against(beat.row("no_p"), "a beat without a P wave has no P limit")
      || limitProblem(beat, row));
  };
  return beat.rows.map(problem).filter(Boolean);
}

function limitProblem(beat, row) {
  // The page's beat times are rounded, so a limit right on one may be on the wrong side of it.
  if (!beat.isExcluded && (row.value > beat.time - ROUNDING || row.value < beat.earliestLimit + ROUNDING)) {
    return { row, why: `the P limits of the beat at ${clock(beat.time, 2)} must lie in the ${EARLIEST_LIMIT} s before it, and after the beat before` };
  }
  const other = beat.row(row.action === "p_onset" ? "p_offset" : "p_onset");
  if (beat.p) return beat.p[0] >= beat.p[1] && { row, other, why: "a P wave must start before it ends" };
  const isHidden = !isKept(beat.time) || beat.appliedRows.length > 0 || APPLIED.stretchAt(beat.time, "af");
  return !other && !isHidden && !beat.isExcluded && !beat.isSetToAf && { row, why: "this beat has no P wave, so it needs both p_onset and p_offset" };
}

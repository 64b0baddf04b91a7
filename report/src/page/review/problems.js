// The rules that `atria --corrections` holds a table to, so that the page saves nothing that it rejects.

/** What is wrong with the rows of `corrected`: each as its `row`, `why`, and the `other` row that it contradicts. */
function problemsOf(corrected) {
  // The report has no beats in what it excludes, so a row there may well fit one.
  const strays = corrected.strays.filter(({ time }) => !APPLIED.stretchAt(time, "exclude"));
  const late = corrected.rows.filter(({ time }) => time > (DATA.corrections.record_end || Infinity));
  return [
    ...late.map((row) => ({ row, why: `the record ends before ${row.time} s, so the table is another record's or not in seconds` })),
    ...strays.map((row) => ({ row, why: `there is no beat within ${1000 * BEAT_REACH} ms of ${row.time} s` })),
    ...stretchProblems(corrected),
    ...[...corrected.ofBeat.keys()].flatMap((time) => beatProblems(corrected.beat(time))),
  ];
}

function stretchProblems(corrected) {
  return corrected.stretches.flatMap((row) => {
    if (row.value <= row.time) return { row, why: "a stretch must end after it starts" };
    const opposes = (other) => other.action === "not_af" && other.time < row.value && row.time < other.value;
    const other = row.action === "af" && corrected.stretches.find(opposes);
    return other ? { row, other, why: "a stretch cannot be both af and not_af" } : [];
  });
}

function beatProblems(beat) {
  const { corrected, time } = beat;
  const problem = (row) => {
    const differs = (...actions) => beat.rows.find((other) => actions.includes(other.action) && other.value !== row.value && !isForOtherLead(other));
    const against = (other, why) => other && { row, other, why };
    if (row.action === "delete") return false;
    if (beat.isDeleted) return against(beat.row("delete"), "a deleted beat takes no other correction");
    if (ACTIONS.get(row.action) === "label") {
      return against(differs("label", "add"), "a beat cannot have two labels")
        || (row.action === "add" && against(corrected.stretchAt(row.time, "exclude"), "no beat can be added in an excluded stretch"));
    }
    if (!isLimit(row)) return false;
    return against(corrected.stretchAt(time, "af"), "a beat in AF has no P limit") || (!isForOtherLead(row) && (
      against(differs(row.action), `a beat cannot have two values of ${row.action}`)
      || against(beat.row("no_p"), "a beat without a P wave has no P limit")
      || limitProblem(beat, row)));
  };
  return beat.rows.map(problem).filter(Boolean);
}

function limitProblem(beat, row) {
  if (!beat.isExcluded && (row.value > beat.time || row.value < beat.earliestLimit)) {
    return { row, why: `the P limits of the beat at ${clock(beat.time, 2)} must lie in the ${EARLIEST_LIMIT} s before it, and after the beat before` };
  }
  const other = beat.row(row.action === "p_onset" ? "p_offset" : "p_onset");
  if (beat.p) return beat.p[0] >= beat.p[1] && { row, other, why: "a P wave must start before it ends" };
  const isHidden = !isKept(beat.time) || beat.appliedRows.length > 0 || APPLIED.stretchAt(beat.time, "af");
  return !other && !isHidden && !beat.isExcluded && { row, why: "this beat has no P wave, so it needs both p_onset and p_offset" };
}

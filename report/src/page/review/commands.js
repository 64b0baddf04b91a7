// Everything that the reviewer can do, each with its button and its keys.

const STRETCH_NAMES = { exclude: "Excluded", af: "Marked as AF", not_af: "Marked as not AF" };

function labelBeat(review, label) {
  const { hand, families } = review;
  if (hand.held === "beat") return hand.addBeat(VIEWER.view.caret, label);
  const { beat } = review;
  review.edit(`Beat at ${clock(beat.time, 2)} labelled ${label}`, (edit) => edit.label(beat, label));
  families.singledOut.add(beat.time);
}

function deleteBeat(review) {
  const { beat } = review;
  const name = `Beat at ${clock(beat.time, 2)} ${beat.isDeleted ? "restored" : "deleted"}`;
  review.letGo();
  review.edit(name, (edit) => (beat.isDeleted ? edit.clear(beat, "delete") : edit.delete(beat)));
}

function toggleP(review) {
  const { beat } = review;
  review.letGo();
  if (beat.p) review.edit(`P wave removed at ${clock(beat.time, 2)}`, (edit) => edit.removeP(beat));
  else review.hand.drawUsualP();
}

/** Whether all of the selection is excluded. */
function isSelectionExcluded({ draft: { corrected } }) {
  const span = VIEWER.view.selection && tidySpan(corrected, VIEWER.view.selection);
  return Boolean(span) && joined(corrected.spans("exclude")).some(([start, end]) => start <= span[0] && end >= span[1]);
}

function markStretch(review, action) {
  if (!VIEWER.view.selection) throw new Refusal("select a stretch first: with Select or Episode, or by dragging with Shift");
  const span = tidySpan(review.draft.corrected, VIEWER.view.selection);
  const isUndoing = action === "exclude" && isSelectionExcluded(review);
  review.edit(`${isUndoing ? "Included again" : STRETCH_NAMES[action]}: ${clock(span[0], 1)} to ${clock(span[1], 1)}`,
    (edit) => (isUndoing ? edit.trim(span, action) : edit.stretch(action, span)));
  review.letGo();
}

/** Moves what is held, or else goes to the beat beside the chosen one. With Shift, it selects the beats passed. */
function step({ hand, draft }, direction, { shiftKey }) {
  if (!hand.held && shiftKey) hand.holdStretch();
  if (hand.held) return hand.nudge(direction, shiftKey);
  const { from, chosen } = VIEWER.view;
  const time = draft.corrected.neighbour(VIEWER.showsChosen ? chosen : from + VIEWER.seconds / 2, direction);
  if (time !== undefined) VIEWER.choose(time);
}

function travel(review, direction) {
  review.letGo();
  const { name, differing } = review.draft.travel(direction);
  review.say(`${direction < 0 ? "Undone" : "Redone"}: ${name}.`);
  // A change that cannot be seen might be undone by mistake. That of a whole family has no one place.
  const time = differing[0]?.time;
  if (isAnalysed(time) && differing.every((row) => row.time === time)) VIEWER.choose(review.draft.corrected.nearest(time)?.time ?? time);
}

/** A command that picks something up, or lets go of it if it is held. */
const holding = (what, pickUp) => ({
  isOn: ({ hand }) => hand.held === what,
  run: (review) => (review.hand.held === what ? COMMANDS.cancel.run(review) : pickUp(review.hand)),
});

/**
 * Each command's button `text`, `keys`, `help` and what it does. The first key is shown on the
 * button. `isOn` tells whether the button is drawn pressed. Only a command that `repeats` does so
 * while its key is held down, so that no beat is accepted unseen.
 */
const COMMANDS = {
  next: {
    text: "Accept and next", keys: ["Enter", "Space"], help: "Accept the queue's beat as it now stands, and go to the next",
    run: ({ hand, queue }) => (hand.held === "beat" ? hand.addBeat(VIEWER.view.caret, "N") : queue.next()),
  },
  previous: { text: "Previous", keys: ["Shift+Enter"], help: "Go back in the queue", run: ({ queue }) => queue.previous() },
  earlier: {
    text: "◂", keys: ["←", "Shift+←"], help: "Choose the previous beat, or move the selected mark earlier",
    repeats: true, run: (review, event) => step(review, -1, event),
  },
  later: {
    text: "▸", keys: ["→", "Shift+→"], help: "Choose the next beat, or move the selected mark later",
    repeats: true, run: (review, event) => step(review, 1, event),
  },
  ...Object.fromEntries(Object.entries(LABELS).map(([label, { name }]) => [label, {
    text: label, keys: [label], help: `Label the beat: ${name.toLowerCase()}`, run: (review) => labelBeat(review, label),
    isOn: () => VIEWER.chosenBeat?.label === label && !VIEWER.chosenBeat.isDeleted,
  }])),
  delete: {
    text: "Delete", keys: ["D", "Delete", "Backspace"], help: "Delete the beat, or restore it", run: deleteBeat,
    isOn: () => Boolean(VIEWER.chosenBeat?.isDeleted),
  },
  add: { text: "Add beat", keys: ["I", "Insert"], help: "Insert a beat that was missed", ...holding("beat", (hand) => hand.holdBeat()) },
  onset: { text: "P onset", keys: ["O"], help: "Select the P wave's onset, to move it", ...holding("onset", (hand) => hand.holdLimit(0)) },
  offset: { text: "P offset", keys: ["E"], help: "Select the P wave's offset, to move it", ...holding("offset", (hand) => hand.holdLimit(1)) },
  noP: {
    text: "No P", keys: ["P"], help: "Remove the P wave, or mark one", run: toggleP,
    isOn: () => Boolean(VIEWER.chosenBeat) && !VIEWER.chosenBeat.p,
  },
  select: { text: "Select", keys: ["S"], help: "Select a stretch, starting with this beat", ...holding("stretch", (hand) => hand.holdStretch()) },
  episode: { text: "Episode", keys: ["W"], help: "Select the whole episode or noisy stretch around the beat", run: ({ hand }) => hand.holdEpisode() },
  exclude: {
    text: "Exclude", keys: ["X"], help: "Exclude the selection, or include it again",
    run: (review) => markStretch(review, "exclude"), isOn: isSelectionExcluded,
  },
  af: { text: "AF", keys: ["F"], help: "Mark the selection as atrial fibrillation", run: (review) => markStretch(review, "af") },
  notAf: { text: "Not AF", keys: ["Shift+F"], help: "Mark the selection as not atrial fibrillation", run: (review) => markStretch(review, "not_af") },
  ...Object.fromEntries(Object.keys(LABELS).map((label) => [`family${label}`, {
    keys: [`Shift+${label}`], help: `Label the beat's whole family ${label}`, run: ({ families }) => families.relabel(families.current, label),
  }])),
  pageBack: { keys: ["PageUp"], help: "Move the strip back by its width", repeats: true, run: () => VIEWER.page(-1) },
  pageOn: { keys: ["PageDown"], help: "Move the strip forward by its width", repeats: true, run: () => VIEWER.page(1) },
  cancel: { keys: ["Escape"], help: "Clear the selection", run: ({ hand }) => hand.hold("", "") },
  undo: { text: "Undo", keys: ["Ctrl+Z", "U"], help: "Undo", run: (review) => travel(review, -1) },
  redo: { text: "Redo", keys: ["Ctrl+Shift+Z", "Ctrl+Y", "Shift+U"], help: "Redo", run: (review) => travel(review, 1) },
  save: { text: "Save corrections", keys: ["Ctrl+S"], help: "Download the table of corrections", run: (review) => review.save() },
  load: { text: "Load…", keys: ["Ctrl+O"], help: "Load a table in place of the present one", run: ({ list }) => list.chooser.click() },
};

/** The command that the key of `event` stands for, if any. On a Mac, ⌘ counts as Ctrl. */
function commandFor({ key, ctrlKey, metaKey, shiftKey, altKey }) {
  const name = { ArrowLeft: "←", ArrowRight: "→", " ": "Space" }[key] ?? (key?.length === 1 ? key.toUpperCase() : key);
  const pressed = `${ctrlKey || metaKey ? "Ctrl+" : ""}${shiftKey ? "Shift+" : ""}${name}`;
  return altKey ? undefined : Object.values(COMMANDS).find(({ keys }) => keys.includes(pressed));
}

const keyHelp = () => facts(Object.values(COMMANDS).map(({ keys, help }) => [keys.map((key) => [html("kbd", {}, key), " "]), help]));

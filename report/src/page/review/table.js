// The table of corrections as text: what is saved, and what a spreadsheet makes of it.

/** Why something that the reviewer asked for was not done. Its message is shown to them. */
class Refusal extends Error {}

const OWN_COLUMNS = ["time", "action", "value"];
/** What the value of each action is. */
const ACTIONS = new Map([
  ["label", "label"], ["add", "label"], ["delete", "none"], ["no_p", "none"], ["p_onset", "limit"], ["p_offset", "limit"],
  ["exclude", "end"], ["af", "end"], ["not_af", "end"],
]);
/** How the text starts that a spreadsheet would run as a formula. An apostrophe before it keeps it text. */
const FORMULA = /^\s*[=+\-@]/;

/**
 * A row, which never changes. `value` is a label, a time in s or "". `others` are the [name, text]
 * of the other columns. Two rows have the same `effect` if they correct the same thing in the same
 * way, and the same `key` if their other columns agree too.
 */
function correction(time, action, value, others, line) {
  const more = new Map([...others].map(([name, text]) => [name, text.replace(/[\t\r\n]+/g, " ").trim()]));
  const effect = `${time} ${action} ${value}`;
  const key = [effect, ...[...more].filter(([, text]) => text).map((cell) => cell.join("=")).sort()].join("\t");
  return { time, action, value, more, line, effect, key };
}

/** The number in `text`, which may have a decimal comma, or else NaN. */
const numberIn = (text) => (/^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text.replace(",", ".")) : NaN);

/** The row whose `cells` lie under these `columns`. */
function readRow(columns, cells, line) {
  const unguarded = (text = "") => (text[0] === "'" && FORMULA.test(text.slice(1)) ? text.slice(1) : text).trim();
  const own = OWN_COLUMNS.map((name) => columns.findIndex((column) => column.toLowerCase() === name));
  const [timeText, actionText, text] = own.map((place) => unguarded(cells[place]));
  const refuse = (why) => {
    throw new Refusal(`line ${line}: ${why}`);
  };
  const seconds = (text) => (known(numberIn(text)) && numberIn(text) >= 0 ? numberIn(text) : refuse(`"${text}" is not a time in seconds`));
  const [time, action] = [seconds(timeText), actionText.toLowerCase()];
  if (cells.slice(columns.length).some(Boolean)) refuse("it has more cells than there are columns");
  let value = "";
  switch (ACTIONS.get(action)) {
    case "label":
      value = /^[NAVQ]$/i.test(text) ? text.toUpperCase() : refuse(`${action} takes N, A, V or Q, not "${text}"`);
      break;
    case "none":
      if (!/^(NA)?$/i.test(text)) refuse(`${action} takes no value, but has "${text}"`);
      break;
    case undefined:
      refuse(`"${actionText}" is none of the actions ${[...ACTIONS.keys()].join(", ")}`);
      break;
    default:
      value = seconds(text);
  }
  // A column without a name of its own is given one, so that its text is kept.
  const nameOf = (name, place) => (name && columns.indexOf(name) === place ? unguarded(name) : `${name || "column"} ${place + 1}`);
  const others = columns.map((name, place) => [/^lead$/i.test(name) ? "lead" : nameOf(name, place), unguarded(cells[place])]);
  return correction(time, action, value, others.filter(([, text], place) => !own.includes(place) && (columns[place] || text)), line);
}

/** The text of a file in UTF-16, in UTF-8, or else in the code page of Western Windows. */
function decodeTable(buffer) {
  const [first, second] = new Uint8Array(buffer);
  if (first === 0xff || second === 0) return new TextDecoder("utf-16le").decode(buffer);
  if (first === 0xfe || first === 0) return new TextDecoder("utf-16be").decode(buffer);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(buffer);
  } catch {
    return new TextDecoder("windows-1252").decode(buffer);
  }
}

/** The cells of each row of `text` that has any, with its line. A cell in quotes may span lines. */
function splitTable(text, separator) {
  const cell = new RegExp(`(?: *"((?:[^"]|"")*)" *|([^${separator}\\n]*))(${separator}|\\n|$)`, "y");
  const rows = [];
  for (let line = 1; cell.lastIndex < text.length; line++) {
    const row = { line, cells: [] };
    for (let end = separator; end === separator; ) {
      const [, quoted, plain, after] = cell.exec(text);
      if (/^ *"/.test(plain ?? "")) throw new Refusal(`line ${line}: a quotation mark is not closed`);
      row.cells.push((quoted?.replaceAll('""', '"') ?? plain).trim());
      line += quoted?.match(/\n/g)?.length ?? 0;
      end = after;
    }
    if (row.cells.some(Boolean)) rows.push(row);
  }
  return rows;
}

/** The rows of a table with tabs, semicolons or commas. A Refusal names the line that cannot be read. */
function readTable(whole) {
  // Comments, and the line in which Excel names its separator, are emptied so that the others keep their numbers.
  const text = whole.replace(/\r\n?/g, "\n").replace(/^(\s*(#|"?sep=).*)+/i, (lines) => lines.replace(/.+/g, ""));
  const headings = text.trimStart().split("\n", 1)[0].replace(/"[^"]*"/g, "");
  const rows = splitTable(text, ["\t", ";"].find((separator) => headings.includes(separator)) ?? ",");
  if (!rows.length) throw new Refusal("it is empty");
  const hasHeader = !known(numberIn(rows[0].cells[0]));
  const { line, cells: names } = hasHeader ? rows.shift() : { cells: OWN_COLUMNS };
  // A table of nothing but deletions needs no values.
  const missing = ["time", "action"].find((name) => !names.some((column) => column.toLowerCase() === name));
  if (missing) throw new Refusal(`line ${line}: there is no column ${missing}. A table starts with time, action and value`);
  const columns = hasHeader ? names : rows[0].cells.map((_, place) => names[place] ?? "");
  return rows.map(({ cells, line }) => readRow(columns, cells, line));
}

/** `rows` as a tab-separated table, in order of time. */
function writeTable(rows) {
  const others = [...new Set(rows.flatMap(({ more }) => [...more.keys()]))];
  const cell = (text) => {
    const guarded = FORMULA.test(text) && !known(numberIn(text)) ? `'${text}` : text;
    // Some spreadsheets also split at commas and semicolons, and a formula could start after one.
    return /[",;]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
  };
  const cells = ({ time, action, value, more }) => [String(time), action, String(value), ...others.map((name) => more.get(name) ?? "")];
  const rank = ({ action }) => [...ACTIONS.keys()].indexOf(action);
  const lines = [[...OWN_COLUMNS, ...others], ...[...rows].sort((a, b) => a.time - b.time || rank(a) - rank(b)).map(cells)];
  return lines.map((line) => `${line.map(cell).join("\t")}\n`).join("");
}

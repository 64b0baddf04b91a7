// Elements and numbers for people. Text only ever enters the page as text nodes.

/** Keeps a number and its unit on one line. */
const unbroken = (child) => (typeof child === "string" ? child.replace(/(?<=\d) (?=(%|ms|SD)(\W|$))/g, "\u00a0") : child);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== undefined) element.setAttribute(name, value);
  }
  element.append(...children.flat(Infinity).filter(Boolean).map(unbroken));
  return element;
}

/** An element. A function among `attributes` listens to that event; false children are left out. */
const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const section = (id, title, ...children) => html("section", { id }, html("h2", {}, title), children);

/** A list of names and values. */
const facts = (pairs) =>
  html("dl", {}, pairs.filter(Boolean).map(([name, value]) => [html("dt", {}, name), html("dd", {}, value)]));

/** A table of `headings` and `rows` of text, which scrolls sideways on a narrow screen. */
function table(headings, rows, name) {
  const row = (tag) => (cells) => html("tr", {}, cells.map((cell) => html(tag, {}, cell)));
  return html("div", { class: "scroll" }, html("table", { "data-name": name }, row("th")(headings), rows.map(row("td"))));
}

/** A labelled menu of [value, text] pairs. */
function menu(label, options, chosen, change) {
  const select = html("select", { change: () => change(select.value) },
    options.map(([value, text]) => html("option", { value }, text)));
  select.value = chosen;
  return html("label", {}, label, " ", select);
}

/** The pointer must move this many px before a press is a drag and no longer a click. */
const DRAG_START = 4;

/** The listeners that let an element be dragged on and clicked. `grab` gets the press, and gives `{move, click}`. */
function dragGestures(grab) {
  let grip;
  return {
    pointerdown: (event) => (grip = { clientX: event.clientX, ...grab(event) }),
    pointermove: (event) => {
      if (!grip?.move || !event.buttons || (!grip.hasMoved && Math.abs(event.clientX - grip.clientX) < DRAG_START)) return;
      grip.hasMoved = true;
      event.currentTarget.setPointerCapture(event.pointerId);
      grip.move(event);
    },
    pointerup: (event) => {
      if (grip && !grip.hasMoved && event.button === 0) grip.click?.(event);
      grip = undefined;
    },
  };
}

const masthead = (title, line) =>
  html("header", {}, html("div", {}, html("h1", {}, title), html("p", {}, line)),
    html("p", {}, html("b", {}, `atria ${DATA.version}`), " · for research, not for diagnosis"));

/** The number formats that have been made, by their options. Making one takes far longer than using it. */
const FORMATS = new Map();

function styled(value, options) {
  const key = JSON.stringify(options);
  if (!FORMATS.has(key)) FORMATS.set(key, new Intl.NumberFormat("en", options));
  return known(value) ? FORMATS.get(key).format(value).replace("-", "−") : "NA";
}

const fixed = (value, decimals = 0) =>
  styled(value, { minimumFractionDigits: decimals, maximumFractionDigits: decimals, signDisplay: "negative" });

function significant(value, digits = 3) {
  const extreme = value !== 0 && (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e7);
  const notation = extreme ? "scientific" : "standard";
  return styled(value + 0, { maximumSignificantDigits: digits, notation }).replace("E", "e");
}

const counted = (count, noun) => `${count === 0 ? "no" : fixed(count)} ${noun}${count === 1 ? "" : "s"}`;

const sentence = (text) => `${text[0].toUpperCase()}${text.slice(1)}${text.endsWith("?") ? "" : "."}`;

/** Seconds as a WFDB time, which -f and -t take. */
function clock(seconds, decimals = 0) {
  const [whole, fraction] = Math.max(0, seconds).toFixed(decimals).split(".");
  const two = (value) => String(Math.floor(value) % 60).padStart(2, "0");
  const minutes = whole < 3600 ? Math.floor(whole / 60) : `${Math.floor(whole / 3600)}:${two(whole / 60)}`;
  return `${minutes}:${two(whole)}${fraction ? `.${fraction}` : ""}`;
}

/** A unit that suits so many seconds, and its length in s. */
const timeUnit = (seconds) => (seconds > 3 * 3600 ? ["h", 3600] : seconds > 180 ? ["min", 60] : ["s", 1]);

function duration(seconds) {
  const [unit, length] = timeUnit(seconds);
  return `${significant(seconds / length)} ${unit}`;
}

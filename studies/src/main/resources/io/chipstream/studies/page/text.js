// Elements, tables and numbers. A string only ever becomes a text node, never markup.

const run = JSON.parse(document.getElementById("figures").textContent);
const FRAMES_PER_SECOND = 100;
const NONE = "–";

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value != null) node.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) {
    if (child != null && child !== false) node.append(child);
  }
  return node;
}

const html = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** Keeps a name in a right-to-left script from reordering the words around it. */
const isolated = (text) => html("bdi", {}, text);
const shortened = (text, most) =>
  [...text].length > most ? [...text].slice(0, most - 1).join("") + "…" : text;
const note = (...children) => html("p", { class: "note" }, children);
const figure = (title, ...children) => html("figure", {}, html("h3", {}, title), children);
const flagged = (text, bad) => html("span", { class: bad ? "bad" : null }, text);
const colour = (index) => `var(--c${index})`;
const COLOURS = 6;
const mark = (symbol, tint) => html("span", { style: `color:${tint}` }, symbol, " ");
const key = (symbol, tint, label) => html("span", { class: "key" }, mark(symbol, tint), label);

const fixed = (value, decimals = 1) =>
  value == null
    ? NONE
    : value
        .toFixed(decimals)
        .replace(/^-(?=[0.]*$)/, "")
        .replace("-", "−");
const whole = (value) => (value == null ? NONE : value.toLocaleString("en"));
const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
const sum = (items, value) => items.reduce((total, item) => total + (value(item) ?? 0), 0);
const frameRange = (first, last) =>
  first === last ? `frame ${whole(first)}` : `frames ${whole(first)} to ${whole(last)}`;

const powerOfTen = (exponent) =>
  "10" + [...String(exponent)].map((c) => (c === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c])).join("");

function ratio(errors, trials) {
  if (!trials) return NONE;
  if (errors === 0) return "0";
  if (errors / trials >= 0.01) return (errors / trials).toPrecision(3);
  const [digits, exponent] = (errors / trials).toExponential(1).split("e");
  return `${digits}×${powerOfTen(Number(exponent))}`;
}

/** A heading that starts with "<" sets its column to the left. */
function table(headings, rows) {
  const side = (column) => ({ class: headings[column].startsWith("<") ? "left" : null });
  const head = headings.map((text, column) => html("th", side(column), text.replace("<", "")));
  const body = rows.map((row) =>
    html(
      "tr",
      {},
      row.map((cell, column) => html("td", side(column), cell)),
    ),
  );
  return html(
    "div",
    { class: "scroll" },
    html("table", {}, html("thead", {}, html("tr", {}, head)), html("tbody", {}, body)),
  );
}

const notice = (title, ...text) => html("p", { class: "notice" }, html("b", {}, title), " ", text);

/** The top of a page. Each fact is a name and a value. */
const heading = (kind, name, facts, ...notices) =>
  html(
    "header",
    {},
    html("h1", {}, "Chipstream ", html("span", {}, kind, " ", isolated(name))),
    html(
      "dl",
      {},
      facts.map(([term, value]) => html("div", {}, html("dt", {}, term), html("dd", {}, value))),
    ),
    notices,
  );

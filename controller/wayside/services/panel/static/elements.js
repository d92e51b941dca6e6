// Builds the page. A string always becomes a text node, so nothing that a user wrote is read as markup.

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...children.flat(Infinity).filter((child) => child !== false && child != null));
  return element;
}

export const html = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const byId = (id) => document.getElementById(id);

export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

export function setAttribute(element, name, value) {
  if (element.getAttribute(name) !== String(value)) element.setAttribute(name, value);
}

// Builds an element's content anew only when its data changes, so a button stays put under a finger.
export function following(element, build) {
  let last;
  return (data) => {
    const key = JSON.stringify(data);
    if (key !== last) element.replaceChildren(...[build(data)].flat(Infinity).filter(Boolean));
    last = key;
  };
}

const MARKS = { good: "●", off: "○", warn: "▲", bad: "✕", unknown: "?" };

// Each state has its own mark and word, as well as its colour.
export const badge = (state, words) =>
  html("span", { class: `badge ${state}` }, html("i", { "aria-hidden": "true" }, MARKS[state]), words);

export const table = (headings, body) =>
  html("table", {}, html("thead", {}, html("tr", {}, headings.map((each) => html("th", {}, each)))), body);

export const row = (...cells) => html("tr", {}, cells.map((cell) => html("td", {}, cell)));

export const empty = (words) => html("p", { class: "empty" }, words);

export const field = (words, input) => html("label", {}, words, input);

export const choice = (options, chosen, attributes = {}) =>
  html("select", attributes,
    options.map(([value, words]) => html("option", { value, selected: value === chosen }, words)));

export function form(submitted, ...children) {
  const submit = (event) => {
    event.preventDefault();
    submitted();
  };
  return html("form", { class: "row", submit }, children);
}

export function searchBox(placeholder, changed) {
  let timer;
  const input = () => {
    clearTimeout(timer);
    timer = setTimeout(changed, 150);
  };
  return html("input", { type: "search", placeholder, "aria-label": placeholder, maxlength: 200, input });
}

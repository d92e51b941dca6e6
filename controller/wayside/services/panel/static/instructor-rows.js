// Rows of the instructor's view. Each keeps its height and its controls whatever happens, so nothing moves under a pointer.

import { choice, form, html, row, setText, table } from "./elements.js";
import { orderPlant } from "./link.js";
import { guardedFor } from "./roles.js";
import { spaced } from "./words.js";

export const forInstructor = (site, ...controls) => guardedFor("engineer", site, ...controls);

// The order may be a function, for a button whose meaning changes.
export const small = (words, order) =>
  html("button", { class: "small", type: "button", click: () => orderPlant(order instanceof Function ? order() : order) }, words);

export const card = (name, headings, body) => html("section", { class: `card ${name}`, "aria-label": headings[0] }, table(headings, body));

export function named(name, ...cells) {
  const line = row(...cells);
  line.dataset.name = name;
  return line;
}

// One line, cut short if it must be.
export function stateLine() {
  const element = html("span", { class: "state" });
  return {
    element,
    show(words, faults = []) {
      const text = [...faults.map((each) => `▲ ${spaced(each)}`), words].filter(Boolean).join(", ") || "–";
      setText(element, text);
      element.title = text;
      element.classList.toggle("faulty", faults.length > 0);
    },
  };
}

export function faultControls(name, faults) {
  const value = html("input", { size: 7, placeholder: "value", "aria-label": "Value" });
  const fit = () => {
    const { about, takes_value } = faults[kinds.selectedIndex];
    [kinds.title, value.title, value.disabled, value.required] = [about, about, !takes_value, takes_value];
  };
  const kinds = choice(faults.map((each) => [each.name, spaced(each.name)]), "", { change: fit, "aria-label": "Fault" });
  const repair = small("Repair", { repair: name });
  const inject = () => orderPlant({ fault: kinds.value, on: name, ...(value.required && { value: value.value }) });
  const hasValues = faults.some((each) => each.takes_value);
  if (faults.length) fit();
  return {
    element: faults.length > 0 && form(inject, kinds, hasValues && value, html("button", { class: "small" }, "Inject"), repair),
    show: (present) => (repair.ariaDisabled = String(!present.length)),
  };
}

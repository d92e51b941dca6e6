// Inputs and outputs, or any signal, with the points that they are wired to.

import { badge, choice, following, html, row, searchBox, table } from "./elements.js";
import { OnScreen, paged } from "./lists.js";

const GROUPS = { io: { inputs: "Inputs", outputs: "Outputs" }, all: { all: "Signals" } };

const valueOf = ({ text, up, valid, forced }) => [
  up === null ? html("b", { class: "figure" }, text) : badge(up ? "good" : "off", text),
  !valid && badge("bad", "not valid"),
  forced !== null && badge("warn", `forced ${forced}`),
];

export function signalsView(why) {
  const onScreen = new OnScreen();
  const search = searchBox("Find a signal", fill);
  const scope = choice([["io", "Inputs and outputs"], ["all", "Every signal"]], "io", { change: fill, "aria-label": "Show" });
  const cards = html("div", { class: "columns logic" });

  function signal({ slot, name, about, point }) {
    const value = html("span", { class: "value" });
    const link = html("button", { class: "signal", click: () => why.open({ signal: name }) }, name);
    const line = row([link, html("small", {}, about)], value, html("small", {}, point));
    line.dataset.name = name;
    return onScreen.add(line, slot, following(value, valueOf));
  }

  function card([group, title]) {
    const body = html("tbody");
    const more = paged(body, "signals", { group, find: search.value }, (items) => items.map(signal), "None.");
    return html("section", { class: "card" }, table([title, "Value", "Point"], body), more);
  }

  function fill() {
    onScreen.clear();
    cards.replaceChildren(...Object.entries(GROUPS[scope.value]).map(card));
  }

  fill();
  return {
    title: "I/O",
    element: html("div", {}, html("div", { class: "tools" }, search, scope), cards),
    wants: () => ({ slots: onScreen.keys }),
    show: (frame) => onScreen.show(frame.values),
  };
}

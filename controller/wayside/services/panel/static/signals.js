// Inputs and outputs, or any signal, with the points that they are wired to.

import { badge, choice, following, html, row, table } from "./elements.js";
import { listSearch, OnScreen, paged } from "./lists.js";
import { recall, remember } from "./place.js";

const GROUPS = { io: { inputs: "Inputs", outputs: "Outputs" }, all: { all: "Signals" } };

const valueOf = ({ text, up, valid, forced, doubt }) => [
  doubt ? badge("unknown", doubt.word) : up === null ? html("b", { class: "figure" }, text) : badge(up ? "good" : "off", text),
  !valid && badge("bad", "not valid"),
  forced !== null && badge("warn", `forced ${forced}`),
  doubt && html("small", {}, doubt.note),
];

export function signalsView(why) {
  const onScreen = new OnScreen();
  const search = listSearch("Find a signal");
  const change = () => remember({ show: scope.value === "all" ? "all" : null, top: null });
  const scope = choice([["io", "Inputs and outputs"], ["all", "Every signal"]], "io", { change, "aria-label": "Show" });
  const cards = html("div", { class: "columns logic signals" });

  function signal({ slot, name, about, point }) {
    const value = html("span", { class: "value" });
    const link = html("button", { class: "signal", click: () => why.open({ signal: name }) }, name);
    const line = row([link, html("small", {}, about)], value, html("small", {}, point));
    line.dataset.name = name;
    return onScreen.add(line, slot, following(value, valueOf));
  }

  function card(group, title, find) {
    const body = html("tbody");
    const more = paged(body, "signals", { group, find }, (items) => items.map(signal), "None.");
    return html("section", { class: "card" }, table([title, "Value", "Point"], body), more);
  }

  const fill = following(cards, ([chosen, find]) => {
    onScreen.clear();
    scope.value = chosen;
    return Object.entries(GROUPS[chosen]).map(([group, title]) => card(group, title, find));
  });

  return {
    title: "I/O",
    element: html("div", {}, html("div", { class: "tools" }, search.element, scope), cards),
    wants: () => ({ slots: onScreen.keys }),
    show(frame) {
      fill([recall("show") === "all" ? "all" : "io", search.follow()]);
      onScreen.show(frame.values);
    },
  };
}

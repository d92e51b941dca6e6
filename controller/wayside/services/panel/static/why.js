// Why a signal is as it is: the contacts that hold it so, followed back to the inputs and timers.

import { badge, byId, empty, following, html, setText } from "./elements.js";
import { ask, every, inWords } from "./link.js";
import { timeOfDay } from "./words.js";

const RELAY = { up: "good", down: "off" };

export function whyPane(site, go) {
  const pane = byId("why");
  const [title, tree, actions] = [html("h2"), html("div", { class: "logic" }), html("div", { class: "row" })];
  let question = null;

  function reason({ signal, value, changed_us, about, notes, causes }) {
    return html("li", {},
      html("div", { class: "row" },
        html("button", { class: "signal", click: () => open({ signal }) }, signal),
        RELAY[value] ? badge(RELAY[value], value) : html("b", { class: "figure" }, value),
        changed_us && html("time", {}, `since ${timeOfDay(changed_us, 2)} UTC`)),
      [about, ...notes].filter(Boolean).map((words) => html("small", {}, words)),
      causes.length > 0 && html("ul", {}, causes.map(reason)));
  }

  const fill = following(tree, (found) => (typeof found === "string" ? empty(found) : html("ul", {}, reason(found))));
  const offer = following(actions, (signal) =>
    [["ladder", "Find in the ladder"], site.recorded && ["chart", "Chart"], site.allows_forces && ["forces", "Force"]]
      .filter(Boolean)
      .map(([view, words]) => html("button", { class: "small", click: () => go(view, signal) }, words)));
  const refresh = every(500, async () => {
    const asked = question;
    const found = await ask("why", asked).catch(inWords);
    if (asked !== question) return;
    fill(found);
    if (found.signal) offer(found.signal);
    setText(title, found.signal ? `Why is ${found.signal} ${found.value}?` : "Why?");
  });

  function open(asked) {
    [question, pane.hidden] = [asked, !asked];
    if (asked) refresh(true);
  }

  const close = html("button", { class: "small", "aria-label": "Close", click: () => open(null) }, "✕");
  pane.replaceChildren(html("div", { class: "row spread" }, title, close), actions, tree);
  open(null);
  return { open, show: () => question && refresh() };
}

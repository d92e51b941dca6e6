// The thing that is picked on the diagram: how it stands, and what can be done with it.
// A signal that is picked is a route's entry, and the next pick may be its exit.

import { html, setText } from "../../elements.js";
import { lapse, spaced } from "../../words.js";

function inWords(mark) {
  if (!mark) return "unknown";
  const { state, note, cause, called, locked, keyed, blocked, route, overlap, faults = [], timer } = mark;
  return [
    state === "lost" ? "not detected" : spaced(state ?? "unknown"), note, cause, ...faults, called && `called ${called}`,
    locked && "locked", keyed && `keyed ${keyed}`, route && "locked in a route", overlap && "held as an overlap",
    blocked && "blocked", timer && `${timer.words}: ${lapse(timer.left_s)} left`,
  ].filter(Boolean).join(", ");
}

export function selection(plan, diagram, desk) {
  const starting = Map.groupBy(plan.routes.filter((each) => each.settable), (each) => each.entry);
  const [heading, standing] = [html("h2"), html("p", { class: "standing" })];
  const [offers, controls] = [html("div", { class: "row offers" }), html("div", { class: "row controls" })];
  const cancel = html("button", { "data-do": "cancel", click: () => live && desk.order(live.name, "cancel") });
  let [picked, choices, live, last] = [null, [], null, [null, null]];

  function set(route) {
    const hadFocus = offers.contains(document.activeElement);
    desk.order(route.name, "set");
    select(null);
    if (hadFocus) diagram.focus(route.entry);
  }

  const offer = (route) =>
    html("button", { class: "primary", "data-route": route.name, title: `Over ${route.over}`, click: () => set(route) },
      `Set ${route.title}`, choices.length > 1 && choices.every((each) => each.exit === route.exit) && ` over ${route.over}`);

  function select(thing, routes = starting.get(thing?.id) ?? []) {
    [picked, choices] = [thing, desk.mayOrder() ? routes : []];
    diagram.offer(thing?.id ?? null, [...new Set(choices.map((each) => each.exit))]);
    setText(heading, thing ? `${thing.name} (${thing.kind === "end" ? "open end" : spaced(thing.kind)})` : "");
    offers.replaceChildren(...choices.map(offer));
    controls.replaceChildren(...(thing && desk.mayOrder() ? desk.controlsOf(thing.id).map(desk.button) : []), cancel);
    show(...last);
  }

  function pick(thing) {
    const routes = choices.filter((each) => each.exit === thing?.id);
    if (routes.length === 1) return set(routes[0]);
    if (!routes.length) return select(thing && thing.id !== picked?.id ? thing : null);
    select(picked, routes);
    offers.firstChild.focus();
  }

  function hint() {
    if (!desk.mayOrder()) return "Pick anything on the diagram to see how it stands.";
    if (!starting.size) return "Pick anything on the diagram. This logic takes no request for a route from the panel.";
    return "To set a route, pick its entry signal and then its exit. Pick anything else for its controls.";
  }

  function show(state, marks) {
    last = [state, marks];
    live = desk.mayOrder() && starting.get(picked?.id)?.find((each) => state?.routes[each.name]?.live);
    cancel.hidden = !live;
    if (live) setText(cancel, `Cancel ${live.title}`);
    const hasState = picked && !["end", "buffer"].includes(picked.kind);
    setText(standing, hasState ? inWords(marks?.[picked.id]) : picked ? "" : hint());
  }

  return { element: html("div", { class: "selection" }, heading, standing, offers, controls), pick, show };
}

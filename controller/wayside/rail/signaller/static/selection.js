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
  let [picked, choices, cancels, last] = [null, [], [], [null, null]];
  let exits = []; // a pick of one of these sets a route

  function ring(ids) {
    exits = ids;
    diagram.offer(picked?.id ?? null, exits);
  }

  const offer = ({ name: on, title, over, exit }) => {
    const label = `Set ${title}${choices.length > 1 && choices.every((each) => each.exit === exit) ? ` over ${over}` : ""}`;
    return desk.button({ on, do: "set", label }, { class: "primary", title: `Over ${over}` });
  };

  function select(thing, routes = starting.get(thing?.id) ?? []) {
    const own = (desk.mayOrder() && starting.get(thing?.id)) || [];
    [picked, choices] = [thing, desk.mayOrder() ? routes : []];
    ring([...new Set(choices.map((each) => each.exit))]);
    setText(heading, thing ? `${thing.name} (${thing.kind === "end" ? "open end" : spaced(thing.kind)})` : "");
    offers.replaceChildren(...choices.map(offer));
    cancels = own.map(({ name: on, title }) => desk.button({ on, do: "cancel", label: `Cancel ${title}` }));
    controls.replaceChildren(...(thing && desk.mayOrder() ? desk.buttonsOf(thing.id) : []), ...cancels);
    show(...last);
  }

  // Any order ends the choice of an exit. Whoever cancels at one signal and then picks the next means no route.
  function ordered(what) {
    if (what !== "set") return ring([]);
    if (offers.contains(document.activeElement)) diagram.focus(picked.id);
    select(null);
  }

  function pick(thing, event) {
    const isExit = exits.includes(thing?.id) && event?.type !== "contextmenu";
    const routes = isExit ? choices.filter((each) => each.exit === thing.id) : [];
    if (routes.length === 1) return desk.order(routes[0].name, "set");
    desk.aim.forget();
    if (!isExit) return select(thing?.id === picked?.id && (exits.length || !choices.length) ? null : thing);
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
    for (const button of cancels) button.hidden = !state?.routes[button.dataset.on]?.live;
    const hasState = picked && !["end", "buffer"].includes(picked.kind);
    setText(standing, hasState ? inWords(marks?.[picked.id]) : picked ? "" : hint());
  }

  return { element: html("div", { class: "selection" }, heading, standing, offers, controls), pick, ordered, show };
}

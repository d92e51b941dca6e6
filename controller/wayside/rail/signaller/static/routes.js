// The routes of which anything stands. No row moves while the pointer or the focus is among them.

import { html, setText } from "../../elements.js";
import { timerWords } from "./timers.js";

export function routeList(plan, diagram, desk) {
  const known = new Map(plan.routes.map((each) => [each.name, each]));
  const rows = new Map();
  const [list, none] = [html("ul"), html("p", { class: "hint" })];
  const element = html("section", { class: "card padded routes", hidden: !known.size }, html("h2", {}, "Routes"), none, list);

  function rowOf(route) {
    const { name: on, title, settable } = route;
    const own = settable ? [{ on, do: "cancel", label: "Cancel" }, { on, do: "dismiss", label: "Dismiss" }] : [];
    const buttons = [...own.map((each) => desk.button(each)), ...desk.buttonsOf(on)];
    const says = html("span", { class: "says" });
    const item = html("li", { "data-route": on },
      html("button", { class: "signal", click: () => diagram.find(route.entry) }, title), says,
      html("span", { class: "row" }, buttons));
    list.append(item);
    return { item, says, buttons, settable };
  }

  function fill({ item, says, buttons, settable }, entry, state) {
    item.dataset.state = entry?.state ?? (state ? "free" : "unknown");
    const timer = entry?.timer ? ` (${timerWords(entry.timer, state.now_us)})` : "";
    setText(says, entry ? entry.says + timer : state ? "Free." : "Unknown.");
    const offered = entry && desk.mayOrder() ? {
      cancel: entry.live,
      dismiss: entry.state === "refused",
      emergency: !entry.emergency && entry.state !== "refused" && !(entry.live && settable),
      "end-emergency": entry.emergency,
    } : {};
    for (const button of buttons) button.hidden = !offered[button.dataset.do];
  }

  function show(state) {
    const isInUse = list.matches(":hover") || list.querySelector(":focus-visible");
    for (const name of Object.keys(state?.routes ?? {})) {
      if (!rows.has(name) && known.has(name)) rows.set(name, rowOf(known.get(name)));
    }
    for (const [name, row] of rows) {
      if (state?.routes[name] || isInUse) fill(row, state?.routes[name], state);
      else if (rows.delete(name)) row.item.remove();
    }
    setText(none, rows.size ? "" : state ? "No route is set." : "The routes are not known.");
  }

  return { element, show };
}

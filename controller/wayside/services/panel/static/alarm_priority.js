// An alarm's priority, which has a word and a count of marks as well as its colour; and the header's chips.

import { badge, html } from "./elements.js";
import { counted } from "./words.js";

export const PRIORITIES = ["low", "medium", "high", "critical"];

export const rankOf = (priority) => PRIORITIES.indexOf(priority) + 1;

export const priorityBadge = (priority) =>
  html("span", { class: `badge priority ${priority}` },
    html("i", { "aria-hidden": "true" }, "!".repeat(rankOf(priority))), priority);

export function alarmChips({ active, waiting, rank, shelved }) {
  const chip = (state, words) => html("a", { href: "#alarms" }, badge(state, words));
  const highest = `${active > 1 ? "up to " : ""}${PRIORITIES[rank - 1]}`;
  return [
    shelved && chip("warn", `${shelved} shelved`),
    active ? chip("bad", `${counted(active, "alarm")}, ${highest}`)
      : waiting ? chip("warn", `${waiting} to acknowledge`)
      : chip("off", shelved ? "No other alarms" : "No alarms"),
  ];
}

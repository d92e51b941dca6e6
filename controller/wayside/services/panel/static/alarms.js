// The ladder's alarms and the controller's own.

import { badge, empty, following, html, row, table } from "./elements.js";
import { guarded } from "./header.js";
import { order } from "./link.js";
import { lapse } from "./words.js";

const alarm = ({ name, message, active, acknowledged, age_s }) =>
  row(
    active ? badge("bad", "active") : badge("off", "cleared"),
    [html("b", {}, name), html("small", {}, message)],
    `${lapse(age_s)} ago`,
    acknowledged ? "yes" : badge("warn", "not yet"),
  );

export function alarmsView(site) {
  const list = html("section", { class: "card" });
  const fill = following(list, (alarms) =>
    alarms.length
      ? table(["State", "Alarm", "Raised", "Acknowledged"], html("tbody", {}, alarms.map(alarm)))
      : empty("No alarms."));
  const button = html("button", { class: "primary", click: () => order("acknowledge") }, "Acknowledge all");
  const hint = html("span", { class: "hint" }, "An alarm is listed until it has cleared and been acknowledged.");
  return {
    title: "Alarms",
    element: html("div", {}, html("div", { class: "tools" }, guarded(site, button), hint), list),
    wants: () => ({ lists: ["alarms"] }),
    show: (frame) => fill(frame.alarms),
  };
}

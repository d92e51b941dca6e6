// Whether each device answers.

import { badge, empty, following, html, row, table } from "./elements.js";
import { milliseconds } from "./words.js";

const HEADINGS = ["Device", "Health", "Link", "Poll", "Group", "Failed rounds"];

function device({ name, about, link, unit, poll_us, group }, { healthy, usable, errors, causes }) {
  const line = row(
    [html("b", {}, name), html("small", {}, about)],
    [healthy ? badge("good", "healthy") : badge("bad", "lost"), healthy && !usable && badge("unknown", "out of use"),
      causes.map((cause) => html("small", {}, cause))],
    unit === null ? link : `${link}, unit ${unit}`,
    milliseconds(poll_us),
    group || "–",
    errors,
  );
  [...line.cells].slice(2).forEach((cell, index) => (cell.dataset.label = HEADINGS[index + 2]));
  line.dataset.name = name;
  return line;
}

export function devicesView(site) {
  const element = html("section", { class: "card devices" });
  const fill = following(element, (states) =>
    states.length
      ? table(HEADINGS, html("tbody", {}, states.map((state, index) => device(site.devices[index], state))))
      : empty("The I/O map has no devices."));
  return { title: "Devices", element, wants: () => ({ lists: ["devices"] }), show: (frame) => fill(frame.devices) };
}

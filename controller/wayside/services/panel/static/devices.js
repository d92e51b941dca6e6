// Whether each Modbus device answers.

import { badge, empty, following, html, row, table } from "./elements.js";
import { milliseconds } from "./words.js";

const HEADINGS = ["Device", "Health", "Link", "Poll", "Group", "Failed rounds"];

function device({ name, about, link, unit, poll_us, group }, { healthy, errors, causes }) {
  return row(
    [html("b", {}, name), html("small", {}, about)],
    [healthy ? badge("good", "healthy") : badge("bad", "lost"), causes.map((cause) => html("small", {}, cause))],
    `${link}, unit ${unit}`,
    milliseconds(poll_us),
    group || "–",
    errors,
  );
}

export function devicesView(site) {
  const element = html("section", { class: "card" });
  const fill = following(element, (states) =>
    states.length
      ? table(HEADINGS, html("tbody", {}, states.map((state, index) => device(site.devices[index], state))))
      : empty("The I/O map has no devices."));
  return { title: "Devices", element, wants: () => ({ lists: ["devices"] }), show: (frame) => fill(frame.devices) };
}

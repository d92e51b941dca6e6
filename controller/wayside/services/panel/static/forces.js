// Forces for commissioning: those in effect, and the way to set one.

import { badge, empty, field, following, form, html, row, table } from "./elements.js";
import { order } from "./link.js";
import { guardedFor } from "./roles.js";
import { lapse } from "./words.js";

const WORDS = { up: "true", down: "false" };

export function forcesView(site) {
  if (!site.allows_forces) {
    const element = html("section", { class: "card" }, empty("The I/O map has no 'forces', so nothing can be forced."));
    return { title: "Forces", element, show() {}, take() {} };
  }
  const name = html("input", { required: true, size: 16 });
  const value = html("input", { required: true, size: 12, placeholder: "up, down, 2.5" });
  const time = html("input", { required: true, size: 6, value: "1min" });
  const force = () => {
    const setting = `${name.value.trim()}=${WORDS[value.value.trim().toLowerCase()] ?? value.value.trim()}`;
    if (confirm(`Force ${setting} for ${time.value}? Equipment may move.`)) order("force", time.value, setting);
  };
  const controls = guardedFor("engineer", site,
    form(force, field("Signal", name), field("Value", value), field("For", time), html("button", { class: "primary" }, "Force")),
    html("button", { click: () => order("unforce") }, "End all"));

  // The time left is set apart, so that a button is not replaced every second.
  const list = html("section", { class: "card" });
  const line = (each) => row(
    [html("b", {}, each.name), html("small", {}, `${each.is_output ? "output" : "input"}, by ${each.by}`)],
    badge("warn", `forced ${each.value}`),
    html("span", { class: "left" }),
    guardedFor("engineer", site, html("button", { class: "small", click: () => order("unforce", each.name) }, "End")));
  const fill = following(list, (forces) =>
    forces.length
      ? table(["Signal", "Value", "Ends in", ""], html("tbody", {}, forces.map(line)))
      : empty("Nothing is forced."));
  return {
    title: "Forces",
    element: html("div", {}, html("div", { class: "tools" }, controls), list),
    wants: () => ({ lists: ["forces"] }),
    show({ forces }) {
      fill(forces.map(({ left_s, ...rest }) => rest));
      list.querySelectorAll(".left").forEach((cell, index) => (cell.textContent = lapse(forces[index].left_s)));
    },
    take(signal) {
      name.value = signal;
      value.focus();
    },
  };
}

// A tank and its pumps. symbols.js says what a shape gives.

import { setAttribute, svg } from "./elements.js";
import { figure, path } from "./symbols.js";
import { lines } from "./track-paths.js";

// Each float switch is a tick on its wall.
export function tank({ symbols: [{ box: [left, top, right, bottom] }], floats = [] }) {
  const yOf = (share) => bottom - (bottom - top) * share;
  const water = path("water");
  const ticks = floats.map((share) => [path("lead", `M${left} ${yOf(share)}h22`), svg("circle", { class: "float", cx: left + 26, cy: yOf(share), r: 4 })]);
  return {
    parts: [water, ticks, path("wall", `M${left} ${top}V${bottom}H${right}V${top}`)],
    states: { working: "", overflowing: " spills", empty: " empty" },
    unknown: " ?",
    show: ({ level }) => setAttribute(water, "d", level ? `M${left} ${bottom}V${yOf(level)}H${right}V${bottom}Z` : ""),
  };
}

export function pump({ symbols: [symbol], paths }) {
  const [[cx, cy], end] = [symbol.at, { at: paths[0].at(-1), degrees: 0 }];
  return {
    parts: [
      path("pipe", lines(paths) + figure(end, [[-8, 5], [0, 0], [-8, -5]])),
      svg("circle", { class: "housing", cx, cy, r: 14 }),
      path("impeller", `${figure(symbol, [[-6, 9], [11, 0], [-6, -9]])}Z`),
    ],
    states: { running: " on", stopped: " off" },
    unknown: " ?",
  };
}

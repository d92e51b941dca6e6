// The track diagram: tracks, what stands on them, and trains.

import { following, svg } from "./elements.js";
import { roadSide } from "./road.js";
import { line, symbolFor } from "./symbols.js";

const LEAST_TRAIN = 10;

function train({ name, path, way, speed_km_h, stopped, faults }, width) {
  const [x, y] = path.at(-1);
  const body = Math.abs(x - path[0][0]) < LEAST_TRAIN ? [[x - way * LEAST_TRAIN, y], [x, y]] : path;
  const words = `${name} ${stopped ? "stopped" : `${speed_km_h} km/h`}${faults.length ? " ▲" : ""}`;
  const half = 3.7 * words.length + 6;
  const middle = Math.min(width - half, Math.max(half, x - way * half));
  return svg("g", { class: "train", "data-name": name },
    svg("path", { class: "body", d: line(body) }),
    svg("path", { class: "nose", d: `M${x - way} ${y - 7}l${way * 9} 7l${-way * 9} 7Z` }),
    svg("rect", { x: middle - half, y: y - 27, width: 2 * half, height: 17, rx: 3 }),
    svg("text", { class: "middle", x: middle, y: y - 14 }, words));
}

export function trackDiagram(plan, why) {
  const context = { plan, labels: [] };
  const roads = plan.equipment.filter((each) => each.kind === "road");
  const symbols = plan.equipment.map((each) => roadSide(each, plan) ?? symbolFor(each, context));
  const layer = (name) => symbols.map((symbol) => symbol?.[name]);
  const trains = svg("g");
  const side = 18 + 7.4 * Math.max(...plan.ends.map((end) => end.name.length), 1);
  const top = Math.min(roads.length ? -84 : -42, ...context.labels.map((label) => label.y - 14));
  const bottom = plan.height + (roads.length ? Math.max(58, plan.row * plan.rows + 26) : plan.row * plan.rows + 16);
  const box = `${-side} ${top} ${plan.width + 2 * side} ${bottom - top}`;
  const element = svg("svg", { class: "track", viewBox: box, role: "img", "aria-label": plan.about },
    layer("under"),
    plan.tracks.map(({ name, path }) => svg("path", { class: "rails", d: line(path) }, svg("title", {}, name))),
    plan.ends.map(({ name, at: [x, y], way }) =>
      svg("text", { class: `edge ${way > 0 ? "" : "end"}`, x: x + 12 * way, y: y + 4 }, name)),
    layer("over"),
    trains);
  element.style.minWidth = `${0.55 * plan.width}px`;
  const moveTrains = following(trains, (each) => each.map((one) => train(one, plan.width)));
  const updates = symbols.map((symbol) => {
    if (!symbol) return () => {};
    let last;
    let wire;
    symbol.over?.addEventListener("click", () => wire && why.open({ signal: wire }));
    return (state) => {
      const key = JSON.stringify(state);
      if (key !== last) symbol.show(state, (fact) => state.facts.includes(fact));
      [last, wire] = [key, Object.keys(state.drives)[0]];
    };
  });
  return {
    element,
    show(view) {
      view.equipment.forEach((state, index) => updates[index](state));
      moveTrains(view.trains);
    },
  };
}

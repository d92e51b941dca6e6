// What stands on the track. A kind with no symbol of its own is a band if it covers a stretch, and a
// diamond if it stands at one place. A symbol is { over, under, show(state, is) }.

import { setText, svg } from "./elements.js";
import { spaced } from "./words.js";

export const line = (points) => `M${points.map((point) => point.join(" ")).join("L")}`;

export const group = (item, kind, ...children) =>
  svg("g", { class: kind, "data-name": item.name }, svg("title", {}, `${spaced(item.kind)} ${item.name}`), children);

export const named = (item, state, words = "") => `${item.name}${words}${state.faults.length ? " ▲" : ""}`;

// The first relay that it drives, if it drives one.
const relayOf = (state) => Object.values(state.drives).find((value) => value === "up" || value === "down");
const ARROWS = { up: " ↑", down: " ↓" };

const piecesOf = (paths) => paths.flatMap((path) => path.slice(1).map((to, index) => [path[index], to]));

// Under a long level part, where no other track runs through it.
function labelPlace(paths, tracks) {
  const slopes = piecesOf(tracks.map((track) => track.path)).filter(([from, to]) => from[1] !== to[1]);
  const places = piecesOf(paths).flatMap(([from, to]) => [0.5, 0.8, 0.2].map((share) => {
    const [x, y] = [from[0] + (to[0] - from[0]) * share, from[1] + (to[1] - from[1]) * share + 15];
    const crossed = slopes.some(([[x0, y0], [x1, y1]]) =>
      (y0 - y) * (y1 - y) < 0 && Math.abs(x0 + ((x1 - x0) * (y - y0)) / (y1 - y0) - x) < 34);
    return { x, y, room: (to[0] - from[0]) * (from[1] === to[1] ? 1 : 0.1) * (crossed ? 0.05 : 1) };
  }));
  const { x, y } = places.reduce((best, place) => (place.room > best.room ? place : best));
  return { x, y };
}

// A band stops a little short, so that the joint with its neighbour shows.
function shortened(path, all) {
  const end = ([x, y], [toX, toY]) => {
    const joined = all.some((other) => other !== path && other.some((point) => `${point}` === `${x},${y}`));
    const share = joined ? 0 : Math.min(0.4, 3 / (Math.hypot(toX - x, toY - y) || 1));
    return [x + (toX - x) * share, y + (toY - y) * share];
  };
  return [end(path[0], path[1]), ...path.slice(1, -1), end(path.at(-1), path.at(-2))];
}

function band(item, { plan }) {
  const paths = item.paths.map((path) => path.map(([x, y]) => [x, y + 11 + plan.row * item.row]));
  const label = svg("text", { class: "middle", ...labelPlace(paths, plan.tracks) });
  const over = group(item, "band", paths.map((path) => svg("path", { d: line(shortened(path, paths)) })), label);
  return {
    over,
    show(state, is) {
      const relay = relayOf(state);
      over.classList.toggle("down", relay ? relay === "down" : is("occupied"));
      setText(label, named(item, state, ARROWS[relay] ?? ""));
    },
  };
}

// Names above the track are stacked where they would touch.
function freeLevel(labels, x, y, half) {
  while (labels.some((other) => Math.abs(other.y - y) < 13 && Math.abs(other.x - x) < other.half + half)) y -= 14;
  labels.push({ x, y, half });
  return y;
}

function spot(item, { plan, labels }) {
  const [x, y] = item.spots[0];
  const road = plan.equipment.find((each) => each.kind === "road" && each.paths.some(([from, to]) => from[0] <= x && x <= to[0]));
  const half = 3.7 * (item.name.length + 3);
  const textX = road ? x + 34 + half : x;
  const textY = freeLevel(labels, textX, y - 33, half);
  const label = svg("text", { class: "middle", x: textX, y: textY });
  const lead = road ? `M${x} ${y}L${textX - half} ${textY - 2}` : `M${x} ${y}V${y - 29}`;
  const over = group(item, "spot",
    svg("path", { class: "lead", d: lead }), svg("path", { class: "mark", d: `M${x - 7} ${y}l7 -7l7 7l-7 7Z` }), label);
  return {
    over,
    show(state) {
      over.classList.toggle("down", relayOf(state) === "down");
      setText(label, named(item, state, ARROWS[relayOf(state)] ?? ""));
    },
  };
}

// The bar in its lamp is level for stop, and upright for clear.
function signal(item) {
  const [[x, y], way] = [item.spots[0], item.way];
  const [lampX, lampY] = [x + 16 * way, y - 17];
  const label = svg("text", { class: way > 0 ? "end" : "", x: x - 5 * way, y: lampY + 4 });
  const bar = svg("path", { class: "bar" });
  const over = group(item, "aspect",
    svg("path", { class: "mast", d: `M${x} ${y}V${lampY}H${lampX}` }), svg("circle", { cx: lampX, cy: lampY, r: 8 }), bar, label);
  return {
    over,
    show(state, is) {
      over.classList.toggle("clear", is("clear"));
      bar.setAttribute("d", is("clear") ? `M${lampX} ${lampY - 5}v10` : `M${lampX - 5} ${lampY}h10`);
      setText(label, named(item, state));
    },
  };
}

// The leg that it does not lie for is broken. While it moves, both are.
function points(item) {
  const [x, y] = item.toe;
  const legs = item.legs.map((end) => line([item.toe, end]));
  const [gaps, set] = [svg("path", { class: "gap", d: legs.join("") }), svg("path", { class: "set" })];
  const aside = item.legs.some(([, endY]) => endY < y) ? -24 : 30; // away from a leg that rises
  const label = svg("text", { class: "middle", x: x + aside * item.way, y: y - 8 });
  const over = group(item, "switch", gaps, set, label);
  return {
    over,
    show(state, is) {
      const lie = ["normal", "reverse"].findIndex(is);
      set.setAttribute("d", legs[lie] ?? "");
      over.classList.toggle("open", lie < 0);
      setText(label, named(item, state, [" N", " R"][lie] ?? (is("moving") ? " moving" : " open")));
    },
  };
}

const SYMBOLS = { signal, switch: points };

export function symbolFor(item, context) {
  const draw = SYMBOLS[item.kind] ?? (item.paths.length ? band : item.spots.length ? spot : null);
  return draw?.(item, context);
}

// What stands on the track. Each shape is given a thing of the picture, and gives:
//   parts   its elements
//   states  for each state that it knows, what follows its name. Any other state is unknown
//   show    if it has more to change than its style, which goes by the state

import { setAttribute, svg } from "./elements.js";
import { along, beside, between, lengthOf, line, lines, pathsOf } from "./track-paths.js";

const ARROWS_APART = 26;
const GAP = 15;
const SENSED = { clear: "", occupied: "", up: " ↑", down: " ↓", working: "" };

export const path = (style, d = "") => svg("path", { class: style, d });

export const figure = (symbol, ...strokes) => lines(strokes.map((points) => points.map((point) => beside(symbol, ...point))));

function arrows(course) {
  const length = lengthOf(course);
  const count = Math.max(1, Math.round(length / ARROWS_APART));
  const places = Array.from({ length: count }, (_, index) => along(course, ((index + 0.5) * length) / count));
  return places.map((place) => figure(place, [[-2, 3.5], [2, 0], [-2, -3.5]])).join("");
}

// The rails of a zone, or a band under those that something covers. A route runs only along its own legs.
function stretch(thing, picture) {
  const d = lines(thing.paths);
  const [route, overlap, heading] = [path("route"), path("overlap"), path("arrows")];
  return {
    parts: [path("casing", d), path("rail", d), overlap, route, heading],
    states: thing.shape === "zone" ? { clear: "", occupied: "" } : SENSED,
    show(mark) {
      const [set, beyond] = [mark.route, mark.overlap].map((pieces) => pathsOf(pieces ?? [], picture.tracks));
      setAttribute(route, "d", lines(set));
      setAttribute(heading, "d", set.map(arrows).join(""));
      setAttribute(overlap, "d", lines(beyond));
    },
  };
}

const lozenge = (symbol) => path("mark", `${figure(symbol, [[-7, 0], [0, 7], [7, 0], [0, -7]])}Z`);

// What measures the track has a broken line as far as it senses, with a dot where it stands.
function reach({ paths, symbols: [symbol] }) {
  const ends = paths.flatMap((each) => [each[0], each.at(-1)]);
  const outer = ends.filter((end) => ends.filter((other) => `${other}` === `${end}`).length === 1);
  const ticks = lines(outer.map(([x, y]) => [[x, y - 3], [x, y + 3]]));
  const [cx, cy] = paths[0].find(([x]) => x === symbol.at[0]) ?? paths[0][0];
  const dot = svg("circle", { class: "pivot", cx, cy, r: 2.5 });
  return { parts: [path("senses", lines(paths)), path("lead", ticks), dot, lozenge(symbol)], states: SENSED };
}

// The bars in a lamp tell its aspect with no colour.
const BARS = {
  stop: "m-5 0h10",
  caution: "m-3.5 3.5l7 -7",
  advance: "m-5 2l7 -7m-4 10l7 -7",
  clear: "m0 -5v10",
  call_on: "m-2.5 2.5h0m5 -5h0",
  shunt: "m-2.5 2.5h0m5 -5h0",
  dark: "m-3.5 -3.5l7 7m0 -7l-7 7",
};
const HEADS = { distant: [[-18, 26], [-8, 26], [1, 17], [-8, 8], [-18, 8]], shunt: [[-16, 25], [0, 25], [0, 9], [-16, 9]] };

function signal({ symbols: [symbol] }) {
  const [x, y] = beside(symbol, symbol.shape === "distant" ? -10 : -8, 17);
  const head = HEADS[symbol.shape];
  const lamp = head ? path("lamp", `${figure(symbol, head)}Z`) : svg("circle", { class: "lamp", cx: x, cy: y, r: 8 });
  const bars = path("bars");
  return {
    parts: [path("post", figure(symbol, [[-27, 5], [-27, 17], [-16, 17]])), lamp, bars, svg("text", { class: "query", x, y: y + 4 }, "?")],
    states: Object.fromEntries(Object.keys(BARS).map((aspect) => [aspect, ""])),
    unknown: "",
    show: ({ state }) => setAttribute(bars, "d", state in BARS ? `M${x} ${y}${BARS[state]}` : ""),
  };
}

// The leg that it does not lie for is broken. Both are, unless it is detected.
function blades({ legs, shape }) {
  const gaps = Object.entries(legs).map(([lie, leg]) => path(`gap ${lie}`, line([along(leg, lengthOf(leg) - GAP).at, leg[1]])));
  const spur = shape === "trap" && path("spur", line([legs.normal[0], between(...legs.normal, 1.25)]));
  return { parts: [spur, gaps], states: { normal: " N", reverse: " R", moving: " ↔", lost: " !" }, unknown: " ?" };
}

const fixed = (style, ...strokes) => ({ symbols }) => ({ parts: symbols.map((each) => path(style, figure(each, ...strokes))) });

const sensor = (draw) => ({ symbols: [symbol] }) => ({ parts: [draw(symbol)], states: SENSED });

// Its band, and before its name a blade for each contact.
function contacts(thing, picture) {
  const [band, wiring, { box, icon }] = [stretch(thing, picture), path("wiring"), thing.label];
  return {
    ...band,
    parts: [band.parts, wiring],
    show({ closed = [] }) {
      const each = closed.map((isClosed) => `h8${isClosed ? "v-4v4h22v-4v4" : "l20 -10m2 6v4"}h8`);
      setAttribute(wiring, "d", icon ? `M${box[0] + 2} ${box[3] - 8}${each.join("")}` : "");
    },
  };
}

export const SHAPES = {
  zone: stretch,
  cover: (thing, picture) => (thing.kind === "contact_loop" ? contacts : stretch)(thing, picture),
  reach,
  signal,
  shunt: signal,
  distant: signal,
  switch: blades,
  trap: blades,
  spot: sensor(lozenge),
  treadle: sensor((symbol) => path("mark", `${figure(symbol, [[-6, 14], [6, 14], [0, 5]])}Z`)),
  buffer: fixed("stop", [[-6, 8], [0, 8], [0, -8], [-6, -8]]),
  open_end: fixed("onward", [[-4, 5], [3, 0], [-4, -5]]),
  diamond: () => ({ parts: [] }),
};

// Joints between zones, and the sides of a bridge. Each hides a little of the rail under it.
export function fittings(all) {
  const drawn = (shape, style, ...strokes) =>
    path(style, all.filter((each) => each.shape === shape).map((each) => figure(each, ...strokes)).join(""));
  return svg("g", { class: "fittings" },
    drawn("joint", "parting", [[0, 7], [0, -7]]),
    drawn("joint", "joint", [[0, 7], [0, -7]]),
    drawn("bridge", "parting", [[-13, 7], [13, 7]], [[-13, -7], [13, -7]]),
    drawn("bridge", "joint", [[-16, 11], [-13, 7], [13, 7], [16, 11]], [[-16, -11], [-13, -7], [13, -7], [16, -11]]));
}

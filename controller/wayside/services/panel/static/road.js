// A road across the line, with its lights, bell and gates. symbols.js says what a shape gives.

import { setAttribute, svg } from "./elements.js";
import { path } from "./symbols.js";
import { centreOf, rectangle } from "./track-paths.js";

const FROM_RAIL = 21; // to the upper gate
const FROM_END = 12; // of the road, to the lower one, which stands clear of the bands

const spoken = (...states) => Object.fromEntries(states.map((state) => [state, ` ${state}`]));

const iconAt = ({ label: { box } }) => [box[0] + 3, centreOf(box)[1]];

export function road({ symbols }) {
  const strips = symbols.map(({ at: [x], box }) =>
    [svg("rect", { class: "surface", ...rectangle(box) }), path("centre", `M${x} ${box[1]}V${box[3]}`)]);
  return { parts: strips, states: spoken("open", "warning", "closed"), unknown: " ?" };
}

// A lit lamp is filled, and has a ring round it. If the mark does not tell which are lit, both are.
function lights(thing) {
  const [x, y] = iconAt(thing);
  const lamps = [10, 28].map((offset) => svg("circle", { class: "lamp", cx: x + offset, cy: y, r: 6 }));
  return {
    parts: [svg("rect", { class: "board", x, y: y - 10, width: 38, height: 20, rx: 10 }), lamps],
    states: { on: "on", off: "off" },
    show({ state, lit = state === "on" ? ["left", "right"] : [] }) {
      ["left", "right"].forEach((side, index) => lamps[index].classList.toggle("lit", lit.includes(side)));
    },
  };
}

function bell(thing) {
  const [x, y] = iconAt(thing);
  return {
    parts: [path("gong", `M${x} ${y + 6}q3 -3 3 -8a5 5 0 0 1 10 0q0 5 3 8Z`), path("waves", `M${x + 18} ${y - 5}q4 5 0 10M${x + 21} ${y - 8}q6 8 0 16`)],
    states: { ringing: "", silent: "" },
  };
}

const RAISED = { up: 1, down: 0 };

// An arm lies across the road when it is down, and is seen end on when it is up. Exit gates stand on the other kerbs.
function gates(thing, picture) {
  const exits = thing.kind === "exit_gates";
  const paired = picture.things.some((each) => each.guards === thing.guards && each.kind === "exit_gates");
  const posts = picture.things.find((each) => each.id === thing.guards).symbols.flatMap(({ at: [, top], box }) => {
    const kerbs = [[box[0] - 2, 1], [box[2] + 2, -1]];
    const [upper, lower] = exits ? kerbs.reverse() : kerbs;
    return [[...upper, top - FROM_RAIL], [...lower, box[3] - FROM_END]];
  });
  const arms = [path("arm"), path("stripes")];
  return {
    parts: [arms, posts.map(([cx, , cy]) => svg("circle", { class: "pivot", cx, cy, r: 3.5 }))],
    states: { ...spoken("up", "down", "rising", "falling"), between: " part way" },
    unknown: " ?",
    show({ state, raised = RAISED[state] ?? 0.5 }) {
      const length = (paired ? 21 : 42) * (1 - raised);
      for (const arm of arms) setAttribute(arm, "d", posts.map(([x, way, y]) => `M${x} ${y}h${way * length}`).join(""));
    },
  };
}

// The left lamp is lit while the junction is held at red, and the right while the queue has its green.
function trafficSignal(thing) {
  const [x, y] = iconAt(thing);
  const lamps = ["red", "green"].map((style, index) => svg("circle", { class: `lamp ${style}`, cx: x + 9 + 14 * index, cy: y, r: 5 }));
  return {
    parts: [svg("rect", { class: "board", x, y: y - 9, width: 32, height: 18, rx: 4 }), lamps],
    states: { cycling: "", preempted: "", green: "" },
  };
}

const vehicleLoop = () => ({ parts: [], states: spoken("clear", "occupied"), unknown: " ?" });

const DEVICES = { lights, bell, gates, exit_gates: gates, vehicle_loop: vehicleLoop, traffic_signal: trafficSignal };

export const device = (thing, picture) => DEVICES[thing.kind](thing, picture);

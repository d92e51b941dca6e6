// A road across the line, with its lights, bell and gates.

import { setText, svg } from "./elements.js";
import { group, named, placesOf, told } from "./symbols.js";

const ABOVE = 80;

// Several roads leave no room for their devices' names.
const words = (alone, item, state, more) => named({ name: alone ? item.name : "" }, state, alone ? more : "");

// Its lower gate stands clear of the bands under the track.
function extent(road, plan) {
  const [xs, ys] = [0, 1].map((axis) => placesOf(road).map((point) => point[axis]));
  const middle = (Math.min(...xs) + Math.max(...xs)) / 2;
  const half = Math.min(24, Math.max(16, Math.max(...xs) - middle));
  const alone = plan.equipment.filter((each) => each.kind === "road").length === 1;
  return { alone, left: middle - half, right: middle + half, top: Math.min(...ys), bottom: Math.max(...ys) + Math.max(46, plan.depth + 22) };
}

function road(item, { left, right, top, bottom }) {
  const middle = (left + right) / 2;
  const under = group(item, "road",
    svg("rect", { x: left, y: top - ABOVE, width: right - left, height: bottom - top + ABOVE + 10 }),
    svg("path", { d: `M${middle} ${top - ABOVE}V${top - 44}` }));
  const over = svg("text", { class: "edge", x: right + 8, y: top - ABOVE + 10 }, item.name);
  return { under, over, show() {} };
}

// A lit lamp is filled, and has a ring round it.
function lights(item, { alone, left, top }) {
  const [x, y] = [left - 42, top - 66];
  const lamps = { left: x - 11, right: x + 11 };
  const drawn = Object.entries(lamps).map(([side, cx]) => svg("circle", { class: side, cx, cy: y, r: 7 }));
  const label = svg("text", { class: "end", x: x - 28, y: y + 4 });
  return {
    over: group(item, "lights", svg("rect", { x: x - 23, y: y - 12, width: 46, height: 24, rx: 12 }), drawn, label),
    show(state, is) {
      Object.keys(lamps).forEach((side, index) => drawn[index].classList.toggle("lit", is(side)));
      setText(label, words(alone, item, state, is("on") ? " on" : " off"));
    },
  };
}

function bell(item, { alone, right, top }) {
  const [x, y] = [right + 18, top - 54];
  const waves = svg("path", { class: "waves", d: `M${x + 10} ${y - 8}q4 5 0 10M${x + 14} ${y - 11}q6 8 0 16` });
  const label = svg("text", { x: x + 22, y: y + 1 });
  const over = group(item, "bell", svg("path", { d: `M${x - 8} ${y + 3}q3 -3 3 -8a5 5 0 0 1 10 0q0 5 3 8Z` }), waves, label);
  return {
    over,
    show(state, is) {
      over.classList.toggle("ringing", is("ringing"));
      setText(label, words(alone, item, state, is("ringing") ? " ringing" : ""));
    },
  };
}

// An arm lies across the road when it is down, and swings clear as it rises. Exit gates stand on the other kerbs.
function gates(item, { alone, left, right, top, bottom }) {
  const [length, exits] = [right - left + 4, item.kind === "exit_gates"];
  const posts = exits ? [[right + 6, top - 26, -1], [left - 6, bottom - 10, 1]] : [[left - 6, top - 36, 1], [right + 6, bottom, -1]];
  const arms = posts.map(([, , way]) =>
    svg("g", {}, ["arm", "stripes"].map((kind) => svg("path", { class: kind, d: `M0 0h${way * length}` }))));
  const label = svg("text", exits ? { x: right + 16, y: top - 22 } : { class: "end", x: left - 16, y: top - 34 });
  return {
    over: group(item, "gates", arms, posts.map(([cx, cy]) => svg("circle", { cx, cy, r: 4 })), label),
    show(state, is) {
      const raised = Number(state.figures.raised);
      posts.forEach(([x, y, way], index) => {
        const shown = Math.min(1, (index ? 20 : 36) / length); // upright, it is seen from above
        const turn = `translate(${x} ${y}) rotate(${-way * 88 * raised}) scale(${1 - raised * (1 - shown)} 1)`;
        arms[index].setAttribute("transform", turn);
      });
      setText(label, words(alone, item, state, ` ${["up", "down", "rising", "falling"].find(is) ?? "part way"}`));
    },
  };
}

// The loop in the road, between the gates.
function vehicleLoop(item, { alone, left, right, top, bottom }) {
  const label = svg("text", { x: right + 16, y: bottom + 4 });
  return {
    over: group(item, "gates", svg("circle", { cx: (left + right) / 2, cy: top - 14, r: 4 }), label),
    show: (state, is) => setText(label, words(alone, item, state, is("occupied") ? " occupied" : " clear")),
  };
}

// The lit lamp is the lower one while the queue has its green.
function trafficSignal(item, { right, top }) {
  const [x, y] = [right + 160, top - 62];
  const [red, green] = [y - 7, y + 7].map((cy) => svg("circle", { cx: x, cy, r: 5 }));
  const label = svg("text", { x: x + 16, y: y + 4 });
  return {
    over: group(item, "lights", svg("rect", { x: x - 9, y: y - 16, width: 18, height: 32, rx: 6 }), red, green, label),
    show(state, is) {
      red.classList.toggle("stop", is("preempted") && !is("green"));
      green.classList.toggle("go", is("green"));
      setText(label, told(item, state));
    },
  };
}

const SYMBOLS = { road, lights, bell, gates, exit_gates: gates, vehicle_loop: vehicleLoop, traffic_signal: trafficSignal };

export function roadSide(item, plan) {
  const its = plan.equipment.find((each) => each.name === (item.guards ?? item.name));
  return its.kind === "road" && placesOf(its).length ? SYMBOLS[item.kind]?.(item, extent(its, plan)) : undefined;
}

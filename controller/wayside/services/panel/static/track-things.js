// One thing of the picture: its shape, its name, and its state in words.

import { html, setAttribute, setText, svg } from "./elements.js";
import { device, road } from "./road.js";
import { path, SHAPES } from "./symbols.js";
import { pump, tank } from "./tank.js";
import { centreOf, cornersOf, holding, LETTER, line, rectangle } from "./track-paths.js";
import { spaced } from "./words.js";

const EVERY_SHAPE = { ...SHAPES, road, device, tank, pump };
const ARROWS = { up: " ↑", down: " ↓", working: "" };
const FLAGS = ["locked", "blocked", "asked"];

// What neither the shape nor the name tells.
const remarks = ({ state, called, keyed, blocked, asked, timer, faults = [] }) => [
  state === "lost" && "not detected",
  state === "call_on" && "call-on",
  called && called !== state && `to ${called}`,
  keyed && `keyed ${keyed}`,
  blocked && "blocked",
  asked && "asked",
  timer && `${timer.words ?? ""} ${Math.ceil(timer.left_s)} s`.trim(),
  ...faults.map((fault) => `▲ ${spaced(fault)}`),
].filter(Boolean);

function spokenName({ kind, name }, mark, state) {
  const words = [!["working", "lost"].includes(state) && state && spaced(state), mark.route?.length && "in a route",
    mark.overlap?.length && "in an overlap", mark.locked && "locked", mark.note, ...remarks(mark)].filter(Boolean);
  return `${spaced(kind)} ${name}${words.length ? ": " : ""}${words.join(", ")}`;
}

// What is ringed when it is chosen, and can be clicked: its name, with its symbol if that is small and near.
function frameOf({ label, shape, symbols = [], legs = {} }) {
  const near = label.lead.length || ["road", "reach"].includes(shape) ? [] : [...symbols.flatMap(({ box }) => cornersOf(box)), ...Object.values(legs).flat()];
  return holding([...cornersOf(label.box), ...near], 1);
}

// Its `show` gives the words that have no room in its label.
export function placed(thing, picture) {
  const { parts, states, unknown = "?", show } = EVERY_SHAPE[thing.shape](thing, picture);
  const { text, box, spare, icon, lead } = thing.label;
  const [[x, y], frame] = [centreOf(box), frameOf(thing)];
  const isLeftward = thing.shape === "device" && !icon && x < picture.things.find(({ id }) => id === thing.guards).symbols[0].at[0];
  const start = isLeftward ? { x: box[2] - 4, class: "name end" } : { x: box[0] + icon + 4, class: "name" };
  const name = svg("text", { y: y + 4, ...(icon || thing.shape === "device" ? start : { x, class: "name middle" }) });
  const [plate, title] = [svg("rect", { class: "plate", y: y - 7, height: 14, rx: 2 }), svg("title")];
  const element = svg("g", { class: `thing ${thing.shape}`, "data-id": thing.id, "data-kind": thing.kind },
    title, lead.length > 0 && path("lead", line(lead)), parts, svg("rect", { class: "frame", ...rectangle(frame), rx: 4 }), plate, name);
  return {
    thing,
    element,
    frame,
    show(given) {
      const state = !states ? "" : Object.hasOwn(states, given.state) ? given.state : "unknown";
      const mark = { ...given, state };
      const after = state === "unknown" ? unknown : (states?.[state] ?? "");
      const noted = `${after}${after ? "" : ":"} ${mark.note}`;
      const fits = Boolean(mark.note) && noted.length <= spare;
      const words = text + (fits ? noted : after);
      setText(name, words);
      setAttribute(plate, "x", x - (LETTER * words.length) / 2 - 3);
      setAttribute(plate, "width", LETTER * words.length + 6);
      setAttribute(element, "data-state", state);
      for (const flag of FLAGS) element.classList.toggle(flag, Boolean(mark[flag]));
      setText(title, spokenName(thing, mark, state));
      setAttribute(element, "aria-label", title.textContent);
      show?.(mark);
      return [!fits && mark.note, ...remarks(mark)].filter(Boolean);
    },
  };
}

// What has no place on the track is listed under it, while it has something to tell.
export function unplaced(thing) {
  const element = html("button", { type: "button", class: "thing", "data-id": thing.id, "data-kind": thing.kind, hidden: true });
  return {
    thing,
    element,
    show(mark) {
      const state = mark.state ?? "unknown";
      const after = mark.note && state in ARROWS ? "" : state === "unknown" ? " ?" : (ARROWS[state] ?? ` ${spaced(state)}`);
      const words = [mark.note, ...remarks(mark)].filter(Boolean).join(", ");
      setText(element, `${thing.name}${after}${words && ": "}${words}`);
      setAttribute(element, "data-state", state);
      setAttribute(element, "aria-label", spokenName(thing, mark, state));
      if (state !== "unknown" || words) element.hidden = !after && !words;
      return [];
    },
  };
}

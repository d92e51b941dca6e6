// The legend. Its samples are drawn by the code that draws the diagram, and only of the kinds that the picture has.

import { html, svg } from "./elements.js";
import { fittings, path } from "./symbols.js";
import { placed } from "./track-things.js";
import { trainLayer } from "./track-trains.js";

const TRACK = [[0, 0], [60, 0]];
const PICTURE = { tracks: { t: [[0, 0, 0], [60, 60, 0]] } };
const ALONG = [["t", 0, 60]];
const KEYS = "Drag or use the arrow keys to pan. The wheel, a pinch, + and − zoom, and 0 fits. Tab goes on to a signal: "
  + "from there the arrow keys, Page Up and Page Down go to the others, and Enter chooses.";

const label = (text, box) => ({ text, box, spare: 2, icon: 0, lead: [] });
const at = (shape, x, y = 0) => [{ shape, at: [x, y], degrees: 0, box: [x - 29, y - 26, x + 1, y - 6] }];
const above = label("1T", [15, -22, 45, -8]);
const rails = (d = "M0 0h60") => path("plain", d);

function sample(shape, more, mark = {}, style = "") {
  const it = placed({ id: "", name: "", kind: "", shape, label: label("", [28, -22, 32, -8]), ...more }, PICTURE);
  it.show(mark);
  it.element.removeAttribute("data-id");
  if (style) it.element.classList.add(style);
  return it.element;
}

const zone = (mark) => sample("zone", { paths: [TRACK], label: above }, mark);
const signal = (state, shape = "signal", style = "") => [rails(), sample(shape, { symbols: at(shape, 45) }, { state }, style)];
const LEGS = { normal: [[14, 0], [42, 0]], reverse: [[14, 0], [32, -21]] };
const points = (mark) => [rails("M0 0h60M14 0l24 -28"), sample("switch", { legs: LEGS, label: label("", [-4, -22, 16, -8]) }, mark)];
const standing = (shape, x) => [rails(`M0 0h${shape === "buffer" ? x : 60}`), sample(shape, { symbols: at(shape, x) }, { state: "working" })];

function train() {
  const layer = trainLayer(PICTURE, { show() {} });
  layer.show([{ name: "", on: [["t", 8, 52]] }]);
  layer.element.firstChild.removeAttribute("data-id");
  layer.element.firstChild.removeAttribute("tabindex");
  return [rails(), layer.element];
}

// The shape that a picture must have for the entry to be shown, its words, and its sample.
const ENTRIES = [
  ["zone", "Clear", () => zone({ state: "clear" })],
  ["zone", "Occupied", () => zone({ state: "occupied" })],
  ["zone", "Unknown", () => zone({})],
  ["signal", "In a route", () => zone({ state: "clear", route: ALONG })],
  ["signal", "In an overlap", () => zone({ state: "clear", overlap: ALONG })],
  ["signal", "Blocked", () => zone({ state: "clear", blocked: true })],
  ["zone", "Joint", () => [rails(), fittings(at("joint", 30))]],
  ["open_end", "In no zone", () => path("undetected", "M0 0h60")],
  ["switch", "Normal", () => points({ state: "normal" })],
  ["switch", "Reverse, locked", () => points({ state: "reverse", locked: true })],
  ["switch", "Moving", () => points({ state: "moving" })],
  ["switch", "Not detected", () => points({ state: "lost" })],
  ["signal", "Stop", () => signal("stop")],
  ["signal", "Caution", () => signal("caution")],
  ["signal", "Advance caution", () => signal("advance")],
  ["signal", "Clear", () => signal("clear")],
  ["signal", "Call-on", () => signal("call_on")],
  ["signal", "Dark", () => signal("dark")],
  ["signal", "Unknown", () => signal()],
  ["signal", "Chosen", () => signal("stop", "signal", "selected")],
  ["signal", "Exit on offer", () => signal("stop", "signal", "offered")],
  ["distant", "Distant", () => signal("caution", "distant")],
  ["shunt", "Shunt signal", () => signal("shunt", "shunt")],
  ["buffer", "Buffer", () => standing("buffer", 45)],
  ["treadle", "Treadle", () => standing("treadle", 30)],
  ["spot", "Other equipment", () => standing("spot", 30)],
  ["cover", "What it covers", () => [rails("M0 -16h60"), sample("cover", { paths: [TRACK] }, { state: "clear" })]],
  ["reach", "How far it senses", () => [rails("M0 -16h60"), sample("reach", { paths: [TRACK], symbols: at("spot", 30, -16) }, { state: "working" })]],
  ["open_end", "Train, heading right", train],
];

export function legendOf(picture) {
  const shapes = new Set(picture.things.map(({ shape }) => shape));
  const entries = ENTRIES.filter(([shape]) => shapes.has(shape)).map(([, words, draw]) =>
    html("li", {}, svg("svg", { class: "drawn", viewBox: "-8 -30 76 40", "aria-hidden": "true" }, draw()), words));
  return [html("ul", {}, entries), html("p", {}, "? is not known, and ▲ is a fault. ", KEYS)];
}

// Draws and reads one signal of a chart. Its points are the pieces of record/pieces.py.

import { svg } from "./elements.js";

const [RAMP, THINNED] = [4, 8];
const MARKS = [
  [1, "not-valid", "not valid"], [2, "forced", "forced"], [16, "gap", "no record"],
  [32, "gap", "logic not running"], [64, "gap", "damaged"], [128, "gap", "not summarised yet"], [256, "gap", "not in the logic then"],
];
const TIME_UNITS = [[72e8, 36e8, "h"], [6e8, 6e7, "min"], [1e6, 1e6, "s"], [1, 1e3, "ms"], [0, 1e6, "s"]];
const [MARGIN, LEAST_MARK, LETTER] = [4, 2, 6.5];

// Each lasts until `until_us`. The last ends with the chart.
export const piecesOf = (points, to_us) =>
  points.map(([time_us, first, marks = 0, last = first, least = first, most = first], index) =>
    ({ time_us, until_us: points[index + 1]?.[0] ?? to_us, first, marks, last, least, most }));

function inWords(value, { type, unit }) {
  if (type === "bool") return value ? "up" : "down";
  if (type !== "duration") return `${type === "int" ? value : Number(Number(value).toPrecision(6))} ${unit}`.trim();
  const [, each_us, name] = TIME_UNITS.find(([least_us]) => Math.abs(value) >= least_us);
  return `${Number((value / each_us).toFixed(2))} ${name}`;
}

const valueAt = ({ time_us, first, marks, last }, us) =>
  (marks & RAMP ? Math.min(last, first + Math.max(0, us - time_us)) : first);

export function reading(trace, at_us) {
  const piece = trace.pieces.findLast((each) => each.time_us <= at_us);
  if (!piece || at_us > piece.until_us) return "";
  const { first, marks, least, most } = piece;
  const remarks = MARKS.filter(([bit]) => marks & bit).map(([, , words]) => words).join(", ");
  if (first === null) return remarks;
  const value = marks & THINNED && least !== most
    ? `${inWords(least, trace)} ${trace.type === "bool" ? "and" : "to"} ${inWords(most, trace)}`
    : inWords(valueAt(piece, at_us), trace);
  return remarks ? `${value}, ${marks & THINNED ? "at times " : ""}${remarks}` : value;
}

// Each kind has its own pattern, and its name where that fits.
function marked(pieces, x, height) {
  return MARKS.flatMap(([bit, kind, words]) => {
    const spans = [];
    for (const { time_us, until_us } of pieces.filter(({ marks }) => marks & bit)) {
      if (spans.at(-1)?.[1] === time_us) spans.at(-1)[1] = until_us;
      else spans.push([time_us, until_us]);
    }
    const boxes = spans.map(([from_us, to_us]) => [x(from_us), Math.max(LEAST_MARK, x(to_us) - x(from_us))]);
    const d = boxes.map(([left, width]) => `M${left} 0h${width}v${height}h${-width}z`).join("");
    return boxes.length ? [{
      kind,
      shade: svg("path", { class: kind, d, fill: `url(#${kind}-pattern)` }),
      labels: boxes.filter(([, width]) => width > LETTER * words.length)
        .map(([left, width]) => svg("text", { class: "remark", x: left + width / 2, y: height / 2 + 4 }, words)),
    }] : [];
  });
}

// The shapes, and the scale in words. `x` gives a time's place, and is cut off at the edges.
export function drawn(trace, from_us, to_us, x, height) {
  const pieces = trace.pieces.filter((each) => each.until_us >= from_us && each.time_us <= to_us);
  const known = pieces.filter((each) => each.first !== null).map((each) => {
    const [first, last] = [valueAt(each, from_us), valueAt(each, to_us)];
    return each.marks & RAMP ? { ...each, first, last, least: first, most: last } : each;
  });
  const [bottom, top] = trace.type === "bool" ? [0, 1]
    : [Math.min(...known.map((each) => each.least)), Math.max(...known.map((each) => each.most))];
  const base = height - MARGIN;
  const y = (value) => (base - (base - MARGIN) * (top > bottom ? (value - bottom) / (top - bottom) : 0.5)).toFixed(1);
  const paths = { fill: "", band: "", line: "" };
  known.forEach(({ time_us, until_us, first, marks, last, least, most }, index) => {
    const [left, right] = [x(time_us), x(until_us)];
    paths.line += `${known[index - 1]?.until_us === time_us ? "L" : "M"}${left} ${y(first)}`;
    if (marks & THINNED) {
      paths.band += `M${left} ${y(least)}V${y(most)}H${right}V${y(least)}Z`;
      paths.line += `M${right} ${y(last)}`;
    } else paths.line += `L${right} ${y(last)}`;
    if (trace.type === "bool" && least) paths.fill += `M${left} ${base}V${y(1)}H${right}V${base}Z`;
  });
  const marks = marked(pieces, x, height);
  const [fill, band, line] = Object.entries(paths).map(([kind, d]) => svg("path", { class: kind, d }));
  // A gap's shade cannot be seen through, so it must not cover a spike.
  const shades = (isGap) => marks.filter(({ kind }) => (kind === "gap") === isGap).map((each) => each.shade);
  return {
    shapes: [fill, ...shades(true), band, ...shades(false), line, ...marks.flatMap((each) => each.labels)],
    scale: trace.type !== "bool" && top > bottom ? `scale ${inWords(bottom, trace)} to ${inWords(top, trace)}` : "",
  };
}

const pattern = (kind, d) =>
  svg("pattern", { id: `${kind}-pattern`, class: kind, width: 6, height: 6, patternUnits: "userSpaceOnUse" },
    svg("rect", { width: 6, height: 6 }), svg("path", { d }));

export const patterns = () =>
  svg("svg", { class: "patterns", "aria-hidden": "true" },
    pattern("not-valid", "M-1 7L7 -1"), pattern("forced", "M0 3h6"), pattern("gap", "M2.5 3h1"));

export const swatch = (kind) =>
  svg("svg", { width: 22, height: 12, "aria-hidden": "true" },
    svg("path", { class: kind, d: "M0 0h22v12h-22z", fill: `url(#${kind}-pattern)` }));

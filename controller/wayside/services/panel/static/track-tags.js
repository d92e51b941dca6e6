// Tags are words that come and go: a train's name, a timer, a fault. Each takes the nearest room that is free.

import { setAttribute, setText, svg } from "./elements.js";
import { around, between, centreOf, cornersOf, courseOf, distance, holding, LETTER, line, nearestIn, overlap, segments } from "./track-paths.js";

const HEIGHT = 15;
const MOST_LETTERS = 60;
const CELL = 64;
const RAIL = 14; // with a train on it
const STAYS = 30; // a tag keeps its place unless another is so much nearer

const steps = (most, step) => Array.from({ length: 2 * most + 1 }, (_, index) => (index - most) * step);
const costOf = ([dx, dy]) => Math.abs(dx) + 1.6 * Math.abs(dy) + (dy > 0 ? 0.5 : 0);
const NEAR = steps(14, 12).flatMap((dx) => steps(40, 2.5).map((dy) => [dx, dy])).sort((one, other) => costOf(one) - costOf(other));

function* cellsOf([left, top, right, bottom]) {
  for (let x = Math.floor(left / CELL); x <= right / CELL; x++) {
    for (let y = Math.floor(top / CELL); y <= bottom / CELL; y++) yield x * 100_000 + y;
  }
}

function boxesAlong(path, width) {
  return segments(path).flatMap(([from, to]) => {
    if (from[1] === to[1]) return [holding([from, to], width / 2)];
    const count = Math.ceil(distance(from, to) / 4);
    return Array.from({ length: count + 1 }, (_, index) => around(between(from, to, index / count), width));
  });
}

// Gives a test of whether a box is clear of all these.
function clearOf(boxes) {
  const cells = new Map();
  for (const box of boxes) {
    for (const cell of cellsOf(box)) (cells.get(cell) ?? cells.set(cell, []).get(cell)).push(box);
  }
  return (box) => ![...cellsOf(box)].some((cell) => cells.get(cell)?.some((other) => overlap(box, other)));
}

function leadBetween(box, beside) {
  const near = nearestIn(beside, centreOf(box));
  return [nearestIn(box, near), near];
}

export function tagLayer({ things, tracks, bounds: [left, top, right, bottom] }) {
  const [element, tags] = [svg("g", { class: "tags", "aria-hidden": "true" }), new Map()];
  const names = things.flatMap(({ label }) => (label ? [label.box] : []));
  const missesNames = clearOf(names);
  const isUnused = clearOf([
    ...names,
    ...Object.values(tracks).flatMap((corners) => boxesAlong(courseOf(corners), RAIL)),
    ...things.flatMap(({ symbols = [], paths = [] }) => [...symbols.map(({ box }) => box), ...paths.flatMap((path) => boxesAlong(path, 5))]),
  ]);

  // Best is room in the picture from which a line leads back over no words. The last resort is outside it.
  function findRoom(tag, beside, apart, width) {
    const [x, y] = centreOf(beside);
    const boxAt = ([dx, dy]) => around([x + dx, y + dy], width, HEIGHT);
    const others = [...tags.values()].filter((other) => other !== tag && other.box);
    const kept = [...others.map(({ box }) => holding(cornersOf(box), 1.5)), holding(cornersOf(beside), apart)];
    const isFree = (box) => isUnused(box) && !kept.some((other) => overlap(box, other));
    const fits = (box) => left <= box[0] && top <= box[1] && box[2] <= right && box[3] <= bottom && isFree(box);
    const isPlain = (box) => {
      const lead = holding(leadBetween(box, beside));
      return missesNames(lead) && !others.some((other) => overlap(lead, other.box) || overlap(box, other.way));
    };
    const suits = (offset) => fits(boxAt(offset)) && isPlain(boxAt(offset));
    let best = NEAR.find(suits) ?? NEAR.find((offset) => fits(boxAt(offset)));
    if (tag.offset && suits(tag.offset) && (!best || costOf(tag.offset) < costOf(best) + STAYS)) best = tag.offset;
    for (let dy = 0; !best; dy += 5) best = [[0, -dy], [0, dy]].find((offset) => isFree(boxAt(offset)));
    [tag.offset, tag.box, tag.way] = [best, boxAt(best), holding(leadBetween(boxAt(best), beside))];
  }

  function made(id) {
    const parts = { lead: svg("path", { class: "lead" }), plate: svg("rect", { height: HEIGHT, rx: 3 }), bar: svg("path", { class: "left" }), text: svg("text", { class: "middle" }) };
    const tag = { ...parts, element: svg("g", { "data-of": id }, Object.values(parts)) };
    element.append(tag.element);
    return tags.set(id, tag).get(id);
  }

  return {
    element,
    // `beside` is the box of what it tells of, from which it keeps so far `apart`. `share` is how much of a timer is left.
    show(id, { words, beside, apart = 0, style, share }) {
      const tag = tags.get(id) ?? made(id);
      const text = words.length > MOST_LETTERS ? `${words.slice(0, MOST_LETTERS - 1)}…` : words;
      const width = LETTER * text.length + 8;
      findRoom(tag, beside, apart, width);
      const [x, y] = centreOf(tag.box);
      setText(tag.text, text);
      setAttribute(tag.element, "class", `tag ${style}`);
      setAttribute(tag.lead, "d", line(leadBetween(tag.box, beside)));
      setAttribute(tag.bar, "d", share ? `M${tag.box[0] + 2} ${tag.box[3] - 1}h${(width - 4) * Math.min(share, 1)}` : "");
      for (const [name, value] of Object.entries({ x: tag.box[0], y: tag.box[1], width })) setAttribute(tag.plate, name, value);
      for (const [name, value] of Object.entries({ x, y: y + 4 })) setAttribute(tag.text, name, value);
    },
    remove(id) {
      tags.get(id)?.element.remove();
      tags.delete(id);
    },
  };
}

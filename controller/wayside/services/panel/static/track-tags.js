// Tags are words that come and go: a train's name, a timer, a fault. Each takes the nearest room that is free.

import { setAttribute, setText, svg } from "./elements.js";
import { around, between, centreOf, courseOf, distance, holding, LETTER, line, nearestIn, overlap, segments } from "./track-paths.js";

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

function fixedRoom(picture) {
  const cells = new Map();
  const boxes = [
    ...Object.values(picture.tracks).flatMap((corners) => boxesAlong(courseOf(corners), RAIL)),
    ...picture.things.flatMap(({ label, symbols = [], paths = [] }) =>
      [label?.box, ...symbols.map(({ box }) => box), ...paths.flatMap((path) => boxesAlong(path, 5))]),
  ];
  for (const box of boxes.filter(Boolean)) {
    for (const cell of cellsOf(box)) (cells.get(cell) ?? cells.set(cell, []).get(cell)).push(box);
  }
  return (box) => [...cellsOf(box)].every((cell) => !cells.get(cell)?.some((other) => overlap(box, other)));
}

export function tagLayer(picture) {
  const [element, tags, isUnused] = [svg("g", { class: "tags", "aria-hidden": "true" }), new Map(), fixedRoom(picture)];
  const [left, top, right, bottom] = picture.bounds;
  const isInside = (box) => left <= box[0] && top <= box[1] && box[2] <= right && box[3] <= bottom;

  function findRoom(tag, [x, y], width) {
    const boxAt = ([dx, dy]) => around([x + dx, y + dy], width, HEIGHT);
    const others = [...tags.values()].filter((other) => other !== tag && other.box).map(({ box }) => box);
    const isFree = (box) => isUnused(box) && !others.some((other) => overlap(around(centreOf(box), width + 4, HEIGHT + 2), other));
    const suits = (offset) => isInside(boxAt(offset)) && isFree(boxAt(offset));
    let best = NEAR.find(suits);
    if (tag.offset && suits(tag.offset) && (!best || costOf(tag.offset) < costOf(best) + STAYS)) best = tag.offset;
    for (let dy = 0; !best; dy += 5) best = [[0, -dy], [0, dy]].find((offset) => isFree(boxAt(offset)));
    [tag.offset, tag.box] = [best, boxAt(best)];
  }

  function made(id) {
    const parts = { lead: svg("path", { class: "lead" }), plate: svg("rect", { height: HEIGHT, rx: 3 }), bar: svg("path", { class: "left" }), text: svg("text", { class: "middle" }) };
    const tag = { ...parts, element: svg("g", { "data-of": id }, Object.values(parts)) };
    element.append(tag.element);
    return tags.set(id, tag).get(id);
  }

  return {
    element,
    // `beside` is the box of what it tells of. `share` is how much of a timer is left.
    show(id, { words, beside, style, share }) {
      const tag = tags.get(id) ?? made(id);
      const text = words.length > MOST_LETTERS ? `${words.slice(0, MOST_LETTERS - 1)}…` : words;
      const width = LETTER * text.length + 8;
      findRoom(tag, centreOf(beside), width);
      const [x, y] = centreOf(tag.box);
      const near = nearestIn(beside, [x, y]);
      setText(tag.text, text);
      setAttribute(tag.element, "class", `tag ${style}`);
      setAttribute(tag.lead, "d", line([nearestIn(tag.box, near), near]));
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

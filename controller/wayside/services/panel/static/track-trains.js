// Trains on the diagram. Each has a pointed nose, and those that share track are drawn side by side.

import { setAttribute, svg } from "./elements.js";
import { figure, path } from "./symbols.js";
import { along, around, between, clamp, distance, lengthOf, line, part, pathsOf, segments } from "./track-paths.js";
import { spaced } from "./words.js";

const WIDTH = 12;
const NOSE = 8;
const LEAST_LENGTH = 16;
const NARROW = 7; // beside another

function bodyOf(train, tracks) {
  const course = pathsOf(train.on, tracks).at(-1);
  if (!course) return null;
  const length = lengthOf(course);
  return part(course, Math.min(1, length - LEAST_LENGTH), length - 1);
}

function isOn(point, body) {
  return segments(body).some(([from, to]) => {
    const share = ((point[0] - from[0]) * (to[0] - from[0]) + (point[1] - from[1]) * (to[1] - from[1])) / distance(from, to) ** 2;
    return distance(point, between(from, to, clamp(share, 0, 1))) < 0.9;
  });
}

const touch = (one, other) => one.some((point) => isOn(point, other)) || other.some((point) => isOn(point, one));

// Each takes the first file that no train which it touches has. Gives how far aside it is drawn, or null if it is alone.
function files(bodies) {
  const [taken, groups] = [[], bodies.map((_, index) => index)];
  bodies.forEach((body, index) => {
    const touched = taken.flatMap((_, other) => (touch(body, bodies[other]) ? [other] : []));
    taken.push([...bodies.keys()].find((file) => touched.every((other) => taken[other] !== file)));
    const joined = touched.map((other) => groups[other]);
    groups.forEach((group, other) => joined.includes(group) && (groups[other] = index));
  });
  return taken.map((file, index) => {
    const last = Math.max(...taken.filter((_, other) => groups[other] === groups[index]));
    return last ? (file - last / 2) * (NARROW + 2) : null;
  });
}

function wordsOf({ name, speed_km_h, stopped, wrecked, faults = [] }, degrees) {
  const words = [name, wrecked ? "wrecked" : stopped ? "stopped" : `${speed_km_h} km/h`, ...faults.map((each) => `▲ ${spaced(each)}`)].join(" ");
  return Math.abs(degrees) > 90 ? `◀ ${words}` : `${words} ▶`;
}

export function trainLayer(picture, tags) {
  const [element, drawn] = [svg("g"), new Map()];

  function made(name) {
    const thing = { id: `train ${name}`, name, kind: "train" };
    const parts = Object.fromEntries(["shadow", "edge", "body", "nose"].map((style) => [style, path(style)]));
    const group = svg("g", { class: "thing train", "data-id": thing.id, "data-kind": "train", role: "button", tabindex: -1 }, Object.values(parts));
    element.append(group);
    return drawn.set(thing.id, { thing, element: group, ...parts }).get(thing.id);
  }

  function move(train, course, aside) {
    const it = drawn.get(`train ${train.name}`) ?? made(train.name);
    const key = JSON.stringify([train, aside]);
    if (key === it.key) return;
    const [length, half] = [lengthOf(course), (aside === null ? WIDTH : NARROW) / 2];
    const head = along(course, length);
    const words = wordsOf(train, head.degrees);
    setAttribute(it.shadow, "d", line(part(course, -1, length + 1)));
    setAttribute(it.edge, "d", line(part(course, 0, length - NOSE + 0.5)));
    setAttribute(it.body, "d", line(part(course, 1.5, length - NOSE)));
    setAttribute(it.nose, "d", `${figure(head, [[-NOSE, half], [0, 0], [-NOSE, -half]])}Z`);
    setAttribute(it.element, "transform", `translate(0 ${aside ?? 0})`);
    setAttribute(it.element, "data-state", train.wrecked ? "wrecked" : train.stopped ? "stopped" : "moving");
    setAttribute(it.element, "aria-label", `train ${words}`);
    it.element.classList.toggle("narrow", aside !== null);
    const [x, y] = along(course, Math.max(length / 2, length - 24)).at;
    [it.key, it.frame] = [key, around([x, y + (aside ?? 0)], 2, 2 * half)];
    tags.show(it.thing.id, { words, beside: it.frame, apart: 5, style: train.wrecked ? "wreck" : "runs" });
  }

  return {
    element,
    drawn,
    show(trains) {
      const shown = trains.map((train) => [train, bodyOf(train, picture.tracks)]).filter(([, body]) => body);
      for (const [id, it] of drawn) {
        if (shown.some(([{ name }]) => name === it.thing.name)) continue;
        it.element.remove();
        tags.remove(id);
        drawn.delete(id);
      }
      const asides = files(shown.map(([, body]) => body));
      shown.forEach(([train, body], index) => move(train, body, asides[index]));
    },
  };
}

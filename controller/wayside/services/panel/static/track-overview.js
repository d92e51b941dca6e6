// The whole of a large diagram in little, with what is occupied, and a frame round the part in view.

import { setAttribute, svg } from "./elements.js";
import { path } from "./symbols.js";
import { courseOf, lines, rectangle } from "./track-paths.js";

const WIDE = 2.5; // a drawing that is so much wider than high has a strip, and any other a box

export function overviewOf(picture, centreOn) {
  const { x, y, width, height } = rectangle(picture.bounds);
  const [seen, busy, occupied] = [svg("rect", { class: "seen" }), path("busy"), new Set()];
  const follow = (event) => {
    if (!event.buttons) return;
    const box = element.getBoundingClientRect();
    element.setPointerCapture(event.pointerId);
    centreOn([x + (width * (event.clientX - box.left)) / box.width, y + (height * (event.clientY - box.top)) / box.height]);
  };
  const element = svg("svg",
    { class: `overview ${width > WIDE * height ? "strip" : "box"}`, viewBox: [x, y, width, height].join(" "), preserveAspectRatio: "none", "aria-hidden": "true", pointerdown: follow, pointermove: follow },
    path("all", lines(Object.values(picture.tracks).map(courseOf))), busy, seen);
  return {
    element,
    frame(box, isAll) {
      element.classList.toggle("needless", isAll);
      for (const [name, value] of Object.entries(rectangle(box))) setAttribute(seen, name, value);
    },
    mark(thing, { state }) {
      if (thing.shape !== "zone" || occupied.has(thing) === (state === "occupied")) return;
      if (!occupied.delete(thing)) occupied.add(thing);
      setAttribute(busy, "d", lines([...occupied].flatMap(({ paths }) => paths)));
    },
  };
}

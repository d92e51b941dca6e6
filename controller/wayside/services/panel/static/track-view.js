// Which part of the diagram is in view. It pans and zooms by pointer, wheel, touch and keys.

import { recall, remember } from "./place.js";
import { centreOf, clamp, distance } from "./track-paths.js";

const [LEAST_READABLE, READABLE, MOST_FITTED, MOST_ZOOM] = [0.7, 0.9, 1.3, 4];
const DRAG = 5; // a pointer that moves farther has not clicked
const KEY_STEP = 80;
const SETTLE_MS = 250;
export const ZOOM_STEP = 1.4;
export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

// `start` is the point on which a large drawing opens. `moved` is told the box in view, and whether that is all.
export function viewOf(paper, drawing, { bounds, start, place, moved }) {
  const whole = [bounds[2] - bounds[0], bounds[3] - bounds[1]];
  let [size, centre, zoom] = [null, start, 1];
  let wanted; // null until the user moves it; then "fit", or the centre's x and y and the zoom
  let timer;
  paper.style.setProperty("--shape", `${whole[0]} / ${whole[1]}`);
  paper.style.setProperty("--least", `${Math.max(whole[1] * 0.8, 120)}px`);
  paper.style.setProperty("--most", `${whole[1] * MOST_FITTED}px`);

  const fitted = () => Math.min(size[0] / whole[0], size[1] / whole[1], MOST_FITTED);

  function draw() {
    if (!size) return;
    const opening = fitted() < LEAST_READABLE ? clamp(size[1] / whole[1], 0.8, READABLE) : fitted();
    const [x, y, asked] = wanted === "fit" ? [...start, 0] : (wanted ?? [...start, opening]);
    zoom = clamp(asked, fitted(), MOST_ZOOM);
    const seen = size.map((pixels) => pixels / zoom);
    centre = [x, y].map((at, axis) =>
      seen[axis] >= whole[axis] ? centreOf(bounds)[axis] : clamp(at, bounds[axis] + seen[axis] / 2, bounds[axis + 2] - seen[axis] / 2));
    const corner = centre.map((at, axis) => at - seen[axis] / 2);
    drawing.setAttribute("viewBox", [...corner, ...seen].join(" "));
    moved([...corner, corner[0] + seen[0], corner[1] + seen[1]], zoom <= fitted() * 1.001);
  }

  function keep() {
    if (wanted && size) remember({ [place]: wanted === "fit" ? wanted : [...centre.map(Math.round), zoom.toFixed(3)].join("_") });
  }

  function go(to) {
    wanted = to;
    draw();
    clearTimeout(timer);
    timer = setTimeout(keep, SETTLE_MS);
  }

  function recalled() {
    const figures = recall(place)?.split("_").map(Number);
    return recall(place) === "fit" ? "fit" : figures?.length === 3 && figures.every(Number.isFinite) ? figures : null;
  }

  const pan = (dx, dy) => go([centre[0] + dx / zoom, centre[1] + dy / zoom, zoom]);

  // What lies at `fixed`, in pixels from the middle, stays there.
  function zoomBy(factor, fixed = [0, 0]) {
    const to = clamp(zoom * factor, fitted(), MOST_ZOOM);
    go([...centre.map((at, axis) => at + fixed[axis] / zoom - fixed[axis] / to), to]);
  }

  function fromMiddle(point) {
    const { left, top, right, bottom } = paper.getBoundingClientRect();
    return centreOf([left, top, right, bottom]).map((middle, axis) => point[axis] - middle);
  }

  followPointers(paper, { pan, zoom: (factor, point) => zoomBy(factor, fromMiddle(point)) });
  paper.addEventListener("keydown", (event) => {
    const { key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    if (key in ARROWS) pan(...ARROWS[key].map((way) => way * KEY_STEP));
    else if (["+", "=", "-"].includes(key)) zoomBy(key === "-" ? 1 / ZOOM_STEP : ZOOM_STEP);
    else if (key === "0") go("fit");
    else return;
    event.preventDefault();
  });
  new ResizeObserver(([{ contentRect: { width, height } }]) => {
    size = width && height ? [width, height] : null;
    if (size && wanted === undefined) wanted = recalled();
    draw();
  }).observe(paper);

  return {
    keep,
    zoomBy,
    fit: () => go("fit"),
    centreOn: (point) => go([...point, zoom]),
    // It moves only if the box is out of view, or too small to read.
    reveal(box) {
      const isSeen = size && [0, 1].every((axis) => [box[axis], box[axis + 2]].every((at) => Math.abs(at - centre[axis]) * zoom <= size[axis] / 2));
      if (!isSeen || zoom < LEAST_READABLE) go([...centreOf(box), zoom < LEAST_READABLE ? READABLE : zoom]);
    },
  };
}

// One pointer drags, and two pinch. The wheel zooms, and pans when it turns sideways.
function followPointers(paper, { pan, zoom }) {
  const held = new Map();
  let isDragging = false;
  const placeOf = ({ clientX, clientY }) => [clientX, clientY];
  paper.addEventListener("pointerdown", (event) => {
    if (event.isPrimary) held.clear();
    if (event.button === 0) held.set(event.pointerId, placeOf(event));
    isDragging = held.size > 1;
  });
  paper.addEventListener("pointermove", (event) => {
    const [from, to] = [held.get(event.pointerId), placeOf(event)];
    if (!from || !event.buttons || (!isDragging && distance(from, to) < DRAG)) return;
    isDragging = true;
    paper.setPointerCapture(event.pointerId);
    const other = [...held].find(([id]) => id !== event.pointerId)?.[1];
    if (!other) pan(from[0] - to[0], from[1] - to[1]);
    else if (distance(from, other)) zoom(distance(to, other) / distance(from, other), other);
    held.set(event.pointerId, to);
  });
  for (const name of ["pointerup", "pointercancel"]) paper.addEventListener(name, (event) => held.delete(event.pointerId));
  paper.addEventListener("click", (event) => isDragging && event.stopPropagation(), true);
  paper.addEventListener("wheel", (event) => {
    event.preventDefault();
    const [dx, dy] = [event.deltaX, event.deltaY].map((delta) => delta * (event.deltaMode ? 30 : 1));
    if (event.shiftKey || Math.abs(dx) > Math.abs(dy)) pan(dx || dy, 0);
    else zoom(Math.exp(-clamp(dy * (event.ctrlKey ? 5 : 1), -200, 200) / 400), placeOf(event));
  }, { passive: false });
}

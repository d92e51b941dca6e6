// Keeps how far each view is scrolled in the address: `top` is "pixels" or, in a list, "pixels,name of the first row".

import { recall, remember } from "./place.js";

const SETTLE_FRAMES = 6; // for which the place must hold, since rows are laid out only as they come near
const PATIENCE_MS = 20000;

const main = document.querySelector("main");
let sought = null;
let known = null;
let timer;

const rows = () => [...main.querySelectorAll("[data-name]")];
const below = (row) => Math.round(row.getBoundingClientRect().top - main.getBoundingClientRect().top);

function firstInSight() {
  const { left, top, width, height } = main.getBoundingClientRect();
  for (let y = top + 1; y < top + height; y += 24) {
    const row = document.elementFromPoint(left + width / 4, y)?.closest("main [data-name]");
    if (row) return row;
  }
}

function keepScroll() {
  clearTimeout(timer);
  if (sought) return;
  const row = main.scrollTop > 0 && firstInSight();
  known = row ? `${below(row)},${row.dataset.name}` : main.scrollTop > 0 ? String(Math.round(main.scrollTop)) : null;
  remember({ top: known });
}

// For when a view has been put on screen.
export function seekScroll() {
  clearTimeout(timer);
  known = recall("top");
  const [pixels, ...name] = known?.split(",") ?? [];
  sought = known && { pixels: Number(pixels) || 0, name: name.join(","), held: 0, untilMs: null };
  main.scrollTop = 0;
}

// After each frame. A list is fetched as far as the row that is sought.
export function followScroll() {
  if (recall("top") !== known) seekScroll();
  if (!sought) return;
  sought.untilMs ??= performance.now() + PATIENCE_MS;
  const row = sought.name && rows().find((each) => each.dataset.name === sought.name);
  const more = main.querySelector(".more");
  const isWaiting = more && (!row || row.compareDocumentPosition(more) & Node.DOCUMENT_POSITION_PRECEDING);
  if (isWaiting) more.dispatchEvent(new Event("more"));
  const before = main.scrollTop;
  if (row) main.scrollTop += below(row) - sought.pixels;
  else if (!sought.name) main.scrollTop = sought.pixels;
  const isThere = row ? main.scrollTop === before : !sought.name && Math.abs(main.scrollTop - sought.pixels) < 2;
  sought.held = isThere && !isWaiting ? sought.held + 1 : 0;
  if (sought.held >= SETTLE_FRAMES || performance.now() > sought.untilMs) sought = null;
}

main.addEventListener("scroll", () => {
  clearTimeout(timer);
  timer = setTimeout(keepScroll, 200);
});
// A hand on the page ends the search.
for (const type of ["wheel", "pointerdown", "keydown"]) main.addEventListener(type, () => (sought = null), { passive: true });

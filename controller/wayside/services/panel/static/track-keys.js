// Reaches the things of a diagram by keyboard. Tab stops at one of them, and at the exits on offer.

import { centreOf } from "./track-paths.js";
import { ARROWS } from "./track-view.js";

const PAGES = { PageDown: 1, PageUp: -1 };
const ASIDE = 3; // lying out of line counts this many times as much as lying far ahead

function nearest(from, [dx, dy], all) {
  const [x, y] = centreOf(from.frame);
  const costs = all.map(({ frame }) => {
    const [toX, toY] = centreOf(frame);
    const ahead = (toX - x) * dx + (toY - y) * dy;
    return ahead > 1 ? ahead + ASIDE * Math.max(0, Math.abs((toX - x) * dy + (toY - y) * dx) - 16) : Infinity;
  });
  const least = Math.min(...costs);
  return least < Infinity ? all[costs.indexOf(least)] : from;
}

// `drawn` gives all that can be reached now, and `itemAt` the one to which an element belongs.
export function keysFor(paper, { drawn, itemAt, reveal, pick }) {
  const inOrder = () => drawn().sort((one, other) => one.frame[0] - other.frame[0]);
  let current = inOrder().find(({ thing }) => thing.kind === "signal") ?? inOrder()[0];
  let offered = [];
  const setStops = (...changed) => {
    for (const each of changed.filter((it) => it?.frame)) each.element.setAttribute("tabindex", each === current || offered.includes(each) ? 0 : -1);
  };
  for (const { element } of drawn()) element.setAttribute("role", "button");
  setStops(...drawn());

  paper.addEventListener("focusin", ({ target }) => {
    const [before, item] = [current, itemAt(target)];
    if (!item) return;
    if (item.thing.kind !== "train") current = item; // a train may go, and take the only stop with it
    setStops(before, current);
    if (target.matches(":focus-visible")) reveal(item.frame);
  });
  paper.addEventListener("keydown", (event) => {
    const [{ key }, item] = [event, itemAt(event.target)];
    if (key === "Escape") return pick(null, event);
    if (!item || event.shiftKey || event.ctrlKey || event.metaKey || event.altKey) return;
    if (key === "Enter" || key === " ") pick(item, event);
    else if (key in ARROWS) nearest(item, ARROWS[key], drawn()).element.focus({ preventScroll: true });
    else if (key in PAGES) inOrder().at((inOrder().indexOf(item) + PAGES[key]) % drawn().length).element.focus({ preventScroll: true });
    else return;
    event.preventDefault();
  }, true);

  return {
    offer(items) {
      const before = offered;
      offered = items;
      setStops(...before, ...items);
    },
  };
}

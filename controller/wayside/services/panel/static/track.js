// The track diagram: a `picture` from wayside_sim.diagram, and what is live upon it. It knows no commands.
//
// Marks are { things: { id: mark }, trains: [{ name, on, speed_km_h, stopped, wrecked, faults }] }.
// A mark that changes must be a new object.
// A thing is unknown unless its mark has a `state` that its shape knows (symbols.js, road.js, tank.js). A mark may add:
//   route, overlap   on a zone: pieces [track, from, to] in metres and in running order, as a train's `on` is
//   called, keyed    on a switch: "normal" or "reverse"
//   locked, blocked, asked, note, faults, and timer: { left_s, of_s, words }

import { html, setAttribute, setText, svg } from "./elements.js";
import { fittings, path } from "./symbols.js";
import { keysFor } from "./track-keys.js";
import { legendOf } from "./track-legend.js";
import { overviewOf } from "./track-overview.js";
import { centreOf, distance, lines } from "./track-paths.js";
import { tagLayer } from "./track-tags.js";
import { placed, unplaced } from "./track-things.js";
import { trainLayer } from "./track-trains.js";
import { viewOf, ZOOM_STEP } from "./track-view.js";

const NEARBY = 400;
const NO_MARK = {};

const isStale = () => document.body.classList.contains("stale");
const tellAll = (name) => document.querySelectorAll(".track-diagram").forEach((each) => each.dispatchEvent(new Event(name)));
new MutationObserver(() => isStale() && tellAll("stale")).observe(document.body, { attributeFilter: ["class"] });
addEventListener("hashchange", () => setTimeout(tellAll, 0, "addressed"));

// A large drawing opens on the first switch that has a fair share of others about it, or else on its first road.
function startOf({ things, bounds }) {
  const places = (shape) => things.filter((each) => each.shape === shape).map(({ label }) => centreOf(label.box)).sort(([one], [other]) => one - other);
  const switches = places("switch");
  const company = switches.map((place) => switches.filter((other) => distance(place, other) < NEARBY).length);
  return switches[company.findIndex((count) => count >= Math.max(...company) / 2)] ?? places("road")[0] ?? centreOf(bounds);
}

function finder(place, names, find) {
  const [list, told] = [html("datalist", { id: `names-${place}` }, names.map((value) => html("option", { value }))), html("span", { role: "status" })];
  const look = (takesFocus) => setText(told, find(input.value.trim(), takesFocus) || !input.value.trim() ? "" : "No such name");
  const keydown = (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    look(true);
  };
  const input = html("input", { type: "search", placeholder: "Find a name", "aria-label": "Find a name on the diagram", list: list.id, maxlength: 80, input: () => look(false), keydown });
  return [input, list, told];
}

function legendButton(picture, legend) {
  const click = ({ target }) => {
    if (!legend.firstChild) legend.append(...legendOf(picture));
    legend.hidden = !legend.hidden;
    target.ariaExpanded = String(!legend.hidden);
  };
  return html("button", { type: "button", "aria-expanded": "false", click }, "Legend");
}

// `pick` is told the thing that was clicked or keyed, or null for none, and the event.
export function trackDiagram(picture, { pick = () => {}, place = "at" } = {}) {
  const items = new Map(picture.things.map((thing) => [thing.id, thing.shape ? placed(thing, picture) : unplaced(thing)]));
  const tags = tagLayer(picture);
  const trains = trainLayer(picture, tags);
  const all = () => [...items.values(), ...trains.drawn.values()];
  const itemOf = (id) => items.get(id) ?? trains.drawn.get(id);
  const itemAt = (element) => itemOf(element.closest("[data-id]")?.dataset.id ?? element.closest("[data-of]")?.dataset.of);
  const layer = (belongs) => all().filter(({ thing }) => belongs(thing.shape)).map(({ element }) => element);
  const picked = (item, event) => pick(item ? { id: item.thing.id, name: item.thing.name, kind: item.thing.kind } : null, event);
  const click = (event) => picked(itemAt(event.target), event);
  const contextmenu = (event) => itemAt(event.target) && click(event);

  const drawing = svg("svg", { class: "drawn", click, contextmenu },
    layer((shape) => shape === "road"),
    path("undetected", lines(picture.undetected)),
    layer((shape) => shape === "zone"),
    layer((shape) => shape && !["road", "zone"].includes(shape)),
    fittings(picture.fittings),
    trains.element,
    tags.element);
  const paper = html("div", { class: "paper", tabindex: 0, role: "application", "aria-label": `Track diagram. ${picture.about}` }, drawing);
  const overview = overviewOf(picture, (point) => view.centreOn(point));
  const keys = keysFor(paper, { drawn: () => all().filter(({ frame }) => frame), itemAt, reveal: (box) => view.reveal(box), pick: picked });
  const view = viewOf(paper, drawing, { bounds: picture.bounds, start: startOf(picture), place, moved: overview.frame });

  const ringed = { selected: [], offered: [], found: [] };
  function ring(style, ids) {
    const now = ids.map(itemOf).filter(Boolean);
    for (const each of [...ringed[style], ...now]) each.element.classList.toggle(style, now.includes(each));
    return (ringed[style] = now);
  }

  function find(text, takesFocus = false) {
    const sought = text.toLowerCase();
    const tests = [(name) => name === sought, (name) => name.startsWith(sought), (name) => name.includes(sought)];
    const shown = all().filter(({ element }) => !element.hidden);
    const item = text && (itemOf(text) ?? tests.map((test) => shown.find(({ thing }) => test(thing.name.toLowerCase()))).find(Boolean));
    ring("found", item ? [item.thing.id] : []);
    if (item?.frame) view.reveal(item.frame);
    if (item && takesFocus) item.element.focus({ preventScroll: true });
    return Boolean(item);
  }

  function show(marks) {
    const { things = {}, trains: running = [] } = (!isStale() && marks) || {};
    for (const [id, item] of items) {
      const mark = (Object.hasOwn(things, id) && things[id]) || NO_MARK;
      if (mark === item.mark) continue;
      item.mark = mark;
      const key = JSON.stringify(mark);
      if (key === item.key) continue;
      item.key = key;
      overview.mark(item.thing, mark);
      const [words, { timer, faults }] = [item.show(mark).join(", "), mark];
      const style = faults?.length || mark.state === "lost" ? "warns" : "tells";
      if (words) tags.show(id, { words, beside: item.thing.label.box, style, share: timer?.of_s && timer.left_s / timer.of_s });
      else tags.remove(id);
    }
    trains.show(running);
  }

  const button = (words, name, act) => html("button", { type: "button", "aria-label": name, click: () => act() }, words);
  const legend = html("div", { class: "legend", hidden: true });
  const isBlank = !drawing.querySelector(".thing");
  const element = html("div", { class: "track-diagram", stale: () => show(null), addressed: view.keep },
    html("div", { class: "view", hidden: isBlank },
      paper,
      html("div", { class: "bar" },
        finder(place, picture.things.filter(({ shape }) => shape).map(({ name }) => name), find),
        button("−", "Zoom out", () => view.zoomBy(1 / ZOOM_STEP)),
        button("+", "Zoom in", () => view.zoomBy(ZOOM_STEP)),
        button("Fit", null, view.fit),
        legendButton(picture, legend),
        overview.element)),
    legend,
    html("div", { class: "huts", click: (event) => itemAt(event.target) && click(event), contextmenu }, layer((shape) => !shape)));
  // Off the page it gets no marks, and must not come back with old ones.
  new ResizeObserver(() => element.isConnected || show(null)).observe(element);
  show(null);

  return {
    element,
    show,
    find: (name) => find(name),
    focus: (name) => find(name, true),
    offer(selected, exits = []) {
      for (const { element: each } of [...ringed.selected, ...ringed.offered]) each.removeAttribute("aria-description");
      for (const { element: each } of ring("offered", exits)) setAttribute(each, "aria-description", "an exit on offer");
      for (const { element: each } of ring("selected", [selected])) setAttribute(each, "aria-description", "chosen");
      keys.offer(ringed.offered);
    },
  };
}

// The signaller's tab: the diagram, with the controls and the routes under it.

import { empty, following, html } from "../../elements.js";
import { trackDiagram } from "../../track.js";
import { orderDesk } from "./desk.js";
import { liveFeed } from "./feed.js";
import { playback } from "./playback.js";
import { routeList } from "./routes.js";
import { selection } from "./selection.js";
import { counting, runningDown } from "./timers.js";

export default function signallerView(panel) {
  const element = html("div", { id: "signaller" }, empty("The layout is being read."));
  let box = null;
  const feed = liveFeed(panel, {
    isWanted: () => element.isConnected && !document.hidden && !box?.isPast(),
    planned(plan) {
      box = plan.picture ? signalBox(panel, plan, feed.clockMs) : null;
      element.replaceChildren(box ? box.element : empty(plan.none));
    },
    changed: (state) => box?.isPast() || box?.show(state),
  });
  return {
    element,
    feedsItself: true,
    show() {
      box?.tick();
      feed.run();
    },
  };
}

function signalBox(panel, plan, clockMs) {
  const element = html("div");
  const desk = orderDesk(panel, plan, { root: element, clockMs, isPast: () => past.isOn(), ordered: (what) => chosen.ordered(what) });
  const diagram = trackDiagram(plan.picture, { pick: (thing, event) => chosen.pick(thing, event), place: "view" });
  const chosen = selection(plan, diagram, desk);
  const routes = routeList(plan, diagram, desk);
  const timers = html("ul", { class: "timers" });
  const listTimers = following(timers, (running) => running.map((words) => html("li", {}, words)));
  const siteControls = html("div", { class: "row" }, desk.buttonsOf(""));

  function show(state) {
    desk.aim.note();
    const things = state && counting(state.things, state.now_us);
    diagram.show(things && { things });
    chosen.show(state, things);
    routes.show(state);
    listTimers(state ? runningDown(state.timers, state.now_us) : []);
    siteControls.hidden = !desk.mayOrder();
  }

  const past = playback(panel, {
    show,
    switched(isOn) {
      element.classList.toggle("past", isOn);
      desk.say("");
      chosen.pick(null);
      show(null);
    },
  });
  element.append(
    past.element,
    html("div", { class: "card plan" }, diagram.element),
    desk.answer,
    html("div", { class: "columns" },
      html("section", { class: "card padded" }, chosen.element, siteControls, timers),
      routes.element));
  return { element, show, isPast: past.isOn, tick: past.tick };
}

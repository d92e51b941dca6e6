// The signaller's tab: the diagram, with the controls and the routes under it.

import { empty, html, setText } from "../../elements.js";
import { trackDiagram } from "../../track.js";
import { liveFeed } from "./feed.js";
import { playback } from "./playback.js";
import { routeList } from "./routes.js";
import { selection } from "./selection.js";
import { counting, isRunningDown, timerWords } from "./timers.js";

export default function signallerView(panel) {
  const element = html("div", { id: "signaller" }, empty("The layout is being read."));
  let box = null;
  const feed = liveFeed(panel, {
    isWanted: () => element.isConnected && !document.hidden && !box?.isPast(),
    planned(plan) {
      box = plan.picture ? signalBox(panel, plan) : null;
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

function signalBox(panel, plan) {
  const answer = html("p", { class: "answer", role: "status" });
  let orders = 0;

  function say(words, kind = "") {
    answer.className = `answer ${kind}`;
    setText(answer, words);
  }

  async function order(on, what, question) {
    if (past.isOn() || (question && !confirm(question))) return;
    const number = ++orders;
    say("Asking…");
    try {
      const { says } = await panel.order({ do: what, on, edition: plan.edition });
      if (number === orders && !answer.matches(".refused")) say(says, "done");
    } catch (error) {
      // A refusal is shown even if a later order has been answered.
      say(panel.inWords(error) + (error.status ? "" : " Look whether the order was carried out."), "refused");
    }
  }

  const button = ({ on, do: what, label, confirm }) =>
    html("button", { "data-do": what, click: () => order(on, what, confirm) }, label);
  const controls = Map.groupBy(plan.controls, (each) => each.on);
  const desk = { order, button, controlsOf: (name) => controls.get(name) ?? [], mayOrder: () => panel.mayOrder && !past.isOn() };

  const diagram = trackDiagram(plan.picture, { pick: (thing) => chosen.pick(thing), place: "view" });
  const chosen = selection(plan, diagram, desk);
  const routes = routeList(plan, diagram, desk);
  const timers = html("ul", { class: "timers" });
  const siteControls = html("div", { class: "row" }, desk.controlsOf("").map(button));

  function show(state) {
    const things = state && Object.entries(state.things).map(([name, mark]) => [name, counting(mark, state.now_us)]);
    const marks = things && { things: Object.fromEntries(things) };
    diagram.show(marks);
    chosen.show(state, marks?.things);
    routes.show(state);
    const running = Object.values(state?.timers ?? {}).filter((timer) => isRunningDown(timer, state.now_us)).map((timer) => timerWords(timer, state.now_us));
    if (running.join() !== timers.dataset.words) timers.replaceChildren(...running.sort().map((words) => html("li", {}, words)));
    timers.dataset.words = running.join();
    siteControls.hidden = !desk.mayOrder();
  }

  const past = playback(panel, {
    show,
    switched(isOn) {
      element.classList.toggle("past", isOn);
      say("");
      chosen.pick(null);
      show(null);
    },
  });
  const element = html("div", {},
    past.element,
    html("div", { class: "card plan" }, diagram.element),
    answer,
    html("div", { class: "columns" },
      html("section", { class: "card padded" }, chosen.element, siteControls, timers),
      routes.element));
  return { element, show, isPast: past.isOn, tick: past.tick };
}

// Gives the signaller's orders, and shows their answers.

import { html, setText } from "../../elements.js";
import { aimWatch } from "./aim.js";

const DONE_MS = 10000; // "is set" must not outlast its route for long

// `clockMs` gives the controller's clock, and `ordered` is told of each order.
export function orderDesk(panel, plan, { root, clockMs, isPast, ordered }) {
  const [answer, aim] = [html("p", { class: "answer", role: "status" }), aimWatch(root)];
  const controls = Map.groupBy(plan.controls, (each) => each.on);
  let [orders, fading] = [0, null];

  function say(words, kind = "") {
    aim.note();
    clearTimeout(fading);
    if (kind === "done") fading = setTimeout(say, DONE_MS, "");
    answer.className = `answer ${kind}`;
    setText(answer, words);
  }

  async function order(on, what, question) {
    if (isPast() || (question && !confirm(question))) return;
    const number = ++orders;
    say("Asking…");
    ordered(what);
    try {
      const { says } = await panel.order({ do: what, on, edition: plan.edition, sent_ms: clockMs() });
      if (number === orders && !answer.matches(".refused")) say(says, "done");
    } catch (error) {
      // A refusal is shown even if a later order has been answered.
      say(panel.inWords(error) + (error.status ? "" : " Look whether the order was carried out."), "refused");
    }
  }

  function button({ on, do: what, label, confirm }, attributes = {}) {
    const click = (event) =>
      aim.hasMissed(event) ? say("The buttons moved as you clicked, so nothing was done. Look again.", "refused") : order(on, what, confirm);
    return html("button", { ...attributes, "data-do": what, "data-on": on, click }, label);
  }

  return {
    answer,
    aim,
    say,
    order,
    button,
    buttonsOf: (name) => (controls.get(name) ?? []).map((each) => button(each)),
    mayOrder: () => panel.mayOrder && !isPast(),
  };
}

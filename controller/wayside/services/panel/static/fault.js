// The fault state: its cause, the rungs at fault as the scan that failed saw them, and the way out.

import { empty, following, html } from "./elements.js";
import { ask, every, inWords, order } from "./link.js";
import { guardedFor, may, whyNot } from "./roles.js";
import { drawnRung, narrow } from "./rung.js";

const KINDS = {
  arithmetic: ["A rung could not be worked out",
    "Ask why of the values that it read. Put right the input or setpoint that is wrong, or give the rung an 'on_error' and reload. " +
    "If nothing has changed, the fault comes again."],
  invariant: ["An invariant is broken",
    "The logic reached a state that must never be. Ask why of the values that it read, and check the equipment. " +
    "Put right the equipment, or mend the ladder and reload."],
  unsettled: ["The rungs do not settle",
    "Relays keep changing each other within one scan. Mend the ladder and reload. If nothing has changed, the fault comes again."],
  watchdog: ["The scans stopped for too long",
    "No rung is at fault. Find what held the computer up, such as other programs, swapping or sleep. The Scan view shows how long scans take."],
  retained: ["The retained values are damaged",
    "No scan has run, and every retained value and setpoint is at its default. See what the plant really holds, " +
    "and set each value that you know with 'wayside retain'. Check the disk."],
};
const OTHER = ["The controller is in the fault state", "Put the cause right."];

const reset = () => confirm("Reset, and start the logic afresh? Equipment may move.") && order("reset");

export const resetButton = (site) => guardedFor("engineer", site, html("button", { click: reset }, "Reset"));

function wayOut(site, { folder, scada_resets }, advice) {
  const command = folder ? ["run ", html("code", {}, `wayside reset ${folder}`)] : "restart the controller";
  return html("section", { class: "card padded" },
    html("h2", {}, "The way out"),
    html("ol", {},
      html("li", {}, advice),
      html("li", {}, "Reset. The logic starts afresh with its retained values, and equipment may move.")),
    may(site, "engineer") ? resetButton(site) : html("p", {}, html("b", {}, `You cannot reset from here. ${whyNot(site, "engineer")}`)),
    html("p", { class: "hint" }, "At the controller's computer, an engineer can ", command, ".", scada_resets && " SCADA can reset it too."));
}

function rungAtFault(item, why) {
  const { element, show } = drawnRung(item, why);
  const read = ([signal, value]) =>
    html("span", {}, html("button", { class: "signal", click: () => why.open({ signal }) }, signal), ` ${value}`);
  show(item.flow);
  if (item.reads.length) element.append(html("div", { class: "row reads" }, html("span", { class: "hint" }, "It read"), item.reads.map(read)));
  return element;
}

export function faultView(site, why) {
  const element = html("div", { class: "fault" });
  const fill = following(element, (fault) => {
    if (!fault.cause) return html("section", { class: "card" }, empty(fault.trouble ?? "The controller is not in the fault state."));
    const [title, advice] = KINDS[fault.kind] ?? OTHER;
    const isReloaded = !fault.has_scan && ["arithmetic", "invariant", "unsettled"].includes(fault.kind);
    return [
      html("section", { class: "card padded" },
        html("h2", {}, title),
        html("p", { class: "cause" }, fault.cause),
        html("p", { class: "hint" }, "Every output is held safe until a reset. ",
          fault.rungs.length > 0 && "Below are the values of the scan that failed. Choose a name to ask why.",
          isReloaded && "Logic has been loaded since, and starts at the reset.")),
      fault.rungs.length > 0 && html("div", { class: "sheet" }, fault.rungs.map((each) => rungAtFault(each, why))),
      wayOut(site, fault, advice),
    ];
  });
  const refresh = every(1000, async () => fill(await ask("fault", { narrow: narrow() }).catch((error) => ({ trouble: inWords(error) }))));
  let cause;
  return {
    title: "Fault",
    element,
    isOffered: ({ status }) => status.state === "fault",
    show({ status }) {
      refresh(status.fault !== cause);
      cause = status.fault;
    },
  };
}

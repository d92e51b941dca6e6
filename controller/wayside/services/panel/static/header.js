// Which controller this is, how it is, and whether what is on screen can be believed.

import { alarmChips } from "./alarm_priority.js";
import { badge, byId, following, html, setText } from "./elements.js";
import { resetButton } from "./fault.js";
import { may } from "./roles.js";
import { showPerson } from "./sign-in.js";
import { counted } from "./words.js";

export { guarded, guardedFor, may } from "./roles.js";

const STATES = { running: "good", starting: "warn", fault: "bad", stopped: "off", stalled: "bad" };
const NOT_LIVE = {
  starting: "The controller is starting. Outputs are safe until the first scan.",
  stopped: "The controller has stopped.",
  stalled: "The scan process has gone quiet. What is shown is out of date.",
};

const chip = (view, state, words) => html("a", { href: `#${view}` }, badge(state, words));

const showChips = following(byId("chips"), (status) => {
  if (!status) return badge("off", "No data");
  const { state, alarm_summary, unhealthy, forces } = status;
  return [
    forces && chip("forces", "warn", counted(forces, "force")),
    alarmChips(alarm_summary),
    unhealthy ? chip("devices", "bad", `${counted(unhealthy, "device")} lost`) : chip("devices", "good", "Devices"),
    chip(state === "fault" ? "fault" : "scan", STATES[state], state[0].toUpperCase() + state.slice(1)),
  ];
});

const fillBanner = following(byId("banner"), ([words, site, cause]) => [
  html("span", {}, words, cause && html("span", { class: "cause" }, ` ${cause}`)),
  site && html("a", { class: "button", href: "#fault" }, "Cause and way out"),
  site && may(site, "engineer") && resetButton(site),
]);

// With the site, it offers the way out of a fault.
function showBanner(words, kind, site = null, cause = null) {
  Object.assign(byId("banner"), { hidden: !words, className: kind });
  fillBanner([words, site, cause]);
}

export function showSilence(words = "No news from the controller. What is shown is out of date.") {
  document.body.classList.add("stale");
  showChips(null);
  showBanner(words, "silent");
}

export function showStatus({ status, live }, site) {
  const { state, fault, alarm_summary, unhealthy, forces } = status;
  document.body.classList.toggle("stale", state === "stalled");
  document.body.classList.toggle("idle", !live);
  showChips({ state, alarm_summary, unhealthy, forces });
  if (state === "fault") showBanner("Fault. Outputs are safe until a reset.", "fault", site, fault);
  else showBanner(NOT_LIVE[state] ?? "", "silent");
}

export function showIdentity(site, accessChanged) {
  document.title = `${site.name} · wayside`;
  setText(document.querySelector("h1"), site.name);
  setText(document.querySelector("#identity p"), site.about);
  showPerson(site, accessChanged);
}

// Which controller this is, how it is, and whether what is on screen can be believed.

import { badge, byId, following, html, setText } from "./elements.js";
import { ask, keepToken, order } from "./link.js";
import { counted } from "./words.js";

const STATES = { running: "good", starting: "warn", fault: "bad", stopped: "off", stalled: "bad" };
const NOT_LIVE = {
  starting: "The controller is starting. Outputs are safe until the first scan.",
  stopped: "The controller has stopped.",
  stalled: "The scan process has gone quiet. What is shown is out of date.",
};

const chip = (view, state, words) => html("a", { href: `#${view}` }, badge(state, words));

const showChips = following(byId("chips"), (status) => {
  if (!status) return badge("off", "No data");
  const { state, alarms, unacknowledged, unhealthy, forces } = status;
  const alarming = alarms ? counted(alarms, "alarm") : `${unacknowledged} to acknowledge`;
  return [
    forces && chip("forces", "warn", counted(forces, "force")),
    alarms || unacknowledged ? chip("alarms", alarms ? "bad" : "warn", alarming) : chip("alarms", "off", "No alarms"),
    unhealthy ? chip("devices", "bad", `${counted(unhealthy, "device")} lost`) : chip("devices", "good", "Devices"),
    chip("scan", STATES[state], state[0].toUpperCase() + state.slice(1)),
  ];
});

const fillBanner = following(byId("banner"), ([words, mayReset]) => [
  html("span", {}, words),
  mayReset && html("button", { click: () => confirm("Reset, and start the logic afresh?") && order("reset") }, "Reset"),
]);

function showBanner(words, kind, mayReset = false) {
  Object.assign(byId("banner"), { hidden: !words, className: kind });
  fillBanner([words, mayReset]);
}

export function showSilence(words = "No news from the controller. What is shown is out of date.") {
  document.body.classList.add("stale");
  showChips(null);
  showBanner(words, "silent");
}

export function showStatus({ status, live }, site) {
  const { state, fault, alarms, unacknowledged, unhealthy, forces } = status;
  document.body.classList.toggle("stale", state === "stalled");
  document.body.classList.toggle("idle", !live);
  showChips({ state, alarms, unacknowledged, unhealthy, forces });
  if (state === "fault") showBanner(`Fault. Outputs are safe until a reset. ${fault}`, "fault", site.may_act);
  else showBanner(NOT_LIVE[state] ?? "", "silent");
}

export function showIdentity(site, accessChanged) {
  document.title = `${site.name} · wayside`;
  setText(document.querySelector("h1"), site.name);
  setText(document.querySelector("#identity p"), site.about);
  const words = site.may_act ? "Lock" : site.has_token ? "Unlock" : "Read-only";
  Object.assign(byId("lock"), { textContent: words, hidden: false, disabled: !site.has_token });
  byId("lock").onclick = async () => {
    if (site.may_act) keepToken("");
    else await askForToken(true);
    accessChanged();
  };
}

export function askForToken(mayCancel) {
  const dialog = byId("unlock");
  const [input, trouble, cancel] = ["input", ".trouble", "[type=button]"].map((each) => dialog.querySelector(each));
  [input.value, trouble.textContent, cancel.hidden] = ["", "", !mayCancel];
  cancel.onclick = () => dialog.close();
  dialog.querySelector("form").onsubmit = async (event) => {
    event.preventDefault();
    keepToken(input.value.trim());
    const site = await ask("site").catch(() => null);
    if (site?.may_act) return dialog.close();
    keepToken("");
    trouble.textContent = "That token was not accepted.";
  };
  if (!dialog.open) dialog.showModal();
  return new Promise((closed) => dialog.addEventListener("close", closed, { once: true }));
}

const ROLES = ["viewer", "operator", "engineer"];

export const may = (site, role) => ROLES.indexOf(site.role) >= ROLES.indexOf(role);

// Controls that need a role. Without it they are disabled, and say why.
export const guardedFor = (role, site, ...controls) =>
  html("fieldset", { class: "row", disabled: !may(site, role), title: !may(site, role) && `This needs an ${role}.` }, controls);

export const guarded = (site, ...controls) => guardedFor("operator", site, ...controls);

// Puts the page together, and asks for one frame after another.
//
// A view is { title, element, show(frame), wants?() }. It is shown frames only while it is on screen.

import { addedViews } from "./added.js";
import { alarmsView } from "./alarms.js";
import { chartView } from "./chart.js";
import { setZone } from "./clock.js";
import { demoStrip, isTrainee, SIGNALLERS_VIEW, traineeStrip } from "./demo.js";
import { devicesView } from "./devices.js";
import { byId, html } from "./elements.js";
import { forcesView } from "./forces.js";
import { showIdentity, showSilence, showStatus } from "./header.js";
import { instructorView, picker } from "./instructor.js";
import { ladderView } from "./ladder.js";
import { ask, Refusal, takeTokenFromAddress } from "./link.js";
import { addressOf, viewName } from "./place.js";
import { scansView } from "./scans.js";
import { setpointsView } from "./setpoints.js";
import { getBackIn } from "./sign-in.js";
import { signalsView } from "./signals.js";
import { whyPane } from "./why.js";

const FRAME_MS = 50;
const SLOW_FRAME_MS = 200; // while the frames serve only the header
const STALE_MS = 1000;
const RETRY_MS = 500;

let page = null;
let staleTimer;

const chosen = () => page.views[viewName()] ?? page.views.instructor ?? (isTrainee() ? page.views[SIGNALLERS_VIEW] : null) ?? page.views.ladder;

async function build() {
  const site = await ask("site");
  const plan = site.simulated && !isTrainee() ? await ask("plant") : null;
  const go = (name, ...what) => {
    location.hash = addressOf(name);
    choose();
    views[name].take(...what);
  };
  setZone(site.time_zone ?? "UTC");
  const why = whyPane(site, go);
  const views = {
    ...(plan && { instructor: instructorView(site, plan) }),
    ...(await addedViews(site)),
    ladder: ladderView(why),
    io: signalsView(why),
    devices: devicesView(site),
    alarms: alarmsView(site),
    setpoints: setpointsView(site),
    chart: chartView(site, why),
    forces: forcesView(site),
    scan: scansView(site),
  };
  const strip = plan ? demoStrip(site, plan, picker(plan, views.instructor, go, why), SIGNALLERS_VIEW in views) : site.simulated && traineeStrip();
  page = { site, views, beside: [why, ...(strip ? [strip] : [])] };
  showIdentity(site, () => (page = null));
  const tabs = Object.entries(views).map(([name, view]) => html("a", { "data-view": name }, view.title));
  document.querySelector("nav").replaceChildren(...tabs);
  choose();
}

function choose() {
  if (!page) return;
  const view = chosen();
  if (!view.element.isConnected) {
    view.element.classList.add("waiting");
    document.querySelector("main").replaceChildren(view.element);
  }
  for (const tab of document.querySelectorAll("nav a")) {
    tab.href = addressOf(tab.dataset.view);
    tab.ariaCurrent = page.views[tab.dataset.view] === view ? "page" : null;
  }
}

function markFresh(askedMs) {
  const leftMs = STALE_MS - (performance.now() - askedMs);
  clearTimeout(staleTimer);
  staleTimer = setTimeout(showSilence, Math.max(0, leftMs));
  return leftMs > 0;
}

async function showFrame() {
  const [asking, askedMs] = [page, performance.now()];
  const shown = [chosen(), ...page.beside];
  const wanted = (name) => shown.flatMap((view) => view.wants?.()[name] ?? []).slice(0, 400);
  const frame = await ask("frame", { rungs: wanted("rungs"), slots: wanted("slots"), lists: wanted("lists") });
  if (frame.edition !== asking.site.edition || frame.who !== asking.site.who) page = null;
  if (page !== asking || !markFresh(askedMs)) return;
  showStatus(frame, page.site);
  for (const view of shown) view.show(frame);
  shown[0].element.classList.remove("waiting");
}

async function run() {
  let lockedBy = null;
  for (;;) {
    let pauseMs = FRAME_MS;
    try {
      if (lockedBy) await getBackIn(lockedBy);
      lockedBy = null;
      if (!page) await build();
      if (!document.hidden) await showFrame();
      if (page && !page.site.simulated && chosen().feedsItself) pauseMs = SLOW_FRAME_MS;
    } catch (error) {
      if (error instanceof Refusal && error.status === 401) {
        clearTimeout(staleTimer);
        showSilence("The panel is locked.");
        [lockedBy, page] = [error, null];
      } else {
        showSilence(error.status === 403 ? error.message : undefined);
        pauseMs = RETRY_MS;
        if (!(error instanceof Refusal || error.name === "TimeoutError" || /fetch|load/i.test(error.message))) {
          reportError(error);
        }
      }
    }
    await new Promise((resume) => setTimeout(resume, pauseMs));
  }
}

takeTokenFromAddress();
addEventListener("hashchange", () => (takeTokenFromAddress() ? (page = null) : choose()));
// A hidden tab's timers are slowed, so it could not tell in time that its data is old.
document.addEventListener("visibilitychange", () => document.hidden && showSilence());
byId("notice").addEventListener("click", () => (byId("notice").hidden = true));
run();

// Puts the page together, and asks for one frame after another.
//
// A view is { title, element, show(frame), wants?(), isOffered?(frame) }. It is shown frames only while it is on screen.

import { addedViews } from "./added.js";
import { alarmsView } from "./alarms.js";
import { chartView } from "./chart.js";
import { setZone } from "./clock.js";
import { demoStrip, SIGNALLERS_VIEW, traineeStrip } from "./demo.js";
import { devicesView } from "./devices.js";
import { byId } from "./elements.js";
import { faultView } from "./fault.js";
import { keepFocus } from "./focus.js";
import { forcesView } from "./forces.js";
import { showIdentity, showSilence, showStatus } from "./header.js";
import { instructorView, picker } from "./instructor.js";
import { ladderView } from "./ladder.js";
import { ask, inWords, Refusal, takeTokenFromAddress } from "./link.js";
import { addressOf } from "./place.js";
import { scansView } from "./scans.js";
import { followScroll } from "./scroll.js";
import { setpointsView } from "./setpoints.js";
import { getBackIn } from "./sign-in.js";
import { signalsView } from "./signals.js";
import { viewTabs } from "./tabs.js";
import { whyPane } from "./why.js";

const FRAME_MS = 50;
const SLOW_FRAME_MS = 200; // while the frames serve only the header
const STALE_MS = 1000;
const RETRY_MS = 500;

let page = null;
let staleTimer;

// The trains, where there are any; what a plant is doing, where people operate it; and otherwise the logic.
function firstView(site, views) {
  if (site.in_fault) return "fault";
  return ["instructor", SIGNALLERS_VIEW].find((name) => name in views) ?? (site.has_setpoints ? "io" : "ladder");
}

async function build() {
  const site = await ask("site");
  const plan = site.sees_plant ? await ask("plant") : null;
  const go = (name, ...what) => {
    location.hash = addressOf(name);
    page?.tabs.choose();
    views[name].take(...what);
  };
  setZone(site.time_zone ?? "UTC");
  const why = whyPane(site, go);
  // Those for operating come before those for engineering.
  const views = {
    fault: faultView(site, why),
    ...(plan && { instructor: instructorView(site, plan) }),
    ...(await addedViews(site)),
    alarms: alarmsView(site),
    io: signalsView(why),
    setpoints: setpointsView(site),
    chart: chartView(site, why),
    ladder: ladderView(why),
    devices: devicesView(site),
    forces: forcesView(site),
    scan: scansView(site),
  };
  const strip = plan ? demoStrip(site, plan, picker(plan, views.instructor, go, why), SIGNALLERS_VIEW in views) : site.simulated && traineeStrip();
  page = { site, tabs: viewTabs(views, firstView(site, views)), beside: [why, ...(strip ? [strip] : [])] };
  showIdentity(site, () => (page = null));
}

function markFresh(askedMs) {
  const leftMs = STALE_MS - (performance.now() - askedMs);
  clearTimeout(staleTimer);
  staleTimer = setTimeout(showSilence, Math.max(0, leftMs));
  return leftMs > 0;
}

async function showFrame() {
  const [asking, askedMs] = [page, performance.now()];
  const shown = [page.tabs.view(), ...page.beside];
  const wanted = (name) => shown.flatMap((view) => view.wants?.()[name] ?? []).slice(0, 400);
  const frame = await ask("frame", Object.fromEntries(["rungs", "slots", "lists", "narrow"].map((name) => [name, wanted(name)])));
  if (frame.edition !== asking.site.edition || frame.who !== asking.site.who) page = null;
  if (page !== asking || !markFresh(askedMs)) return;
  showStatus(frame, page.site);
  if (shown[0] !== page.tabs.view()) return; // the address is another view's by now
  for (const view of shown) view.show(frame);
  shown[0].element.classList.remove("waiting");
  page.tabs.show(frame);
  followScroll();
  keepFocus();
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
      if (page && !page.site.simulated && page.tabs.view().feedsItself) pauseMs = SLOW_FRAME_MS;
    } catch (error) {
      if (error instanceof Refusal && error.status === 401) {
        clearTimeout(staleTimer);
        showSilence("The panel is locked.");
        [lockedBy, page] = [error, null];
      } else {
        showSilence([403, 429].includes(error.status) ? inWords(error) : undefined);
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
addEventListener("hashchange", () => (takeTokenFromAddress() ? (page = null) : page?.tabs.choose()));
// A hidden tab's timers are slowed, so it could not tell in time that its data is old.
document.addEventListener("visibilitychange", () => document.hidden && showSilence());
byId("skip").addEventListener("click", () => document.querySelector("main").focus());
byId("notice").addEventListener("click", () => (byId("notice").hidden = true));
run();

// Follows the controller. Each question waits there for a change, and is answered with only what has changed.

const SILENCE_MS = 1000;
const RETRY_MS = 500;
const MIN_APART_MS = 40; // some relays change in every scan

const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));
const nothing = () => ({ things: {}, routes: {}, timers: {} });

export function liveFeed(panel, { isWanted, planned, changed }) {
  let [edition, version, state] = [null, 0, nothing()];
  let running = false;
  let silence;
  let aheadMs = null; // by which the controller's clock is ahead of the page's

  async function follow() {
    if (edition === null) {
      const plan = await panel.ask("plan");
      [edition, version, state] = [plan.edition, 0, nothing()];
      planned(plan);
    }
    const askedMs = performance.now();
    const answer = await panel.ask("marks", { edition, since: version });
    if (answer.edition !== edition) {
      edition = null;
      return changed(null);
    }
    version = answer.version ?? 0;
    for (const section of Object.keys(nothing())) {
      for (const [name, entry] of Object.entries(answer[section] ?? {})) {
        if (entry) state[section][name] = entry;
        else delete state[section][name];
      }
    }
    const leftMs = SILENCE_MS - (performance.now() - askedMs);
    if (leftMs > 0 || aheadMs === null) aheadMs = answer.asked_ms - askedMs;
    clearTimeout(silence);
    silence = setTimeout(() => changed(null), leftMs);
    changed(answer.live && leftMs > 0 ? { ...state, now_us: answer.now_us } : null);
  }

  async function run() {
    if (running) return;
    running = true;
    while (isWanted()) {
      try {
        await Promise.all([follow(), pause(MIN_APART_MS)]);
      } catch (error) {
        changed(null);
        if (!(error.status || error.name === "TimeoutError" || /fetch|load/i.test(error.message))) reportError(error);
        await pause(RETRY_MS);
      }
    }
    changed(null);
    running = false;
  }

  return { run, clockMs: () => Math.round(performance.now() + aheadMs) };
}

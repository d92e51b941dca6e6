// Talks to the controller. The token, or the key of a session, is kept for this tab alone.

import { byId } from "./elements.js";

const PATIENCE_MS = 10000;

export class Refusal extends Error {
  constructor(status, text, token) {
    super(text);
    this.status = status;
    this.isOutdated = () => token !== sessionStorage.getItem("token"); // someone has signed in since
  }
}

export function keepToken(token) {
  if (/^[!-~]+$/.test(token)) sessionStorage.setItem("token", token);
  else sessionStorage.removeItem("token");
}

// A demo prints its address with the token after the #, which a browser sends nowhere.
export function takeTokenFromAddress() {
  if (!location.hash.startsWith("#token=")) return false;
  keepToken(location.hash.slice("#token=".length));
  history.replaceState(null, "", location.pathname + location.search);
  return true;
}

async function call(path, more, patienceMs) {
  const token = sessionStorage.getItem("token");
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  // Behind a proxy, the panel knows its own page's orders by this type.
  if (more.body) headers["Content-Type"] = "application/json";
  const reply = await fetch(`api/${path}`, { headers, signal: AbortSignal.timeout(patienceMs), ...more });
  if (!reply.ok) throw new Refusal(reply.status, await reply.text(), token);
  return reply.json();
}

export const ask = (what, query = {}, patienceMs = PATIENCE_MS) =>
  call(`${what}?${new URLSearchParams(query)}`, {}, patienceMs);

export function inWords(error) {
  if (!(error instanceof Refusal)) return "The controller does not answer.";
  return error.message.replace(/^[a-z]/, (first) => first.toUpperCase()).replace(/[^.?]$/, "$&.");
}

let noticeTimer;

export function notify(words) {
  Object.assign(byId("notice"), { textContent: words, hidden: false });
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => (byId("notice").hidden = true), 8000);
}

export const post = (what, body) => call(what, { method: "POST", body: JSON.stringify(body) }, PATIENCE_MS);

async function tell(what, body) {
  try {
    await post(what, body);
    byId("notice").hidden = true;
  } catch (error) {
    notify(inWords(error));
  }
}

export const order = (name, ...words) => tell("order", { order: name, words });

export const orderPlant = (step) => tell("plant", step);

// Repeats a question while its view is on screen, never with two under way, and seldom if it is slow.
export function every(periodMs, work) {
  let dueMs = 0;
  let busy = false;
  return async (now = false) => {
    if (now) dueMs = 0;
    if (busy || performance.now() < dueMs) return;
    const beganMs = performance.now();
    [busy, dueMs] = [true, beganMs + periodMs];
    try {
      await work();
    } finally {
      busy = false;
      if (dueMs) dueMs = Math.max(dueMs, beganMs + 4 * (performance.now() - beganMs));
    }
  };
}

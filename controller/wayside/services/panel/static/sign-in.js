// Signing in and out, and who is signed in.

import { byId, html } from "./elements.js";
import { ask, inWords, keepToken, notify, post } from "./link.js";
import { may } from "./roles.js";

const PASS = "display pass"; // kept for good, so that a wall display comes back after a power cut
const PRESENT_EVERY_MS = 30000;

let shown = null; // the site, as the header shows it
let toldMs = 0;

async function signIn(proof) {
  const reply = await post("sign-in", proof);
  keepToken(proof.token ?? reply.key);
  if (reply.pass) localStorage.setItem(PASS, reply.pass);
  else if (proof.display) notify("Only a viewer can stay signed in.");
}

// Whether a wall display got back in by itself. If the controller does not answer, this throws.
async function signInByPass() {
  const pass = localStorage.getItem(PASS);
  if (!pass) return false;
  try {
    await signIn({ pass });
    return true;
  } catch (error) {
    if (![400, 401].includes(error.status)) throw error;
    localStorage.removeItem(PASS);
    return false;
  }
}

async function signOut() {
  const told = post("sign-out", {});
  shown = null;
  keepToken("");
  localStorage.removeItem(PASS);
  await told.catch(() => {});
}

const labelled = (words, attributes) => html("label", {}, words, html("input", { required: true, ...attributes }));

function fields(byToken, name) {
  if (byToken) return labelled("Token", { name: "token", type: "password", autocomplete: "one-time-code" });
  return [
    labelled("Name", { name: "name", value: name, autocomplete: "username", autocapitalize: "none", spellcheck: "false" }),
    labelled("Password", { name: "password", type: "password", autocomplete: "current-password" }),
    html("label", { class: "tick" }, html("input", { name: "display", type: "checkbox" }), "Wall display: stay signed in (viewers only)"),
  ];
}

function fillDialog(dialog, ways, byToken, mayCancel, name) {
  const trouble = html("p", { class: "trouble", role: "alert" });
  const button = (words, click) => html("button", { type: "button", click }, words);
  const submit = async (event) => {
    event.preventDefault();
    const typed = Object.fromEntries(new FormData(event.target));
    trouble.textContent = "";
    try {
      await signIn(byToken ? { token: typed.token.trim() } : { ...typed, display: Boolean(typed.display) });
      dialog.close();
    } catch (error) {
      trouble.textContent = inWords(error);
      dialog.querySelector("[type=password]")?.select();
    }
  };
  const other = () => fillDialog(dialog, ways, !byToken, mayCancel, name);
  const verb = byToken ? "Unlock" : "Sign in";
  dialog.replaceChildren(html("form", { method: "post", submit },
    html("h2", { id: "unlock-title" }, byToken ? "Unlock the panel" : "Sign in"),
    fields(byToken, name),
    !isSecureContext && html("p", { class: "hint" }, "▲ This connection is not encrypted, so what you type can be overheard."),
    trouble,
    html("div", { class: "row" },
      html("button", { class: "primary" }, verb),
      mayCancel && button("Cancel", () => dialog.close()),
      ways.has_users && ways.has_token && button(byToken ? "Use a name" : "Use the token", other))));
  if (!dialog.open) dialog.showModal();
  dialog.querySelector(name && !byToken ? "[type=password]" : "input").focus();
}

// Returns when the dialog is closed.
async function askToSignIn(ways, mayCancel) {
  const dialog = byId("unlock");
  fillDialog(dialog, ways, !ways.has_users, mayCancel, shown?.user === "token" ? null : shown?.user);
  await new Promise((closed) => dialog.addEventListener("close", closed, { once: true }));
  if (!dialog.open) dialog.replaceChildren(); // with the password
}

// After the panel has refused to show anything.
export async function getBackIn(refusal) {
  if (await signInByPass()) return;
  const ways = await ask("sign-in");
  if (refusal.isOutdated()) return;
  for (const part of document.querySelectorAll("#person, nav, main")) part.replaceChildren();
  byId("why").hidden = true;
  await askToSignIn(ways, false);
}

export function showPerson(site, changed) {
  if (shown?.user && !site.user) notify("Your sign-in has ended.");
  shown = site;
  const button = (id, words, work, disabled) => {
    const click = () => work().then(changed, (error) => notify(inWords(error)));
    return html("button", { id, click, disabled }, words);
  };
  const enter = () => askToSignIn(site, true);
  const isUser = site.user && site.user !== "token";
  const way = site.has_users ? "Sign in" : site.has_token ? "Unlock" : "Read-only";
  const hadFocus = byId("person").contains(document.activeElement);
  byId("person").replaceChildren(...[
    isUser && html("span", {}, html("b", {}, site.user), html("small", {}, site.idle ? "idle: viewing only" : site.role)),
    site.idle && button("again", "Sign in", enter),
    site.user ? button("lock", isUser ? "Sign out" : "Lock", signOut) : button("lock", way, enter, way === "Read-only"),
  ].filter(Boolean));
  if (hadFocus) byId("lock").focus();
}

// The page asks for frames all the time, so only a hand on it shows that somebody is there.
function tellPresent(event) {
  if (!(event.isTrusted && shown?.has_users && may(shown, "operator"))) return;
  if (performance.now() - toldMs < Math.min(PRESENT_EVERY_MS, shown.idle_s * 100)) return;
  toldMs = performance.now();
  post("present", {}).catch(() => {});
}

for (const type of ["pointerdown", "keydown", "wheel"]) addEventListener(type, tellPresent, { capture: true, passive: true });

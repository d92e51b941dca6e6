// Why a signal is as it is, or was as it was: the contacts that hold it so, followed back to the inputs and timers.

import { dateAndTime, zoneName } from "./clock.js";
import { badge, byId, empty, following, html, setText } from "./elements.js";
import { isByKeyboard } from "./focus.js";
import { ask, every, inWords } from "./link.js";
import { recall, remember } from "./place.js";

const RELAY = { up: "good", down: "off" };
const FAILED = "This is the last scan before the outputs went safe, as far as it got. Rungs that it did not reach have their older values.";
const HALTED = "The logic was not running, and every output was safe. This is how its last scan left it.";

// `open` takes { signal } or { slot }, and `at_us` to ask the record.
export function whyPane(site, go) {
  const pane = byId("why");
  const [title, when, tree, actions] = [html("h2", { tabindex: -1 }, "Why?"), html("small"), html("div"), html("div", { class: "row" })];
  let [question, answered, opener] = [null, null, null];

  function since({ signal, since_us, at_least }, key) {
    if (!since_us) return null;
    const time = html("time", {}, `${at_least ? "at least " : ""}since ${dateAndTime(since_us, 2)}`);
    const click = () => open({ signal, at_us: since_us });
    return site.recorded ? html("button", { class: "since", "data-key": `${key} since`, title: "Ask why then", click }, time) : time;
  }

  function reason(found, above = "") {
    const { signal, value, before_gap_us, about, notes, doubt, causes } = found;
    const key = `${above}/${signal}`;
    const before = before_gap_us && `the same before the gap, back to ${dateAndTime(before_gap_us, 2)}`;
    return html("li", {},
      html("div", { class: "row" },
        html("button", { class: "signal", "data-key": key, click: () => open({ signal, at_us: question.at_us }) }, signal),
        doubt ? badge("unknown", doubt.word) : RELAY[value] ? badge(RELAY[value], value) : html("b", { class: "figure" }, value),
        since(found, key)),
      [doubt?.note, about, ...notes, before].filter(Boolean).map((words) => html("small", {}, words)),
      causes.length > 0 && html("ul", {}, causes.map((cause) => reason(cause, key))));
  }

  const fill = following(tree, ([found]) => (typeof found === "string" ? empty(found) : html("ul", {}, reason(found))));
  const offer = following(actions, ([signal, at_us]) => [
    ...[["ladder", "Find in the ladder"], site.recorded && ["chart", "Chart", at_us], site.allows_forces && !at_us && ["forces", "Force"]]
      .filter((each) => signal && each)
      .map(([view, words, ...more]) => html("button", { class: "small", "data-key": view, click: () => go(view, signal, ...more) }, words)),
    signal && at_us && html("button", { class: "small", click: () => open({ signal }) }, "Why now?"),
  ]);

  function showAnswer(found, { at_us }) {
    const focused = pane.contains(document.activeElement) ? document.activeElement : null;
    fill([found, zoneName()]);
    offer([found.signal ?? question.signal, at_us]);
    tree.classList.toggle("logic", !at_us && !found.failed); // which is grey while the logic is not running
    const verb = found.doubt ? "does the logic want" : at_us || found.failed ? "was" : "is";
    setText(title, found.signal ? `Why ${verb} ${found.signal} ${found.value}?` : "Why?");
    setText(when, at_us ? `At ${dateAndTime(at_us, 3)} ${zoneName()}. ${found.running === false ? HALTED : ""}` : found.failed ? FAILED : `Times are in ${zoneName()}.`);
    if (focused && !focused.isConnected) {
      ([...pane.querySelectorAll("[data-key]")].find((each) => each.dataset.key === focused.dataset.key) ?? title).focus();
    }
  }

  const refresh = every(500, async () => {
    const asked = question;
    const isSettled = asked.at_us && answered?.asked === asked && answered.found.signal;
    const found = isSettled ? answered.found : await ask("why", asked).catch(inWords);
    if (asked !== question) return;
    answered = { asked, found };
    showAnswer(found, asked);
  });

  function open(asked, byUser = true) {
    const hadFocus = pane.contains(document.activeElement);
    if (!hadFocus) opener = document.activeElement;
    question = asked && Object.fromEntries(Object.entries(asked).filter(([, value]) => value != null));
    pane.hidden = !asked;
    if (asked) refresh(true);
    else if (hadFocus) (opener?.isConnected ? opener : document.querySelector("main")).focus();
    // The pane comes after a list that may have no end, so Tab would never get there.
    if (asked && byUser && !hadFocus && isByKeyboard()) title.focus();
  }

  function show() {
    const signal = question && (question.signal ?? (answered?.asked === question ? answered.found.signal : null));
    const place = { why: signal ?? null, why_at: question?.at_us ? String(question.at_us / 1e6) : null };
    if (Object.entries(place).some(([name, text]) => recall(name) !== text)) remember(place);
    if (question) refresh();
  }

  const close = html("button", { class: "small", "aria-label": "Close", click: () => open(null) }, "✕");
  pane.onkeydown = ({ key }) => key === "Escape" && open(null);
  pane.replaceChildren(html("div", { class: "row spread" }, title, close), when, actions, tree);
  open(recall("why") && { signal: recall("why"), at_us: Math.round(recall("why_at") * 1e6) || null }, false);
  return { open, show };
}

// The ladder's alarms and the controller's own: those that stand, those that are shelved, and their history.

import { alarmHistory } from "./alarm_history.js";
import { priorityBadge, rankOf } from "./alarm_priority.js";
import { badge, choice, empty, field, following, html, setText } from "./elements.js";
import { guarded } from "./header.js";
import { order } from "./link.js";
import { recall, remember } from "./place.js";
import { lapse } from "./words.js";

const FIRST_OUT = { first: "Came first", tied: "Tied for first" };
const SHELVE_S = [900, 3600, 4 * 3600, 8 * 3600, 86400, 7 * 86400];

const span = (seconds) => lapse(seconds).replace(/ 0 \w+$/, "");

function shelveDialog() {
  const [title, time] = [html("h2"), html("span")];
  const reason = html("input", { required: true, maxlength: 200, pattern: ".*\\S.*" });
  let name;
  const submit = () => order("shelve", name, `${time.firstChild.value}s`, reason.value);
  const dialog = html("dialog", { class: "shelve", close: () => dialog.remove() }, html("form", { method: "dialog", submit },
    title,
    html("p", { class: "hint" }, "It comes back by itself. The logic still sees it."),
    field("Reason", reason),
    field("For", time),
    html("div", { class: "row" },
      html("button", { class: "primary" }, "Shelve"),
      html("button", { type: "button", click: () => dialog.close() }, "Cancel"))));
  return ({ name: chosen, shelve_limit_s: limit }) => {
    const times = [...SHELVE_S.filter((each) => each < limit), limit];
    [name, reason.value, title.textContent] = [chosen, "", `Shelve ${chosen}`];
    time.replaceChildren(choice(times.map((each) => [each, span(each)]), Math.min(3600, limit)));
    document.body.append(dialog);
    dialog.showModal();
  };
}

// Its buttons act on the occurrence that it shows.
function alarmRow(site, shelve) {
  let alarm;
  const button = (click) => html("button", { class: "small", click });
  const acknowledge = button(() => order("acknowledge-one", alarm.name, String(alarm.occurrence)));
  const shelving = button(() => (alarm.shelved ? order("unshelve", alarm.name) : shelve(alarm)));
  const [marks, words, when] = ["marks", "words", "when"].map((each) => html("div", { class: each }));
  const fillMarks = following(marks, ([priority, active, acknowledged, first]) => [
    priorityBadge(priority),
    active ? badge("bad", "active") : badge("off", "cleared"),
    !acknowledged && badge("warn", "unacknowledged"),
    first && html("span", { class: "badge first" }, FIRST_OUT[first]),
  ]);
  const fillWords = following(words, ([name, message, help, note]) => [
    html("b", {}, name), html("small", {}, message), help && html("p", {}, help), note && html("small", {}, note),
  ]);
  const label = (element, text, hidden) => {
    setText(element, text);
    Object.assign(element, { hidden, ariaLabel: `${text} ${alarm.name}` });
  };
  const show = (shown) => {
    alarm = shown;
    const { name, active, acknowledged, shelved } = alarm;
    const isHeld = alarm.latches && active && acknowledged;
    const note = shelved
      ? `Shelved by ${shelved.by}: ${shelved.reason}`
      : isHeld && "Latched. Acknowledge it again when its cause has gone. It may wait for other latched alarms.";
    fillMarks([alarm.priority, active, acknowledged, alarm.first_out]);
    fillWords([name, alarm.message, alarm.help, note]);
    setText(when, shelved ? `back in ${lapse(shelved.left_s)}` : `${lapse(alarm.age_s)} ago`);
    label(acknowledge, "Acknowledge", acknowledged && !isHeld);
    label(shelving, shelved ? "Unshelve" : "Shelve", !alarm.shelve_limit_s);
  };
  const element = html("li", { tabindex: -1 }, marks, words, when, guarded(site, acknowledge, shelving));
  return { element, show, rank: () => rankOf(alarm.priority) };
}

// A row never moves once it is there. A new one goes first among those of its priority.
function alarmList(makeRow) {
  const [element, rows] = [html("ul", { class: "alarms" }), new Map()];
  const show = (alarms) => {
    const names = new Set(alarms.map((each) => each.name));
    for (const name of [...rows.keys()].filter((each) => !names.has(each))) {
      rows.get(name).element.remove();
      rows.delete(name);
    }
    for (const alarm of alarms.toSorted((a, b) => a.occurrence - b.occurrence)) {
      const row = rows.get(alarm.name) ?? makeRow();
      row.show(alarm);
      if (rows.has(alarm.name)) continue;
      const next = [...element.children].find((each) => rows.get(each.dataset.name).rank() <= row.rank());
      row.element.dataset.name = alarm.name;
      element.insertBefore(row.element, next ?? null);
      rows.set(alarm.name, row);
    }
  };
  return { element, show };
}

function presentAlarms(site) {
  const shelve = shelveDialog();
  const [standing, shelved] = [0, 1].map(() => alarmList(() => alarmRow(site, shelve)));
  const [nothing, more] = [empty("No alarms."), empty("")];
  const card = html("section", { class: "card", tabindex: -1, "aria-label": "Alarms" }, standing.element, nothing, more);
  const shelf = html("section", { class: "card shelf" }, html("h2", { class: "padded" }, "Shelved"), shelved.element);
  const element = html("div", {}, card, shelf);
  let newest = 0;
  const all = html("button", { class: "primary", click: () => order("acknowledge-seen", String(newest)) }, "Acknowledge all");
  const show = ({ alarms, status }) => {
    const focused = document.activeElement;
    const [row, wasHere] = [focused.closest(".alarms li"), element.contains(focused)];
    const listed = alarms.filter((each) => !each.shelved);
    standing.show(listed);
    shelved.show(alarms.filter((each) => each.shelved));
    newest = Math.max(0, ...alarms.map((each) => each.occurrence));
    const leftOut = status.alarm_summary.listed - listed.length;
    [nothing.hidden, more.hidden, shelf.hidden] = [listed.length > 0, leftOut <= 0, listed.length === alarms.length];
    setText(more, `${leftOut} more are not shown. The command 'wayside alarms' lists them all.`);
    if (wasHere && (focused.hidden || !focused.isConnected)) (row?.isConnected ? row : card).focus({ preventScroll: true });
  };
  return { element, tools: guarded(site, all), show };
}

export function alarmsView(site) {
  const [present, past] = [presentAlarms(site), alarmHistory()];
  const part = (name, words) => html("button", { "data-part": name, click: () => remember({ show: name }) }, words);
  const parts = [part("", "Now"), part("history", "History")];
  const tools = html("div", { class: "tools" }, html("div", { class: "row parts" }, parts), present.tools);
  return {
    title: "Alarms",
    element: html("div", {}, tools, present.element, past.element),
    wants: () => ({ lists: ["alarms"] }),
    show(frame) {
      const isPast = recall("show") === "history";
      for (const each of parts) each.ariaPressed = (each.dataset.part === "history") === isPast;
      [present.element.hidden, present.tools.hidden, past.element.hidden] = [isPast, isPast, !isPast];
      if (frame.alarms) present.show(frame);
      if (isPast) past.show();
    },
  };
}

// What became of alarms, from the record.

import { PRIORITIES, priorityBadge } from "./alarm_priority.js";
import { dateAndTime, parseTime, zoneName } from "./clock.js";
import { choice, empty, field, following, html, searchBox, setText } from "./elements.js";
import { ask, every, inWords, notify } from "./link.js";
import { recall, remember } from "./place.js";
import { counted } from "./words.js";

const SPANS = [["3600", "hour"], ["86400", "day"], ["604800", "week"], ["2678400", "month"], ["31622400", "year"]];
const REFRESH_MS = 5000;

const eventRow = ({ time_us, name, priority, event, by, text }) =>
  html("li", {},
    html("time", {}, dateAndTime(time_us, 3)),
    html("div", { class: "marks" }, priorityBadge(priority)),
    html("div", { class: "words" }, html("b", {}, name), ` ${event}`, by && ` by ${by}`, text && html("small", {}, text)));

const frequentRow = ({ name, raised }) =>
  html("li", { class: "row spread" }, html("b", {}, name), html("span", {}, counted(raised, "time")));

export function alarmHistory() {
  const keep = (name, text) => () => remember({ [name]: text() });
  const name = searchBox("Alarm's name", keep("name", () => name.value.trim()));
  const priority = choice(PRIORITIES.map((each) => [each, each]), "low", { change: keep("priority", () => priority.value) });
  const span = choice(SPANS, "86400", { change: keep("span", () => span.value) });
  const keepUntil = () => {
    const us = parseTime(until.value, endUs);
    if (us || !until.value.trim()) remember({ to: us && String(us) });
    else notify("That is no time. Write it as 2031-05-04 03:10, Tuesday 03:10 or 03:10.");
  };
  const until = html("input", { size: 22, placeholder: "now, or Tuesday 03:10", change: keepUntil });
  let endUs = Date.now() * 1000; // the record's, once that is known
  let olderUs;
  let goesOn = false;
  const older = html("button", { hidden: true, click: keep("to", () => String(olderUs)) }, "Older");
  const latest = html("button", { click: keep("to", () => null) }, "Latest");
  const summary = html("p", { class: "hint", role: "status" });
  const [events, frequent] = [html("ul", { class: "alarms events" }), html("ul", { class: "frequent" })];
  const fillEvents = following(events, ([all]) => (all.length ? all.map(eventRow) : html("li", {}, empty("Nothing was found."))));
  const fillFrequent = following(frequent, (all) => all.map(frequentRow));
  const mostOften = html("section", { class: "card padded", hidden: true }, html("h2", {}, "Most often raised"), frequent);

  const wanted = () => ({
    name: recall("name") ?? "", priority: recall("priority") ?? "low", span_s: recall("span") ?? "86400", to_us: recall("to") ?? "",
  });
  function showFound(found) {
    [endUs, goesOn] = [found.end_us, found.goes_on];
    const isCut = found.total > found.events.length;
    // The last scan's events may be cut short, so the older page has them again.
    olderUs = Math.min(found.to_us - 1, isCut ? found.events.at(-1).time_us : found.from_us);
    [older.hidden, mostOften.hidden] = [!(isCut || found.has_older), !found.most_frequent.length];
    setText(summary, [
      `${counted(found.total, "event")} from ${dateAndTime(found.from_us)} to ${dateAndTime(found.to_us)}, ${zoneName()}.`,
      isCut ? `The newest ${found.events.length} are shown.` : "",
      found.goes_on ? "Searching further back…" : "",
      found.complete || found.goes_on ? "" : "There are too many to search further. Older goes on from there.",
      ...found.damage,
    ].join(" "));
    fillEvents([found.events, zoneName()]);
    fillFrequent(found.most_frequent);
  }
  const refresh = every(REFRESH_MS, async () => {
    try {
      goesOn = false;
      showFound(await ask("alarm-history", wanted(), 30000));
    } catch (error) {
      [older.hidden, mostOften.hidden] = [true, true];
      setText(summary, inWords(error));
      fillEvents([[]]);
    }
  });

  let asked;
  let shownMs = 0;
  return {
    element: html("div", { class: "alarm-history" },
      html("div", { class: "row" },
        name, field("At least", priority), field("One", span), field("Up to", until), latest, older),
      summary,
      html("div", { class: "found" }, html("section", { class: "card" }, events), mostOften)),
    show() {
      const query = wanted();
      const key = JSON.stringify(query);
      const isNew = key !== asked || performance.now() - shownMs > 1000;
      [asked, shownMs] = [key, performance.now()];
      const to = /^\d{1,16}$/.test(query.to_us) ? dateAndTime(Number(query.to_us)) : "";
      for (const [input, value] of [[name, query.name], [priority, query.priority], [span, query.span_s], [until, to]]) {
        if (isNew && input !== document.activeElement) input.value = value;
      }
      refresh(isNew || goesOn);
    },
  };
}

// A chart from the record: which signals and times it shows, and its tools.

import { followGestures } from "./chart_gestures.js";
import { chartPaper } from "./chart_paper.js";
import { dateAndTime, parseTime, setZone, zoneName } from "./clock.js";
import { choice, empty, following, form, html, setText } from "./elements.js";
import { ask, every, inWords, notify } from "./link.js";
import { recall, remember, viewName } from "./place.js";
import { piecesOf, swatch } from "./traces.js";
import { lapse } from "./words.js";

const MOST_SIGNALS = 16;
const [LEAST_SPAN_US, MOST_SPAN_US] = [1e5, 3660 * 864e8];
const SPANS = [[10, "10 s"], [60, "1 min"], [300, "5 min"], [1800, "30 min"], [14400, "4 h"], [86400, "24 h"],
  [604800, "7 days"], [2678400, "31 days"], [31622400, "1 year"]];
const PLACE = ["signals", "span", "to", "cursor", "zone"];
const LEGEND = [["not-valid", "not valid"], ["forced", "forced"], ["gap", "not known"], ["band", "many changes"]];
const KEYS = "Drag to move. Pinch, or use Ctrl and the wheel, to zoom. Click to set the cursor, then a name to ask why. " +
  "Keys: ← → move the cursor, with Shift to a change; + and - zoom; Page Up, Page Down, Home and End move.";

async function firstSignals() {
  const pages = await Promise.all(["inputs", "outputs"].map((group) => ask("signals", { group })));
  return pages.flatMap(({ items }) => items.filter((each) => each.type !== "array").slice(0, 6).map((each) => each.name));
}

async function askChart(query) {
  const chart = await ask("chart", query);
  return { ...chart, traces: chart.traces.map((each) => ({ ...each, pieces: piecesOf(each.points, chart.to_us) })) };
}

const isFinal = ({ finished, to_us, end_us }) => finished && to_us < end_us;

const remarksOn = ({ finished, damage, clock_steps }) => [
  !finished && "Part of this time is not summarised yet, so it is missing or coarse. The chart fills in as it is read.",
  ...clock_steps.map(([at_us, by_us]) =>
    `The clock was set ${by_us < 0 ? "back" : "forward"} by ${Math.abs(by_us) < 6e7 ? `${Math.abs(by_us) / 1e6} s` : lapse(Math.abs(by_us) / 1e6)}, ` +
    `to ${dateAndTime(at_us)}.${by_us < 0 ? " Of the time that came twice, the later is shown." : ""}`),
  ...damage,
].filter(Boolean);

export function chartView(site, why) {
  if (!site.recorded) {
    const element = html("section", { class: "card" }, empty("There is no record: the controller runs without --state."));
    return { title: "Chart", element, show() {}, take() {} };
  }
  // With no `to_us` it follows the present, and with no `cursor_us` it reads at the right edge.
  let [names, span_us, to_us, cursor_us, hovered] = [null, 60e6, null, null, null];
  let [chart, atCursor, settled, known, rememberTimer] = [null, null, null, null, null];
  const right = () => to_us ?? chart.end_us;
  const timeAt = (share) => Math.round(right() - (1 - share) * span_us);
  const shareAt = (us) => 1 - (right() - us) / span_us;
  const pointed = () => cursor_us ?? to_us;

  const paper = chartPaper(
    (signal) => why.open({ signal, ...(pointed() && { at_us: pointed() }) }),
    (name) => ((names = names.filter((each) => each.toLowerCase() !== name.toLowerCase())), changed()));
  const [moment, remarks] = [html("b", { class: "moment" }), html("div", { class: "remarks", role: "status" })];
  const showRemarks = following(remarks, (lines) => lines.map((words) => html("p", {}, words)));

  function read() {
    if (!chart) return;
    const at_us = hovered === null ? cursor_us ?? right() : timeAt(hovered);
    paper.read((atCursor?.to_us === at_us ? atCursor : chart).traces, at_us, shareAt(at_us));
    setText(moment, `${dateAndTime(at_us, 3)} ${zoneName()}${pointed() ?? hovered ? "" : " (now)"}`);
  }

  function draw() {
    if (chart) paper.draw(chart.traces, right() - span_us, right());
    read();
  }

  const refresh = every(1000, async () => {
    try {
      await begin();
      const query = { signals: names, span_us, columns: paper.element.clientWidth, ...(to_us && { to_us }) };
      if (JSON.stringify(query) !== settled) {
        chart = await askChart(query);
        settled = to_us && isFinal(chart) ? JSON.stringify(query) : null;
        showRemarks(chart.traces.length ? remarksOn(chart) : ["Add a signal."]);
        draw();
      }
      // Where the chart is thinned it has only a range, so the cursor's own values are asked for.
      if (cursor_us && (atCursor?.to_us !== cursor_us || atCursor.names !== query.signals || !isFinal(atCursor))) {
        atCursor = { names: query.signals, ...(await askChart({ signals: names, to_us: cursor_us, span_us: LEAST_SPAN_US })) };
        read();
      }
    } catch (error) {
      [chart, settled] = [null, null];
      paper.draw((names ?? []).map((name) => ({ name, type: "bool", pieces: [] })), 0, 0);
      showRemarks([inWords(error)]);
    }
  });

  async function begin() {
    const first = names ?? (await firstSignals());
    names ??= first; // a signal may have been added meanwhile
  }

  const address = () => JSON.stringify(PLACE.map(recall));

  function keepPlace() {
    if (viewName() !== "chart") return;
    const written = (us) => us && String(us / 1e6);
    const zone = zoneName() === zones[0] ? null : zoneName();
    remember({ signals: names && (names.join(",") || ","), span: written(span_us), to: written(to_us), cursor: written(cursor_us), zone });
    known = address();
  }

  function takePlace() {
    const time = (name) => (recall(name) > 0 && recall(name) < 9e9 ? Math.round(recall(name) * 1e6) : null);
    names = recall("signals")?.split(",").filter(Boolean).slice(0, MOST_SIGNALS) ?? names;
    [span_us, to_us, cursor_us, known] = [withinLimits(time("span") ?? 60e6), time("to"), time("cursor"), address()];
    setZone(recall("zone") ?? zoneName());
    showChoices();
    refresh(true);
  }

  function changed() {
    clearTimeout(rememberTimer);
    rememberTimer = setTimeout(keepPlace, 150);
    showChoices();
    requestAnimationFrame(draw);
    refresh(true);
  }

  const withinLimits = (us) => Math.round(Math.min(MOST_SPAN_US, Math.max(LEAST_SPAN_US, us)));

  // At the record's end it follows the present again, unless a cursor holds it there.
  function moveTo(us) {
    to_us = us < chart.end_us ? Math.max(1, Math.round(us)) : cursor_us && Math.max(cursor_us, chart.end_us);
    changed();
  }

  function goTo(at_us) {
    const isInView = chart && shareAt(at_us) >= 0 && shareAt(at_us) <= 1;
    cursor_us = at_us;
    if (chart) moveTo(isInView ? right() : at_us + span_us / 2);
    else (to_us = Math.round(at_us + span_us / 2)), changed();
  }

  const whenShown = (act) => (...given) => chart && act(...given);
  const moves = {
    pan: whenShown((share) => moveTo(right() + share * span_us)),
    zoom: whenShown((factor, about = cursor_us ? Math.min(1, Math.max(0, shareAt(cursor_us))) : to_us ? 0.5 : 1) => {
      const fixed_us = timeAt(about);
      span_us = withinLimits(span_us * factor);
      moveTo(fixed_us + (1 - about) * span_us);
    }),
    hover: (share) => ((hovered = share), read()),
    pin: whenShown((share) => ((hovered = null), goTo(timeAt(share)))),
    nudge: whenShown((way) => goTo(Math.min(chart.end_us, Math.round((cursor_us ?? right()) + (way * span_us) / 100)))),
    step: whenShown(async (way) => {
      try {
        const { time_us } = await ask("next_change", { signals: names, at_us: cursor_us ?? right(), backwards: Number(way < 0) });
        if (time_us) goTo(time_us);
        else notify(`The record has no ${way < 0 ? "earlier" : "later"} change of these signals.`);
      } catch (error) {
        notify(inWords(error));
      }
    }),
    first: whenShown(() => goTo(chart.begin_us)),
    now: () => (([to_us, cursor_us] = [null, null]), changed()),
  };
  followGestures(paper.element, moves);
  new ResizeObserver(() => paper.element.isConnected && requestAnimationFrame(draw)).observe(paper.element);

  async function take(name, at_us) {
    try {
      if (address() !== known) takePlace();
      const [added] = (await ask("chart", { signals: name, span_s: 1 })).traces;
      await begin();
      if (added) names = [...new Set([...names, added.name])].slice(-MOST_SIGNALS);
      adding.value = "";
      if (at_us) goTo(at_us);
      else changed();
    } catch (error) {
      notify(inWords(error));
    }
  }

  function goToTyped() {
    const at_us = parseTime(typed.value, chart?.end_us ?? Date.now() * 1000);
    if (at_us) goTo(at_us);
    else notify(`That is no time in ${zoneName()}. Write it as 2031-05-04 03:10, Tuesday 03:10 or 03:10.`);
  }

  const zones = [...new Set([zoneName(), "UTC", Intl.DateTimeFormat().resolvedOptions().timeZone])];
  const zone = choice([], null, { "aria-label": "Time zone", change: () => (setZone(zone.value), (settled = null), changed()) });
  const span = choice([], null, { "aria-label": "Span", change: () => (chart ? moves.zoom((span.value * 1e6) / span_us) : ((span_us = span.value * 1e6), changed())) });
  const options = (select) => following(select, (all) => all.map(([value, words]) => html("option", { value }, words)));
  const [listSpans, listZones] = [options(span), options(zone)];

  function showChoices() {
    const seconds = span_us / 1e6;
    const other = SPANS.some(([each]) => each === seconds) ? [] : [[seconds, seconds < 60 ? `${Number(seconds.toPrecision(2))} s` : lapse(seconds)]];
    listSpans([...SPANS, ...other].sort(([a], [b]) => a - b));
    listZones([...new Set([...zones, zoneName()])].map((name) => [name, name]));
    [span.value, zone.value] = [seconds, zoneName()];
  }

  const suggestions = html("datalist", { id: "chart-signals" });
  async function suggest() {
    const { items } = await ask("signals", { find: adding.value }).catch(() => ({ items: [] }));
    suggestions.replaceChildren(...items.filter(({ type }) => type !== "array").map(({ name }) => html("option", { value: name })));
  }

  const adding = html("input", { placeholder: "A signal's name", "aria-label": "A signal's name", list: suggestions.id, required: true, input: suggest });
  const typed = html("input", { placeholder: "Tuesday 03:10", "aria-label": "A date and time", required: true });
  const button = (words, click, label = null) => html("button", { click, "aria-label": label, title: label }, words);
  const element = html("div", { class: "chart" },
    html("div", { class: "tools" },
      form(() => take(adding.value.trim()), adding, suggestions, html("button", {}, "Add")),
      form(goToTyped, typed, html("button", {}, "Go to")),
      html("div", { class: "row" }, span, button("−", () => moves.zoom(2), "Zoom out"), button("+", () => moves.zoom(0.5), "Zoom in"),
        button("◂", () => moves.pan(-0.5), "Earlier"), button("▸", () => moves.pan(0.5), "Later")),
      html("div", { class: "row" }, button("Now", moves.now), zone)),
    html("section", { class: "card padded" },
      html("div", { class: "row spread" }, moment,
        html("div", { class: "row" }, [[-1, "◂ Change", "Previous change"], [1, "Change ▸", "Next change"]].map(([way, words, label]) =>
          html("button", { class: "small", "aria-label": label, click: () => moves.step(way) }, words)))),
      paper.element, remarks,
      html("div", { class: "row legend" }, LEGEND.map(([kind, words]) => html("span", {}, swatch(kind), words))),
      html("small", { id: "chart-keys" }, KEYS)));

  function show() {
    if (viewName() === "chart" && address() !== known) takePlace();
    refresh();
  }

  return { title: "Chart", element, show, take };
}

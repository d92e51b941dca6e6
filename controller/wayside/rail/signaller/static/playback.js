// Plays the record back on the diagram, in place of the live railway.

import { dateAndTime, parseTime, zoneName } from "../../clock.js";
import { choice, field, html, setText } from "../../elements.js";
import { recall, remember } from "../../place.js";

const SPEEDS = [0.25, 1, 4, 16, 60].map((each) => [String(each), `${each}×`]);
const PLAY_EVERY_MS = 150;
const KEEP_OPEN_MS = 10000; // or the record's reader would end, and have to compile the logic again

export function playback(panel, { show, switched }) {
  let [isOn, isPlaying, isBusy, isNew] = [false, false, false, true];
  let [atUs, endUs, shownMs, answeredMs, wanted, shown] = [0, 0, 0, 0, null, null];

  const go = (toUs, step = "") => {
    wanted = { at_us: Math.max(1, Math.round(toUs)), step };
    fetchWanted();
  };
  const stepTo = (step) => () => {
    play(false);
    go(atUs, step);
  };
  const goTo = (toUs) => {
    play(false);
    if (toUs !== null) go(toUs);
    else setText(trouble, `That is no time in ${zoneName()}. Write it as 2031-05-04 03:10, Tuesday 03:10 or 03:10.`);
  };

  const title = html("b", { role: "status" }, "Playback. This is not live.");
  const [clock, trouble] = [html("time"), html("span", { class: "gap", role: "status" })];
  const playButton = html("button", { class: "primary", click: () => play(!isPlaying) }, "Play");
  const speed = choice(SPEEDS, "1");
  const slider = html("input", { type: "range", step: 1000, "aria-label": "Time in the record", input: () => goTo(slider.value * 1000) });
  const time = html("input", { required: true, size: 17, maxlength: 60, placeholder: "Tuesday 03:10" });
  const submit = (event) => {
    event.preventDefault();
    goTo(parseTime(time.value, endUs));
  };
  const leave = html("button", { click: () => turn(false) }, "Back to live");
  const bar = html("div", { class: "player", hidden: true },
    html("div", { class: "row" }, title, clock, trouble, leave),
    html("div", { class: "row" },
      html("button", { click: stepTo("last") }, "Last change"), playButton, html("button", { click: stepTo("next") }, "Next change"),
      field("Speed", speed), html("form", { class: "row", submit }, field("Time", time), html("button", {}, "Go")), slider));
  const enter = html("button", { class: "small", hidden: !panel.recorded, click: () => turn(true) }, "Play back the record");
  const liveBar = html("div", { class: "row live" }, enter);

  function play(on) {
    [isPlaying, shownMs] = [on, performance.now()];
    setText(playButton, on ? "Pause" : "Play");
    if (!on && isOn && atUs) remember({ past: String(atUs) });
  }

  function turn(on, fromUs = 0) {
    [isOn, atUs, wanted, bar.hidden, liveBar.hidden] = [on, fromUs, on ? { at_us: fromUs, step: "" } : null, !on, on];
    shown = null;
    play(false);
    switched(on);
    if (!fromUs) (on ? playButton : enter).focus();
    if (!on) return remember({ past: null });
    setText(trouble, "The record is being read.");
    fetchWanted();
  }

  // The chart may change the zone.
  const showTime = () => setText(clock, atUs ? `${dateAndTime(atUs, 3)} ${zoneName()}` : "");

  function showAnswer(asked, { at_us, begin_us, end_us, now_us, marks, no_change }) {
    [atUs, endUs] = [at_us, end_us];
    show((shown = marks && { ...marks, now_us }));
    Object.assign(slider, { min: Math.floor(begin_us / 1000), max: Math.ceil(end_us / 1000) });
    if (!wanted) slider.value = atUs / 1000;
    showTime();
    if (asked.isRepeat) return;
    const hasEnded = asked.at_us >= end_us;
    const gap = marks ? "" : "The record has nothing at this time. ";
    const edge = hasEnded ? "The record ends here." : at_us === begin_us ? "The record begins here." : "";
    setText(trouble, gap + (no_change ? "There is no further change." : edge));
    if (hasEnded || !isPlaying) play(false);
  }

  // One question at a time. Of those that come meanwhile, only the last counts.
  async function fetchWanted() {
    if (isBusy || !wanted) return;
    const asked = wanted;
    [isBusy, wanted] = [true, null];
    try {
      const answer = await panel.ask("past", { at_us: asked.at_us, step: asked.step });
      if (isOn) showAnswer(asked, answer);
    } catch (error) {
      // The logic of a large site takes a while to compile.
      if (isOn && error.name === "TimeoutError") wanted ??= asked;
      else if (isOn) {
        play(false);
        show((shown = null));
        setText(trouble, panel.inWords(error));
      }
    }
    [isBusy, answeredMs] = [false, performance.now()];
    fetchWanted();
  }

  function tick() {
    if (isNew && panel.recorded && /^[0-9]{1,17}$/.test(recall("past") ?? "")) turn(true, Number(recall("past")));
    isNew = false;
    if (!isOn) return;
    show(shown); // the diagram blanks itself while the page is stale or hidden
    showTime();
    if (!isBusy && atUs && performance.now() - answeredMs > KEEP_OPEN_MS) {
      wanted ??= { at_us: atUs, step: "", isRepeat: true };
      fetchWanted();
    }
    const sinceMs = performance.now() - shownMs;
    if (!isPlaying || isBusy || sinceMs < PLAY_EVERY_MS) return;
    shownMs += sinceMs;
    go(atUs + Math.min(sinceMs, 2000) * 1000 * speed.value);
  }

  return { element: html("div", {}, liveBar, bar), isOn: () => isOn, tick };
}

// In a demo, above every view: the plant's diagram and clock, the story, and the controls for time and for sending trains.
// A trainee has only the clock, and word of the trains that are due.

import { byId, choice, form, html, setText } from "./elements.js";
import { inWords, notify, orderPlant, post } from "./link.js";
import { viewName } from "./place.js";
import { guardedFor } from "./roles.js";
import { trackDiagram } from "./track.js";

const PACES = [1, 2, 5, 10, 20, 50];
export const SIGNALLERS_VIEW = "signaller";

export const plantTime = (seconds) => new Date(seconds * 1000).toISOString().slice(11, 19);

function plantClock(tellsPace) {
  const [time, pace] = [html("b", { role: "timer", "aria-label": "The plant's clock" }), html("span")];
  return {
    element: html("span", { class: "plant-clock" }, time, tellsPace && pace),
    show({ time_s, paused, speed }) {
      setText(time, plantTime(time_s));
      setText(pace, paused ? "paused" : `${speed}×`);
    },
  };
}

function sender(plan) {
  const number = (name, max, value) => html("input", { type: "number", min: 1, max, value, required: true, "aria-label": name });
  const journey = choice(plan.journeys.map((name) => [name, name]), "", { "aria-label": "Journey" });
  const [speed, length] = [number("Speed", 400, plan.line_speed_km_h), number("Length", 5000, plan.length_m)];
  const send = () => orderPlant({ send: journey.value, speed_km_h: speed.valueAsNumber, length_m: length.valueAsNumber });
  return form(send, html("button", { class: "primary" }, "Send a train"), journey, html("label", {}, speed, "km/h"), html("label", {}, length, "m"));
}

async function reset() {
  if (confirm("Begin again with no trains and no faults? The record of this run is lost.")) await orderPlant({ reset: true });
}

const save = () => post("plant", { save: true }).then(({ said }) => notify(said), (error) => notify(inWords(error)));

function timeControls() {
  let paused = false;
  const pause = html("button", { class: "pause", click: () => orderPlant({ pause: !paused }) }, "Pause");
  const pace = choice([], "", { "aria-label": "Clock speed", change: () => orderPlant({ pace: Number(pace.value) }) });
  let shownSpeed;
  return {
    elements: [pause, pace, html("button", { click: reset }, "Reset"), html("button", { click: save }, "Save the run")],
    show(plant) {
      setText(pause, (paused = plant.paused) ? "Go on" : "Pause");
      if (plant.speed === shownSpeed) return;
      const paces = [...new Set([...PACES, (shownSpeed = plant.speed)])].sort((a, b) => a - b);
      pace.replaceChildren(...paces.map((value) => html("option", { value, selected: value === shownSpeed }, `${value}× real time`)));
    },
  };
}

// What the user most needs to know just now.
function captionOf(plant, advice) {
  const [waiting, held] = [plant.waiting.find(({ why }) => why), plant.trains.find(({ held_at, stopped }) => held_at && stopped)];
  const wrecked = plant.trains.find((train) => train.wrecked);
  if (plant.starting) return "The site is starting.";
  if (plant.paused) return "Paused. Trains and faults that you order now take effect when you go on.";
  if (waiting) return `${waiting.name} waits to come in: ${waiting.why}.`;
  if (plant.playing) return `A story is playing, until you give an order. ${plant.caption}`;
  if (wrecked) return `${wrecked.name} is wrecked. Remove it in the Instructor view, or reset.`;
  if (held) return `${held.name} waits at ${held.held_at}. ${advice}`;
  return "All this is simulated, and the controls are yours.";
}

function otherPanels({ controllers }) {
  const link = ({ name, port }) => {
    const href = `//${location.hostname}:${port}/#token=${sessionStorage.getItem("token") ?? ""}`;
    return html("a", { href, target: "_blank", rel: "noopener" }, `Open the panel of ${name}`);
  };
  return controllers.length > 1 && controllers.filter(({ port }) => String(port) !== location.port).map(link);
}

function strip(clock, wanted, children, show) {
  const [element, caption] = [byId("demo"), html("p", { class: "caption" })];
  element.hidden = false;
  element.replaceChildren(...children(caption));
  return {
    wants: () => ({ lists: [wanted] }),
    show({ plant }) {
      element.classList.toggle("waiting", !plant);
      if (plant) clock.show(plant);
      setText(caption, show(plant) ?? "The simulated plant does not answer.");
    },
  };
}

export function traineeStrip() {
  const clock = plantClock(true);
  const told = (words, trains) => trains.map(({ name, way, time_s }) => `${name} ${way} ${words ?? `at ${plantTime(time_s)}`}`);
  const trainsDue = ({ entered, waiting, coming }) =>
    [...told("has come in", entered), ...told("is offered", waiting), ...told(null, coming)].join(" · ") || "No train is due.";
  return strip(clock, "plant_clock", (caption) => [html("div", { class: "tools" }, clock.element, caption)], (plant) => plant && trainsDue(plant));
}

export function demoStrip(site, plan, pick, hasSignaller) {
  const [diagram, clock, time] = [trackDiagram(plan.picture, { pick, place: "plant" }), plantClock(false), timeControls()];
  const drawing = html("div", { class: "diagram" }, diagram.element);
  const forInstructor = (...controls) => guardedFor("engineer", site, ...controls);
  const where = plan.controllers.length > 1 ? ", on the panel of the controller that works it" : "";
  const advice = hasSignaller ? `Set its route in the Signaller view${where}.` : "Ask for its route by a SCADA point of the Instructor view.";
  const children = (caption) => [
    drawing,
    html("div", { class: "tools" }, plan.journeys.length > 0 && forInstructor(sender(plan)), clock.element, forInstructor(time.elements)),
    html("div", { class: "tools story" }, caption, otherPanels(plan)),
  ];
  return strip(clock, "plant", children, (plant) => {
    drawing.hidden = hasSignaller && viewName() === SIGNALLERS_VIEW; // that view has a diagram of its own
    diagram.show(plant?.marks);
    if (plant) time.show(plant);
    return plant && captionOf(plant, advice);
  });
}

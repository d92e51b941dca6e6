// In a demo, above every view: the track diagram, the story, and the controls for trains and for time.

import { byId, choice, field, following, form, html, setText } from "./elements.js";
import { guarded } from "./header.js";
import { orderPlant } from "./link.js";
import { trackDiagram } from "./track.js";

const PACES = [1, 2, 5, 10, 20];

function sending(plan) {
  const journey = choice(plan.journeys.map(({ name }, index) => [index, name]), 0, { "aria-label": "Journey" });
  const speed = html("input", { type: "number", min: 1, max: 400, value: plan.line_speed_km_h, required: true, "aria-label": "Speed" });
  const inUnits = () => `${speed.value}km/h`;
  const send = () => orderPlant({ train: "", ...plan.journeys[journey.value].step, speed: inUnits() });
  const element = form(send, html("button", { class: "primary" }, "Send a train"), journey, html("label", {}, speed, "km/h"));
  return { element, inUnits };
}

export function demoStrip(site, plan, why) {
  const pick = (thing) => {
    const signal = plan.equipment.find(({ name }) => name === thing?.id)?.wire;
    if (signal) why.open({ signal });
  };
  const diagram = trackDiagram(plan.picture, { pick });
  const sender = plan.journeys.length ? sending(plan) : null;
  const [caption, trains, pacing] = [html("p", { class: "caption" }), html("span", { class: "row" }), html("span")];
  const offerTrains = following(trains, (each) =>
    each.map(([name, stopped]) => {
      const click = () => orderPlant(stopped ? { drive: name, speed: sender.inUnits() } : { stop: name });
      return html("button", { click }, `${stopped ? "Start" : "Stop"} ${name}`);
    }));
  const offerPace = following(pacing, (speed) => {
    const paces = [...new Set([...PACES, speed])].sort((a, b) => a - b).map((pace) => [pace, `${pace}× real time`]);
    const change = ({ target }) => orderPlant({ pace: Number(target.value) });
    return field("Clock", choice(paces, speed, { change }));
  });
  const fault = html("a", { class: "button", href: "#plant" }, plan.equipment.length ? "Inject a fault" : "Set inputs");
  const strip = byId("demo");
  strip.hidden = false;
  strip.replaceChildren(
    html("div", { class: "diagram" }, diagram.element),
    html("div", { class: "tools" }, guarded(site, sender?.element, trains, fault, pacing), caption));
  return {
    wants: () => ({ lists: ["plant"] }),
    show({ plant }) {
      strip.classList.toggle("waiting", !plant);
      diagram.show(plant?.marks);
      if (!plant) return setText(caption, "The simulated plant does not answer.");
      offerTrains(plant.trains.map(({ name, stopped }) => [name, stopped]));
      offerPace(plant.speed);
      setText(caption, plant.playing ? plant.caption || "A story is about to play. Any order takes over from it." : "Simulated plant. The controls are yours.");
    },
  };
}

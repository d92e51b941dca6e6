// In a demo, the instructor's view: the trains, what has happened, and every part of the plant with its faults.

import { plantTime } from "./demo.js";
import { badge, following, form, html, row, setText } from "./elements.js";
import { card, faultControls, forInstructor, named, small, stateLine } from "./instructor-rows.js";
import { trainList } from "./instructor-trains.js";
import { orderPlant } from "./link.js";
import { spaced } from "./words.js";

const stateInWords = ({ facts, figures, drives, reading }) =>
  [...(reading ? [reading] : []), ...facts.map(spaced), ...Object.entries(figures).filter(([name]) => name !== "raised").map(([name, value]) => `${spaced(name)} ${value}`),
    ...Object.entries(drives).map((pair) => pair.join(": "))].join(", ");

function part(site, { name, kind, faults, levers = [] }) {
  const [state, controls] = [stateLine(), faultControls(name, faults)];
  const title = [html("b", {}, name), kind && kind !== name && html("small", {}, spaced(kind))];
  return {
    element: named(name, title, state.element, forInstructor(site, levers.map(({ words, step }) => small(words, step)), controls.element)),
    show(words, present) {
      state.show(words, present);
      controls.show(present);
    },
  };
}

// Something that is on or off, with the one button that changes that.
function switched(site, name, [on, off], [turnOff, turnOn]) {
  let isOn = true;
  const [state, button] = [stateLine(), small(turnOff[0], () => (isOn ? turnOff : turnOn)[1])];
  return {
    element: named(name, html("b", {}, name), state.element, forInstructor(site, button)),
    show(now) {
      state.show((isOn = now) ? on : "", now ? [] : [off]);
      setText(button, (now ? turnOff : turnOn)[0]);
    },
  };
}

const deviceLink = (site, name) => switched(site, name, ["linked", "cut"], [["Cut", { lose_link: name }], ["Restore", { restore_link: name }]]);

function power(site, { name }) {
  const order = (controller) => ({ controller, ...(name && { on: name }) });
  return switched(site, name || "controller", ["has power", "no power"], [["Cut the power", order("kill")], ["Start", order("start")]]);
}

function setter(site, verb, { name, type }, words) {
  const input = html("input", { size: 7, required: true, "aria-label": name });
  const controls = type === "bool"
    ? Object.entries(words).map(([word, value]) => small(word, { [verb]: { [name]: value } }))
    : form(() => orderPlant({ [verb]: { [name]: input.value } }), input, html("button", { class: "small" }, "Set"));
  const state = stateLine();
  return { element: named(name, html("b", {}, name), state.element, forInstructor(site, controls)), show: state.show };
}

// A card of fixed height whose rows are only read. The newest is first.
function report(name, headings, cells) {
  const body = html("tbody");
  const element = card(`report ${name}`, headings, body);
  element.tabIndex = 0;
  return { element, show: following(body, (items) => items.map((each) => row(...cells(each)))) };
}

const newsCells = ([time_s, words, isBad]) => [plantTime(time_s), html("span", { class: isBad && "faulty" }, isBad ? `▲ ${words}` : words)];
const warningCells = ({ train, road, seconds, is_short }) => [`${train} at ${road}`, [`${seconds.toFixed(1)} s `, is_short && badge("bad", "too short")]];
const dueCells = ({ name, way, time_s }) => [plantTime(time_s), `${name} ${way}`];

export function instructorView(site, plan) {
  const trains = trainList(site, plan);
  const [parts, radio] = [plan.equipment, plan.radio].map((each) => each.map((one) => part(site, one)));
  const [links, powers] = [plan.devices.map((name) => deviceLink(site, name)), plan.controllers.map((each) => power(site, each))];
  const inputs = plan.inputs.map((each) => setter(site, "set", each, { Up: true, Down: false }));
  const requests = plan.requests.map((each) => setter(site, "request", each, { On: true, Off: false }));
  const news = report("news", ["What has happened", ""], newsCells);
  const warnings = report("warnings", ["Warning time", ""], warningCells);
  const due = report("due", ["Timetable", ""], dueCells);
  const listed = (headings, rows) => rows.length > 0 && card("parts", headings, html("tbody", {}, rows.map((each) => each.element)));
  const element = html("div", { class: "instructor" },
    html("div", {},
      plan.journeys.length > 0 && trains.element,
      listed(["Links and power", "State", "Fault"], [...links, ...radio, ...powers]),
      listed(["Equipment", "State", "Fault"], parts),
      listed(["Field input", "Now", "Set"], inputs),
      listed(["SCADA point", "", "Write"], requests)),
    html("div", { class: "reports" }, plan.has_roads && warnings.element, news.element, plan.has_timetable && due.element));
  return {
    title: "Instructor",
    element,
    // Shows the row of a train or of a piece of equipment.
    take(name) {
      const line = trains.rowOf(name) ?? parts.find((each) => each.element.dataset.name === name)?.element;
      for (const each of element.querySelectorAll(".picked")) each.classList.remove("picked");
      line?.classList.add("picked");
      line?.scrollIntoView({ block: "nearest" });
    },
    show({ plant }) {
      element.classList.toggle("silent", !plant);
      if (!plant) return;
      trains.show(plant);
      plant.equipment.forEach((state, index) => parts[index].show(stateInWords(state), state.faults));
      plant.radio.forEach((faults, index) => radio[index].show(faults.length ? "" : "radio, no fault", faults));
      for (const [rows, states] of [[links, plant.linked], [powers, plant.alive], [inputs, plant.inputs]]) {
        rows.forEach((each, index) => each.show(states[index]));
      }
      news.show(plant.news.toReversed());
      warnings.show(plant.warning_times.toReversed());
      due.show(plant.coming);
    },
  };
}

// A click on the diagram: a train's orders, a part's row in this view, or elsewhere why its relay is as it is.
export const picker = (plan, view, go, why) => (thing) => {
  const signal = plan.equipment.find(({ name }) => name === thing?.id)?.wire;
  if (thing?.kind === "train" || (thing && view.element.isConnected)) go("instructor", thing.name);
  else if (signal) why.open({ signal });
};

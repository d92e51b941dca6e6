// In a demo: every part of the plant with its state and its faults, and what stands in for SCADA.

import { badge, choice, following, form, html, row, table } from "./elements.js";
import { guarded } from "./header.js";
import { orderPlant } from "./link.js";
import { spaced } from "./words.js";

const small = (words, step) => html("button", { class: "small", type: "button", click: () => orderPlant(step) }, words);
const card = (headings, rows) => html("section", { class: "card" }, table(headings, html("tbody", {}, rows)));

function faultControls(name, faults) {
  if (!faults.length) return "";
  const value = html("input", { size: 7, placeholder: "value", "aria-label": "Value" });
  const fit = () => {
    const { about, takes_value } = faults[kinds.selectedIndex];
    [kinds.title, value.title, value.hidden, value.required] = [about, about, !takes_value, takes_value];
  };
  const kinds = choice(faults.map((each) => [each.name, spaced(each.name)]), "", { change: fit, "aria-label": "Fault" });
  fit();
  const inject = () => orderPlant({ fault: kinds.value, on: name, ...(value.required && { value: value.value }) });
  return form(inject, kinds, value, html("button", { class: "small" }, "Inject"));
}

function part(site, name, kind, faults, levers = []) {
  const [state, failing] = [html("span"), html("span", { class: "row" })];
  const byHand = levers.length > 0 && guarded(site, levers.map(({ words, step }) => small(words, step)));
  const element = row([html("b", {}, name), kind !== name && html("small", {}, spaced(kind))], [state, byHand, failing], guarded(site, faultControls(name, faults)));
  element.dataset.name = name;
  const showFaults = following(failing, (names) => [
    names.map((each) => badge("bad", spaced(each))),
    names.length && guarded(site, small("Repair", { repair: name })),
  ]);
  const showState = following(state, (words) => words.join(", ") || "–");
  return { element, show: (words, names) => (showState(words), showFaults(names)) };
}

const stateInWords = ({ facts, figures, drives, reading }) =>
  [...(reading ? [reading] : []), ...facts.map(spaced), ...Object.entries(figures).filter(([name]) => name !== "raised").map(([name, value]) => `${spaced(name)} ${value}`),
    ...Object.entries(drives).map((pair) => pair.join(": "))];

function setter(verb, { name, type }, words) {
  if (type === "bool") return Object.entries(words).map(([word, value]) => small(word, { [verb]: { [name]: value } }));
  const input = html("input", { size: 7, required: true, "aria-label": name });
  return form(() => orderPlant({ [verb]: { [name]: input.value } }), input, html("button", { class: "small" }, "Set"));
}

export function plantView(site, plan) {
  const parts = plan.equipment.map(({ name, kind, faults, levers }) => part(site, name, kind, faults, levers));
  const [trainRows, trains] = [html("tbody"), new Map()];
  const offerTrains = following(trainRows, (names) => {
    trains.clear();
    return names.map((name) => trains.set(name, part(site, name, "train", plan.train_faults)).get(name).element);
  });
  const equipment = card(["Equipment", "State", "Fault"], parts.map((each) => each.element));
  equipment.querySelector("thead").after(trainRows);

  const values = plan.inputs.map(() => html("span"));
  const links = plan.devices.map(() => html("span", { class: "row" }));
  const showLinks = plan.devices.map((name, index) => following(links[index], (linked) => [
    linked ? badge("good", "linked") : badge("bad", "cut"),
    guarded(site, linked ? small("Cut", { lose_link: name }) : small("Restore", { restore_link: name })),
  ]));
  const showValues = values.map((cell) => following(cell, (words) => words));
  const named = (name, ...cells) => {
    const line = row(html("b", {}, name), ...cells);
    line.dataset.name = name;
    return line;
  };
  const others = [
    plan.inputs.length > 0 && card(["Field input", "Now", ""], plan.inputs.map((each, index) =>
      named(each.name, values[index], guarded(site, setter("set", each, { Up: true, Down: false }))))),
    card(["Device", "Link"], plan.devices.map((name, index) => named(name, links[index]))),
    plan.requests.length > 0 && card(["SCADA point", "Write"], plan.requests.map((each) =>
      named(each.name, guarded(site, setter("request", each, { On: true, Off: false }))))),
  ];
  const element = html("div", { class: "columns" }, plan.journeys.length + parts.length > 0 && equipment, html("div", {}, others));
  return {
    title: "Plant",
    element,
    show({ plant }) {
      element.classList.toggle("silent", !plant);
      if (!plant) return;
      plant.equipment.forEach((state, index) => parts[index].show(stateInWords(state), state.faults));
      offerTrains(plant.trains.map((train) => train.name));
      for (const { name, speed_km_h, faults } of plant.trains) trains.get(name).show([`${speed_km_h} km/h`], faults);
      plant.inputs.forEach((words, index) => showValues[index](words));
      plant.linked.forEach((linked, index) => showLinks[index](linked));
    },
  };
}

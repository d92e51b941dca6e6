// One rung: its heading, and its drawing with the power that flows through it.

import { badge, following, html, setText } from "./elements.js";

const LEAST_SCALE = 0.6; // a drawing that is wider still is scrolled
const STEPS = { ArrowRight: 1, ArrowLeft: -1 };
const phone = matchMedia("(max-width: 640px)");

// What the controller is told, so that it folds its drawings to fit.
export const narrow = () => Number(phone.matches);

// A rung is one stop for Tab, and the arrow keys go through its names.
function askable(figure, why) {
  const names = [...figure.querySelectorAll("text[data-slot]")];
  names.forEach((name, index) => Object.assign(name, { role: "button", tabIndex: index ? -1 : 0 }));
  const named = new Set(names.map((name) => name.dataset.slot));
  for (const part of figure.querySelectorAll("[data-slot]")) {
    if (!named.has(part.dataset.slot)) delete part.dataset.slot; // an invariant's coil is no signal
  }
  const ask = ({ target }) => {
    const slot = target.closest("[data-slot]")?.dataset.slot;
    if (slot) why.open({ slot });
  };
  figure.addEventListener("click", ask);
  figure.addEventListener("keydown", (event) => {
    if (!names.includes(event.target) || event.altKey || event.ctrlKey || event.metaKey) return;
    if (["Enter", " "].includes(event.key)) ask(event);
    else if (event.key in STEPS) names.at((names.indexOf(event.target) + STEPS[event.key]) % names.length).focus();
    else return;
    event.preventDefault();
  });
  figure.addEventListener("focusin", ({ target }) => {
    if (names.includes(target)) for (const name of names) name.tabIndex = name === target ? 0 : -1;
  });
}

function animated(drawing, notes) {
  const [wires, parts, readings, ends] =
    ["[data-power]", "[data-made]", ".reading", ".coil, .register"].map((each) => [...drawing.querySelectorAll(each)]);
  const tell = following(notes, (doubts) =>
    doubts.map(({ name, word, note }) => html("p", {}, badge("unknown", `${name} ${word}`), " ", note)));
  return ({ powered, made, readings: texts, doubts = [] }) => {
    for (const wire of wires) wire.classList.toggle("hot", powered[wire.dataset.power] === "1");
    for (const end of ends) end.classList.toggle("unknown", doubts.some(({ slot }) => String(slot) === end.dataset.slot));
    for (const part of parts) part.classList.toggle("made", made[part.dataset.made] === "1" && !part.matches(".unknown"));
    readings.forEach((reading, index) => setText(reading, texts[index]));
    tell(doubts);
  };
}

// `figure` is the part that `show` keeps up to date. `control` stands in the heading.
export function drawnRung(item, why, control = null) {
  const drawing = document.adoptNode(new DOMParser().parseFromString(item.svg, "image/svg+xml").documentElement);
  const width = drawing.getAttribute("width");
  Object.assign(drawing.style, { minWidth: `${LEAST_SCALE * width}px`, maxWidth: `${1.3 * width}px` });
  const heading = html("div", { class: "heading" },
    html("span", { class: "number" }, item.index + 1),
    html("b", {}, item.name),
    control,
    html("span", { class: "about" }, item.about),
    html("span", { class: "place" }, `${item.kind}, ${item.repeated ? "repeated until settled, " : ""}${item.place}`));
  const notes = html("div", { class: "doubts" });
  const figure = html("div", { class: "figure" }, drawing, notes);
  askable(figure, why); // a drawing that listened for the focus would itself be a stop
  const element = html("article", { class: "rung", "data-name": item.name }, heading, figure);
  return { element, figure, show: animated(drawing, notes) };
}

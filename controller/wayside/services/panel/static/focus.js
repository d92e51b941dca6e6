// Keeps the keyboard's place when the element that has it is built anew, hidden or taken away.

const PATIENCE_MS = 5000; // for a view to fetch its contents again

const main = document.querySelector("main");
let last = null; // the element with the focus, and how to know its successor
let lostMs = null;
let byKeyboard = false;

export const isByKeyboard = () => byKeyboard;

const labelOf = (element) =>
  element.dataset.key ?? element.dataset.id ?? element.dataset.view ?? element.ariaLabel ??
  (element.matches("a") ? element.hash : element.id || element.labels?.[0]?.firstChild.textContent || element.textContent);

// The same button in another row would act on something else.
const rowOf = (element) => element.closest("[data-name]")?.dataset.name ?? element.closest("li, tr")?.firstChild.textContent;

const regionOf = (element) => element.closest("header, nav, #banner, #demo, #why, main");

function note(element) {
  last = { element, region: regionOf(element), row: rowOf(element), label: labelOf(element) };
  lostMs = null;
}

function successor() {
  const { element, region, row, label } = last;
  const alike = [...region.querySelectorAll(element.localName)];
  return alike.find((each) => labelOf(each) === label && rowOf(each) === row && canTake(each));
}

const canTake = (element) => element.isConnected && element.checkVisibility() && !element.matches(":disabled");

// After each update of the page. Until a successor comes, the view as a whole has the focus.
export function keepFocus() {
  const active = document.activeElement;
  if (document.querySelector("dialog[open]")) return;
  const isParked = active === main && lostMs !== null && performance.now() - lostMs < PATIENCE_MS;
  if (!isParked && active !== document.body && canTake(active)) return note(active);
  if (!last?.region) return;
  if (!isParked && canTake(last.element)) return (last = null); // it was left on purpose
  lostMs ??= performance.now();
  (successor() ?? main).focus({ preventScroll: true });
}

// While a dialog is open, the place to come back to is still what opened it.
addEventListener("focusin", ({ target }) => target.closest("dialog") || (target === main && lostMs !== null) || note(target));
addEventListener("keydown", () => ([byKeyboard, lostMs] = [true, null]), true);
addEventListener("pointerdown", () => ([byKeyboard, last, lostMs] = [false, null, null]), true);

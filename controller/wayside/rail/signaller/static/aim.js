// Rows come, go and wrap while a hand is on its way. A click must not give an order that has just taken another's place.

const REACTION_MS = 800;

export function aimWatch(root) {
  const seen = new Map();
  const orderOf = (button) => `${button.dataset.do} ${button.dataset.on}`;
  const scrolled = () => root.closest("main")?.scrollTop ?? 0;

  return {
    // Before each change of the page.
    note() {
      const ms = performance.now();
      for (const [key, each] of seen) if (ms - each.ms > REACTION_MS) seen.delete(key);
      for (const button of root.querySelectorAll("button[data-do]:not([hidden])")) {
        const { left, right, top, bottom } = button.getBoundingClientRect();
        const place = { order: orderOf(button), left, right, top: top + scrolled(), bottom: bottom + scrolled() };
        seen.set(JSON.stringify(place), { ...place, ms });
      }
    },
    // The user has changed the buttons, and knows it.
    forget: () => seen.clear(),
    // The keyboard's clicks have no `detail`, and its focus stays with its button.
    hasMissed({ detail, currentTarget, clientX: x, clientY }) {
      const y = clientY + scrolled();
      return detail > 0 && [...seen.values()].some(({ order, left, right, top, bottom, ms }) =>
        order !== orderOf(currentTarget) && performance.now() - ms < REACTION_MS && left < x && x < right && top < y && y < bottom);
    },
  };
}

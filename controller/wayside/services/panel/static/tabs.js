// The tabs, and which view is on screen.

import { html } from "./elements.js";
import { addressOf, remember, viewName } from "./place.js";
import { seekScroll } from "./scroll.js";

// `first` is the name of the view for an address that names none of them.
export function viewTabs(views, first) {
  const tabs = Object.entries(views).map(([name, view]) => html("a", { "data-view": name, hidden: Boolean(view.isOffered) }, view.title));
  document.querySelector("nav").replaceChildren(...tabs);
  const chosen = () => (Object.hasOwn(views, viewName()) ? viewName() : first);

  function link() {
    for (const tab of tabs) {
      const address = addressOf(tab.dataset.view);
      if (tab.getAttribute("href") !== address) tab.href = address;
    }
  }

  function choose() {
    if (!viewName()) history.replaceState(null, "", `#${first}${location.hash.slice(1)}`);
    remember({});
    const { element } = views[chosen()];
    if (!element.isConnected) {
      element.classList.add("waiting");
      document.querySelector("main").replaceChildren(element);
      seekScroll();
    }
    for (const tab of tabs) tab.ariaCurrent = tab.dataset.view === chosen() ? "page" : null;
    link();
  }

  function show(frame) {
    for (const tab of tabs) tab.hidden = views[tab.dataset.view].isOffered?.(frame) === false && !tab.ariaCurrent;
    link();
  }

  choose();
  return { choose, show, view: () => views[chosen()] };
}

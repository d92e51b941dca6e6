// Long lists: fetched a page at a time as they are scrolled, and live only where they are on screen.

import { empty, html, searchBox } from "./elements.js";
import { ask, inWords } from "./link.js";
import { recall, remember } from "./place.js";

const near = (changed, margin) =>
  new IntersectionObserver(changed, { root: document.querySelector("main"), rootMargin: `${margin}px 0px` });

// Fills `parent` with what `build` makes of each page, and gives the element that must follow it:
// more is fetched when that comes near, or is sent the event `more`. It has the class `more` until all is there.
export function paged(parent, what, query, build, nothing) {
  const end = html("div", { class: "more" });
  let [count, busy] = [0, false];
  const watcher = near((entries) => entries.at(-1).isIntersecting && fetchMore(), 600);
  const watch = () => ((busy = false), watcher.observe(end));
  async function fetchMore() {
    if (busy) return;
    busy = true;
    watcher.disconnect();
    try {
      const { items, total } = await ask(what, { ...query, from: count });
      parent.append(...build(items));
      count += items.length;
      end.replaceChildren(...(total ? [] : [empty(nothing)]));
      if (items.length && count < total) watch();
      else end.classList.remove("more");
    } catch (error) {
      end.replaceChildren(empty(inWords(error)));
      setTimeout(watch, 1000);
    }
  }
  end.addEventListener("more", fetchMore);
  watch();
  return end;
}

// A search that is kept in the address. `follow` gives its words, and is for while its view is on screen.
export function listSearch(placeholder) {
  let known = null;
  const element = searchBox(placeholder, () => element.isConnected && remember({ find: (known = element.value.trim()), top: null }));
  const follow = () => {
    const find = recall("find") ?? "";
    if (find !== known) element.value = known = find;
    return find;
  };
  return { element, follow };
}

// An item that is off screen is not kept up to date, so it is grey until a frame has reached it.
export class OnScreen {
  #items = new WeakMap();
  #shown = new Map();
  #watcher = near((entries) => {
    for (const { target, isIntersecting } of entries) {
      if (isIntersecting) this.#shown.set(target, this.#items.get(target));
      else if (this.#shown.delete(target)) target.classList.add("waiting");
    }
  }, 200);

  add(element, key, show) {
    this.#items.set(element, { key, show });
    element.classList.add("waiting");
    this.#watcher.observe(element);
    return element;
  }

  clear() {
    this.#watcher.disconnect();
    this.#shown.clear();
  }

  get keys() {
    return [...this.#shown.values()].map((item) => item.key);
  }

  show(values = {}) {
    for (const [element, { key, show }] of this.#shown) {
      element.classList.toggle("waiting", !(key in values));
      if (key in values) show(values[key]);
    }
  }
}

// The ladder, with power flowing through it.

import { html } from "./elements.js";
import { listSearch, OnScreen, paged } from "./lists.js";
import { recall, remember } from "./place.js";
import { drawnRung, narrow } from "./rung.js";
import { counted } from "./words.js";

const KEY = "Thick wire: live · Filled: closed, or picked up · * the last scan's value · Click a name to ask why";

export function ladderView(why) {
  const onScreen = new OnScreen();
  const search = listSearch("Find a rung or a contact");
  const sheet = html("div", { class: "sheet logic" });
  let shown = {};
  // A search lists the rungs within blocks too, so it begins with them all closed.
  const openKey = () => (shown.find ? "found_open" : "open");
  const opened = () => recall(openKey())?.split(",") ?? [];

  function rungs(query, nothing) {
    const list = html("div");
    return [list, paged(list, "rungs", { ...query, narrow: shown.narrow }, batch, nothing)];
  }

  // A batch that is off screen is neither laid out nor painted, so thousands of rungs cost little.
  function batch(items) {
    const element = html("div", { class: "batch" }, items.map(rung));
    element.style.containIntrinsicHeight = `auto ${110 * items.length}px`;
    return [element];
  }

  function opener({ name, holds }, inside) {
    const set = (open) => {
      button.ariaExpanded = open;
      button.textContent = open ? "▾ Close" : `▸ Open ${counted(holds, "rung")}`;
      inside.replaceChildren(...(open ? rungs({ block: name }, "It is empty.") : []));
    };
    const click = () => {
      const open = button.ariaExpanded !== "true";
      remember({ [openKey()]: [...opened().filter((each) => each !== name), ...(open ? [name] : [])].join(",") });
      set(open);
    };
    const button = html("button", { class: "small", "data-key": "open", click });
    set(opened().includes(name));
    return button;
  }

  function rung(item) {
    const inside = html("div", { class: "inside" });
    const { element, figure, show } = drawnRung(item, why, item.holds > 0 && opener(item, inside));
    onScreen.add(figure, item.index, show);
    return html("div", {}, element, inside);
  }

  function show(frame) {
    const wanted = { find: search.follow(), narrow: narrow() };
    if (JSON.stringify(wanted) === JSON.stringify(shown)) return onScreen.show(frame.rungs);
    shown = wanted;
    onScreen.clear();
    sheet.replaceChildren(...rungs({ find: shown.find }, shown.find ? "No rung matches." : "The ladder has no rungs."));
  }

  return {
    title: "Ladder",
    element: html("div", {}, html("div", { class: "tools" }, search.element, html("span", { class: "hint" }, KEY)), sheet),
    wants: () => ({ rungs: onScreen.keys, narrow: [shown.narrow ?? 0] }),
    show,
    take: (name) => remember({ find: name, found_open: null, top: null }),
  };
}

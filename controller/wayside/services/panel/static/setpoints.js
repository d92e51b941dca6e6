// The setpoints. A row is built once, so that what is being typed into it stays.

import { dateAndTime } from "./clock.js";
import { choice, empty, form, html, setText } from "./elements.js";
import { guarded } from "./header.js";
import { ask, every, inWords, post } from "./link.js";

const REFRESH_MS = 250;

function setpointRow(site, { name, type, unit, about, in_words }, refresh) {
  const [value, changed] = [html("b", { class: "figure" }), html("small")];
  const answer = html("small", { role: "status" });
  const label = { required: true, "aria-label": `New value of ${name}` };
  const input = type === "bool"
    ? choice([["", "Choose"], ["true", "true"], ["false", "false"]], "", label)
    : html("input", { ...label, size: 9, maxlength: 40, autocomplete: "off", placeholder: type === "duration" && `as ${in_words.default}` });
  const tell = (words, kind) => Object.assign(answer, { textContent: words, className: kind });
  const submit = async () => {
    const typed = input.value;
    tell("Storing…", "");
    try {
      await post("order", { order: "set", words: [`${name}=${typed}`] });
      if (input.value === typed) input.value = "";
      tell("Stored.", "stored");
    } catch (error) {
      tell(`✕ ${inWords(error)}`, "refused");
    }
    refresh(true);
  };
  input.addEventListener("input", () => tell("", ""));
  const button = html("button", { "aria-label": `Set ${name}` }, "Set");
  const element = html("li", { "data-setpoint": name },
    html("div", {}, html("b", {}, name), html("small", {}, about)),
    html("div", {}, value, html("small", {}, `${in_words.limits}; default ${in_words.default}`), changed),
    html("div", {}, guarded(site, form(submit, input, html("span", { class: "unit" }, unit), button)), answer));
  const show = (now) => {
    setText(value, now.in_words.value ?? "not live");
    setText(changed, now.changed_by ? `Set by ${now.changed_by}, ${dateAndTime(Date.parse(now.changed_at) * 1000)}` : "");
  };
  return { element, show };
}

// A reload builds the whole page anew, so the list of setpoints is fixed for this view.
export function setpointsView(site) {
  const element = html("section", { class: "card setpoints" });
  let rows = null;
  const refresh = every(REFRESH_MS, async () => {
    const reply = await ask("setpoints").catch(() => null);
    element.classList.toggle("silent", !reply);
    if (!reply) return;
    if (!rows) {
      rows = new Map(reply.setpoints.map((each) => [each.name, setpointRow(site, each, refresh)]));
      const items = [...rows.values()].map((row) => row.element);
      element.append(items.length ? html("ul", {}, items) : empty("The ladder and its I/O map have no setpoints."));
    }
    for (const each of reply.setpoints) rows.get(each.name)?.show(each);
  });
  return { title: "Setpoints", element, show: () => refresh() };
}

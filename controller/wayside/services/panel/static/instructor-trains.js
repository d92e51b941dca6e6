// The instructor's list of trains: those on the layout, and those that wait at its edge.

import { html, setText } from "./elements.js";
import { card, faultControls, forInstructor, named, small, stateLine } from "./instructor-rows.js";

function trainInWords({ why, way, wrecked, stopped, held_at, speed_km_h }) {
  if (way) return `waits to come in ${way.replace(/^(?!from |at )/, "from ")}${why ? `: ${why}` : ""}`;
  if (wrecked) return "wrecked";
  return stopped ? (held_at ? `waits at ${held_at}` : "stopped") : `${speed_km_h} km/h`;
}

function trainRow(site, plan, name) {
  let train;
  const speed = () => `${train.top_speed_km_h || plan.line_speed_km_h}km/h`;
  const drive = small("Stop", () => (train.way ? { let_in: name } : train.is_driven ? { stop: name } : { drive: name, speed: speed() }));
  const reverse = small("Reverse", () => ({ reverse: name, speed: speed() }));
  const remove = small("Remove", () => (train.way ? { withdraw: name } : { remove: name }));
  const [state, faults] = [stateLine(), faultControls(name, plan.train_faults)];
  const [driving, failing] = [html("fieldset", { class: "row" }, drive, reverse, remove), html("fieldset", {}, faults.element)];
  drive.classList.add("drive");
  return {
    element: named(name, html("b", {}, name), state.element, forInstructor(site, driving, failing)),
    show(now) {
      train = now ?? train;
      state.show(now ? trainInWords(now) : "gone", now?.faults);
      faults.show(now?.faults ?? []);
      setText(drive, train.way ? "Let in now" : train.is_driven ? "Stop" : "Start");
      [driving.disabled, failing.disabled, drive.disabled] = [!now, !now || Boolean(train.way), Boolean(train.wrecked)];
      reverse.disabled = Boolean(train.way || train.wrecked);
    },
  };
}

export function trainList(site, plan) {
  const [body, rows] = [html("tbody"), new Map()];
  const element = card("trains", ["Train", "State", "Orders and faults"], body);
  const none = element.appendChild(html("p", { class: "empty" }, "No train is on the layout. Send one, above."));
  return {
    element,
    rowOf: (name) => rows.get(name)?.element,
    show({ trains, waiting }) {
      const present = new Map([...trains, ...waiting].map((train) => [train.name, train]));
      for (const name of present.keys()) {
        if (!rows.has(name)) body.append(rows.set(name, trainRow(site, plan, name)).get(name).element);
      }
      // The row of a train that has gone stays for as long as someone may be reaching for the next.
      const inUse = element.matches(":hover, :has(:focus:enabled)");
      for (const [name, row] of rows) {
        row.show(present.get(name));
        if (!present.has(name) && !inUse && rows.delete(name)) row.element.remove();
      }
      none.hidden = rows.size > 0;
    },
  };
}

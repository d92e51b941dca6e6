// The chart's paper: an axis, a row for each signal, and the cursor. Rows are kept, so focus stays.

import { ticks } from "./clock.js";
import { html, setText, svg } from "./elements.js";
import { drawn, patterns, reading } from "./traces.js";

const [BOOL_HEIGHT, NUMBER_HEIGHT, AXIS_HEIGHT, TICK_WIDTH] = [24, 72, 18, 84];

function traceRow({ name, type, about }, askWhy, drop) {
  const height = type === "bool" ? BOOL_HEIGHT : NUMBER_HEIGHT;
  const [value, scale, drawing] = [html("b", { class: "reading" }), html("small"), svg("svg", { height, "aria-hidden": "true" })];
  const element = html("div", { class: "trace", "data-name": name },
    html("div", { class: "heading" },
      html("button", { class: "signal", title: about || null, "aria-label": `Why ${name}`, click: () => askWhy(name) }, name),
      value, scale,
      html("button", { class: "small", "aria-label": `Take ${name} off the chart`, click: () => drop(name) }, "✕")),
    drawing);
  return { element, type, value, scale, drawing, height };
}

export function chartPaper(askWhy, drop) {
  const axes = [0, 1].map(() => svg("svg", { class: "axis", height: AXIS_HEIGHT, "aria-hidden": "true" }));
  const [list, cursor] = [html("div"), html("div", { class: "cursor" })];
  const element = html("div", { class: "chart-paper", tabindex: 0, role: "group", "aria-label": "Chart", "aria-describedby": "chart-keys" },
    patterns(), axes[0], list, axes[1], cursor);
  const rows = new Map();

  function keepRows(traces) {
    for (const [name, row] of rows) {
      if (traces.some((each) => each.name === name && each.type === row.type)) continue;
      if (row.element.contains(document.activeElement)) element.focus();
      row.element.remove();
      rows.delete(name);
    }
    traces.forEach((trace, index) => {
      if (!rows.has(trace.name)) rows.set(trace.name, traceRow(trace, askWhy, drop));
      const row = rows.get(trace.name).element;
      if (list.children[index] !== row) list.insertBefore(row, list.children[index] ?? null);
    });
  }

  function draw(traces, from_us, to_us) {
    keepRows(traces);
    const width = element.clientWidth;
    const x = (us) => Math.round(10 * width * Math.min(1, Math.max(0, (us - from_us) / (to_us - from_us)))) / 10;
    const times = ticks(from_us, to_us, Math.max(2, width / TICK_WIDTH));
    const labelled = times.filter(([us]) => x(us) > TICK_WIDTH / 3 && x(us) < width - TICK_WIDTH / 3);
    for (const axis of axes) axis.replaceChildren(...labelled.map(([us, label]) => svg("text", { x: x(us), y: 13 }, label)));
    for (const trace of traces) {
      const row = rows.get(trace.name);
      const { shapes, scale } = drawn(trace, from_us, to_us, x, row.height);
      row.drawing.replaceChildren(svg("path", { class: "grid", d: times.map(([us]) => `M${x(us)} 0v${row.height}`).join("") }), ...shapes);
      setText(row.scale, [scale, trace.deadband && `recorded to within ${trace.deadband}`].filter(Boolean).join(", "));
    }
  }

  // `share` is the cursor's place, from 0 to 1 while it is in view.
  function read(traces, at_us, share) {
    cursor.hidden = share < 0 || share > 1;
    cursor.style.left = `${100 * share}%`;
    for (const trace of traces) if (rows.has(trace.name)) setText(rows.get(trace.name).value, reading(trace, at_us));
  }

  return { element, draw, read };
}

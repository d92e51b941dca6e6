// How long scans take, now and over the last five minutes.

import { html, setText, svg } from "./elements.js";
import { ask, every } from "./link.js";
import { lapse, milliseconds } from "./words.js";

const [LEFT, RIGHT, HEIGHT, SPAN_S] = [62, 16, 170, 300];

function plot(seconds, room) {
  const width = Math.max(100, room - LEFT - RIGHT);
  const top_us = 2 * 10 ** Math.ceil(Math.log10(Math.max(50, ...seconds.map((each) => each.worst_us)) / 2));
  const x = (age_s) => LEFT + width * (1 - age_s / SPAN_S);
  const y = (us) => HEIGHT * (1 - us / top_us);
  const bars = (key) => seconds.map((each) => `M${x(each.age_s)} ${HEIGHT}V${y(each[key])}`).join("");
  return svg("svg", { class: "plot", viewBox: `0 -22 ${LEFT + width + RIGHT} ${HEIGHT + 50}` },
    [0, 0.25, 0.5, 0.75, 1].map((share) => [
      svg("path", { class: "grid", d: `M${LEFT} ${y(share * top_us)}h${width}` }),
      svg("text", { class: "end", x: LEFT - 8, y: y(share * top_us) + 4 }, milliseconds(share * top_us))]),
    [0, 1, 2, 3, 4, 5].map((minutes) =>
      svg("text", { class: "middle", x: x(60 * minutes), y: HEIGHT + 20 }, minutes ? `−${minutes} min` : "now")),
    svg("path", { class: "worst", d: bars("worst_us") }),
    svg("path", { class: "mean", d: bars("mean_us") }),
    seconds.filter((each) => each.overruns).map((each) =>
      svg("text", { class: "middle overrun", x: x(each.age_s), y: -8 }, "▼")));
}

function recordWords(record) {
  const megabytes = (bytes) => `${Number((bytes / 1e6).toPrecision(3)).toLocaleString("en")} MB`;
  const back = record.begin_us === null ? "" : `The record goes back ${lapse((record.end_us - record.begin_us) / 1e6)}. `;
  if (record.days_that_fit === null) return `${back}Its growth is not measured yet.`;
  const rate = `${megabytes(record.bytes_per_day)} a day, measured over ${lapse(record.measured_us / 1e6)}`;
  return `${back}Its ${megabytes(record.limit_bytes)} hold about ${lapse(record.days_that_fit * 86400)} at ${rate}.`;
}

export function scansView(site) {
  const figures = {
    Period: () => milliseconds(site.period_us),
    "Last scan": (status) => milliseconds(status.scan_us),
    "Longest scan": (status) => milliseconds(status.worst_us),
    Overruns: (status) => status.overruns.toLocaleString("en"),
    Scans: (status) => status.scans.toLocaleString("en"),
  };
  const tiles = Object.keys(figures).map((name) => html("div", { class: "card tile" }, html("small", {}, name), html("b")));
  const [history, logic] = [html("div"), html("p", { class: "hint" })];
  const recorded = html("p", { class: "record-days" });
  const refresh = every(1000, () => ask("scans").then(({ seconds, record }) => {
    history.replaceChildren(plot(seconds, history.clientWidth));
    setText(recorded, record ? recordWords(record) : "");
  }, () => {}));
  const key = "Each second's longest scan (thin) and mean (thick). ▼ marks a missed deadline.";
  return {
    title: "Scan",
    element: html("div", {},
      html("div", { class: "tiles" }, tiles),
      html("section", { class: "card padded" }, html("p", { class: "hint" }, key), history),
      recorded,
      logic),
    show({ status }) {
      Object.values(figures).forEach((words, index) => setText(tiles[index].lastChild, words(status)));
      const changed = status.changed_online ? ", changed online since the start" : "";
      setText(logic, `Checksum ${site.checksum}${changed}; map ${site.map_checksum}`);
      refresh();
    },
  };
}

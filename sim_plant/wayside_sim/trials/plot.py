"""Draws a scenario as SVG: trains against time, with the values and relays that it shows beneath."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import cycle
from math import ceil, floor, log10
from pathlib import Path
from textwrap import wrap
from xml.etree.ElementTree import Element, SubElement, tostring

from wayside.files.diagnostics import printable
from wayside.files.values import Type
from wayside_sim.plant.equipment.road import RoadPlan
from wayside_sim.trials.chart import Chart, Journey, thinned
from wayside_sim.trials.scenario import Scenario
from wayside_sim.trials.verdict import Result

WIDTH, LEFT, RIGHT = 1100, 210, 1070
TRAINS_HIGH, VALUE_HIGH, RELAY_HIGH, GAP = 260, 54, 14, 12
INK, FAINT, RULE, FAILED = "#1f2933", "#616e7c", "#dde2e7", "#b3261e"
COLOURS = ("#1f6fb2", "#c4570a", "#2e7d4f", "#7b4fa3")


def ticks(least: float, most: float, count: int) -> list[float]:
    """Round numbers between the two, about so many."""
    rough = (most - least) / count
    if not 1e-9 < rough < 1e300:
        return [least]
    step = next(
        each * 10.0 ** floor(log10(rough))
        for each in (1, 2, 5, 10)
        if each >= rough / 10 ** floor(log10(rough))
    )
    return [index * step for index in range(ceil(least / step), floor(most / step) + 1)]


class Sheet:
    """A drawing that grows downward. Text goes in as text, whatever it holds."""

    def __init__(self) -> None:
        self.root = Element("svg", {"xmlns": "http://www.w3.org/2000/svg", "font-family": "sans-serif"})
        self.add("rect", width=WIDTH, height="100%", fill="white")
        self.y = 0.0

    def add(self, tag: str, **attributes: object) -> Element:
        spelled = {name.replace("_", "-"): value for name, value in attributes.items()}
        return SubElement(
            self.root, tag, {k: f"{v:.1f}" if isinstance(v, float) else str(v) for k, v in spelled.items()}
        )

    def text(
        self, x: float, y: float, words: str, anchor: str = "start", size: int = 12, fill: str = INK
    ) -> None:
        self.add("text", x=x, y=y, text_anchor=anchor, font_size=size, fill=fill).text = printable(words)

    def shape(self, tag: str, points: Iterable[tuple[float, float]], **style: object) -> None:
        self.add(tag, points=" ".join(f"{x:.1f},{y:.1f}" for x, y in points), **style)

    def line(self, *points: tuple[float, float], stroke: str = RULE) -> None:
        self.shape("polyline", points, fill="none", stroke=stroke)

    def paragraph(self, words: str, size: int = 12, fill: str = INK) -> None:
        for line in wrap(words, 1750 // size, max_lines=4):
            self.y += size + 6
            self.text(16, self.y, line, size=size, fill=fill)

    def svg(self) -> bytes:
        high = ceil(self.y + GAP)
        self.root.attrib |= {"width": str(WIDTH), "height": str(high), "viewBox": f"0 0 {WIDTH} {high}"}
        self.root[0].set("height", str(high))
        drawn: bytes = tostring(self.root, encoding="utf-8", xml_declaration=True)
        return drawn + b"\n"


class _Plot:
    def __init__(self, chart: Chart, result: Result) -> None:
        self._chart, self.sheet, self._end_s = chart, Sheet(), chart.end_s or 1.0
        sheet = self.sheet
        sheet.paragraph(f"{result.name}: {'passed' if result.passed else 'FAILED'}", size=16)
        sheet.paragraph(chart.scenario.form.about, fill=FAINT)
        for failure in result.failures[:3]:
            sheet.paragraph(failure, fill=FAILED)
        sheet.y += GAP
        if chart.journeys:
            self._trains()
        for name, trace in chart.traces.items():
            if trace:
                self._trace(name, thinned(trace, RIGHT - LEFT), chart.scenario.shown[name].type is Type.BOOL)
        sheet.y += GAP + 4
        for tick in ticks(0, self._end_s, 10):
            sheet.text(self._x(tick), sheet.y, f"{tick:g} s", "middle", fill=FAINT)

    def _x(self, time_s: float) -> float:
        return LEFT + (RIGHT - LEFT) * time_s / self._end_s

    def _band(self, high: float) -> float:
        """Rules the times across the next band, and gives its foot."""
        top, self.sheet.y = self.sheet.y, self.sheet.y + GAP + high
        for tick in ticks(0, self._end_s, 10):
            self.sheet.line((self._x(tick), top), (self._x(tick), self.sheet.y))
        return self.sheet.y

    def _trains(self) -> None:
        sheet, foot, layout = self.sheet, self._band(TRAINS_HIGH), self._chart.scenario.layout
        paths = [(journey, list(_path(journey))) for journey in self._chart.journeys.values()]
        roads = [
            (plan.name, plan.covers[0])
            for plan in layout.equipment
            if isinstance(plan, RoadPlan) and plan.covers
        ]
        marks_m = [m + end for journey, path in paths for _, m in path for end in (0, journey.length_m)]
        marks_m += [m for _, covers in roads for m in (covers.low_m, covers.high_m)]
        least_m, most_m = min(marks_m), max(marks_m)

        def y(at_m: float) -> float:
            return foot - TRAINS_HIGH * (at_m - least_m) / (most_m - least_m)

        for tick in ticks(least_m, most_m, 6):
            sheet.text(LEFT - 8, y(tick) + 4, f"{tick:g} m", "end", 10, FAINT)
        for name, covers in roads:
            high = max(y(covers.low_m) - y(covers.high_m), 1.0)
            sheet.add("rect", x=LEFT, y=y(covers.high_m), width=RIGHT - LEFT, height=high, fill="#c3cbd3")
            sheet.text(LEFT - 62, y(covers.high_m) + high / 2 + 4, _short(name, 20), "end")
        for (journey, path), colour in zip(paths, cycle(COLOURS)):
            outline = [(self._x(s), y(m)) for s, m in path]
            outline += [(self._x(s), y(m + journey.length_m)) for s, m in reversed(path)]
            sheet.shape("polygon", outline, fill=colour, fill_opacity="0.55", stroke=colour)
            x, top = outline[-1 - len(path) // 4]
            sheet.text(x + 6, top - 5, _short(journey.name, 20), fill=colour)

    def _trace(self, name: str, trace: list[tuple[float, float]], is_relay: bool) -> None:
        sheet, high = self.sheet, RELAY_HIGH if is_relay else VALUE_HIGH
        foot, values = self._band(high), [value for _, value in trace]
        least, most = (0.0, 1.0) if is_relay else (min(values), max(values))
        points = []
        for (from_s, value), (to_s, _) in zip(trace, [*trace[1:], (self._end_s, 0.0)], strict=True):
            y = foot - high * (
                (value / 2 - least / 2) / (most / 2 - least / 2) if most / 2 > least / 2 else 0.5
            )
            points += [(self._x(from_s), y), (self._x(to_s), y)]
        if is_relay:
            sheet.shape(
                "polygon", [(LEFT, foot), *points, (RIGHT, foot)], fill=COLOURS[0], fill_opacity="0.2"
            )
        else:
            sheet.text(LEFT - 8, foot - high + 8, f"{most:.4g}", "end", 10, FAINT)
            sheet.text(LEFT - 8, foot, f"{least:.4g}", "end", 10, FAINT)
        sheet.line(*points, stroke=COLOURS[0])
        sheet.text(LEFT - 8, foot - high / 2 + 4, _short(name, 26), "end")


def _short(name: str, most: int) -> str:
    return name if len(name) <= most else f"\N{HORIZONTAL ELLIPSIS}{name[1 - most :]}"


def _path(journey: Journey) -> Iterator[tuple[float, float]]:
    ends_s = [*(spell.from_s for spell in journey.spells[1:]), journey.until_s]
    for spell, end_s in zip(journey.spells, ends_s, strict=True):
        for step in range(17):
            time_s = spell.from_s + (end_s - spell.from_s) * step / 16
            yield time_s, spell.low_m_at(time_s)


class Plots:
    """One file a scenario, in a folder named as the scenario's own, since every site has a demo."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._written: set[Path] = set()
        folder.mkdir(parents=True, exist_ok=True)

    def run(self, runner: Callable[[Scenario], Result], scenario: Scenario) -> Result:
        """Plays a scenario and draws it, passed or failed. Raises OSError."""
        chart = Chart(scenario)
        result = runner(replace(scenario, watch=chart.note))
        folder, twin = self._folder / Path(result.file).absolute().parent.name, 1
        path = folder / f"{result.name}.svg"
        while path in self._written:
            twin += 1
            path = folder / f"{result.name}-{twin}.svg"
        self._written.add(path)
        folder.mkdir(exist_ok=True)
        path.write_bytes(_Plot(chart, result).sheet.svg())
        return result

"""Lines for a person who watches a plant run: where the trains are, and what has just changed."""

import shutil
import sys

from wayside.files.diagnostics import printable
from wayside.files.values import Type, Value, format_value
from wayside_sim.plant.equipment.road import Road
from wayside_sim.plant.railway import Plant
from wayside_sim.plant.train import Train

STRIP_CELLS = 31


def change_in_words(name: str, value: Value, type: Type, is_fact: bool) -> str:
    if type is not Type.BOOL:
        return f"{name} = {value:.6g}" if type is Type.REAL else f"{name} = {format_value(value, type)}"
    if is_fact:
        owner, _, fact = name.partition(".")
        return f"{owner} {'' if value else 'not '}{fact}"
    return f"{name} {'up' if value else 'down'}"


def _picture(train: Train, now_us: int) -> str:
    """The track under the train's head, with any road across it, then the train in figures."""
    direction, plant = train.phase.direction, train.plant
    track, head_m = train.end(direction, now_us)

    def cell(at_m: float) -> int:
        share = (at_m - track.low_m) / (track.high_m - track.low_m)
        return min(STRIP_CELLS - 1, max(0, int(share * STRIP_CELLS)))

    cells = ["-"] * STRIP_CELLS
    for road in plant.parts(Road):
        for stretch in road.plan.covers:
            if plant.graph.track_of(stretch) is track:
                cells[cell((stretch.low_m + stretch.high_m) / 2)] = "|"
    head, tail = cell(head_m), cell(head_m - direction * train.stock.length_m)
    for index in range(min(head, tail), max(head, tail) + 1):
        cells[index] = "="
    cells[head] = ">" if direction == 1 else "<"
    return f"{''.join(cells)} {train.name} {head_m:5.0f} m {train.speed_m_s(now_us) * 3.6:3.0f} km/h"


class Commentary:
    """On a terminal the last line is redrawn as the trains move."""

    def __init__(self, plant: Plant, zero_us: int = 0) -> None:
        self._plant, self._zero_us = plant, zero_us
        self._redraws = sys.stdout.isatty()

    def say(self, text: str = "") -> None:
        print("\r\x1b[K" * self._redraws + printable(text), flush=True)

    def tell(self, news: str) -> None:
        self.say(f"{self._situation()}  {news}")

    def redraw(self) -> None:
        if self._redraws:
            line = self._situation()[: shutil.get_terminal_size().columns - 1]
            print(f"\r\x1b[K{line}", end="", flush=True)

    def _situation(self) -> str:
        now_us = self._plant.now_us
        pictures = [_picture(train, now_us) for train in self._plant.trains]
        return "  ".join([f"{(now_us - self._zero_us) / 1e6:6.1f} s", *pictures])

"""Reads layouts, and checks what must hold of the geometry of any."""

import math
import random
from itertools import combinations, pairwise, product

import pytest

from wayside.files.diagnostics import Report
from wayside.files.shipped import shipped_root
from wayside_sim.diagram.geometry.build import lay_out
from wayside_sim.diagram.geometry.shapes import SIGNALS
from wayside_sim.plant.equipment.signal import SignalPlan
from wayside_sim.plant.layout import read_layout

LAYOUTS = shipped_root() / "sim_plant" / "layouts"
_OCCUPIED_RAIL, _OCCUPIED_BAND = 10, 5  # as thick as the panel draws them


def layout_at(path):
    report = Report()
    layout = read_layout(path, report)
    report.raise_errors()
    return layout


def with_random_hints(text, layout, seed):
    rng, graph = random.Random(seed), layout.graph
    ends = [node for node, steps in graph.leaving.items() if not graph.beyond(*steps[0].back)]
    rows = {name: rng.randint(1, 4) for name in layout.tracks if rng.random() < 0.15}
    sides = ["above", "below", "left", "right"]
    labels = {plan.name: rng.choice(sides) for plan in layout.equipment if rng.random() < 0.2}
    left = rng.sample(ends, min(len(ends), rng.randrange(3)))
    return f"{text}\ndiagram: {{left: {left}, rows: {rows}, labels: {labels}}}\n"


def runs_through(start, end, thickness, box):
    low, high, half = 0, 1, thickness / 2
    for first, last, least, most in zip(start, end, box[:2], box[2:], strict=True):
        if first == last:
            if not least - half < first < most + half:
                return False
        else:
            shares = sorted((edge - first) / (last - first) for edge in (least - half, most + half))
            low, high = max(low, shares[0]), min(high, shares[1])
    return low < high


def check_drawing(layout):
    """Gives the geometry."""
    geometry = lay_out(layout)
    _check_tracks(layout.graph, geometry.courses)
    _check_signals(layout, geometry)
    _check_blades(layout, geometry)
    labels = geometry.labels
    lines = [(*pair, _OCCUPIED_RAIL) for rail in geometry.rails for pair in pairwise(rail.corners)]
    lines += [
        (*pair, _OCCUPIED_BAND) for band in geometry.bands for path in band.paths for pair in pairwise(path)
    ]
    pairs = (*combinations(labels, 2), *product(labels, geometry.symbols))
    assert [(one.name, other.name) for one, other in pairs if one.box.overlaps(other.box)] == []
    assert [each.name for each in labels if any(runs_through(*line, each.box) for line in lines)] == []
    signals = [each for each in geometry.symbols if each.kind in SIGNALS]
    assert [(a.name, b.name) for a, b in combinations(signals, 2) if a.box.overlaps(b.box)] == []
    placed = {each.name for each in (*geometry.symbols, *geometry.bands)} | {r.zone for r in geometry.rails}
    assert placed - {"", None} <= {each.name for each in labels}
    return geometry


def _check_tracks(graph, courses):
    """They meet at their nodes, and nowhere run over each other."""
    for track, way in product(graph.tracks.values(), (1, -1)):
        for step in graph.beyond(track, way):
            ours, theirs = courses[track.name][::way][-1], courses[step.track.name][:: step.direction][0]
            assert ours[1:] == pytest.approx(theirs[1:], abs=0.11), track.name
    segments = (pair for course in courses.values() for pair in pairwise(course))
    levels = sorted((one.y, *sorted((one.x, other.x))) for one, other in segments if one.y == other.y)
    assert [(a, b) for a, b in pairwise(levels) if a[0] == b[0] and b[1] < a[2] - 0.2] == []


def _check_signals(layout, geometry):
    """Each faces the way in which its trains are drawn to run past it."""
    for symbol in geometry.symbols:
        if symbol.kind in SIGNALS and isinstance(plan := layout.plans[symbol.name.casefold()], SignalPlan):
            course, way = geometry.courses[layout.graph.track_of(plan.site).name], plan.way(layout.graph)
            passing = [
                pair[::way] for pair in pairwise(course) if pair[0][0] <= plan.site.low_m <= pair[1][0]
            ]
            runs = [math.atan2(after.y - before.y, after.x - before.x) for before, after in passing]
            assert any(math.cos(math.radians(symbol.degrees) - each) > 0.5 for each in runs), symbol.name


def _check_blades(layout, geometry):
    """Each leg of a switch sets out along the track that the layout names for it."""
    for (name, position), toe, heel in geometry.blades:
        if track := getattr(layout.plans[name.casefold()], position, None):
            course = geometry.courses[layout.graph.tracks[track.casefold()].name]
            for x, y in (toe, [(one + other) / 2 for one, other in zip(toe, heel, strict=True)]):
                near = (x - 1, y - 1, x + 1, y + 1)
                assert any(runs_through(a[1:], b[1:], 0, near) for a, b in pairwise(course)), (name, position)

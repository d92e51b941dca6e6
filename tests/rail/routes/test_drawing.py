from itertools import combinations, pairwise
from xml.etree import ElementTree

import pytest

from benchmarks.plans import line_of_stations, terminus
from tests.rail.random_plans import random_plan
from tests.rail.routes.plans import FORK, STATION, table_of
from tests.rail.routes.test_rules import BALLOON, WYE
from wayside.rail.plan.model import Lie, Piece
from wayside.rail.routes.drawing import plan_svg
from wayside_sim.diagram.geometry.build import lay_out

OVAL = """\
format: 2
tracks:
  up: {from: A, to: B, length: 500m}
  down: {from: B, to: A, length: 500m}
equipment:
  - {zone: UT, covers: up 0m to 500m}
  - {zone: DT, covers: down 0m to 500m}
  - {signal: S1, at: up 0m, toward: B}
  - {signal: S2, at: up 500m, toward: B}
"""
PLANS = {"fork": FORK, "station": STATION, "balloon": BALLOON, "wye": WYE, "oval": OVAL}
PLANS |= {"line": line_of_stations(), "terminus": terminus()}
PLANS |= {f"random {seed}": random_plan(seed, size=6) for seed in range(30)}


@pytest.mark.parametrize("name", PLANS)
def test_every_route_is_one_unbroken_line_from_its_signal_and_no_name_hides_another(write, name):
    table = table_of(write, PLANS[name])
    geometry = lay_out(table.plan.layout)
    rails = {rail.piece: rail.corners for rail in geometry.rails}
    rails |= {Piece(track, high_m, low_m): corners[::-1] for (track, low_m, high_m), corners in rails.items()}
    signals = {each.name: each for each in geometry.symbols if each.kind == "signal"}
    for route in table.routes:
        lines, signal = [rails[piece] for way in route.ways for piece in way.pieces], signals[route.entry]
        assert lines[0][0] == pytest.approx((signal.x, signal.y))
        assert (lines[0][1][0] > signal.x) == (abs(signal.degrees) < 90)
        for one, other in pairwise(lines):
            assert one[-1] == pytest.approx(other[0])
            assert (one[-1][0] - one[-2][0]) * (other[1][0] - other[0][0]) > 0, "it doubles back at a node"
    assert {*table.plan.zones, *table.plan.switches, *table.plan.signals} <= {
        each.name for each in geometry.labels
    }
    assert [(a.text, b.text) for a, b in combinations(geometry.labels, 2) if a.box.overlaps(b.box)] == []


@pytest.mark.parametrize("name", ["station", "balloon", "wye", "oval", "line", "terminus"])
def test_no_tracks_cross_in_the_drawing_of_a_flat_plan(write, name):
    assert [
        each for each in lay_out(table_of(write, PLANS[name]).plan.layout).symbols if each.kind == "bridge"
    ] == []


def test_a_picture_marks_zones_lies_and_signals_and_keeps_its_title_as_text(write):
    plan = table_of(write, FORK).plan
    picture = plan_svg(
        plan, occupied=["MT"], lies=[Lie("P1", "reverse")], clear=["S1"], marked=["P1"], title="<b>&"
    )
    shapes = list(ElementTree.fromstring(picture).iter())

    def having(style):
        return [each for each in shapes if style in each.get("class", "").split()]

    assert [each.get("data-zone") for each in having("occupied")] == ["MT"]
    assert [each.get("data-lie") for each in having("lies")] == ["P1 reverse"]
    assert [each.get("data-name") for each in having("clear")] == ["S1"]
    assert [each.text for each in having("marked")] == ["P1"]
    assert "<b>&" in [each.text for each in shapes]

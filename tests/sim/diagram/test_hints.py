import pytest

from tests.rail.design.designed import FORK
from tests.rail.design.tested import design_folder
from tests.sim.diagram.drawn import LAYOUTS, check_drawing, layout_at
from wayside.files.diagnostics import Report
from wayside.rail.folder.contents import PAGE
from wayside.rail.folder.manifest import MANIFEST
from wayside_sim.plant.layout import read_layout

STATION = (LAYOUTS / "station.yaml").read_text()


def hinted(write, hints, text=STATION):
    return check_drawing(layout_at(write("plan.yaml", f"{text}\ndiagram: {hints}\n")))


def level_of(geometry, track):
    course = geometry.courses[track]
    return course[len(course) // 2].y


def named(shapes, name):
    return next(each for each in shapes if each.name == name)


def test_left_turns_the_plan_and_its_signals_round(write):
    for hints, way in ("{}", 1), ("{left: e}", -1):
        symbols = hinted(write, hints).symbols
        assert (named(symbols, "E").x - named(symbols, "W").x) * way > 0
        assert (abs(named(symbols, "S1").degrees) < 90) == (way == 1)


def test_a_line_turns_back_if_both_its_ends_are_left(write):
    geometry = hinted(write, "{left: [W, E]}")
    assert [abs(named(geometry.symbols, end).degrees) for end in "WE"] == [180, 180]


def test_rows_say_which_line_is_on_top(write):
    plain, turned = hinted(write, "{}"), hinted(write, "{rows: {loop: 1, main: 2}}")
    assert level_of(plain, "main") < level_of(plain, "loop") < level_of(plain, "siding")
    assert level_of(turned, "loop") < level_of(turned, "main")


def test_tracks_of_one_row_run_straight_through_a_switch_and_a_line_steps_between_rows(write):
    geometry = hinted(write, "{rows: {west: 1, spur: 1, loop: 1, main: 2, east: 3}}")
    assert len({corner.y for name in ("west", "spur") for corner in geometry.courses[name]}) == 1
    assert level_of(geometry, "west") < level_of(geometry, "main") < level_of(geometry, "east")


def test_lines_that_do_not_join_are_ordered_and_levelled_by_their_rows(write):
    tracks = ", ".join(f"{name}: {{from: {name}1, to: {name}2, length: 90m}}" for name in "abc")
    geometry = hinted(write, "{rows: {a: 9, b: 2, c: 5}}", f"format: 2\ntracks: {{{tracks}}}")
    assert sorted("abc", key=lambda name: level_of(geometry, name)) == ["b", "c", "a"]


@pytest.mark.parametrize("name", ["S1", "P2", "MT", "ROAD"])
def test_a_name_stands_on_the_side_that_is_asked_for(write, name):
    sides = "above", "below", "left", "right"
    above, below, left, right = (
        named(hinted(write, f"{{labels: {{{name.lower()}: {side}}}}}").labels, name).box for side in sides
    )
    assert above.bottom < below.top and left.right < right.left


@pytest.mark.parametrize(
    ("hints", "message"),
    [
        ("{left: WW}", "there is no node 'WW'"),
        ("{left: toe1}", "the line does not end at toe1"),
        ("{rows: {mian: 1}}", "there is no track named mian"),
        ("{rows: {main: 0}}", "below the least"),
        ("{labels: {S11: above}}", "there is no equipment named S11"),
        ("{labels: {S1: north}}", "north"),
        ("{top: main}", "top"),
    ],
)
def test_a_bad_hint_is_an_error_at_its_line(write, hints, message):
    report = Report()
    read_layout(write("plan.yaml", f"{STATION}diagram: {hints}\n"), report)
    (error,) = report.diagnostics
    assert message in error.message and error.place.line == STATION.count("\n") + 1


def test_tracks_that_the_rows_make_cross_have_a_bridge(write):
    ends = {"a": "A, to: M", "b": "M, to: B", "c": "C, to: N", "d": "N, to: D"}
    tracks = ", ".join(f"{name}: {{from: {nodes}, length: 90m}}" for name, nodes in ends.items())
    geometry = hinted(write, "{rows: {a: 1, b: 2, c: 2, d: 1}}", f"format: 2\ntracks: {{{tracks}}}")
    assert [each.kind for each in geometry.symbols].count("bridge") == 1


def test_hints_change_nothing_that_is_designed_but_the_drawings(write, tmp_path):
    design_folder(write("plan.yaml", FORK), tmp_path / "site")
    hints = "diagram: {left: W, rows: {west: 1}, labels: {S1: below}}\n"
    changes = design_folder(write("plan.yaml", FORK + hints), tmp_path / "site").changes
    assert {name for name, change in dict(changes).items() if change != "unchanged"} == {
        "plan.svg",
        PAGE,
        MANIFEST,
    }

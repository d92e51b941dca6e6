from cmath import sqrt, tanh
from math import pi

import pytest

from wayside.files.diagnostics import Report
from wayside.files.shipped import shipped_root
from wayside.site.reader import load_map
from wayside_sim.plant.equipment.feed import Feed
from wayside_sim.plant.layout import read_layout
from wayside_sim.plant.rails import OPEN_OHM, Rails
from wayside_sim.plant.railway import Plant

FOOT_M = 0.3048


def corridor(variant=""):
    return Plant(read_layout(shipped_root() / f"sim_plant/layouts/dax_corridor{variant}.yaml", Report()))


def ez(plant, name, shunt_ft):
    feed = plant.part(name, Feed)
    plant.repair(feed)
    empty = feed.impedance(0)
    plant.fail(feed, "test_shunt", shunt_ft * FOOT_M)
    return 100 * abs(feed.impedance(0) / empty)


@pytest.mark.parametrize("hertz, metres", [(86, 300), (86, 1630), (970, 470)])
def test_the_chain_of_sections_agrees_with_the_telegraph_equations(hertz, metres):
    series, leak = 2 * pi * hertz * 0.5e-3 / 304.8 * (0.15 + 1j), 1 / (2 * 304.8)
    surge, turn = sqrt(series / leak), tanh(sqrt(series * leak) * metres)
    assert Rails(series, leak).impedance(metres, 0) == pytest.approx(surge * turn, rel=1e-3)
    assert Rails(series, leak).impedance(metres, OPEN_OHM) == pytest.approx(surge / turn, rel=1e-3)


def test_ez_is_far_from_proportional_to_distance():
    assert ez(corridor(), "X1_feed", 1500) > 65


@pytest.mark.parametrize("end, outward, half", [("X1", -1, "west"), ("X4", 1, "east")])
def test_the_shipped_ez_settings_are_those_that_test_shunts_give(end, outward, half):
    plant, maps = corridor(), shipped_root() / "io_maps"
    read = [round(5 + ez(plant, f"{end}_feed", at_ft * outward)) for at_ft in (1200, -1880)]
    for name, prefix in (("dax_corridor", f"{end}_"), (f"dax_corridor_{half}", "")):
        given = load_map(maps / f"{name}.yaml", Report()).parameters
        assert [int(given[f"{prefix}{each}_EZ"].text) for each in ("STICK", "CLEAR")] == read


def test_joints_hide_the_other_side():
    plant = corridor("_joints")
    assert ez(plant, "X4_feed", -10) == 100
    assert ez(plant, "X4_feed_2", -10) < 1


@pytest.mark.parametrize(
    "more, words",
    [
        ("on: nothing", "no track_bed named nothing"),
        ("on: bed, toward: north", "north is not a node"),
        ("on: bed}\n  - {pso: P, covers: 0m to 9m, code_a: A, code_c: C", "either 'send_c' or 'fed_by'"),
        ("on: bed}\n  - {second_receiver: R, of: bed, low_side: A, high_side: C", "no feed named bed"),
    ],
)
def test_equipment_that_names_the_wrong_thing_is_refused(write, more, words):
    text = f"""format: 1
tracks: {{main: {{from: west, to: east, length: 2km}}}}
equipment:
  - track_bed: bed
  - {{feed: F, at: 1km, frequency: 86Hz, approach: 900m, real: RE, imaginary: IM, {more}}}
"""
    read_layout(write("layout.yaml", text), report := Report())
    assert [words in str(each) for each in report.diagnostics] == [True]

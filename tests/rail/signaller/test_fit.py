"""The map's `layout`, and what `check` says of it."""

import os

import pytest

from tests.bench import until
from tests.live import Running
from tests.manual import ROOT
from tests.rail.design.designed import FORK
from tests.rail.design.tested import design_folder
from tests.rail.signaller.box import QUICK, loaded, shipped
from tests.rail.signaller.live_yard import live_yard
from tests.services.panel.small_panel import TOKEN
from wayside.files.diagnostics import Report
from wayside.rail.signaller.fit import logic_of, warn_of_misfits
from wayside.rail.signaller.interlocking import Interlocking
from wayside.rail.signaller.railway import read_railway
from wayside.site.load import load_site
from wayside.site.map_checksum import map_checksum
from wayside.site.reader import load_map

YARD = (ROOT / "sim_plant/layouts/yard.yaml").read_text()
NAMING = [path for path in sorted((ROOT / "io_maps").glob("*.yaml")) if "\nlayout:" in path.read_text()]


def warnings(site, layout):
    report = Report()
    warn_of_misfits(layout, False, site, site.io_map.place, report)
    return [f"{each.code.id} {each.message}" for each in report.diagnostics]


@pytest.mark.parametrize(
    ("old", "new", "warning"),
    [
        ("zone: 2T,", "zone: 9T,", "R071 the ladder lacks 9T, for the layout's 9T"),
        ("  for TRACKS:\n    W_", "  W_D9: {}\n  for TRACKS:\n    W_", "R071 the ladder has routes, and"),
        ("2 | w23    | b", "2 | w23    | q", "R070 "),
        ("zone: WT,", "zone: WT, drives: WTR,", "R071 the ladder lacks WTR"),
    ],
)  # fmt: skip
def test_a_layout_that_does_not_fit_is_a_warning(write, old, new, warning):
    assert old in YARD
    site, _ = loaded(*shipped("yard"), QUICK)
    assert warnings(site, write("layout.yaml", YARD.replace(old, new)))[0].startswith(warning)


def test_a_route_is_known_by_its_signal_and_zones_and_is_not_offered_if_those_differ(write):
    site, _ = loaded(*shipped("yard"), QUICK)
    unnamed = write("unnamed.yaml", YARD.partition("# A route is named")[0])
    routes = Interlocking(read_railway(unnamed), logic_of(site)).routes
    assert (len(routes), routes["W_C"].title, warnings(site, unnamed)) == (20, "W to D3", [])
    swapped = (
        YARD.replace("zone: 2T,", "zone: X,")
        .replace("zone: 3T,", "zone: 2T,")
        .replace("zone: X,", "zone: 3T,")
    )
    assert "W_B" not in Interlocking(read_railway(write("swapped.yaml", swapped)), logic_of(site)).routes
    assert "R071 the layout has no route like W_B, from W" in warnings(site, write("swapped.yaml", swapped))


def test_a_missing_layout_is_no_error_and_is_listed_among_the_services_files(write):
    path = write("map.yaml", "format: 1\nlayout: plans/gone.yaml\n")
    assert list(load_map(path, Report()).services["layout"].files()) == [path.parent / "plans/gone.yaml"]
    write("plans/gone.yaml", "format: 2\nlike: model.yaml\n"), write("plans/model.yaml", YARD)
    assert [each.name for each in load_map(path, Report()).services["layout"].files()] == [
        "gone.yaml",
        "model.yaml",
    ]


def test_each_key_of_the_layout_is_in_the_maps_checksum(write):
    texts = "a.yaml", "{file: a.yaml}", "b.yaml", "{file: a.yaml, shared: true}"
    sums = [
        map_checksum(load_map(write("map.yaml", f"format: 1\nlayout: {each}\n"), Report())) for each in texts
    ]
    assert sums[0] == sums[1] and len(set(sums)) == 3


def test_design_names_the_layout_follows_it_when_it_moves_and_leaves_the_users_choice(write, tmp_path):
    io_map = tmp_path / "site/io_map.yaml"

    def named_after(layout):
        design_folder(write(layout, FORK), io_map.parent)
        service = load_map(io_map, Report()).services.get("layout")
        return service and service.file.resolve()

    assert named_after("plan.yaml") == tmp_path / "plan.yaml"
    assert named_after("my $plans/a: b.yaml") == tmp_path / "my $plans/a: b.yaml"
    io_map.write_text("".join(line for line in io_map.read_text().splitlines(True) if "layout:" not in line))
    assert named_after("plan.yaml") is None


@pytest.mark.long
@pytest.mark.parametrize("io_map", NAMING, ids=lambda path: path.stem)
def test_each_shipped_map_fits_its_layout(io_map):
    report = Report()
    site = load_site(ROOT / "ladder" / io_map.name.replace("_slow", ""), io_map, {}, report)
    site.io_map.services["layout"].check_site(site, report)
    assert not report.diagnostics


@pytest.mark.long
def test_without_the_panels_extra_the_logic_runs_and_the_alarm_names_the_extra(tmp_path):
    (tmp_path / "aiohttp.py").write_text("raise ModuleNotFoundError(name='aiohttp')")
    path = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
    with (
        live_yard(tmp_path) as yard,
        Running(
            tmp_path, yard.ladder, yard.io_map, env={"T": TOKEN, "PYTHONPATH": path}
        ).wait_for() as running,
    ):
        assert "[panel]" in until(lambda: running.active_alarms().get("SYS.PANEL"), 60)
        assert running.status()["state"] == "running" and list(running.active_alarms()) == ["SYS.PANEL"]

"""`wayside calibrate`, against the plant on loopback."""

import asyncio
import csv

import pytest

from tests.bench import WAYSIDE, free_port, wayside
from tests.sim.ground import ROOT
from wayside.files.diagnostics import Report
from wayside.rail.calibration import couplers
from wayside.rail.calibration.couplers import BadReading, CalibrationError, Couplers, interface_of
from wayside.rail.calibration.table import Readings
from wayside.rail.calibration.walk import walk
from wayside.rail.calibration.walkers import SimulatedWalker
from wayside.site.reader import load_map

MAP, LAYOUT = ROOT / "io_maps/multi_crossing.yaml", ROOT / "sim_plant/layouts/multi_crossing.yaml"


def ohms_in(path):
    with path.open() as file:
        return {(row["coupler"], row["distance_m"]): float(row["ohms"]) for row in csv.DictReader(file)}


def map_at(write, port):
    text = MAP.read_text().replace("port: 5020", f"port: {port}")
    return write("map.yaml", text.replace("../ladder", f"{ROOT}/ladder"))


def test_the_plant_gives_the_shipped_table_and_other_rows_are_kept(write):
    table = write("t.csv", "Coupler;distance_m;ohms;note\n9;empty;0,5;kept\n2;empty;7;replaced\n")
    assert wayside("calibrate", MAP, table, "--simulate", LAYOUT, "--couplers", 2, "--update").returncode == 0
    header, kept, *rows = table.read_text().splitlines()
    assert (header, kept) == ("Coupler,distance_m,ohms,note", "9,empty,0.5,kept")
    found = ohms_in(write("new.csv", "\n".join([header.lower(), *rows])))
    shipped = {
        at: ohms for at, ohms in ohms_in(ROOT / "ladder/tables/multi_crossing.csv").items() if at[0] == "2"
    }
    assert found == pytest.approx(shipped, abs=0.001)


def test_a_maintainer_is_led_from_mark_to_mark_and_may_stop_and_resume(write, tmp_path):
    plant, table = SimulatedWalker(LAYOUT, load_map(MAP, Report())), tmp_path / "t.csv"

    async def follow(path, marks, *more):
        words = ["calibrate", path, table, "--couplers", "3", "--reach", "70m", *more]
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), asyncio.subprocess.PIPE)
        command = await asyncio.create_subprocess_exec(*WAYSIDE, *words, **pipes)
        for asked, shunt_m in marks:
            assert asked in (await command.stdout.readuntil(b"Press Enter. ")).decode()
            await plant.place(3, shunt_m)
            command.stdin.write(b"\n")
        command.stdin.close()
        return await command.wait(), (await command.stderr.read()).decode()

    async def walk_twice():
        async with asyncio.timeout(200), plant.serving() as served:
            path = map_at(write, served.devices["interface"].port)
            status, said = await follow(path, [("empty", None), ("+0 m", 0), ("+30 m", 30)])
            assert (status, table.exists()) == (1, False) and "--resume goes on" in said
            rest = [("+60 m", 10), ("Once more", 60), ("-30 m", -30), ("-60 m", -60)]
            assert await follow(path, rest, "--resume") == (0, "")

    asyncio.run(walk_twice())
    found = ohms_in(table)
    assert [mark for _, mark in found] == ["empty", "-60", "-30", "0", "30", "60"]
    assert found["3", "60"] == pytest.approx(found["3", "-60"], rel=0.01)
    assert not table.with_name("t.csv.unfinished").exists()


def test_a_coupler_with_a_wrong_ratio_gives_no_reading_and_is_left_off(tmp_path, monkeypatch):
    monkeypatch.setattr(couplers, "LISTEN_S", 0)
    plant = SimulatedWalker(LAYOUT, load_map(MAP, Report()))
    plant.couplers[1].faults["check_drift"] = 0.2
    readings = Readings(tmp_path / "t.csv", update=False, resume=False)

    async def measure():
        async with plant.serving() as served, Couplers.opened(interface_of(served)) as interface:
            await walk(interface, plant, 1, 70, readings)

    with pytest.raises(BadReading, match="not 4 to 1"):
        asyncio.run(measure())
    wires = plant.couplers[1].plant.wires
    assert not (readings.ohms or wires["read"] or wires["check"] or wires["word"])


def test_it_keeps_off_a_converter_that_another_master_is_using():
    plant = SimulatedWalker(LAYOUT, load_map(MAP, Report()))

    async def intrude():
        async with plant.serving() as served, Couplers.opened(plan := interface_of(served)) as first:

            async def keep_sampling():
                while True:
                    await first.ohms(1)

            sampling = asyncio.create_task(keep_sampling())
            try:
                async with Couplers.opened(plan):
                    pass
            finally:
                sampling.cancel()

    with pytest.raises(CalibrationError, match="the converter is in use"):
        asyncio.run(intrude())


@pytest.mark.parametrize(
    ("present", "resume", "says"),
    [
        ("t.csv", False, "already there"),
        ("t.csv.unfinished", False, "an earlier walk"),
        ("x", True, "to resume"),
    ],
)
def test_nothing_measured_earlier_is_overwritten(write, tmp_path, present, resume, says):
    write(present, "kept")
    with pytest.raises(CalibrationError, match=says):
        Readings(tmp_path / "t.csv", update=False, resume=resume)
    assert (tmp_path / present).read_text() == "kept"


def test_a_device_that_does_not_answer_is_named(write, tmp_path):
    done = wayside("calibrate", map_at(write, free_port()), tmp_path / "t.csv", "--couplers", 1)
    assert done.returncode == 1 and done.stderr.startswith("error: interface: ")

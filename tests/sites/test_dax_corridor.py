"""The corridor's logic under the prover, and the corridor on two controllers."""

import asyncio
import shutil
import signal
from itertools import repeat

import pytest

from tests.bench import free_port
from tests.live import Master, Running
from wayside.engine.engine import Engine
from wayside.files.diagnostics import Report
from wayside.files.shipped import shipped_root
from wayside.prover.proof import prove
from wayside.runtime.deadlines import monotonic_us
from wayside.site.load import load_program, wire_alone
from wayside.site.reader import load_map
from wayside_sim.plant.layout import read_layout
from wayside_sim.plant.rack import Rack
from wayside_sim.plant.railway import Plant
from wayside_sim.plant.serve import PlantServer
from wayside_sim.plant.track import Stretch
from wayside_sim.plant.train import Stock, Train

ROOT = shipped_root()
END = (ROOT / "ladder/circuits/dax_end.yaml").read_text()


def unproven(write, text, **settings):
    claims = prove(load_program(write("end.yaml", text), None, settings, Report()), 120).invariants
    return {claim.name: claim.verdict for claim in claims if claim.verdict != "proven"}


def test_the_sticks_are_proven_for_a_pso_link_too(write):
    assert unproven(write, END, PSO="true") == {}


@pytest.mark.parametrize(
    "old, new, invariant",
    [
        ("when: TRACK.XR and", "when: (TRACK.XR or RS) and", "no-stick-suppresses-this-crossing"),
        ("when: CALL_NORMAL and", "when:", "only-a-valid-call-sets-the-remote-stick"),
        ("TRACK_CHECK and not ISLAND_CLEAR", "not IT", "only-valid-inputs-set-the-local-stick"),
        (" and (IT or ISLAND_CHECK)", "", "an-island-with-no-train-sets-no-stick-and-drops-every-dax"),
        ("SS and not (TIMED_OUT or", "SS and not (", "no-stick-outlasts-the-release-time"),
        ("not (CUTOUT and UAX_STICK)", "not CUTOUT", "a-stick-alone-cuts-out-no-dax"),
    ],
)
def test_a_broken_stick_rung_cannot_be_proven(write, old, new, invariant):
    assert END.count(old) == 1
    assert invariant in unproven(write, END.replace(old, new))


@pytest.mark.parametrize("distance_ft, stays_up", [(400.0, False), (2000.0, True)])
def test_a_stalled_scan_drops_dax_if_the_train_could_have_passed_the_island(distance_ft, stays_up):
    program = load_program(ROOT / "ladder/circuits/dax_output.yaml", None, {"OFFSET": "2600ft"}, Report())
    engine, (dax,) = Engine(program), (slot.index for slot in program.outputs if slot.key == "DAX")

    def scan(at_s, **given):
        given |= {"SOUND": True, "IT": True, "ALLOWED": True, "SPEED": 0.0, "ACCELERATION": 0.0}
        engine.scan([given.get(each.name, False) for each in program.sources], at_s * 1_000_000)
        return engine.read(dax)

    assert scan(0, DISTANCE=3000.0)
    assert scan(1, DISTANCE=distance_ft, TRAIN=True)
    assert scan(6, DISTANCE=distance_ft, TRAIN=True) == stays_up


class Half:
    """One controller, seen through its SCADA port."""

    def __init__(self, name, folder, port):
        (folder / name).mkdir()
        files = ROOT / f"ladder/dax_corridor_{name}.yaml", folder / f"dax_corridor_{name}.yaml"
        self.running, self._port = Running(folder / name, *files, "--set", "CALIBRATION=5s"), port

    def __getitem__(self, name):
        with Master(self._port) as master:
            reply = master.ask(1, 8, 5)
        return reply[0] == 1 and bool(reply[2] >> ("END_XR", "NEXT_XR", "RS", "LS", "ALIVE").index(name) & 1)


async def eventually(condition):
    async with asyncio.timeout(90):
        while not await asyncio.to_thread(condition):  # noqa: ASYNC110
            await asyncio.sleep(0.05)


def rewired(folder, hut_ports, scada_ports):
    """The shipped maps on free ports, with timeouts that a loaded machine can meet."""
    ports = dict(zip((5021, 5022, 5023, 5024, 5502, 5503), (*hut_ports, *scada_ports), strict=True))
    for half in ("west", "east"):
        path = folder / shutil.copy(ROOT / f"io_maps/dax_corridor_{half}.yaml", folder)
        words = (
            path.read_text().replace("timeout: 500ms", "timeout: 5s").replace("watchdog: 1s", "watchdog: 20s")
        )
        lines = [
            [str(ports.get(int(w), w)) if w.isdigit() else w for w in line.split(" ")]
            for line in words.split("\n")
        ]
        path.write_text("\n".join(map(" ".join, lines)) + "watchdog: 20s\n")


@pytest.mark.long
async def test_two_controllers_share_a_train_and_a_frozen_or_dead_partner_is_a_lost_link(tmp_path):
    plant = Plant(read_layout(ROOT / "sim_plant/layouts/dax_corridor.yaml", Report()))
    server = PlantServer(
        plant, Rack(wire_alone(load_map(ROOT / "io_maps/dax_corridor.yaml", Report())), plant)
    )
    scada_ports = free_port(), free_port()
    rewired(tmp_path, await server.listen(repeat(0)), scada_ports)
    server.start_clock()
    west, east = Half("west", tmp_path, scada_ports[0]), Half("east", tmp_path, scada_ports[1])

    def west_is_clear():
        return west["ALIVE"] and west["END_XR"] and west["NEXT_XR"] and not west["RS"]

    def west_has_lost_the_link():
        return not (west["ALIVE"] or west["END_XR"] or west["NEXT_XR"] or west["RS"])

    try:
        for half in (west, east):
            await asyncio.to_thread(half.running.wait_for)
        await eventually(lambda: west_is_clear() and east["END_XR"] and east["NEXT_XR"])

        # Only its scan stops: its SCADA server, in the other process, goes on.
        east.running.signal(signal.SIGSTOP)
        await eventually(west_has_lost_the_link)
        east.running.signal(signal.SIGCONT)
        await eventually(lambda: west_is_clear() and east["END_XR"] and east["NEXT_XR"])

        # A train 1000 ft east of X4 is far beyond X2's own approach, so only DAX can start X2.
        server.catch_up(monotonic_us())
        head = Stretch("main", 853.0, 853.0, plant.find("bed").plan.place)
        plant.add(Train("T1", plant, Stock(100.0, 0.4, 0.8), head, -1, 26.8))
        await eventually(lambda: west["RS"] and west["ALIVE"] and not west["NEXT_XR"])
        assert not east["RS"]

        await asyncio.to_thread(east.running.stop)
        await eventually(west_has_lost_the_link)
    finally:
        for half in (west, east):
            await asyncio.to_thread(half.running.stop)
        server.close()

"""The signaller's view on a real controller, on virtual time, with switches that follow their motors."""

import asyncio
from functools import cache
from pathlib import Path

from tests.manual import ROOT
from tests.rail.signaller.bench import STEP_US, Bench
from wayside.control.requests import NOT_MET
from wayside.control.status import of_device
from wayside.files.diagnostics import Report
from wayside.plugin import Caller, ConditionNotMet, Declined, Moment, Role
from wayside.rail.signaller.railway import read_railway
from wayside.rail.signaller.signal_box import SignalBox
from wayside.rail.signaller.view import SignallerView
from wayside.site.load import load_site

ANN = Caller("ann", Role.OPERATOR, "10.0.0.7")
QUICK = (("T_LOCK", "3s"), ("T_LOS", "1s"))
_THROW_SCANS = 38


def shipped(name):
    return ROOT / "ladder" / f"{name}.yaml", ROOT / "io_maps" / f"{name}.yaml"


@cache
def loaded(ladder, io_map, settings):
    site = load_site(ladder, io_map, dict(settings), Report())
    return site, read_railway(Path(site.io_map.services["layout"].file))


def two_boxes():
    """The station's controllers, joined by their link."""
    boxes = main, far = Box(*shipped("station"), settle_s=0), Box(*shipped("station_next"), settle_s=0)
    main.partner, far.partner = far, main
    main.wait(2)
    return boxes


class Box:
    """It stands in for the ControllerView too. `meanwhile` holds what happens just before each write."""

    def __init__(self, ladder, io_map, settings=QUICK, settle_s=3.5):
        self.site, self.railway = loaded(ladder, io_map, settings)
        self.scada_points, self.notes, self.written, self.meanwhile = self.site.scada, [], [], []
        self.inputs = [each.name for one in self.site.devices.values() for each in one.inputs]
        self._switches = self.railway.plan.switches.values() if self.railway.plan else ()
        self._throws, self.partner, self.watch = {}, None, lambda: None
        self.rig = Bench(self.site, {})
        self.open_panel()
        names = (name for name in self.inputs if name.endswith(("_LIT", "GF_LOCKED", "GATES_UP", "KEY_AUTO")))
        circuits = (each.name for each in self.railway.layout.equipment if each.name in self.inputs)
        self.field(**dict.fromkeys([*names, *circuits, *(each.lies_normal for each in self._switches)], 1))
        self.wait(settle_s)

    def open_panel(self):
        self._followers = []
        self.view = SignallerView(self)
        self.box = SignalBox(self.railway, False, self.site, self)
        self.view.show(self.box)

    def restart(self):
        self.rig = Bench(self.site, self.rig.levels, dict(self.rig.controller.retained.values))
        self.open_panel()
        self.wait(3.5)

    def field(self, **levels):
        self.rig.levels |= levels

    def wait(self, seconds=0.1):
        for _ in range(round(seconds * 1e6 / STEP_US)):
            self._scan()
            if self.partner:
                self.rig.send_to(self.partner.rig)
                self.partner._scan()
                self.partner.rig.send_to(self.rig)

    def _scan(self):
        self._cycle = self.rig.cycle()
        for follow in self._followers:
            follow(self._cycle)
        self.watch()
        self._move_switches()

    def _move_switches(self):
        for each in (each for each in self._switches if each.to_normal and each.lies_normal in self.inputs):
            for motor, to, leaves in (
                (each.to_normal, each.lies_normal, each.lies_reverse),
                (each.to_reverse, each.lies_reverse, each.lies_normal),
            ):
                self._throws[to] = self._throws.get(to, 0) + 1 if self.rig[motor] else 0
                if self._throws[to]:
                    self.field(**{leaves: 0, to: int(self._throws[to] >= _THROW_SCANS)})

    def run_through(self, *zones):
        """A train that ends wholly in the last."""
        for behind, zone in zip((None, *zones), zones, strict=False):
            self.field(**{zone: 0})
            self.wait(0.3)
            self.field(**{behind: 1} if behind else {})
            self.wait(0.3)

    def scada(self, **values):
        self.rig.controller.request(values)
        self.wait()

    async def order(self, do, on="", late_ms=0):
        """What the page would show."""
        clock = await self.view.ask("marks", {})
        order = {"do": do, "on": on, "edition": clock["edition"], "sent_ms": clock["asked_ms"] - late_ms}
        try:
            return (await self.view.order(order, ANN))["says"]
        except Declined as why:
            return str(why)

    def standing(self):
        """The writable points that are up."""
        return {each.name for each in self.scada_points if each.point.writable and self[each.name]}

    def mark(self, name):
        return self.box.board.since(0)["things"].get(name, {})

    def row(self, name):
        return self.box.board.route(name)

    def __getitem__(self, name):
        return self.rig[name]

    @property
    def status(self):
        return self._cycle.status

    def follow(self, callback):
        self._followers.append(callback)

    def note(self, text):
        self.notes.append(text)

    def moment(self):
        if self.rig.now_us < 0 or not self.status["SYS.RUNNING"]:
            return None
        lost = [
            each for name, each in self.site.devices.items() if not self.status[of_device(name, "HEALTHY")]
        ]
        outputs = frozenset(each.name.casefold() for device in lost for each in device.outputs)
        image, cycle = self.rig.controller.engine.image(), self._cycle
        return Moment(self.site.program, image, cycle.forced, cycle.now_us, cycle.now_us, outputs)

    async def write(self, values, source, *, caller, only_if):
        if self.meanwhile:
            self.meanwhile.pop(0)()
        told = []
        self.rig.controller.request(values, None, told.append, str(caller), only_if)
        await asyncio.sleep(0)  # another browser's write may reach the same scan
        while not told:
            self.wait()
        if told[0]:
            raise (ConditionNotMet if told[0].startswith(NOT_MET) else Declined)(told[0])
        self.written.append(dict(values))

"""What a browser is told, as plain data."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

from wayside.control.status import State, of_device
from wayside.engine.state import Scan
from wayside.files.names import name_list
from wayside.files.quantities import SECOND_US
from wayside.files.values import (
    LABEL,
    Type,
    format_value,
)
from wayside.logic.program import SIGNAL_ROLES, Slot
from wayside.services.attempt import Attempt
from wayside.services.lost_outputs import lost_devices
from wayside.services.panel.alarms import alarm_summary, listed_alarms
from wayside.services.panel.doubts import Doubts
from wayside.services.panel.ladder import LiveLadder
from wayside.services.panel.scans import ScanTimes
from wayside.services.panel.turns import Turns
from wayside.services.status_reply import record_figures
from wayside.site.panel import PanelSettings
from wayside.site.units import units_of_signals

Json = dict[str, object]
SIGNALS_AT_ONCE = 100


def site_title(ladder: str) -> str:
    """`design` and `restore` call every ladder ladder.yaml, so there the folder tells sites apart."""
    path = Path(ladder).absolute()
    return (path.stem == "ladder" and path.parent.name) or path.stem


class PanelViews:
    """Builds the data of each of the panel's views."""

    def __init__(self, attempt: Attempt, settings: PanelSettings, turns: Turns) -> None:
        self._mirror, self._settings, self._turns = attempt.mirror, settings, turns
        self.times = ScanTimes(attempt)
        self._ladder: LiveLadder | None = None

    @property
    def ladder(self) -> LiveLadder:
        """Made when it is first looked at, and again after a reload."""
        if self._ladder is None or self._ladder.program is not self._mirror.site.program:
            site = self._mirror.site
            self._ladder = LiveLadder(site.program, self._turns, units_of_signals(site.program, site.scada))
        return self._ladder

    @property
    def _edition(self) -> str:
        """A page that was built for another builds itself again."""
        return " ".join([str(self.ladder.instance_id), *self._mirror.added_views])

    def site(self) -> Json:
        site = self._mirror.site
        devices = [
            {"name": each.name, "about": each.about, "link": each.link, "unit": getattr(each, "unit", None)}
            | {"poll_us": each.poll_us, "group": each.group}
            for each in site.io_map.devices.values()
        ]
        return {
            "name": site_title(site.program.file),
            "about": site.io_map.about or site.program.about,
            "checksum": site.checksum,
            "map_checksum": site.map_checksum,
            "edition": self._edition,
            "added": [
                {"name": name, "title": view.title, "styled": "view.css" in view.files}
                for name, (view, _) in self._mirror.added_views.items()
            ],
            "time_zone": site.io_map.time_zone,
            "period_us": site.io_map.scan_us,
            "devices": devices,
            "allows_forces": bool(site.io_map.forces),
            "has_setpoints": bool(site.program.setpoints),
            "in_fault": bool(self._mirror.cycle.fault),
            "simulated": self._settings.plant_socket is not None,
        }

    async def signals(self, group: str, find: str, start: int) -> Json:
        program, words = self._mirror.site.program, find.casefold()
        groups = {"inputs": program.slots[: len(program.inputs)], "outputs": program.outputs}
        slots: Sequence[Slot] = groups.get(group, program.signals)
        if words:
            slots = await self._turns.filter(
                lambda slot: words in f"{slot.key} {slot.about}".casefold(), slots
            )
        return {"items": list(map(self._signal, slots[start : start + SIGNALS_AT_ONCE])), "total": len(slots)}

    @cached_property
    def _points(self) -> dict[str, str]:
        """Each signal's points in words, by its name in upper case. A reload cannot change them."""
        site, places = self._mirror.site, defaultdict(list)
        for each in site.field_points:
            places[each.name.upper()].append(f"{each.point.device} {each.point.where}")
        for each in site.scada:
            places[each.name.upper()].append(f"SCADA {each.point.where}")
        return {name: ", ".join(each) for name, each in places.items()}

    def _signal(self, slot: Slot) -> Json:
        point = self._points.get(slot.key.upper(), "")
        return {"slot": slot.index, "name": slot.key, "type": slot.type, "about": slot.about, "point": point}

    def name_of(self, slot: int) -> str | None:
        slots = self._mirror.site.program.slots
        return slots[slot].key if slot < len(slots) and slots[slot].role in SIGNAL_ROLES else None

    async def frame(
        self, rungs: Sequence[int], slots: Sequence[int], lists: Sequence[str], narrow: bool
    ) -> Json:
        """All from one scan. The logic's values are left out unless they are live."""
        mirror, ladder = self._mirror, self.ladder
        frame: Json = {"edition": self._edition, "live": mirror.live, "status": self._status()}
        makers = {"alarms": self._alarms, "devices": self._devices, "forces": self._forces}
        frame |= {name: make() for name, make in makers.items() if name in lists}
        if frame["live"]:
            now = mirror.snapshot()
            scan = Scan(now.previous_image(), now.image, now.now_us, now.step_us)
            doubts = Doubts(mirror, ladder.units)
            frame["values"] = {slot: self._value(slot, doubts) for slot in slots if self.name_of(slot)}
            marks = {index: {"doubts": doubts.of_rung(index)} for index in rungs}
            flows = await ladder.flows(rungs, scan, narrow)  # last, since the mirror moves on meanwhile
            frame["rungs"] = {index: flow | marks[index] for index, flow in flows.items()}
        return frame

    def scan_times(self) -> Json:
        return {"seconds": self.times.recent(self._mirror.link_us), "record": record_figures(self._mirror)}

    def _status(self) -> Json:
        mirror, status = self._mirror, self._mirror.status
        devices = mirror.site.io_map.devices
        return {
            "state": State(int(status["SYS.STATE"])).name.lower(),
            "fault": mirror.cycle.fault,
            "changed_online": status["SYS.CHANGED_ONLINE"],
            "scans": status["SYS.SCANS"],
            "scan_us": status["SYS.SCAN_TIME"],
            "worst_us": status["SYS.WORST_SCAN_TIME"],
            "overruns": status["SYS.OVERRUNS"],
            "alarms": status["SYS.ALARMS"],
            "unacknowledged": status["SYS.UNACKNOWLEDGED"],
            "alarm_summary": alarm_summary(mirror),
            "unhealthy": sum(not status[of_device(name, "HEALTHY")] for name in devices),
            "forces": len(mirror.cycle.forces),
        }

    def _value(self, index: int, doubts: Doubts) -> Json:
        slot, value = self._mirror.site.program.slots[index], self._mirror.signals.image[index]
        signal, unit = self._mirror.read(slot.key), self.ladder.units.get(slot.key, "")
        return {
            "text": format_value(value, slot.type, LABEL, unit),
            "up": bool(value) if slot.type is Type.BOOL else None,
            "valid": signal.valid,
            "forced": None if signal.forced is None else format_value(signal.forced, slot.type, LABEL, unit),
            "doubt": doubts.of_signal(slot),
        }

    def _alarms(self) -> list[Json]:
        return listed_alarms(self._mirror)

    def _devices(self) -> list[Json]:
        status, lost = self._mirror.status, lost_devices(self._mirror.site, self._mirror.status)
        alarms = {each.name.upper(): each.message for each in self._mirror.alarms if each.active}

        def causes(name: str) -> list[str]:
            if name in lost.get(name, ()):  # its other alarms date from when it answered
                return [alarms.get(of_device(name, "LOST"), "it has not answered")]
            own = [text for key, text in alarms.items() if f"{key}.".startswith(of_device(name, ""))]
            return [f"its group has lost {name_list(lost[name])}", *own] if name in lost else own

        return [
            {"healthy": status[of_device(name, "HEALTHY")], "errors": status[of_device(name, "ERRORS")]}
            | {"usable": name not in lost, "causes": causes(name)}
            for name in self._mirror.site.io_map.devices
        ]

    def _forces(self) -> list[Json]:
        return [
            {
                "name": each.name,
                "value": format_value(each.value, each.type, LABEL, self.ladder.units.get(each.name, "")),
                "is_output": each.is_output,
                "by": each.by,
            }
            | {"left_s": max(0, each.ends_us - self._mirror.cycle.now_us) // SECOND_US}
            for each in self._mirror.cycle.forces
        ]

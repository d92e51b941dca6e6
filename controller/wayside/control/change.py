"""Online change: what may not differ, and the trial scan."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from wayside.control.logic import Logic
from wayside.control.requests import Declined
from wayside.control.status import Status
from wayside.engine.compiled import Compiled
from wayside.files.tree import Scalar
from wayside.files.values import Value
from wayside.logic.program import Program
from wayside.site.site import Site

Fixed = dict[str, object]  # all that only a restart can change, by the name that a refusal gives it
_MAX_NAMED = 8


def require_same(running: Fixed, new: Fixed) -> None:
    """Raises Declined if more than logic and parameters has changed."""
    changed = [what for what in running | new if running.get(what) != new.get(what)]
    if changed:
        raise Declined(f"only a restart can change {_some(changed)}")


def prepare(running: Site, program: Program, checksum: str, compiled: Compiled, status: Status) -> Logic:
    """New logic on the running points, once `require_same` has passed. It touches nothing that runs."""
    return Logic(replace(running, program=program, checksum=checksum), compiled, status, {})


def fixed(site: Site) -> Fixed:
    io_map, scada = site.io_map, site.io_map.scada
    forces, mqtt = io_map.forces, io_map.mqtt
    points: defaultdict[str, list[str]] = defaultdict(list)
    wired = [each for plan in site.plans.values() for each in (*plan.inputs, *plan.outputs)]
    for each in wired:
        points[f"the point of {each.name.upper()}"].append(each.meaning)
    for served in site.scada:
        points[f"the SCADA point of {served.name.upper()}"].append(served.meaning)
    return {
        "'scan'": io_map.scan_us,
        "'engine'": io_map.engine,
        "'startup'": io_map.startup_us,
        "'watchdog'": io_map.watchdog_us,
        "'heartbeat'": io_map.heartbeat_us,
        "'scada'": scada and (scada.listen, scada.unit, scada.connections, scada.idle_us, scada.write_from),
        "'panel'": io_map.panel,
        "'record'": io_map.record.size_bytes,
        "'forces'": forces and (forces.longest_us, forces.signals is None, _texts(forces.signals or ())),
        "'mqtt'": mqtt and (replace(mqtt, signals=()), _texts(mqtt.signals)),
        **{f"the device {name}": replace(device, about="") for name, device in io_map.devices.items()},
        **{what: sorted(meanings) for what, meanings in points.items()},
    }


def _texts(names: Iterable[Scalar]) -> set[str]:
    return {name.text.upper() for name in names}


def objection(new: Logic, old: Logic, now_us: int, forced: Mapping[str, Value]) -> str:
    """Scans the new logic as the old one just was, and says why it may not take over; empty if it may."""
    if fault := new.scan(now_us, forced):
        return f"its first scan fails: {fault}"
    if energised := list(dict.fromkeys(_energised(new, old))):
        return f"it would energise {_some(energised)}, which the running logic does not"
    return ""


def _energised(new: Logic, old: Logic) -> Iterator[str]:
    for device, plan in old.site.plans.items():
        for output, was, will_be in zip(plan.outputs, old.outputs(device), new.outputs(device), strict=True):
            if was == output.safe != will_be:
                yield output.name


def _some(names: list[str]) -> str:
    more = len(names) - _MAX_NAMED
    return ", ".join(names[:_MAX_NAMED]) + (f" and {more} more" if more > 0 else "")

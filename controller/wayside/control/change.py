"""Online change: what may not differ, and the trial scan."""

from collections.abc import Iterator
from dataclasses import replace

from wayside.control.logic import Logic
from wayside.control.requests import Declined
from wayside.control.status import Status
from wayside.engine.compiled import Compiled
from wayside.iomap.site import Site

_MOST_NAMED = 8


def prepare(running: Site, new: Site, compiled: Compiled, status: Status) -> Logic:
    """Raises Declined if more than logic and parameters has changed. It touches nothing that runs."""
    old_facts, new_facts = _fixed(running), _fixed(new)
    changed = [what for what in old_facts | new_facts if old_facts.get(what) != new_facts.get(what)]
    if changed:
        raise Declined(f"only a restart can change {_some(changed)}")
    # The links go on with the plans that they have, so the order of points in the file does not matter.
    return Logic(replace(new, plans=running.plans), compiled, status, {})


def _fixed(site: Site) -> dict[str, object]:
    io_map, scada = site.io_map, site.io_map.scada
    points: dict[str, set[str]] = {}
    wired = [each for plan in site.plans.values() for each in (*plan.inputs, *plan.outputs)]
    for each in wired:
        points.setdefault(f"the point of {each.name.upper()}", set()).add(each.meaning)
    for served in site.scada:
        points.setdefault(f"the SCADA point of {served.name.upper()}", set()).add(served.meaning)
    return {
        "'scan'": io_map.scan_us,
        "'startup'": io_map.startup_us,
        "'watchdog'": io_map.watchdog_us,
        "'heartbeat'": io_map.heartbeat_us,
        "'scada'": scada and (scada.listen, scada.unit, scada.connections, scada.idle_us, scada.write_from),
        **{f"the device {name}": replace(device, about="") for name, device in io_map.devices.items()},
        **points,
    }


def objection(new: Logic, old: Logic, now_us: int) -> str:
    """Scans the new logic as the old one just was, and says why it may not take over; empty if it may."""
    if fault := new.scan(now_us):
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
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")

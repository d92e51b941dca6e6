"""Online change: what may not differ, and the trial scan."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import fields, replace

from wayside.control.requests import Declined
from wayside.control.status import Status
from wayside.control.wired_logic import WiredLogic
from wayside.engine.compiled import Compiled
from wayside.files.forms import Form
from wayside.files.tree import Scalar
from wayside.files.values import Value
from wayside.logic.program import Program
from wayside.site.site import Site

RestartSettings = dict[str, object]  # all that only a restart can change, by the name that a refusal gives it
_MAX_NAMED = 8


def require_same(running: RestartSettings, new: RestartSettings) -> None:
    """Raises Declined if more than logic and parameters has changed."""
    changed = [what for what in running | new if running.get(what) != new.get(what)]
    if changed:
        raise Declined(f"only a restart can change {_name_list(changed)}")


def prepare(running: Site, program: Program, checksum: str, compiled: Compiled, status: Status) -> WiredLogic:
    """New logic on the running points, once `require_same` has passed. It touches nothing that runs."""
    return WiredLogic(replace(running, program=program, checksum=checksum), compiled, status, {})


def fixed(site: Site) -> RestartSettings:
    """All of the site that only a restart can change."""
    io_map = site.io_map
    points: defaultdict[str, list[str]] = defaultdict(list)
    for each in site.field_points:
        points[f"the point of {each.name.upper()}"].append(each.meaning)
    for served in site.scada:
        points[f"the SCADA point of {served.name.upper()}"].append(served.meaning)
    return {
        "'scan'": io_map.scan_us,
        "'engine'": io_map.engine,
        "'startup'": io_map.startup_us,
        "'watchdog'": io_map.watchdog_us,
        "'heartbeat'": io_map.heartbeat_us,
        "'panel'": io_map.panel,
        "'record'": io_map.record.size_bytes,
        "'forces'": _settings(io_map.forces),
        **{f"'{name}'": _settings(service) for name, service in io_map.services.items()},
        **{f"the device {name}": _settings(device) for name, device in io_map.devices.items()},
        **{what: sorted(meanings) for what, meanings in points.items()},
    }


def _settings(value: object) -> object:
    """A form's values without its notes and points. Signals' names lose their places and letter case."""
    if isinstance(value, Form):
        names = [each.name for each in fields(value) if each.compare and each.name not in ("about", "points")]
        return {name: _settings(getattr(value, name)) for name in names}
    if isinstance(value, Scalar):
        return value.text.upper()
    if isinstance(value, tuple) and value and all(isinstance(each, Scalar) for each in value):
        return set(map(_settings, value))
    return value


def refusal(new: WiredLogic, old: WiredLogic, now_us: int, forced: Mapping[str, Value]) -> str:
    """Scans the new logic as the old one just was, and says why it may not take over; empty if it may."""
    if fault := new.scan(now_us, forced):
        return f"its first scan fails: {fault}"
    if energised := list(dict.fromkeys(_energised(new, old))):
        return f"it would energise {_name_list(energised)}, which the running logic does not"
    return ""


def _energised(new: WiredLogic, old: WiredLogic) -> Iterator[str]:
    for device, wired in old.site.devices.items():
        for output, was, will_be in zip(wired.outputs, old.outputs(device), new.outputs(device), strict=True):
            if was == output.safe != will_be:
                yield output.name


def _name_list(names: list[str]) -> str:
    more = len(names) - _MAX_NAMED
    return ", ".join(names[:_MAX_NAMED]) + (f" and {more} more" if more > 0 else "")

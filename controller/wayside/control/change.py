"""Online change: what may not differ, and the trial scan."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

from wayside.control.declined import Declined
from wayside.control.status import Status
from wayside.control.wired_logic import WiredLogic
from wayside.engine.compiled import Compiled
from wayside.files.names import name_list
from wayside.files.values import Value
from wayside.logic.program import Program
from wayside.site.settings import Settings, settings_of
from wayside.site.site import Site


def require_same(running: Settings, new: Settings) -> None:
    """Raises Declined if more than logic and parameters has changed."""
    changed = [what for what in running | new if running.get(what) != new.get(what)]
    if changed:
        raise Declined(f"only a restart can change {name_list(changed)}")


def prepare(
    running: Site, program: Program, checksum: str, compiled: Compiled, status: Status, map_checksum: str = ""
) -> WiredLogic:
    """New logic on the running points, once `require_same` has passed. It touches nothing that runs."""
    map_checksum = map_checksum or running.map_checksum
    site = replace(running, program=program, checksum=checksum, map_checksum=map_checksum)
    return WiredLogic(site, compiled, status, {})


def fixed(site: Site) -> Settings:
    """All of the site that only a restart can change."""
    points: defaultdict[str, list[str]] = defaultdict(list)
    for each in site.field_points:
        points[f"the point of {each.name.upper()}"].append(each.meaning)
    for served in site.scada:
        points[f"the SCADA point of {served.name.upper()}"].append(served.meaning)
    return {
        **settings_of(site.io_map),
        "'record'": site.io_map.record.size_bytes,  # its crossings and deadbands go with the logic
        "'alarms'": None,  # they go with the logic too
        **{what: sorted(meanings) for what, meanings in points.items()},
    }


def refusal(new: WiredLogic, old: WiredLogic, now_us: int, forced: Mapping[str, Value]) -> str:
    """Scans the new logic as the old one just was, and says why it may not take over; empty if it may."""
    if fault := new.scan(now_us, forced):
        return f"its first scan fails: {fault}"
    if energised := list(dict.fromkeys(_energised(new, old))):
        return f"it would energise {name_list(energised)}, which the running logic does not"
    return ""


def _energised(new: WiredLogic, old: WiredLogic) -> Iterator[str]:
    for device, wired in old.site.devices.items():
        for output, was, will_be in zip(wired.outputs, old.outputs(device), new.outputs(device), strict=True):
            if was == output.safe != will_be:
                yield output.name

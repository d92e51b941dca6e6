"""The outputs that are not, or may not be, as the logic has them, because a device is lost."""

from collections.abc import Mapping
from typing import NamedTuple

from wayside.control.snapshot import Cycle
from wayside.control.status import of_device
from wayside.files.names import name_list
from wayside.files.values import Value
from wayside.site.site import Site


class LostOutput(NamedTuple):
    """Why one output does not follow the logic."""

    cause: str
    safe: Value | None  # what its device is written instead; None if that device is itself lost


def lost_devices(site: Site, status: Mapping[str, Value]) -> dict[str, list[str]]:
    """For each device whose points cannot be used, those that are lost: itself, or others of its group."""
    devices = site.io_map.devices
    lost = [name for name in devices if not status[of_device(name, "HEALTHY")]]
    groups: dict[str, list[str]] = {}
    for name in (name for name in lost if devices[name].group):
        groups.setdefault(devices[name].group, []).append(name)
    mates = {name: groups[each.group] for name, each in devices.items() if each.group in groups}
    return mates | {name: [name] for name in lost}


def lost_outputs(site: Site, cycle: Cycle) -> dict[str, LostOutput]:
    """By name in lower case."""
    found = {}
    if cycle.held:
        cause, held = "it waits for outputs of a lost device to go safe", set(cycle.held)
        outputs = (each for wired in site.devices.values() for each in wired.outputs if each.name in held)
        found = {each.name.casefold(): LostOutput(cause, each.safe) for each in outputs}
    for name, lost in lost_devices(site, cycle.status).items():
        cause = f"device {name} is lost" if name in lost else f"its group has lost {name_list(lost)}"
        for each in site.devices[name].outputs:
            found[each.name.casefold()] = LostOutput(cause, None if name in lost else each.safe)
    return found

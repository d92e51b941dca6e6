"""The map's `alarms` key, which goes over what the ladder and the controller say of their alarms."""

import re
from dataclasses import replace

from wayside.files.diagnostics import Report, quoted
from wayside.logic.own_alarms import ASSUMPTION, OWN_ALARM_NAMES, is_never_shelved
from wayside.logic.program import Program
from wayside.site import codes
from wayside.site.model import IoMap


def with_alarm_overrides(program: Program, io_map: IoMap, report: Report) -> Program:
    """They join the program, since a reload replaces that and not the map."""
    if not io_map.alarms:
        return program
    known = {name.upper(): name for name in (*(each.name for each in program.alarms), *_own(program, io_map))}
    for name, keys in io_map.alarms.items():
        # A plug-in names its own alarms.
        of_service = re.sub(r"^(SYS\.SERVICES\.\w+)\..+", r"\1", name.upper())
        if of_service not in known:
            place, advice = io_map.alarms.places[name], report.suggest(name, known.values())
            report.add(codes.UNKNOWN_SIGNAL, place, f"{quoted(name)} is not an alarm", advice)
        elif keys.shelve_limit_us and is_never_shelved(name):
            message = f"{name} can never be shelved"
            report.add(codes.MISPLACED_KEY, keys.at("shelve_limit"), message)
    overrides = tuple((name.upper(), keys.settings) for name, keys in io_map.alarms.items())
    return replace(program, alarm_overrides=overrides)


def _own(program: Program, io_map: IoMap) -> list[str]:
    """The controller's alarms that this site can have."""
    fillings = {
        "SYS.<device>": list(io_map.devices),
        "SYS.FORCED.<signal>": [*io_map.inputs, *io_map.outputs],
        "SYS.SERVICES.<name>": [*io_map.services, "PANEL", "CONTROL_SOCKET", "FILE_WATCH"],
        ASSUMPTION: [each.name for each in program.assumptions],
    }
    return [
        re.sub("<[a-z]+>", filling.replace("\\", r"\\"), name)
        for name in OWN_ALARM_NAMES
        for filling in next((each for start, each in fillings.items() if name.startswith(start)), [""])
    ]

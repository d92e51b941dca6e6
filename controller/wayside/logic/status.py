"""The SYS signals: what the controller tells the logic and SCADA about itself."""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

from wayside.files.quantities import HOUR_US
from wayside.files.values import Type, Value
from wayside.logic.alarm_settings import Priority


@dataclass(frozen=True)
class StatusSignal:
    """One SYS signal."""

    name: str
    type: Type
    default: Value  # what `trace` and the Python API give it
    about: str
    device: str = ""  # as it was written


ACKNOWLEDGE = StatusSignal(
    "SYS.ACKNOWLEDGE", Type.BOOL, False, "True for one scan when alarms are acknowledged."
)
ALARMS_BY_PRIORITY = {priority: f"SYS.ALARMS_{priority.name}" for priority in Priority}
# No rung or output may read these, so that shelving and priorities never change what the site does.
REPORT_SIGNALS = (
    *(
        StatusSignal(name, Type.INT, 0, f"How many {priority} alarms are active and not shelved.")
        for priority, name in ALARMS_BY_PRIORITY.items()
    ),
    StatusSignal("SYS.ALARM_PRIORITY", Type.INT, 0, "The highest of those: 0 none, 1 low to 4 critical."),
    StatusSignal("SYS.SHELVED", Type.INT, 0, "How many alarms are shelved."),
)
REPORT_NAMES = tuple(signal.name for signal in REPORT_SIGNALS)
ONLY_REPORTED = (
    "is only for SCADA and reports, since priorities and shelving must not change what a site does"
)
RESET = StatusSignal("SYS.RESET", Type.BOOL, False, "SCADA has written 1 to reset a fault, and not yet 0.")
CONTROLLER_SIGNALS = (
    StatusSignal("SYS.STATE", Type.INT, 1, "0 starting, 1 running, 2 fault, 3 stopped, 4 stalled."),
    StatusSignal("SYS.RUNNING", Type.BOOL, True, "The logic is being scanned."),
    StatusSignal("SYS.FAULT", Type.BOOL, False, "The controller is in the fault state."),
    StatusSignal("SYS.SCANS", Type.INT, 0, "Scans since the start."),
    StatusSignal("SYS.SCAN_TIME", Type.DURATION, 0, "How long the last scan took."),
    StatusSignal("SYS.WORST_SCAN_TIME", Type.DURATION, 0, "The longest that a scan has taken."),
    StatusSignal("SYS.OVERRUNS", Type.INT, 0, "Deadlines missed since the start."),
    StatusSignal("SYS.HEARTBEAT", Type.BOOL, False, "Toggles only while scans complete."),
    StatusSignal("SYS.CHECKSUM", Type.INT, 0, "The checksum's first eight hex digits, as a number."),
    StatusSignal("SYS.MAP_CHECKSUM", Type.INT, 0, "The same of the map's checksum."),
    StatusSignal("SYS.RETAINED_STALE", Type.BOOL, False, "The start may have had old retained values."),
    StatusSignal("SYS.CHANGED_ONLINE", Type.BOOL, False, "The logic was reloaded since the start."),
    StatusSignal("SYS.DEVICES_HEALTHY", Type.BOOL, True, "Every device is healthy."),
    StatusSignal("SYS.ALARMS", Type.INT, 0, "How many alarms are active."),
    StatusSignal("SYS.UNACKNOWLEDGED", Type.INT, 0, "How many alarms wait to be acknowledged."),
    *REPORT_SIGNALS,
    StatusSignal("SYS.FORCES", Type.INT, 0, "How many inputs and outputs are forced."),
    ACKNOWLEDGE,
    RESET,
)
# Only a site whose map names a time zone has these.
CALENDAR_SIGNALS = (
    StatusSignal(
        "SYS.TIME_OF_DAY", Type.DURATION, 12 * HOUR_US, "What a wall clock shows, in whole minutes."
    ),
    StatusSignal("SYS.WEEKDAY", Type.INT, 1, "1 for Monday to 7 for Sunday."),
    StatusSignal("SYS.CLOCK_VALID", Type.BOOL, True, "The machine's clock is not plainly unset."),
)
CALENDAR_NAMES = tuple(signal.name for signal in CALENDAR_SIGNALS)
ALARM_COUNTS = ("SYS.ALARMS", "SYS.UNACKNOWLEDGED")  # these follow the logic's own alarms
DEVICE_SIGNALS = (
    StatusSignal("HEALTHY", Type.BOOL, True, "The device answers."),
    StatusSignal("ERRORS", Type.INT, 0, "Rounds that failed since the start."),
)


class LocalTime(NamedTuple):
    """The values of CALENDAR_SIGNALS. The default is for a clock that is not set."""

    time_of_day_us: int = 0
    weekday: int = 0  # 1 for Monday to 7 for Sunday
    is_valid: bool = False


def status_signal(name: str) -> StatusSignal | None:
    """By its full name in any letter case. Whether a device exists is for the I/O map to say."""
    if match := re.fullmatch(r"SYS\.(\w+)\.(\w+)", name, re.IGNORECASE):
        device, part = match.groups()
        found = next((signal for signal in DEVICE_SIGNALS if signal.name == part.upper()), None)
        return found and replace(found, name=f"SYS.{device}.{found.name}", device=device)
    return next(
        (signal for signal in CONTROLLER_SIGNALS + CALENDAR_SIGNALS if signal.name == name.upper()), None
    )


def status_names() -> list[str]:
    return [
        *(signal.name for signal in CONTROLLER_SIGNALS + CALENDAR_SIGNALS),
        *(f"SYS.<device>.{signal.name}" for signal in DEVICE_SIGNALS),
    ]

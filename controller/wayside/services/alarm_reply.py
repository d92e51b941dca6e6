"""An alarm as `status`, `alarms` and the panel are told of it."""

from wayside.control.alarms import AlarmEntry
from wayside.files.quantities import SECOND_US


def alarm_reply(alarm: AlarmEntry, link_us: int) -> dict[str, object]:
    shelf = alarm.shelf
    return {
        "name": alarm.name,
        "message": alarm.message,
        "active": alarm.active,
        "acknowledged": alarm.acknowledged,
        "age_s": (link_us - alarm.since_us) // SECOND_US,
        "priority": alarm.priority,
        "help": alarm.help,
        "latches": alarm.latches,
        "occurrence": alarm.occurrence,
        "first_out": alarm.first_out or None,
        "shelve_limit_s": alarm.shelve_limit_us // SECOND_US,
        "shelved": shelf
        and {
            "left_s": max(0, -((link_us - shelf.ends_us) // SECOND_US)),
            "reason": shelf.reason,
            "by": shelf.by,
        },
    }

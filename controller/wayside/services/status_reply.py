"""What `wayside status` is told, and most commands once they are done."""

from wayside.control.declined import Declined
from wayside.control.status import State, of_device
from wayside.files.diagnostics import Report, quoted
from wayside.files.quantities import SECOND_US
from wayside.files.values import json_value
from wayside.logic.status import ALARMS_BY_PRIORITY
from wayside.runtime.kept_logic import Cause
from wayside.services.alarm_reply import alarm_reply
from wayside.services.command import Reply
from wayside.services.mirror import Mirror


def status_reply(mirror: Mirror, names: list[str]) -> Reply:
    status, now_us, origin = mirror.status, mirror.link_us, mirror.origin
    return {
        "state": State(int(status["SYS.STATE"])).name.lower(),
        "fault": mirror.cycle.fault or None,
        "ladder": mirror.site.program.file,
        "checksum": mirror.site.checksum,
        "map_checksum": mirror.site.map_checksum,
        "changed_online": status["SYS.CHANGED_ONLINE"],
        "rolled_back_by": origin.by if origin and origin.cause is Cause.ROLLBACK else None,
        "scans": status["SYS.SCANS"],
        "period_us": mirror.site.io_map.scan_us,
        "scan_time_us": status["SYS.SCAN_TIME"],
        "worst_scan_time_us": status["SYS.WORST_SCAN_TIME"],
        "overruns": status["SYS.OVERRUNS"],
        "listening": mirror.listening,
        "devices": {
            name: {
                "healthy": status[of_device(name, "HEALTHY")],
                "errors": status[of_device(name, "ERRORS")],
            }
            for name in mirror.site.io_map.devices
        },
        "alarms": [alarm_reply(each, now_us) for each in mirror.alarms if each.stands],
        "shelved": [alarm_reply(each, now_us) for each in mirror.alarms if each.shelf],
        "alarm_counts": {priority: status[name] for priority, name in ALARMS_BY_PRIORITY.items()},
        "forces": [
            {
                "name": each.name,
                "value": json_value(each.value, each.type),
                "output": each.is_output,
                "by": each.by,
                "left_s": -((mirror.cycle.now_us - each.ends_us) // SECOND_US),
            }
            for each in mirror.cycle.forces
        ],
        "record": record_figures(mirror),
        "signals": dict(_signal(mirror, name) for name in names),
    }


def record_figures(mirror: Mirror) -> Reply | None:
    """How far back the record goes and how many days fit. None until one is written."""
    if not (growth := mirror.record_growth):
        return None
    size_bytes = mirror.site.io_map.record.size_bytes
    return growth._asdict() | {"limit_bytes": size_bytes, "days_that_fit": growth.days_that_fit(size_bytes)}


def _signal(mirror: Mirror, name: str) -> tuple[str, object]:
    try:
        found = mirror.read(name)
    except KeyError:
        known = [*(slot.key for slot in mirror.site.program.signals), *mirror.status]
        raise Declined(
            f"no signal is named {quoted(name)}. {Report().suggest(name, known)}".strip()
        ) from None
    return found.name, None if found.value is None else json_value(found.value, found.type)

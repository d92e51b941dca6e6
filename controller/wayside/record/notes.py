"""What the record says in words, beside the signals."""

from wayside.control.events import Event

CONTROLLER, LOGIC, LINK, ALARM = "SYS.CONTROLLER", "SYS.LOGIC", "SYS.LINK", "SYS.ALARM"
REQUEST, FORCE, RETAIN, GAP, CLOCK = "SYS.REQUEST", "SYS.FORCE", "SYS.RETAIN", "SYS.GAP", "SYS.CLOCK"
SETPOINT = "SYS.SETPOINT"
SERVICE, USER = "SYS.SERVICE", "SYS.USER"
NAMES = (CONTROLLER, LOGIC, LINK, ALARM, REQUEST, FORCE, RETAIN, GAP, CLOCK, SETPOINT, SERVICE, USER)
STOPPED = "stopped: outputs are safe"

_WORDING = {
    "running": (CONTROLLER, "running"),
    "logic changed online": (CONTROLLER, "logic changed online"),
    "alarm": (ALARM, "{alarm} raised: {message}"),
    "alarm cleared": (ALARM, "{alarm} cleared"),
    "alarms acknowledged": (ALARM, "{alarms} acknowledged{by}"),
    "alarm shelved": (ALARM, "{alarm} shelved for {lasts}{by}: {reason}"),
    "alarm unshelved": (ALARM, "{alarm} unshelved{by}: {cause}"),
    "forced": (FORCE, "{signal} forced to {value} for {lasts}"),
    "force ended": (FORCE, "{signal} no longer forced: {cause}"),
    "setpoint changed": (SETPOINT, "{signal} changed from {old} to {new}{by}"),
    "retained values set": (RETAIN, "{values} set by hand"),
}


def of_event(event: Event) -> tuple[str, str]:
    """Its signal and text."""
    facts = {name: _plain(fact) for name, fact in event.facts.items()}
    if event.what in _WORDING:
        signal, wording = _WORDING[event.what]
        return signal, wording.format_map(facts | {"by": f" by {facts['by']}" if "by" in facts else ""})
    return CONTROLLER, ": ".join([event.what, *facts.values()])


def _plain(fact: object) -> str:
    return " ".join(map(str, fact)) if isinstance(fact, list | dict) else str(fact)

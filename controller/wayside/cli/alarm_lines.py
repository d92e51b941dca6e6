"""A running controller's alarms in words."""

from typing import Any

_FIRST_OUT = {"first": "came first", "tied": "tied for first"}


def alarm_line(alarm: dict[str, Any]) -> str:
    """A controller that was started before an upgrade tells less."""
    standing = "ACTIVE" if alarm["active"] else "cleared"
    seen = "acknowledged" if alarm["acknowledged"] else "not acknowledged"
    marks = [
        alarm.get("priority"),
        _FIRST_OUT.get(alarm.get("first_out") or ""),
        alarm.get("shelved") and "shelved",
    ]
    facts = ", ".join([standing, seen, f"{alarm['age_s']} s old", *filter(None, marks)])
    return f"{alarm['name']} ({facts}): {alarm['message']}"


def shelf_line(alarm: dict[str, Any]) -> str:
    shelf = alarm["shelved"]
    hours, minutes = divmod(shelf["left_s"] // 60, 60)
    left = f"{hours} h {minutes} min" if hours else f"{minutes} min {shelf['left_s'] % 60} s"
    return f"{alarm['name']} for {left} more, by {shelf['by']}: {shelf['reason']}"

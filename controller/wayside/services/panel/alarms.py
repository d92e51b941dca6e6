"""The alarm list as the page is told of it."""

from wayside.services.alarm_reply import alarm_reply
from wayside.services.mirror import Mirror

MAX_ALARMS = 500


def listed_alarms(mirror: Mirror) -> list[dict[str, object]]:
    """If there are too many, those are left out that are cleared, least urgent and oldest."""
    alarms = sorted(mirror.alarms, key=lambda each: (not each.active, -each.priority.rank, -each.occurrence))
    shelved = [each for each in alarms if each.shelf][:MAX_ALARMS]
    shown = [each for each in alarms if not each.shelf][:MAX_ALARMS]
    link_us = mirror.link_us
    return [alarm_reply(each, link_us) for each in shown + shelved]


def alarm_summary(mirror: Mirror) -> dict[str, object]:
    """For the header, where a shelved alarm counts only as shelved."""
    shown = [each for each in mirror.alarms if not each.shelf]
    return {
        "active": sum(each.active for each in shown),
        "waiting": sum(not each.acknowledged for each in shown),
        "listed": len(shown),
        "rank": mirror.status["SYS.ALARM_PRIORITY"],
        "shelved": mirror.status["SYS.SHELVED"],
    }

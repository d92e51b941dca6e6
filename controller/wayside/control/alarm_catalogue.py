"""Each alarm's settings as they are in force: the map's, over the ladder's or the controller's own."""

from typing import NamedTuple

from wayside.logic.alarm_settings import DEFAULT_SHELVE_LIMIT_US, AlarmSettings, Priority
from wayside.logic.own_alarms import STALE, own_alarm
from wayside.logic.program import Program


class AlarmKind(NamedTuple):
    """What is the same each time that an alarm comes."""

    priority: Priority
    help: str
    shelve_limit_us: int
    latches: bool  # only an acknowledgement clears it


class AlarmCatalogue:
    """Looks alarms up by name, in any letter case. With no program it knows only the controller's own."""

    def __init__(self, program: Program | None = None) -> None:
        self.of_ladder = {each.name.upper(): each for each in program.alarms} if program else {}
        self._overrides = dict(program.alarm_overrides) if program else {}

    def kind(self, name: str) -> AlarmKind:
        alarm = self.of_ladder.get(name.upper())
        settings = alarm.settings if alarm else own_alarm(name) or AlarmSettings()
        if override := self._overrides.get(name.upper()):
            settings = override.over(settings)
        priority, limit_us = settings.priority or Priority.MEDIUM, settings.shelve_limit_us
        if limit_us is None:
            limit_us = 0 if priority is Priority.CRITICAL else DEFAULT_SHELVE_LIMIT_US
        return AlarmKind(priority, settings.help or "", limit_us, alarm.latch if alarm else name == STALE)

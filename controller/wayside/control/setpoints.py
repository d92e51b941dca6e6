"""The running setpoints: which values they take, and what follows from a change."""

from collections.abc import Callable, Mapping

from wayside.control.alarms import AlarmList
from wayside.control.events import Events
from wayside.control.retained import Stored, fitting
from wayside.control.retained_values import RetainedValues
from wayside.control.wired_logic import WiredLogic
from wayside.files.values import Value, format_value
from wayside.site.site import Site

CHANGED = "setpoint changed"  # the event


class Setpoints:
    """A site's setpoints, by name in upper case."""

    def __init__(self, site: Site, retained: RetainedValues, alarms: AlarmList, events: Events) -> None:
        self._retained, self._alarms, self._events = retained, alarms, events
        self._points = {each.name.upper(): each for each in site.scada if each.point.is_retained}
        self.by_name = site.setpoints

    def accepted(self, name: str, value: Value) -> Value:
        """Raises ValueError with the cause."""
        setpoint, point = self.by_name[name], self._points.get(name)
        value = setpoint.accepted(value)
        if point and not point.fits(value):
            raise ValueError(f"{setpoint.text(value)} does not fit the SCADA point of {setpoint.name}")
        return value

    def changed(
        self, old: Mapping[str, Value], new: Mapping[str, Value], by: str, done: Callable[[str], None] | None
    ) -> None:
        """`done` is told once they are stored, or why they are not."""
        setpoints = {name: self.by_name[name] for name in old if name in self.by_name}
        for name, each in setpoints.items():
            self._alarms.set(_alarm(name), "")
            if old[name] != new[name]:
                was, now = each.text(old[name]), each.text(new[name])
                self._events.add("info", CHANGED, signal=each.name, old=was, new=now, by=by)
        self._retained.keep([each.name for each in setpoints.values()], done)

    def warn_of_unused(self, site: Site, stored: Stored) -> None:
        """An alarm stands for each stored value that its setpoint no longer takes, until that is set."""
        for name, why in fitting(site, stored)[1].items():
            if setpoint := site.setpoints.get(name.upper()):
                was, default = format_value(stored[name][1], stored[name][0]), setpoint.text(setpoint.default)
                message = f"{name} is back at its default, {default}, since it could not stay {was}: {why}"
                self._alarms.set(_alarm(name), f"{message}. Set it to clear this")

    def carry_over(self, new: WiredLogic, old: WiredLogic) -> None:
        """Gives logic that is about to be tried the values that it will have."""
        if new.site.setpoints:
            used = fitting(new.site, self._retained.stored(self._values_in(old)))[0]
            for each in new.site.program.setpoints:
                new.give(each.name, used.get(each.name, each.default))

    def adopt(self, site: Site, scanned: WiredLogic | None) -> None:
        """After an online change. `scanned` is the old logic, if it has just completed a scan."""
        stored = self._retained.stored(self._values_in(scanned) if scanned else {})
        for name in self.by_name.keys() - site.setpoints.keys():
            self._alarms.set(_alarm(name), "")
        self.warn_of_unused(site, stored)
        self._retained.adopt(site, stored)
        self.by_name = site.setpoints

    def _values_in(self, logic: WiredLogic) -> dict[str, Value]:
        return {each.name: logic.given(each.name) for each in self.by_name.values()}


def _alarm(name: str) -> str:
    return f"SYS.SETPOINT.{name.upper()}"

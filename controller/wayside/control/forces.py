"""Forces: a field input or output held at a value for commissioning. None is silent, and none lasts."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from wayside.control.alarms import AlarmList
from wayside.control.declined import Declined
from wayside.control.events import Events
from wayside.control.status import Status
from wayside.files.diagnostics import Report, quoted
from wayside.files.quantities import format_duration
from wayside.files.values import Type, Value, format_value, parse_value
from wayside.site.points import InputPoint
from wayside.site.signal_references import forceable
from wayside.site.site import Site


class Force(NamedTuple):
    """One signal held at a value."""

    name: str
    value: Value
    type: Type
    is_output: bool
    ends_us: int  # in the logic's time
    by: str = ""  # who set it, and from where


class Forceable:
    """Checks a force against what a site's map allows."""

    def __init__(self, site: Site) -> None:
        self._allowed = site.io_map.forces
        names = {name.upper() for name in forceable(site.devices.values())}
        self._points = {
            each.name.upper(): each
            for wired in site.devices.values()
            for each in (*wired.outputs, *wired.inputs)
            if each.name.upper() in names
        }

    def force(self, name: str, text: str, lasts_us: int, now_us: int) -> Force:
        """Raises Declined."""
        allowed, point = self._allowed, self._points.get(name.upper())
        if allowed is None:
            raise Declined("the I/O map has no 'forces' key, so it allows none")
        if not 0 < lasts_us <= allowed.longest_us:
            raise Declined(f"a force lasts more than 0s, and {format_duration(allowed.longest_us)} at most")
        if point is None:
            advice = Report().suggest(name, (each.name for each in self._points.values()))
            raise Declined(f"{quoted(name)} is not an input or output of a device. {advice}".strip())
        if allowed.signals is not None and all(each.text.upper() != name.upper() for each in allowed.signals):
            raise Declined(f"the I/O map does not list {point.name} under 'forces'")
        try:
            value = parse_value(text, point.type)
        except ValueError as error:
            raise Declined(f"{point.name} is of type {point.type}: {error}") from None
        is_output = not isinstance(point.point, InputPoint)
        if is_output and not point.fits(value):
            raise Declined(f"{text} does not fit the point of {point.name}")
        if why := point.out_of_range(value):
            raise Declined(why)
        return Force(point.name, value, point.type, is_output, now_us + lasts_us)


class Forces:
    """The forces that are active. Each is an alarm."""

    def __init__(self, site: Site, status: Status, alarms: AlarmList, events: Events) -> None:
        self._forceable = Forceable(site)
        self._status, self._alarms, self._events = status, alarms, events
        self.listed: tuple[Force, ...] = ()  # a new tuple at each change
        self.inputs: dict[str, Value] = {}  # by name in upper case
        self.outputs: dict[str, Value] = {}

    def begin(self, written: Mapping[str, str], lasts_us: int, now_us: int, by: str = "") -> None:
        """All or none. Raises Declined."""
        forces = [self._forceable.force(name, text, lasts_us, now_us) for name, text in written.items()]
        forces = [force._replace(by=by) for force in forces]
        for force in forces:
            value, lasts = format_value(force.value, force.type), format_duration(lasts_us)
            self._events.add("warning", "forced", signal=force.name, value=value, lasts=lasts)
            self._alarms.set(_alarm(force), f"{force.name} is forced to {value} for {lasts}")
        self._set({force.name: force for force in (*self.listed, *forces)}.values())

    def lift(self, names: Iterable[str]) -> None:
        """With no names, all. Raises Declined."""
        forced = {force.name.upper(): force for force in self.listed}
        try:
            self._end([forced[name.upper()] for name in names] or self.listed, "it was lifted")
        except KeyError as unknown:
            raise Declined(f"{quoted(unknown.args[0])} is not forced") from None

    def end_all(self, cause: str) -> None:
        self._end(self.listed, cause)

    def expire(self, now_us: int) -> None:
        self._end([force for force in self.listed if force.ends_us <= now_us], "its time was up")

    def next_due(self) -> int | None:
        return min([force.ends_us for force in self.listed]) if self.listed else None

    def _end(self, forces: Iterable[Force], cause: str) -> None:
        ended = dict.fromkeys(forces)
        for force in ended:
            self._events.add("info", "force ended", signal=force.name, cause=cause)
            self._alarms.set(_alarm(force), "")
        if ended:
            self._set(force for force in self.listed if force not in ended)

    def _set(self, forces: Iterable[Force]) -> None:
        self.listed = tuple(forces)
        self.inputs = {force.name.upper(): force.value for force in self.listed if not force.is_output}
        self.outputs = {force.name.upper(): force.value for force in self.listed if force.is_output}
        self._status["SYS.FORCES"] = len(self.listed)


def _alarm(force: Force) -> str:
    return f"SYS.FORCED.{force.name}"

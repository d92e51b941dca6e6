"""The commands that list and change setpoints."""

from typing import NamedTuple

from wayside.control.declined import Declined
from wayside.control.setpoints import CHANGED
from wayside.control.snapshot import Cycle
from wayside.files.diagnostics import Report, quoted
from wayside.files.values import Type, Value, format_value
from wayside.logic.setpoint import Setpoint
from wayside.record.times import format_time
from wayside.runtime.messages import WritePoints
from wayside.services.command import Reply, ask_scan
from wayside.services.mirror import Mirror
from wayside.services.people.caller import Caller


class _Change(NamedTuple):
    by: str
    time_us: int
    to: str


def only_names(words: list[str]) -> bool:
    return "=" not in "".join(words)


class SetpointCommands:
    """It remembers who changed each one last, while this process lives. The record has all changes."""

    def __init__(self, mirror: Mirror) -> None:
        self._mirror = mirror
        self._changes: dict[str, _Change] = {}
        mirror.followers.append(self._follow)

    def _follow(self, cycle: Cycle) -> None:
        if self._mirror.gap:
            self._changes.clear()
        for facts in (each.facts for each in cycle.events if each.what == CHANGED):
            change = _Change(str(facts["by"]), self._mirror.time_us, str(facts["new"]))
            self._changes[str(facts["signal"]).upper()] = change

    async def read(self, names: list[str], caller: Caller) -> Reply:
        """With no names, all."""
        setpoints = [self._find(name) for name in names] or self._mirror.site.program.setpoints
        return {"format": 1, "setpoints": [self._entry(each) for each in setpoints]}

    async def write(self, words: list[str], caller: Caller) -> Reply:
        """Each word is NAME=VALUE. One scan takes them all, or none changes. Names alone are read."""
        if only_names(words):
            return await self.read(words, caller)
        values: dict[str, Value] = {}
        for name, equals, text in (word.partition("=") for word in words):
            if not equals:
                raise Declined("write each setpoint as NAME=VALUE")
            setpoint = self._find(name.strip())
            if setpoint.name in values:
                raise Declined(f"{setpoint.name} is given twice")
            try:
                values[setpoint.name] = setpoint.parse(text)
            except ValueError as error:
                raise Declined(f"{setpoint.name} takes {setpoint.limits}: {error}") from None
        await ask_scan(self._mirror, WritePoints(values, by=str(caller)))
        return await self.read(
            [name for name in values if name.upper() in self._mirror.site.setpoints], caller
        )

    def _find(self, name: str) -> Setpoint:
        setpoints = self._mirror.site.setpoints
        if name.upper() not in setpoints:
            advice = Report().suggest(name, [each.name for each in setpoints.values()])
            raise Declined(f"{quoted(name)} is not a setpoint. {advice}".strip())
        return setpoints[name.upper()]

    def _entry(self, setpoint: Setpoint) -> Reply:
        def plain(value: Value | None) -> object:
            is_duration = value is not None and setpoint.type is Type.DURATION
            return format_value(value or 0, setpoint.type) if is_duration else value

        value, change = self._mirror.read(setpoint.name).value, self._changes.get(setpoint.name.upper())
        text = None if value is None else setpoint.text(value)
        if change and text not in (None, change.to):  # a reload has put it back to its default
            change = None
        return {
            "name": setpoint.name,
            "type": setpoint.type,
            "value": plain(value),
            "unit": setpoint.unit,
            "min": plain(setpoint.minimum),
            "max": plain(setpoint.maximum),
            "default": plain(setpoint.default),
            "about": setpoint.about,
            "changed_by": change and change.by,
            "changed_at": change and format_time(change.time_us),
            "in_words": {
                "value": text,
                "limits": setpoint.limits,
                "default": setpoint.text(setpoint.default),
            },
        }

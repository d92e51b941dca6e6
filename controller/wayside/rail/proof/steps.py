"""Turns a counterexample into the steps of a scenario, in which trains have a length and take time."""

from collections.abc import Iterator
from typing import Any, NamedTuple, cast

from wayside.files.quantities import format_duration
from wayside.files.values import Value, format_value
from wayside.rail.plan.model import Lie, Way
from wayside.rail.plan.spans import metres
from wayside.rail.proof.railway import Railway
from wayside.rail.proof.story import Event, Story

Step = dict[str, Any]
FIRST_CONTROLLER = "main"
_SPEED = "30km/h"
_SHORT_OF_THE_END_M = 6.0
_SCANS_TO_ACT = 3
_TO_START = "1s"
_TO_CHANGE = "2s"


class Style(NamedTuple):
    """What the run leaves open. Several are tried, since only some show the accident."""

    length_m: float
    depth_m: float  # how far a train runs into a zone before the next event
    waits: bool = True  # as long as the run does, and not only for signals and switches
    cut_off_first: bool = False  # a link or the power goes before the trains move in that scan


STYLES = (
    *(Style(10, 14), Style(10, 2), Style(10, 14, waits=False), Style(10, 1e9), Style(100, 2)),
    Style(10, 14, cut_off_first=True),
)


def _far_end_m(way: Way) -> float:
    return max(way.length_m - _SHORT_OF_THE_END_M, way.length_m * 0.8)


def _goes_on(event: Event) -> bool:
    return not (event.kind in ("link", "power") and event.value)


def true_aspect(railway: Railway, misleads: Event) -> str:
    """The condition that a misleading aspect breaks. No judge objects to one until a train relies on it."""
    name = misleads.subject
    shown = f"({name}.green or {name}.advance)" if name in railway.plan.signals else f"{name}.clear"
    return f"{misleads.value}.clear or not {shown}"


class Steps:
    """Follows one story."""

    def __init__(self, railway: Railway, story: Story, style: Style) -> None:
        self._railway, self._plan, self._story, self._style = railway, railway.plan, story, style
        self._events = [each for _, events in story.scans for each in events]
        self._heads: dict[str, tuple[Way, float]] = {}  # by train: where its head stands
        self._unheard: dict[str, list[Event]] = {}  # for each controller that is off, what was asked of it
        self._stalled: set[str] = set()  # the switches that lie in mid-stroke at first
        self._lie = {name: each.starts for name, each in self._plan.switches.items()}

    def __iter__(self) -> Iterator[Step]:
        sites, last_us, idle_us = self._railway.terminals.sites, 0, 0
        pause_us = _SCANS_TO_ACT * max(each.io_map.scan_us for each in sites.values())
        yield from ({"swept": name} for name, zone in self._plan.zones.items() if zone.counts_axles)
        yield from self._turned_at_first()
        yield {"wait": _TO_START}
        for now_us, events in self._story.scans:
            idle_us, last_us = idle_us + (now_us - last_us) * self._style.waits, now_us
            for event in sorted(events, key=_goes_on) if self._style.cut_off_first else events:
                for at, step in enumerate(self._steps_for(event)):
                    if idle_us:
                        yield {"wait": format_duration(idle_us)}
                        idle_us = 0
                    yield step if at else step | {"about": event.words}
            idle_us += pause_us * bool(events)
        yield {"wait": "5min"}

    def _turned_at_first(self) -> Iterator[Step]:
        """With the power off, so that the logic sees no switch stray."""
        if turned := [each for each in self._events if each.kind == "starts"]:
            everyone = self._on(*self._railway.terminals.sites)
            yield {"controller": "kill"} | everyone
            for each in turned:
                name = each.subject
                self._lie[name] = Lie(name, self._lie[name]).other.position
                yield {
                    "fault": "runs_away",
                    "on": name,
                    "value": self._lie[name],
                    "for": "1min",
                    "about": each.words,
                }
                if not each.value:
                    self._stalled.add(name)
                    yield {"fault": "stalls", "on": name}
            yield {"wait": "61s"}
            yield {"controller": "start"} | everyone

    def _on(self, *controllers: str) -> Step:
        return (
            {"on": [each or FIRST_CONTROLLER for each in controllers]}
            if len(self._railway.terminals.sites) > 1
            else {}
        )

    def _named(self, controller: str, name: str) -> str:
        return f"{controller or FIRST_CONTROLLER}.{name}" if len(self._railway.terminals.sites) > 1 else name

    def _steps_for(self, event: Event) -> Iterator[Step]:
        match event.kind:
            case "stands":
                yield self._place(event.train, self._way_to_stand_on(event))
            case "moves" | "accident" if event.way:
                yield from self._move(event, event.way)
            case "leaves" if event.train in self._heads:
                yield from self._leave(event)
            case "misleads":
                yield {"expect": true_aspect(self._railway, event), "within": _TO_CHANGE}
            case "switch":
                yield from self._throw(event)
            case "signal" if event.value:
                yield {"expect": f"field.{event.value}", "within": "10min"}
            case "input" if event.controller in self._unheard:
                self._unheard[event.controller].append(event)
            case "input":
                yield from self._give(event)
            case "power":
                yield from self._power(event)
            case "link":
                yield {
                    "lose_link" if event.value else "restore_link": self._named(
                        event.controller, event.subject
                    )
                }
            case "shunt":
                yield (
                    {"fault": "loss_of_shunt", "on": event.subject}
                    if event.value
                    else {"repair": event.subject}
                )

    def _power(self, event: Event) -> Iterator[Step]:
        yield {"controller": "kill" if event.value else "start"} | self._on(event.controller)
        if event.value:
            self._unheard[event.controller] = []
        else:
            yield {"wait": _TO_START}
            yield from (step for each in self._unheard.pop(event.controller) for step in self._give(each))

    def _give(self, event: Event) -> Iterator[Step]:
        """An input that the plant's equipment drives is left to it."""
        site, name = self._railway.terminals.sites[event.controller], event.subject.casefold()
        value = {self._named(event.controller, event.subject): event.value}
        if setpoint := site.setpoints.get(name.upper()):
            yield {"request": dict.fromkeys(value, format_value(cast(Value, event.value), setpoint.type))}
        elif any(each.name.casefold() == name and each.point.writable for each in site.scada):
            yield {"request": value}
        elif (event.controller, name) in self._railway.terminals.inputs:
            driven = (wire.name.casefold() for each in self._plan.layout.equipment for wire in each.wires)
            yield from [] if name in driven else [{"set": value}]

    def _throw(self, event: Event) -> Iterator[Step]:
        name, later = event.subject, self._events[self._events.index(event) + 1 :]
        if name in self._stalled:
            self._stalled.remove(name)
            yield {"repair": name}
        if event.value:
            self._lie[name] = "reverse" if event.value == "reverse" else "normal"
            yield {"expect": f"{name}.{event.value}", "within": "1min"}
            return
        if self._plan.switches[name].worked != "power":
            yield {"throw": name, "to": "normal" if self._lie[name] == "reverse" else "reverse"}
        if self._story.claim.at == name and not any(
            each.kind == "switch" and each.subject == name for each in later
        ):
            yield {"fault": "stalls", "on": name}

    def _way_to_stand_on(self, event: Event) -> Way:
        """That by which it leaves, or else one on which the last train to move would meet it."""
        ways = self._plan.zones[event.subject].ways
        leaves = next(
            (each.move.origin for each in self._events if each.move and each.train == event.train), None
        )

        def fit(way: Way) -> tuple[bool, ...]:
            is_set = all(self._lie[lie.switch] == lie.position for lie in way.lies)
            return bool(leaves and leaves.joint == way.exit), is_set, way is self._events[-1].way

        return max(ways, key=fit)

    def _place(self, train: str, way: Way, at_m: float | None = None) -> Step:
        if at_m is None:
            at_m = self._over_the_switch(way) or _far_end_m(way)
        self._heads[train] = way, at_m
        place, toward = self._spot(way, at_m)
        return {
            "train": train,
            "at": place,
            "toward": toward,
            "length": metres(min(self._style.length_m, at_m * 0.9)),
        }

    def _over_the_switch(self, way: Way) -> float:
        """Where a train stands on the switch that is to move under it."""
        claim = self._story.claim
        found = (at_m for lie, at_m in zip(way.lies, way.lies_m, strict=True) if lie.switch == claim.at)
        return 0.0 if claim.accidents else min(next(found, -3.0) + 3, way.length_m)

    def _spot(self, way: Way, at_m: float) -> tuple[str, str]:
        """The place so far along a way, and a node that lies ahead."""
        for piece in way.pieces:
            if at_m <= piece.length_m or piece is way.pieces[-1]:
                break
            at_m -= piece.length_m
        track, sign = self._plan.layout.tracks[piece.track], 1 if piece.to_m > piece.from_m else -1
        return (
            f"{piece.track} {metres(piece.from_m + sign * at_m)}",
            track.high_node if sign > 0 else track.low_node,
        )

    def _move(self, event: Event, way: Way) -> Iterator[Step]:
        train, drive = event.train, dict[str, Any](drive=event.train, speed=_SPEED)
        depth_m = self._over_the_switch(way) or min(self._style.depth_m, _far_end_m(way))
        if train not in self._heads and (behind := self._plan.before(way)):
            yield self._place(train, behind[0])
        elif train not in self._heads:
            yield self._place(train, way, max(depth_m, min(self._style.length_m, way.length_m / 2)))
            yield from [drive] if event.kind == "accident" else []
            return
        here, at_m = self._heads[train]
        if here.exit != way.entry and (back := self._plan.turned(here)):
            drive["toward"] = self._spot(back, back.length_m - at_m)[1]
        if self._passes_at_stop(event, way):
            yield {"fault": "passes_signals", "on": train}
        yield drive
        if event.kind != "accident":
            yield from self._stop(train, way, depth_m)

    def _passes_at_stop(self, event: Event, way: Way) -> bool:
        """It slides, is too near to stop, or has the signal put back in the scan of the accident."""
        signal, last = self._plan.signal_before(way), self._story.scans[-1][1]
        put_back = (each.subject for each in last if each.kind == "signal" and not each.value)
        is_put_back = event.kind == "accident" and signal is not None and signal.name in put_back
        return bool(event.value or is_put_back or (event.move and event.move.kind == "slides"))

    def _stop(self, train: str, way: Way, at_m: float) -> Iterator[Step]:
        self._heads[train] = way, at_m
        yield {"stop": train, "at": self._spot(way, at_m)[0]}
        yield {"reach": train, "at": self._spot(way, at_m * 0.99)[0], "within": "20min"}
        yield {"until": f"{train}.stopped"}

    def _leave(self, event: Event) -> Iterator[Step]:
        way, at_m = self._heads[event.train]
        clear_m = min(self._style.length_m + 2, way.length_m - 1)
        if way.zone != event.subject and at_m < clear_m:
            yield {"drive": event.train, "speed": _SPEED}
            yield from self._stop(event.train, way, clear_m)
        elif way.zone == event.subject and self._plan.joints[way.exit].end == "open":
            yield {"drive": event.train, "speed": _SPEED}
            yield {"until": f"{event.train}.gone"}
            del self._heads[event.train]

"""Resolves the names that a scenario uses, as the file is read and before anything runs."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

from wayside.files import codes as file_codes
from wayside.files.diagnostics import Place, Refused, Report
from wayside.files.forms import Form
from wayside.files.kinds import Names
from wayside.files.tree import Scalar
from wayside.files.values import ZERO, Type, Value, parse_value
from wayside.logic.setpoint import Setpoint
from wayside.site.bindings import Binding
from wayside.site.points import ScadaPoint
from wayside.site.site import Site
from wayside_sim.plant.layout import Layout
from wayside_sim.plant.quirks.forms import Quirks
from wayside_sim.plant.simulation import Part
from wayside_sim.plant.train import Train
from wayside_sim.trials import codes
from wayside_sim.trials.controller_set import ControllerSet, NamedSite
from wayside_sim.trials.radio.channel import RadioChannel
from wayside_sim.trials.runner import Runner

FIELD = "field"  # field.XR is a signal as it stands on the device's terminals


class ValueSource(NamedTuple):
    """A value that a scenario can read while it runs, and its type."""

    type: Type
    read: Callable[[Runner], Any]
    is_fact: bool = False


class ScenarioScope:
    """The signals, parameters, devices, equipment and trains that a scenario may name."""

    def __init__(self, controllers: ControllerSet, layout: Layout, settle_us: int, report: Report) -> None:
        self.controllers, self.layout, self.settle_us, self.report = controllers, layout, settle_us, report
        self.quirks: dict[str, Quirks] = {}  # the devices that need a live run
        self.parts: dict[str, type[Part]] = {plan.name: plan.PART for plan in layout.equipment}
        self.parts |= dict.fromkeys(controllers.channels, RadioChannel)
        self.knows_all_steps = False  # as in a scenario file, and not where steps come one at a time
        self.turning: set[str] = set()  # the trains that a step may reverse, in lower case
        self.started: set[str] = set()  # those that a step may drive on as they face
        devices = controllers.devices.values()
        self.inputs = {each.name.casefold(): each for wired in devices for each in wired.inputs}  # by wire
        self.outputs = {each.name.casefold(): each for wired in devices for each in wired.outputs}
        self.driven = {wire.name: plan.name for plan in layout.equipment for wire in plan.drives()}

    @cached_property
    def declared(self) -> dict[str, str]:
        """What the parser needs in order to tell the relay 2H from two hours."""
        keys = ((each, slot.key) for each in self.controllers for slot in each.site.program.signals)
        return {name.casefold(): name for each, key in keys for name in (key, each.qualified(key))}

    def owner(self, name: str, place: Place, has: Callable[[Site, str], object]) -> tuple[NamedSite, str]:
        """The controller that a name is meant for, and its own name for it. The first if none has it."""
        if len(self.controllers) == 1 and not self.controllers[0].name:
            return self.controllers[0], name
        if "." in name and (named := self.controllers.named(name.partition(".")[0])):
            return named, named.own(name)
        owners = [each for each in self.controllers if has(each.site, name)]
        if len(owners) > 1:
            advice = f"Write {' or '.join(each.qualified(name) for each in owners)}."
            raise self.report.refuse(codes.CONTROLLERS, place, f"more than one controller has {name}", advice)
        return (*owners, self.controllers[0])[0], name

    def controllers_named(self, names: Sequence[str], step: Form) -> list[int]:
        """The indices of those in a step's `on`, which may be left out if there is only one."""
        known = [each.name for each in self.controllers if each.name]
        if not names and len(known) > 1:
            advice = f"Add 'on', with one or more of: {', '.join(known)}."
            raise self.report.refuse(codes.CONTROLLERS, step.place, "the step names no controller", advice)
        indices = []
        for name in names:
            member = self.controllers.named(name)
            if member is None:
                raise self.unknown("controller", name, step.at("on"), known)
            indices.append(member.index)
        return indices or [0]

    def signal_owner(self, name: str, place: Place) -> tuple[NamedSite, str]:
        return self.owner(name, place, lambda site, own: site.program.signal(own))

    def wire(self, name: str, place: Place) -> str:
        """The plant's wire for a controller's input or output. It need not exist."""
        if name.casefold() in self.inputs or name.casefold() in self.outputs:
            return name.casefold()
        member, own = self.signal_owner(name, place)
        is_its_own = member.site.program.signal(own)
        return (self.controllers.wire_name(member, own) if is_its_own else name).casefold()

    def unknown(self, what: str, name: str, place: Place, known: Iterable[str]) -> Refused:
        advice = self.report.suggest(name, known)
        return self.report.refuse(codes.UNKNOWN_NAME, place, f"there is no {what} named {name}", advice)

    def kind_of(self, name: str) -> type[Part] | None:
        return next((kind for known, kind in self.parts.items() if known.casefold() == name.casefold()), None)

    def part(self, name: str, place: Place) -> type[Part]:
        kind = self.kind_of(name)
        if kind is None:
            raise self.unknown("equipment or train", name, place, self.parts)
        return kind

    def train(self, name: str, place: Place) -> None:
        if self.kind_of(name) is not Train:
            trains = [known for known, kind in self.parts.items() if kind is Train]
            raise self.unknown("train", name, place, trains)

    def settable(self, name: str, place: Place) -> Binding[Any]:
        """A device's input that the scenario may drive."""
        wire = self.wire(name, place)
        if driver := self.driven.get(wire):
            advice = "Move a train, or give the equipment a fault."
            raise self.report.refuse(codes.NOT_SETTABLE, place, f"{name} is driven by {driver}", advice)
        if wire in self.inputs:
            return self.inputs[wire]
        member, own = self.signal_owner(name, place)
        heard = (each.name for side in self.controllers.sides_of(member) for each in side.wired.inputs)
        if own.casefold() in map(str.casefold, heard):
            advice = "Change what that one sends, or give the radio a fault."
            raise self.report.refuse(
                codes.NOT_SETTABLE, place, f"{name} comes from another controller", advice
            )
        if own.upper() in member.site.setpoints:
            raise self.report.refuse(codes.NOT_SETTABLE, place, f"{name} is a setpoint", "Use 'request'.")
        if name.casefold() in self.declared:
            raise self.report.refuse(codes.NOT_SETTABLE, place, f"{name} is not read from a device")
        raise self.unknown("input", name, place, (each.name for each in self.inputs.values()))

    def input_values(self, written: Names[Scalar]) -> dict[str, Value]:
        """By wire. Those with errors are reported and left out."""
        values = {}
        for name, text in written.items():
            with suppress(Refused):
                binding = self.settable(name, written.places[name])
                values[binding.name.casefold()] = value = self.value(text, binding)
                if not binding.fits(value):
                    message = f"{text.text} does not fit {name}'s point, {binding.point.capacity}"
                    self.report.add(file_codes.VALUE, text.place, message)
        return values

    def setpoint(self, name: str, place: Place) -> tuple[NamedSite, Setpoint] | None:
        member, own = self.owner(name, place, lambda site, own: site.setpoints.get(own.upper()))
        return (member, found) if (found := member.site.setpoints.get(own.upper())) else None

    def writable(self, name: str, place: Place) -> tuple[NamedSite, Binding[ScadaPoint]]:
        member, own = self.owner(name, place, _writable_point)
        if point := _writable_point(member.site, own):
            return member, point
        points = [it.qualified(each.name) for it in self.controllers for each in _writable_points(it.site)]
        points += [it.qualified(each.name) for it in self.controllers for each in it.site.program.setpoints]
        advice = f"The writable points are: {', '.join(dict.fromkeys(points)) or 'none'}."
        raise self.report.refuse(codes.NOT_SETTABLE, place, f"{name} is not a writable SCADA point", advice)

    def value(self, written: Scalar, binding: Binding[Any]) -> Value:
        try:
            return parse_value(written.text, binding.type)
        except ValueError as error:
            message = f"{binding.name} is of type {binding.type}: {error}"
            raise self.report.refuse(file_codes.VALUE, written.place, message) from None

    def term(self, name: str, place: Place) -> ValueSource:
        """A ladder's signal or parameter, a fact about the plant, or a signal on the terminals."""
        member, own = self.owner(
            name, place, lambda site, own: site.program.signal(own) or _parameter(site, own)
        )
        at, fact = member.index, self._fact(name, place)
        if slot := member.site.program.signal(own):
            if fact:
                message = f"{name} is both a signal of the ladder and a fact about the plant"
                raise self.report.refuse(codes.UNKNOWN_NAME, place, message, "Rename the block or the part.")
            return ValueSource(slot.type, lambda runner: runner.controllers[at].signal(slot.index))
        if parameter := _parameter(member.site, own):
            return parameter
        if fact:
            return fact
        facts = [f"{part}.{each}" for part, kind in self.parts.items() for each in kind.FACTS + kind.FIGURES]
        raise self.unknown("signal or fact", name, place, [*self.declared.values(), *facts])

    def _fact(self, name: str, place: Place) -> ValueSource | None:
        owner, _, fact = name.casefold().partition(".")
        if owner == FIELD:
            fact = self.wire(name.partition(".")[2], place)
        if owner == FIELD and (point := self.inputs.get(fact) or self.outputs.get(fact)):
            zero = ZERO[point.type]
            return ValueSource(point.type, lambda runner: runner.plant.wires.get(fact, zero))
        kind = self.kind_of(owner)
        if kind and fact in kind.FIGURES:
            return ValueSource(Type.REAL, lambda runner: getattr(runner.plant.find(owner), fact, 0.0))
        if kind is None or fact not in kind.FACTS:
            return None
        # Nothing is true of a train that has not yet come.
        return ValueSource(
            Type.BOOL, lambda runner: getattr(runner.plant.find(owner), fact, False), is_fact=True
        )


def constant(type: Type, value: Any) -> ValueSource:
    return ValueSource(type, lambda runner: value)


def _parameter(site: Site, name: str) -> ValueSource | None:
    for parameter in site.program.parameters:
        if parameter.type and parameter.name.casefold() == name.casefold():
            return constant(parameter.type, parameter.value)
    return None


def _writable_points(site: Site) -> list[Binding[ScadaPoint]]:
    return [each for each in site.scada if each.point.writable]


def _writable_point(site: Site, name: str) -> Binding[ScadaPoint] | None:
    return next((each for each in _writable_points(site) if each.name.casefold() == name.casefold()), None)

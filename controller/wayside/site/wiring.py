"""Binds a map's points to a ladder's signals, and finds what is unbound, bound twice or bound wrongly."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

from wayside.files.diagnostics import Place, Refused, Report, quoted
from wayside.files.kinds import Names
from wayside.files.names import is_status, own_name
from wayside.files.plugins import blaming
from wayside.files.values import Type
from wayside.language.library import Library
from wayside.logic.program import Program
from wayside.logic.status import (
    ACKNOWLEDGE,
    CALENDAR_NAMES,
    ONLY_REPORTED,
    REPORT_NAMES,
    RESET,
    status_names,
    status_signal,
)
from wayside.site import codes
from wayside.site.bindings import Binding, bind
from wayside.site.model import IoMap
from wayside.site.points import InputPoint, OutputPoint, Point, ScadaPoint

P = TypeVar("P", bound=Point)


class Terminal(NamedTuple):
    """One signal of a ladder that a map may name."""

    name: str
    type: Type | None  # None if the ladder's errors hide it
    place: Place
    has_default: bool = False


class Terminals(NamedTuple):
    """What a ladder offers to a map, by casefolded name."""

    inputs: dict[str, Terminal]
    outputs: dict[str, Terminal]
    signals: dict[str, Terminal] | None  # None if the ladder's errors hide them
    status: tuple[Terminal, ...] = ()


def _by_name(terminals: Iterable[Terminal]) -> dict[str, Terminal]:
    return {each.name.casefold(): each for each in terminals}


def terminals_of(program: Program) -> Terminals:
    return Terminals(
        _by_name(
            Terminal(each.name, each.type, each.place, each.default is not None) for each in program.inputs
        ),
        _by_name(Terminal(slot.key, slot.type, slot.place) for slot in program.outputs),
        _by_name(Terminal(slot.key, slot.type, slot.place) for slot in program.signals),
        tuple(Terminal(each.name, each.type, each.place) for each in program.status),
    )


def terminals_of_broken(ladder: Path, io_map: IoMap) -> Terminals | None:
    """From its declarations alone, so that one run can report the errors of both files."""
    report = Report()
    try:
        form = Library(report).read(ladder).form
    except Refused:
        return None
    if any(each.code.id.startswith("F") for each in report.diagnostics):  # a declaration may be missing
        return None
    settable = io_map.setpoints.spelled
    inputs = [
        Terminal(name, each.type, form.inputs.places[name], each.default is not None or bool(settable(name)))
        for name, each in form.inputs.items()
    ]
    parameters = form.parameters.items()
    inputs += [
        Terminal(name, None, it.place, True) for name, it in parameters if it.settable or settable(name)
    ]
    return Terminals(
        _by_name(inputs), _by_name(Terminal(each.text, None, each.place) for each in form.outputs), None
    )


class Wiring:
    """The bindings of all of a map's points. Making it reports what cannot be bound."""

    def __init__(self, io_map: IoMap, terminals: Terminals, report: Report) -> None:
        self._map, self._terminals, self._report = io_map, terminals, report
        self._served = [service.points for service in io_map.services.values()]
        self.inputs: list[Binding[InputPoint]] = []
        self.outputs: list[Binding[OutputPoint]] = []
        self.scada: list[Binding[ScadaPoint]] = []
        self.meanings: list[str] = []  # for the checksum
        sides: list[tuple[dict[str, Place], Callable[[str, Place], None]]] = [
            (io_map.inputs.places, self._wire_input),
            (io_map.outputs.places, self._wire_output),
            *((points.places, partial(self._wire_scada, points)) for points in self._served),
        ]
        for names, wire in sides:
            for name, place in names.items():
                with suppress(Refused):
                    wire(name, place)
        for terminal in terminals.inputs.values():
            self._check_sources(terminal)
        for terminal in terminals.status:
            with suppress(Refused):
                self._status(terminal.name, terminal.place)

    def _wire_input(self, name: str, place: Place) -> None:
        terminal = self._find(name, place, self._terminals.inputs, "an input")
        if point := self._map.inputs.get(name):
            self.inputs += self._bind("input", terminal, [point])

    def _wire_output(self, name: str, place: Place) -> None:
        terminal = self._status(name, place) or self._find(name, place, self._terminals.outputs, "an output")
        if terminal.name == "SYS.FAULT":
            message = "every output is safe in a fault, so SYS.FAULT would never be seen"
            raise self._report.refuse(codes.UNKNOWN_SIGNAL, place, message, "Wire SYS.RUNNING, which drops.")
        if terminal.name in REPORT_NAMES:
            message = f"{terminal.name} {ONLY_REPORTED}"
            raise self._report.refuse(codes.UNKNOWN_SIGNAL, place, message, "Wire SYS.ALARMS.")
        self.outputs += self._bind("output", terminal, self._map.outputs.get(name, ()))

    def _wire_scada(self, served: Names[tuple[ScadaPoint, ...]], name: str, place: Place) -> None:
        inputs, signals = self._terminals.inputs, self._terminals.signals
        terminal = self._status(name, place) or inputs.get(name.casefold())
        if terminal is None and signals is None:
            return
        terminal = terminal or self._find(name, place, signals or {}, "a signal")
        for point in served.get(name, ()):
            self._check_shown(point, terminal)
            if point.writable is None or name.casefold() in inputs:
                continue
            if terminal.name not in (ACKNOWLEDGE.name, RESET.name):
                self._report.add(codes.NOT_WRITABLE, point.at("writable"), f"{terminal.name} is not an input")
            elif point.writable.mode != "pulse":
                message = f"{terminal.name} is written as a pulse"
                self._report.add(
                    codes.NOT_WRITABLE, point.at("writable"), message, "Write 'writable: pulse'."
                )
        self.scada += self._bind("scada", terminal, served.get(name, ()))

    def _check_shown(self, point: ScadaPoint, written: Terminal) -> None:
        if (name := getattr(point, "shows", "")) and self._terminals.signals is not None:
            shown = self._find(name, point.at("shows"), self._terminals.signals, "a signal")
            if shown.type is not written.type:
                message = f"{shown.name} is of type {shown.type}, and {written.name} of type {written.type}"
                self._report.add(codes.POINT_TYPE, point.at("shows"), message, "Give both one type.")

    def _bind(self, side: str, terminal: Terminal, points: Iterable[P]) -> list[Binding[P]]:
        bindings = []
        for point in points:
            with suppress(Refused), blaming(self._map.plugin_of(point), point.place, self._report):
                if terminal.type:
                    bindings.append(binding := bind(terminal.name, point, terminal.type, self._report))
                    self.meanings.append(f"{side} {binding.meaning}")
        return bindings

    def _find(self, name: str, place: Place, among: dict[str, Terminal], role: str) -> Terminal:
        if found := among.get(name.casefold()):
            return found
        advice = self._report.suggest(name, (each.name for each in among.values()))
        if role == "an output" and name.casefold() in (self._terminals.signals or ()):
            advice = "List it under the ladder's 'outputs'."
        raise self._report.refuse(
            codes.UNKNOWN_SIGNAL, place, f"{quoted(name)} is not {role} of the ladder", advice
        )

    def _status(self, name: str, place: Place) -> Terminal | None:
        """None for a name that is not a SYS one."""
        if not is_status(name):
            return None
        signal, devices = status_signal(name), self._map.devices
        if signal is None:
            advice = f"The status signals are: {', '.join(status_names())}."
            raise self._report.refuse(codes.UNKNOWN_SIGNAL, place, f"unknown name {quoted(name)}", advice)
        if signal.name in CALENDAR_NAMES and "time_zone" not in self._map.given:
            message, advice = (
                f"{signal.name} needs a time zone",
                "Add 'time_zone' to the map, as Europe/Berlin.",
            )
            raise self._report.refuse(codes.UNBOUND_INPUT, place, message, advice)
        if not signal.device:
            return Terminal(signal.name, signal.type, place)
        if (device := devices.spelled(signal.device)) is None:
            message, advice = (
                f"no device is named {quoted(signal.device)}",
                self._report.suggest(signal.device, devices.places),
            )
            raise self._report.refuse(codes.UNKNOWN_DEVICE, place, message, advice)
        return Terminal(f"SYS.{device}.{own_name(signal.name)}", signal.type, place)

    def _check_sources(self, terminal: Terminal) -> None:
        wired = self._map.inputs.spelled(terminal.name)
        served = any(each.spelled(terminal.name) for each in self._served)
        points = [point for each in self._served for point in each.find(terminal.name) or ()]
        sources = [self._map.inputs.places[wired]] if wired else []
        sources += [point.at("writable") for point in points if "writable" in point.given]
        if len(sources) > 1:
            message = f"{terminal.name} already has a source, on line {sources[0].line}"
            self._report.add(codes.TWO_SOURCES, sources[1], message)
        elif not (sources or terminal.has_default or (served and not points)):  # a refused point may be it
            self._report.add(codes.UNBOUND_INPUT, terminal.place, f"the map gives {terminal.name} no source")

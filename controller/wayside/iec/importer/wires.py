"""One run of a diagram: what each wire carries, and what its contacts, coils and variable boxes do."""

from dataclasses import dataclass, field
from typing import NamedTuple

from wayside.files.diagnostics import Refused, Report, quoted
from wayside.iec import codes
from wayside.iec.importer import functions, standard_blocks
from wayside.iec.importer.diagram import Element, Link, Modifier, Pin
from wayside.iec.importer.expressions import VARIABLE, Reader
from wayside.iec.importer.faults import Broken, Unsupported
from wayside.iec.importer.literals import RANGES, converted
from wayside.iec.importer.recording import Recording, is_too_large, joined
from wayside.iec.importer.scopes import Scope, standard_block
from wayside.iec.statements import Cell, Ref, Use, refs
from wayside.logic.build import FALSE, TRUE, zero
from wayside.logic.expressions import Expression
from wayside.logic.operator_table import BOOL, INT
from wayside.logic.simplify import every, negation, select

_NO_FIRST_FALL = "it sees no falling edge in the first scan, where a PLC may if the signal starts FALSE"


class Carried(NamedTuple):
    value: Expression
    enabled: Expression = TRUE  # the ENO of the block that gives it
    lasts: bool = False  # it keeps its value while that is false


@dataclass
class Wires:
    scope: Scope
    enabled: Expression  # the POU itself runs
    recording: Recording
    report: Report
    reread: bool
    carried: dict[Link, Carried] = field(default_factory=dict)
    failed: set[Element] = field(default_factory=set)
    loops: dict[Element, Cell] = field(default_factory=dict)  # for functions that are read before they run

    def name(self, element: Element, what: str) -> str:
        return "_".join(filter(None, (self.scope.name, what, element.id)))

    def warn(self, element: Element, message: str) -> None:
        element.tell(self.report, codes.ARITHMETIC, message)

    def unlike(self, element: Element, message: str) -> None:
        element.tell(self.report, codes.UNLIKE, message)

    def warn_of_block(self, element: Element, kind: str, preset: Expression = TRUE) -> None:
        """A count that has run on shows in Q too, once it turns back or its preset moves."""
        if kind == "F_TRIG":
            self.unlike(element, _NO_FIRST_FALL)
        elif kind == "CTUD" or (
            kind == "CTU" and any(ref.cell.use is not Use.CONSTANT for ref in refs(preset))
        ):
            self._warn_of_count(element, f"{element.instance}.CV")

    def expression(self, element: Element, text: str) -> Expression:
        if not text:
            raise Broken("it names no variable")
        if text.casefold() in self.scope.entries:
            return self.scope.cell(text).now
        return Reader(
            text, lambda name: self._read(element, name), lambda why: self.warn(element, why)
        ).whole()

    def _read(self, element: Element, name: str) -> Expression:
        cell = self.scope.cell(name)
        if name.upper().endswith(".CV"):
            self._warn_of_count(element, name)
        return cell.now

    def _warn_of_count(self, element: Element, name: str) -> None:
        self.warn(element, f"{name} counts on past PV and 0, where a PLC stops there or at 16 bits")

    def target(self, text: str) -> Cell:
        if not VARIABLE.fullmatch(text):
            if "[" in text:
                raise Unsupported(f"{quoted(text)} is part of an array, which cannot be imported")
            raise Broken(f"{quoted(text)} is not a variable")
        cell, (owner, _, pin) = self.scope.cell(text), text.rpartition(".")
        if cell.use is Use.CONSTANT:
            raise Broken(f"{text} is a constant")
        if owner and cell.use is Use.INNER:
            raise Broken(f"{pin} is not an input of {owner}")
        return cell

    def modified(self, element: Element, term: Expression, modifier: Modifier) -> Expression:
        if modifier.edge:
            signal = term.cell.name if isinstance(term, Ref) else self.name(element, "WIRE")
            kind, word = ("R_TRIG", "rise") if modifier.edge == "rising" else ("F_TRIG", "fall")
            trigger = Scope(self.scope.memory, standard_block(kind), f"{signal}_{word}")
            self.warn_of_block(element, kind)
            self.recording.write(trigger.cell("CLK"), term)
            standard_blocks.run(trigger, self.enabled, self.recording)
            term = trigger.cell("Q").now
        return negation(converted(term, BOOL)) if modifier.negated else term

    def arriving(self, element: Element, pin: Pin) -> Carried:
        """Before the pin's own modifier."""
        if pin.expression:
            return Carried(self.expression(element, pin.expression))
        if not pin.links:
            raise Broken(f"nothing is wired to {pin.name or 'it'}")
        wires = [self._on(element, link) for link in pin.links]
        if len(wires) == 1:
            return wires[0]
        return Carried(joined([converted(_value(wire), BOOL) for wire in wires]))

    def value(self, element: Element, pin: Pin) -> Expression:
        term = _value(self.arriving(element, pin))
        return self.recording.named(self.name(element, "WIRE"), term) if is_too_large(term) else term

    def _on(self, element: Element, link: Link) -> Carried:
        source = link.source
        if source in self.failed or source.refused:
            raise Refused
        if source.instance and link.pin == "cv":
            self._warn_of_count(element, f"{source.instance}.CV")
        if found := self.carried.get(link):
            return found
        if source.kind == "inOutVariable":
            return Carried(
                self.modified(source, self.expression(source, source.text), source.outputs[0].modifier)
            )
        if source.kind != "block" or Link(source, "eno") in self.carried or link.pin == "eno":
            raise Broken(f"it is wired to {source.kind} {source.id}, which gives it nothing")
        # The block is still to run, so the wire has the last scan's value.
        if source.instance and isinstance(block := self.scope.find(source.instance), Scope):
            before = block.cell(block.pin(link.pin).name)
        else:
            type = BOOL if functions.standard_name(source.text) in functions.GIVE_BOOLS else INT
            before = self.loops.setdefault(source, Cell(self.name(source, source.text), type, Use.INNER))
        negated = any(pin.name.casefold() == link.pin and pin.modifier.negated for pin in source.outputs)
        return Carried(self.modified(source, before.now, Modifier(negated)))

    def store(self, element: Element, cell: Cell, wire: Carried, modifier: Modifier) -> None:
        value, when = self.modified(element, wire.value, modifier), every(self.enabled, wire.enabled)
        if modifier.storage:
            value, when = TRUE if modifier.storage == "set" else FALSE, every(when, converted(value, BOOL))
        if isinstance(value, Ref) and cell.iec_type in RANGES and value.cell.iec_type in RANGES:
            (least, most), (low, high) = RANGES[cell.iec_type], RANGES[value.cell.iec_type]
            if low < least or high > most:
                self.warn(
                    element, f"{cell.name} takes any value, where a PLC wraps round outside {least}..{most}"
                )
        self.recording.write(cell, value, when)

    def solve(self, element: Element) -> None:
        """Any element but a block."""
        pin, kind, out = element.inputs[0], element.kind, Link(element, "")
        if kind == "leftPowerRail":
            self.carried[out] = Carried(TRUE)
        elif kind == "inVariable":
            self.carried[out] = Carried(
                self.modified(element, self.expression(element, element.text), pin.modifier)
            )
        elif kind == "contact":
            closed = self.modified(
                element, converted(self.expression(element, element.text), BOOL), pin.modifier
            )
            self.carried[out] = Carried(every(converted(self.value(element, pin), BOOL), closed))
        elif kind in ("connector", "continuation"):
            self.carried[out] = self.arriving(element, pin)
        elif not pin.wired:
            if kind != "inOutVariable":
                element.tell(self.report, codes.IDLE, f"nothing is wired to {element.text or 'it'}")
                self.carried[out] = Carried(FALSE)
        elif element.text or kind == "coil":
            cell = self.target(element.text)
            wire = (
                Carried(converted(self.value(element, pin), BOOL))
                if kind == "coil"
                else self.arriving(element, pin)
            )
            self.warn_of_rereading(element, wire.value)
            self.store(element, cell, wire, pin.modifier)
            if kind == "coil":
                self.carried[out] = wire

    def warn_of_rereading(self, element: Element, term: Expression) -> None:
        for ref in refs(term) if element.at != (0, 0) and not self.reread else ():
            if ref.writes < ref.cell.writes:
                message = f"{element.text} sees {ref.cell.name} as it was before an earlier coil changed it"
                element.tell(self.report, codes.REREAD, message)


def _value(wire: Carried) -> Expression:
    """A function that is not enabled gives FALSE or 0."""
    if wire.lasts or wire.enabled is TRUE:
        return wire.value
    return select(wire.enabled, wire.value, zero(wire.value.type))

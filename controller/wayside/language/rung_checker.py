"""Expressions within a rung, which may read signals and use timers and edges."""

import zlib
from collections import Counter
from typing import assert_never

from wayside.files.budget import SEARCHED
from wayside.files.diagnostics import Place, Report, quoted
from wayside.files.names import is_status
from wayside.language import codes
from wayside.language.builder import read
from wayside.language.constants import ConstantChecker
from wayside.language.guards import is_guarded
from wayside.language.history import History
from wayside.language.scope import LadderScope
from wayside.language.setpoints import values_in_words
from wayside.logic.build import TRUE, apply, folded, zero
from wayside.logic.expressions import Apply, Chain, Constant, Expression, Read, SinceLastScan
from wayside.logic.operator_table import BOOL, DURATION, Op
from wayside.logic.program import GIVEN_ROLES, Contact, Origin, Parameter, Role, Slot, Stateful
from wayside.logic.ranges import bounds, failing_ends, limits_of
from wayside.logic.status import CALENDAR_NAMES, ONLY_REPORTED, REPORT_NAMES, status_names, status_signal
from wayside.logic.syntax import Call, Name, Syntax, spell


class RungChecker(ConstantChecker):
    """The type checker of one rung. It notes the rung's contacts, and adds the steps that they need."""

    def __init__(self, scope: LadderScope, report: Report, history: History, owner: str) -> None:
        super().__init__(scope, report)
        self.history, self.builder = history, history.builder
        self.owner = owner  # the start of the keys of this rung's own slots
        self.inner = False  # it may read a block's inner signals
        self.has_on_error = False
        self.contacts: list[Contact] = []
        self.origins: list[Origin] = []
        self.hoisted_faults: list[Expression] = []
        self._helds: Counter[str] | None = None

    def lookup(self, syntax: Name) -> Slot | Parameter:
        if not is_status(syntax.text) and syntax.text.upper() != "SYS":
            found = self.scope.resolve(syntax.text, syntax.place, self.report, inner=self.inner)
            return found if isinstance(found, Slot) or found.slot is None else self.builder.slots[found.slot]
        if syntax.text.upper() in REPORT_NAMES:
            message, advice = f"{syntax.text} {ONLY_REPORTED}", "Read the alarms themselves, or SYS.ALARMS."
            raise self.report.refuse(codes.UNKNOWN_NAME, syntax.place, message, advice)
        if signal := status_signal(syntax.text):
            return self.builder.status_slot(signal, syntax.place)
        advice = f"The status signals are: {', '.join(status_names())}."
        message = f"unknown name {quoted(syntax.text)}"
        raise self.report.refuse(codes.UNKNOWN_NAME, syntax.place, message, advice)

    def name(self, syntax: Name) -> Expression:
        found = self.scope.entries.get(syntax.text.casefold())  # most are signals of this ladder
        if not isinstance(found, Slot) or syntax.text.upper() == "SYS":
            found = self.lookup(syntax)
        if isinstance(found, Parameter):
            value = self.parameter(found, syntax)
            self.origins.append(Origin(value, syntax, parameter=found.name))
            return value
        late = not self.builder.settles and found.index not in self.builder.solved
        self.contacts.append(Contact(found.index, syntax.place, late))
        return Read(BOOL, found.index) if found.type is BOOL else self._read(found, syntax)

    def _read(self, signal: Slot, syntax: Syntax) -> Expression:
        value = read(signal)
        self.origins.append(Origin(value, syntax))
        return value

    def finished(self, operation: Apply | Chain, syntax: Syntax) -> Expression:
        result = folded(operation)
        self.origins.append(Origin(result, syntax, None if result is operation else operation))
        return result

    def divides_by(self, divisor: Expression, syntax: Syntax) -> None:
        if self.has_on_error:
            return
        if len(self.facts) > 100 and not isinstance(divisor, Constant):  # each is tried on each divisor
            self.report.charge(SEARCHED, 10 * len(self.facts), syntax.place)
        if self.builder.setpoints:
            low, high = bounds(divisor, limits_of(self.builder.setpoints))
            if low > 0 or high < 0:
                return
        if not is_guarded(divisor, self.facts):
            self.report.add(codes.DIVISOR, syntax.place, f"the divisor {quoted(spell(syntax))} may be zero")

    def check_delay(self, delay: Expression, place: Place) -> None:
        """A timer would take it as 0s, so a slip such as HOLD - MARGIN would silently remove the delay."""
        if isinstance(delay, Constant) and delay.value < 0:
            self.report.add(codes.RANGE, place, "a delay cannot be negative", "Use 0s or more.")
        elif (setpoints := self.builder.setpoints) and (
            ends := failing_ends(apply(Op.GE, delay, zero(DURATION)), setpoints)
        ):
            message = f"a delay cannot be negative, and this one is with {values_in_words(ends, setpoints)}"
            self.report.add(codes.RANGE, place, message, "Narrow the limits.")

    def stateful(self, function: Stateful, call: Call) -> Expression:
        arguments: list[Expression] = []
        match function:
            case Stateful.DT:
                result: Expression = SinceLastScan()
            case Stateful.FIRST_SCAN:
                result = self.history.first_scan
            case Stateful.HELD:
                arguments = self._held_arguments(call)
                result = self._held(call, *arguments)
            case Stateful.PREVIOUS:
                signal = self._signal(call)
                self.contacts.append(Contact(signal.index, call.operands[0].place, True))
                arguments = [self._read(signal, call.operands[0])]
                result = self.history.previous(signal)
            case Stateful.ROSE | Stateful.FELL:
                signal = self._signal(call)
                arguments = [self.typed_as(call.operands[0], BOOL)]
                result = self.history.edge(
                    signal, function is Stateful.ROSE, self.owner, call.operands[0].place
                )
            case Stateful.VALID:
                signal, name = self._signal(call), call.operands[0]
                if signal.role not in GIVEN_ROLES:
                    message = f"valid() takes an input, and {spell(name)} is not one"
                    advice = "Ask it of the inputs that feed it."
                    raise self.report.refuse(codes.FUNCTION, name.place, message, advice)
                if signal.key in CALENDAR_NAMES:
                    message = f"valid() says nothing of {signal.key}"
                    raise self.report.refuse(codes.FUNCTION, name.place, message, "Read SYS.CLOCK_VALID.")
                arguments = [self.typed(name)]
                result = read(self.builder.validity_of(signal))
            case _:
                assert_never(function)
        self.origins.append(Origin(result, call, function=function, arguments=tuple(arguments)))
        return result

    def _signal(self, call: Call) -> Slot:
        (name,) = call.operands
        signal = self.lookup(name) if isinstance(name, Name) else None
        if not isinstance(signal, Slot):
            message = f"{call.function}() takes a signal's name"
            advice = "Give the expression a rung of its own, and name that."
            raise self.report.refuse(codes.FUNCTION, name.place, message, advice)
        return signal

    def _held_arguments(self, call: Call) -> list[Expression]:
        """They are worked out in every scan, so the conditions round the call guard nothing in them."""
        facts, self.facts = self.facts, []
        wanted = iter((BOOL, DURATION))
        try:
            return self.each(call.operands, lambda term: self.typed_as(term, next(wanted)))
        finally:
            self.facts = facts

    def _held(self, call: Call, condition: Expression, delay: Expression) -> Expression:
        """A timer of its own ahead of the rung, so that it runs wherever the call stands."""
        self.check_delay(delay, call.operands[1].place)
        # Keyed by its condition, not its position, so that an online edit cannot hand it to another.
        key = f"{self.owner}:held{zlib.crc32(spell(call.operands[0]).casefold().encode()):08x}"
        self._helds = self._helds or Counter()
        self._helds[key] += 1
        key += f"#{self._helds[key]}"
        relay = self.builder.slot(key, BOOL, Role.MEMORY, call.place, about=spell(call))
        if self.has_on_error:
            condition, delay = self._hoisted(relay, "when", condition), self._hoisted(relay, "delay", delay)
        self.builder.relay(relay, condition, delay, None)
        return read(relay)

    def _hoisted(self, relay: Slot, part: str, value: Expression) -> Expression:
        """A value that is worked out ahead of its rung, and whose fault must still reach on_error."""
        kept = self.builder.memory(relay, part, value.type)
        failed = self.builder.memory(relay, f"{part}:failed")
        self.builder.assign(kept, value, on_error=zero(value.type))
        self.builder.assign(failed, Apply(BOOL, Op.NE, (value, read(kept))), on_error=TRUE)
        self.hoisted_faults.append(read(failed))
        return read(kept)

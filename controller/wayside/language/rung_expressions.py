"""Expressions within a rung, which may read signals and use timers and edges."""

import zlib
from collections import Counter

from wayside.files.diagnostics import Place, Report, quoted
from wayside.files.values import Type
from wayside.language import codes
from wayside.language.assembly import read
from wayside.language.guards import is_guarded
from wayside.language.history import GIVEN, History
from wayside.language.scope import Scope
from wayside.language.type_checker import Expressions
from wayside.logic.expressions import Apply, Constant, Expression, Op, SinceLastScan
from wayside.logic.program import Contact, Parameter, Role, Slot
from wayside.logic.simplify import TRUE, zero
from wayside.logic.status import status_names, status_signal
from wayside.logic.syntax import Call, Name, Syntax, spell


class RungExpressions(Expressions):
    def __init__(self, scope: Scope, report: Report, history: History, owner: str) -> None:
        super().__init__(scope, report)
        self.history, self.assembly = history, history.assembly
        self.owner = owner  # the start of the keys of this rung's own slots
        self.inner = False  # it may read a block's inner signals
        self.forgiving = False  # a fault is met by on_error
        self.contacts: list[Contact] = []
        self.hoisted_faults: list[Expression] = []
        self._helds: Counter[str] | None = None

    def lookup(self, syntax: Name) -> Slot | Parameter:
        if syntax.text[:4].upper() not in ("SYS", "SYS."):
            return self.scope.resolve(syntax.text, syntax.place, self.report, inner=self.inner)
        if signal := status_signal(syntax.text):
            return self.assembly.status_slot(signal, syntax.place)
        advice = f"The status signals are: {', '.join(status_names())}."
        raise self.report.refuse(
            codes.UNKNOWN_NAME, syntax.place, f"unknown name {quoted(syntax.text)}", advice
        )

    def name(self, syntax: Name) -> Expression:
        found = self.scope.entries.get(syntax.text.casefold())  # most are signals of this ladder
        if not isinstance(found, Slot) or syntax.text.upper() == "SYS":
            found = self.lookup(syntax)
        if isinstance(found, Parameter):
            return self.parameter(found, syntax)
        self.contacts.append(Contact(found.index, syntax.place, found.index not in self.assembly.solved))
        return read(found)

    def divides_by(self, divisor: Expression, syntax: Syntax) -> None:
        if not self.forgiving and not is_guarded(divisor, self.facts):
            self.report.add(codes.DIVISOR, syntax.place, f"the divisor {quoted(spell(syntax))} may be zero")

    def check_delay(self, delay: Expression, place: Place) -> None:
        """A timer would take it as 0s, so a slip such as HOLD - MARGIN would silently remove the delay."""
        if isinstance(delay, Constant) and delay.value < 0:
            self.report.add(codes.RANGE, place, "a delay cannot be negative", "Use 0s or more.")

    def stateful(self, call: Call) -> Expression:
        if call.function == "held":
            return self._held(call)
        if not call.operands:
            return SinceLastScan() if call.function == "dt" else self.history.first_scan
        (name,) = call.operands
        signal = self.lookup(name) if isinstance(name, Name) else None
        if not isinstance(signal, Slot):
            advice = "Give the expression a rung of its own, and name that."
            raise self.report.refuse(
                codes.FUNCTION, name.place, f"{call.function}() takes a signal's name", advice
            )
        if call.function == "previous":
            self.contacts.append(Contact(signal.index, name.place, True))
            return self.history.previous(signal)
        if call.function != "valid":
            self.typed_as(name, Type.BOOL)
            return self.history.edge(signal, rising=call.function == "rose")
        if signal.role not in GIVEN:
            message = f"valid() takes an input, and {spell(name)} is not one"
            raise self.report.refuse(
                codes.FUNCTION, name.place, message, "Ask it of the inputs that feed it."
            )
        self.typed(name)
        return read(self.assembly.validity_of(signal))

    def _held(self, call: Call) -> Expression:
        """A timer of its own ahead of the rung, so that it runs wherever the call stands."""
        facts, self.facts = self.facts, []
        try:
            condition, delay = self._each(
                call.operands,
                lambda term: self.typed_as(term, Type.BOOL if term is call.operands[0] else Type.DURATION),
            )
        finally:
            self.facts = facts
        self.check_delay(delay, call.operands[1].place)
        # Keyed by its condition, not its position, so that an online edit cannot hand it to another.
        key = f"{self.owner}:held{zlib.crc32(spell(call.operands[0]).casefold().encode()):08x}"
        self._helds = self._helds or Counter()
        self._helds[key] += 1
        key += f"#{self._helds[key]}"
        relay = self.assembly.slot(key, Type.BOOL, Role.MEMORY, call.place, about=spell(call))
        if self.forgiving:
            condition, delay = self._forgiven(relay, "when", condition), self._forgiven(relay, "delay", delay)
        self.assembly.timer(relay, self.assembly.clock(relay, "pickup"), condition, delay)
        return read(relay)

    def _forgiven(self, relay: Slot, part: str, value: Expression) -> Expression:
        """A hoisted value whose fault must still reach its register's on_error."""
        kept, failed = (
            self.assembly.memory(relay, part, value.type),
            self.assembly.memory(relay, f"{part}:failed"),
        )
        self.assembly.assign(kept, value, on_error=zero(value.type))
        self.assembly.assign(failed, Apply(Type.BOOL, Op.NE, (value, read(kept))), on_error=TRUE)
        self.hoisted_faults.append(read(failed))
        return read(kept)

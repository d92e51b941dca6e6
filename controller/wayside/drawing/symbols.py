"""The symbol for one term of a rung: a contact if it reads one signal, and otherwise a box."""

from collections.abc import Mapping

from wayside.drawing.figure import LINE, Figure, Label, LiveText, Symbol, SymbolKind, text_width, wrapped
from wayside.drawing.network import Conductor
from wayside.drawing.wiring import Piece
from wayside.logic.expressions import Apply, Read
from wayside.logic.operator_table import COMPARISONS
from wayside.logic.program import SIGNAL_ROLES, Program, Rung, Stateful
from wayside.logic.steps import Timer
from wayside.logic.syntax import NOT_STRENGTH, Call, Name, Series, spell

CONTACT_WIDTH = 18
BOX_ABOVE = 13  # from a box's top to its wire
LATE = "*"
_EDGES: dict[str, str] = {Stateful.ROSE: "P", Stateful.FELL: "N"}
_OF_ONE_SIGNAL = (*_EDGES, Stateful.VALID, Stateful.PREVIOUS)
_BOX_LETTERS = 30


class TermSymbols:
    """Chooses and measures the symbol of each term of one rung."""

    def __init__(self, program: Program, rung: Rung, timers: Mapping[int, Timer], note_room: int) -> None:
        """`timers` is by target. `note_room` is kept free under each contact."""
        self._program, self._timers, self._note_room = program, timers, note_room
        self._prefix = rung.name[: rung.name.rfind(".") + 1]
        self._late = {contact.slot for contact in rung.contacts if contact.late}
        self._timely = {contact.slot for contact in rung.contacts if not contact.late}

    def __call__(self, term: Conductor) -> Piece:
        syntax = term.syntax
        if isinstance(syntax, Name):
            slot = term.expression.slot if isinstance(term.expression, Read) else None
            return self._contact(term, syntax.text + self._late_mark(slot), slot, "")
        if isinstance(syntax, Call) and syntax.function in _OF_ONE_SIGNAL:
            name = spell(syntax.operands[0])
            signal = self._program.signal(self._prefix + name) or self._program.signal(name)
            slot = signal.index if signal and signal.role in SIGNAL_ROLES else None
            if syntax.function in _EDGES and not term.negated:  # a stroke would hide the letter
                return self._contact(term, name + self._late_mark(slot), slot, _EDGES[syntax.function])
            return self._contact(term, spell(syntax), slot, "")
        text = f"not {spell(syntax, NOT_STRENGTH + 2)}" if term.negated else spell(syntax)
        return _box(term, wrapped(text, _BOX_LETTERS), self._reading(term))

    def _late_mark(self, slot: int | None) -> str:
        return LATE * (slot in self._late and slot not in self._timely)

    def _reading(self, term: Conductor) -> LiveText | None:
        syntax, expression = term.syntax, term.expression
        if isinstance(expression, Read) and (timer := self._timers.get(expression.slot)):
            return LiveText((timer.delay,), clock=timer.clock)
        if isinstance(syntax, Series) and isinstance(expression, Apply) and expression.op in COMPARISONS:
            return LiveText(expression.operands, "vs")
        return None

    def _contact(self, term: Conductor, name: str, slot: int | None, mark: str) -> Piece:
        width = max(72, text_width(name) + 20) // 2 * 2

        def place(figure: Figure, x: int, y: int, source: int) -> int:
            left = x + (width - CONTACT_WIDTH) // 2
            number = figure.add(
                Symbol(SymbolKind.CONTACT, (source,), left, y, CONTACT_WIDTH, 0, term, slot, mark)
            )
            figure.wire(source, (x, y), (left, y))
            figure.wire(number, (left + CONTACT_WIDTH, y), (x + width, y))
            figure.labels.append(Label(x + width // 2, y - 15, name, style="name", slot=slot))
            return number

        return Piece(width, 29, 15 + self._note_room, place)


def _box(term: Conductor, lines: list[str], reading: LiveText | None) -> Piece:
    inner, height = max(96, text_width(*lines) + 18), LINE * len(lines) + 11

    def place(figure: Figure, x: int, y: int, source: int) -> int:
        left, middle = x + 12, x + 12 + inner // 2
        number = figure.add(Symbol(SymbolKind.TEST, (source,), left, y, inner, height, term))
        figure.wire(source, (x, y), (left, y))
        figure.wire(number, (left + inner, y), (left + inner + 12, y))
        figure.labels += [Label(middle, y + 4 + LINE * row, line) for row, line in enumerate(lines)]
        if reading:
            figure.labels.append(Label(middle, y - BOX_ABOVE + height + 13, reading))
        return number

    return Piece(inner + 24, BOX_ABOVE + 5, height - BOX_ABOVE + (18 if reading else 5), place)

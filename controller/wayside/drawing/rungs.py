"""Each kind of rung as a figure: its contacts from the left rail, and its coil or box at the right one."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from wayside.drawing.figure import (
    LINE,
    NEUTRAL,
    RAIL,
    WIDTH,
    Figure,
    Label,
    LiveText,
    Symbol,
    SymbolKind,
    text_width,
    wrapped,
)
from wayside.drawing.network import WIRE, network
from wayside.drawing.symbols import BOX_ABOVE, TermSymbols
from wayside.drawing.wiring import Piece, measure
from wayside.files.names import block_of, own_name
from wayside.files.values import Type, format_value
from wayside.logic.expressions import Constant, Expression, Read
from wayside.logic.program import Program, Rung
from wayside.logic.sight import looped_relays
from wayside.logic.steps import Timer
from wayside.logic.syntax import Literal, Syntax, room_to_recurse, spell

COIL_WIDTH = 26
_MIN_END = 190  # the room for a coil, so that coils stand in one column
_LETTERS = 44
_NARROW = 380, 110, 18  # in place of WIDTH and those two
_VALUE_WIDTH = 84
_MARKS = {"alarm": "!", "invariant": "=", "assumption": "=", "reachable": "?"}
_CLAIMS = {"invariant": "must hold", "assumption": "is assumed", "reachable": "can be reached"}
_DELAYS = {"pickup": "pick-up", "release": "release"}

Keys = dict[str, tuple[Syntax, Expression]]


class _Row(NamedTuple):
    """One port or setting within a block's box."""

    lines: list[str]
    slot: int | None = None
    feed: Piece | None = None


class RungRenderer:
    """Lays out a program's rungs as figures."""

    def __init__(self, program: Program, note_room: int = 0, *, narrow: bool = False) -> None:
        """`note_room` is kept free under each contact. A `narrow` figure is folded for a phone."""
        self._width, self._min_end, self._letters = _NARROW if narrow else (WIDTH, _MIN_END, _LETTERS)
        self.program, self._note_room = program, note_room
        timers = [step for step in program.steps if isinstance(step, Timer)]
        self._timers = {timer.target: timer for timer in timers}
        self._by_clock = {program.slots[timer.clock].key: timer for timer in timers}
        for index, relay in looped_relays(program).items():  # such a held() is not its timer's own target
            self._timers[index] = relay.timers[0]
        self._claims = {id(program.rungs[each.rung]): each.slot for each in program.claims}
        self._latched = {each.slot for each in program.alarms if each.latch}
        self._settings: defaultdict[str, list[str]] = defaultdict(list)  # by block
        for parameter in program.parameters:
            block = block_of(parameter.name)
            self._settings[block].append(str(parameter).removeprefix(f"{block}."))

    def figure(self, rung: Rung) -> Figure:
        keys = {each.key: (each.syntax, term) for each, term in zip(rung.written, rung.lowered, strict=True)}
        draw = {"block": self._block, "register": self._register}.get(rung.kind, self._coil)
        with room_to_recurse():
            return draw(rung, keys)

    def slot_of(self, rung: Rung) -> int | None:
        """What it sets. A block has no slot of its own."""
        if rung.kind in _CLAIMS:
            return self._claims[id(rung)]
        signal = self.program.signal(rung.name)
        return signal.index if signal else None

    def _feed(self, rung: Rung, condition: tuple[Syntax, Expression] | None, end_width: int) -> Piece:
        wired, room = (
            network(*condition) if condition else WIRE,
            max(self._width - end_width, self._width // 2),
        )
        return measure(wired, room, TermSymbols(self.program, rung, self._timers, self._note_room))

    def _coil(self, rung: Rung, keys: Keys) -> Figure:
        slot = self.slot_of(rung)
        name = _CLAIMS.get(rung.kind) or own_name(rung.name)
        notes = list(self._notes(rung, keys, slot))
        end = max(self._min_end, text_width(name, *(note for note in notes if isinstance(note, str))) + 24)
        feed = self._feed(rung, keys.get("when") or keys.get("holds"), end)
        y = max(feed.above, 29)
        figure = Figure(max(self._width, feed.width + end), y + max(feed.below, 17 + LINE * len(notes)))
        middle = figure.width - end // 2
        left, mark = middle - COIL_WIDTH // 2, _MARKS.get(rung.kind, "")
        source = _connect(figure, feed, left, y)
        _finish(figure, Symbol(SymbolKind.COIL, (source,), left, y, COIL_WIDTH, slot=slot, mark=mark))
        figure.labels.append(
            Label(middle, y - 16, name, style="name", slot=None if rung.kind in _CLAIMS else slot)
        )
        figure.labels += [
            Label(middle, y + 26 + LINE * row, note, style="note") for row, note in enumerate(notes)
        ]
        return figure

    def _notes(self, rung: Rung, keys: Keys, slot: int | None) -> Iterator[str | LiveText]:
        if slot in self._latched:
            yield "latched"
        if slot is not None and self.program.slots[slot].says_retain:
            yield "retained"
        for key, word in _DELAYS.items():
            if key in keys:
                timer = self._by_clock[f"{rung.name}:{key}"]
                yield from wrapped(f"{word} {_with_value(*keys[key])}", self._letters)
                yield LiveText((timer.delay,), clock=timer.clock)

    def _register(self, rung: Rung, keys: Keys) -> Figure:
        slot = self.slot_of(rung)
        assert slot is not None
        name, lines = own_name(rung.name), wrapped(f":= {spell(keys['value'][0])}", self._letters, "   ")
        if "on_error" in keys:
            lines += wrapped(f"on error {spell(keys['on_error'][0])}", self._letters, "   ")
        lines += ["retained"] * self.program.slots[slot].says_retain
        inner, height = max(text_width(*lines), text_width(name) + _VALUE_WIDTH) + 20, LINE * len(lines) + 28
        feed = self._feed(rung, keys.get("when"), inner + 36)
        y = max(feed.above, BOX_ABOVE + 6)
        figure = Figure(
            max(self._width, feed.width + inner + 36), y + max(feed.below, height - BOX_ABOVE + 6)
        )
        left = figure.width - inner - 24
        source = _connect(figure, feed, left, y)
        _finish(figure, Symbol(SymbolKind.REGISTER, (source,), left, y, inner, height, slot=slot))
        figure.labels.append(Label(left + 10, y + 4, name, "start", "name", slot))
        figure.labels.append(self._value(slot, left + inner, y))
        figure.labels += [
            Label(left + 10, y + 21 + LINE * row, line, "start") for row, line in enumerate(lines)
        ]
        return figure

    def _block(self, rung: Rung, keys: Keys) -> Figure:
        title = [own_name(rung.name), *wrapped(rung.block_type, self._letters)]
        rows = list(self._rows(rung, keys))
        inner = max(text_width(*title), *(text_width(*row.lines) + _VALUE_WIDTH for row in rows), 120) + 20
        rows = [
            row._replace(feed=self._feed(rung, pin, inner + 36)) if (pin := _pin(keys, row.lines[0])) else row
            for row in rows
        ]
        figure = Figure(max([self._width, *(row.feed.width + inner + 36 for row in rows if row.feed)]))
        left, top = figure.width - inner - 24, BOX_ABOVE + 6
        for row_number, line in enumerate(title):
            y = top + 4 + LINE * row_number
            figure.labels.append(Label(left + inner // 2, y, line, style="note" if row_number else "name"))
        bottom = top + LINE * len(title) - 4
        fed_to, sources, pins = 0, [], []
        for lines, slot, feed in rows:
            y = max(bottom + 10, fed_to + feed.above if feed else 0)
            if feed:
                sources.append(_connect(figure, feed, left, y))
                pins.append((lines[0], y))
                fed_to = y + feed.below
            for row_number, line in enumerate(lines):
                at = y + 4 + LINE * row_number
                figure.labels.append(
                    Label(left + 10, at, line, "start", "note" if slot is None else "plain", slot)
                )
            figure.labels += [self._value(slot, left + inner, y)] if slot is not None else []
            bottom = y + LINE * len(lines) - 8
        height = bottom + 6 - (top - BOX_ABOVE)
        _finish(
            figure,
            Symbol(SymbolKind.BLOCK, tuple(sources), left, top, inner, height, pins=tuple(pins)),
        )
        figure.height = max(bottom + 12, fed_to)
        return figure

    def _rows(self, rung: Rung, keys: Keys) -> Iterator[_Row]:
        for port, (syntax, expression) in keys.items():
            signal = self.program.signal(f"{rung.name}.{port}")
            text = port if expression.type is Type.BOOL else f"{port} := {spell(syntax)}"
            lines = [port] if text == port else wrapped(text, self._letters, "   ")
            yield _Row(lines, signal.index if signal else None)
        for slot in rung.outputs:
            yield _Row([f"\N{RIGHTWARDS ARROW} {self.program.slots[slot].key[len(rung.name) + 1 :]}"], slot)
        for setting in self._settings.get(rung.name, ()):
            yield _Row(wrapped(setting, self._letters, "   "))

    def _value(self, slot: int, right: int, y: int) -> Label:
        value = Read(self.program.slots[slot].type, slot)
        return Label(right - 10, y + 4, LiveText((value,), result=True), "end")


def _pin(keys: Keys, port: str) -> tuple[Syntax, Expression] | None:
    return keys[port] if port in keys and keys[port][1].type is Type.BOOL else None


def _connect(figure: Figure, feed: Piece, x: int, y: int) -> int:
    """Places contacts from the left rail and wires them on to `x`. Gives their last element."""
    source = feed.place(figure, 0, y, RAIL)
    figure.wire(source, (feed.width, y), (x, y))
    return source


def _finish(figure: Figure, end: Symbol) -> None:
    """Adds a coil or a box, wired to the right rail."""
    figure.add(end)
    figure.wire(NEUTRAL, (end.x + end.width, end.y), (figure.width, end.y))


def _with_value(syntax: Syntax, expression: Expression) -> str:
    if isinstance(expression, Constant) and not isinstance(syntax, Literal):
        return f"{spell(syntax)} ({format_value(expression.value, expression.type)})"
    return spell(syntax)

"""One rung, laid out. Lengths are pixels at the text's natural size, from the top of the left power rail."""

from dataclasses import dataclass, field
from enum import StrEnum
from textwrap import wrap
from typing import Literal, NamedTuple

from wayside.drawing.network import Conductor
from wayside.files.diagnostics import printable
from wayside.logic.expressions import Expression

WIDTH = 960  # between the rails, unless a rung cannot be folded to fit
LINE = 15
RAIL = 0  # the left rail's number among the elements
NEUTRAL = -1  # the source of the wire to the right rail, which never has power
_LETTER = 7.3  # of the monospaced face


class SymbolKind(StrEnum):
    """What an element is. Its value is the symbol's CSS class."""

    RAIL = "rail"
    JUNCTION = "junction"  # branches meet
    CONTACT = "contact"
    TEST = "test"  # a box that conducts like a contact: a comparison, held(), ...
    COIL = "coil"  # also an alarm's and an invariant's
    REGISTER = "register"
    BLOCK = "block"


@dataclass(frozen=True, slots=True)
class Symbol:
    """One symbol. Power leaves it if any source has power and its term, if it has one, conducts."""

    kind: SymbolKind
    sources: tuple[int, ...]  # earlier elements. A block has one for each of its `pins`
    x: int  # the left of its symbol
    y: int  # the height at which the wire meets it
    width: int = 0
    height: int = 0  # of a box
    term: Conductor | None = None
    slot: int | None = None  # the signal that it reads or sets
    mark: str = ""  # a letter within the symbol
    pins: tuple[tuple[str, int], ...] = ()  # a block's bool inputs, each with its y


class WireLine(NamedTuple):
    """A line through some points."""

    source: int  # the element whose power it carries
    points: tuple[tuple[int, int], ...]


class LiveText(NamedTuple):
    """A text that the panel keeps up to date: the terms' values as the rung saw them, with a sign between."""

    terms: tuple[Expression, ...]
    sign: str = ""
    result: bool = False  # as the scan left them, instead
    clock: int | None = None  # a timer's time so far, of the one term; blank while it is stopped


class Label(NamedTuple):
    """A text at a point."""

    x: int
    y: int
    text: str | LiveText
    anchor: Literal["start", "middle", "end"] = "middle"
    style: Literal["name", "plain", "note"] = "plain"
    slot: int | None = None  # the signal that it names


@dataclass
class Figure:
    """The elements, wires and labels of one rung."""

    width: int = WIDTH
    height: int = 0
    elements: list[Symbol] = field(default_factory=lambda: [Symbol(SymbolKind.RAIL, (), 0, 0)])
    wires: list[WireLine] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    def add(self, element: Symbol) -> int:
        self.elements.append(element)
        return len(self.elements) - 1

    def wire(self, source: int, *points: tuple[int, int]) -> None:
        if len(set(points)) > 1:
            self.wires.append(WireLine(source, points))


def text_width(*lines: str) -> int:
    return round(_LETTER * max(map(len, lines), default=0))


def wrapped(text: str, letters: int, indent: str = "") -> list[str]:
    return wrap(printable(text), letters, subsequent_indent=indent, break_on_hyphens=False)

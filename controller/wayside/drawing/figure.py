"""One rung, laid out. Lengths are pixels at the text's natural size, from the top of the left power rail."""

from dataclasses import dataclass, field
from enum import StrEnum
from textwrap import wrap
from typing import Literal, NamedTuple

from wayside.drawing.network import Term
from wayside.files.diagnostics import printable
from wayside.logic.expressions import Expression

WIDTH = 960  # between the rails, unless a rung cannot be folded to fit
LINE = 15
RAIL = 0  # the left rail's number among the elements
NEUTRAL = -1  # the source of the wire to the right rail, which never has power
_LETTER = 7.3  # of the monospaced face


class Kind(StrEnum):
    RAIL = "rail"
    JUNCTION = "junction"  # branches meet
    CONTACT = "contact"
    TEST = "test"  # a box that conducts like a contact: a comparison, held(), ...
    COIL = "coil"  # also an alarm's and an invariant's
    REGISTER = "register"
    BLOCK = "block"


@dataclass(frozen=True, slots=True)
class Element:
    """Power leaves it if any of its sources has power and its term, if it has one, conducts."""

    kind: Kind
    sources: tuple[int, ...]  # earlier elements. A block has one for each of its `pins`
    x: int  # the left of its symbol
    y: int  # the height at which the wire meets it
    width: int = 0
    height: int = 0  # of a box
    term: Term | None = None
    slot: int | None = None  # the signal that it reads or sets
    mark: str = ""  # a letter within the symbol
    pins: tuple[tuple[str, int], ...] = ()  # a block's bool inputs, each with its y


class Wire(NamedTuple):
    source: int  # the element whose power it carries
    points: tuple[tuple[int, int], ...]


class Reading(NamedTuple):
    """A live text: the terms' values as the rung saw them, with a sign between."""

    terms: tuple[Expression, ...]
    sign: str = ""
    result: bool = False  # as the scan left them, instead
    clock: int | None = None  # a timer's time so far, of the one term; blank while it is stopped


class Label(NamedTuple):
    x: int
    y: int
    text: str | Reading
    anchor: Literal["start", "middle", "end"] = "middle"
    style: Literal["name", "plain", "note"] = "plain"
    slot: int | None = None  # the signal that it names


@dataclass
class Figure:
    width: int = WIDTH
    height: int = 0
    elements: list[Element] = field(default_factory=lambda: [Element(Kind.RAIL, (), 0, 0)])
    wires: list[Wire] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    def add(self, element: Element) -> int:
        self.elements.append(element)
        return len(self.elements) - 1

    def wire(self, source: int, *points: tuple[int, int]) -> None:
        if len(set(points)) > 1:
            self.wires.append(Wire(source, points))


def text_width(*lines: str) -> int:
    return round(_LETTER * max(map(len, lines), default=0))


def folded(text: str, letters: int, indent: str = "") -> list[str]:
    return wrap(printable(text), letters, subsequent_indent=indent, break_on_hyphens=False)

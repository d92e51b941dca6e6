"""What a signalling plan is made of, in pixels with y downward."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from wayside_sim.diagram.geometry.room import XY, Box

Path = tuple[XY, ...]
SymbolKind = Literal[
    "joint",
    "signal",
    "shunt",
    "distant",
    "buffer",
    "open_end",
    "trap",
    "diamond",
    "road",
    "treadle",
    "spot",
    "bridge",
    "tank",
    "pump",
]
SIGNALS = ("signal", "shunt", "distant")


class Corner(NamedTuple):
    """Where a distance on a track is drawn. From one corner to the next it is straight, and to scale."""

    at_m: float
    x: float
    y: float


class Rail(NamedTuple):
    """Track in one zone or track circuit, or in none. The ways of a checked plan are made of whole rails."""

    zone: str | None
    piece: tuple[str, float, float]  # a track, from the lower distance to the higher, as the corners run
    corners: Path


class Blade(NamedTuple):
    """The start of one leg of a switch, or of a trap's track or spur, for showing how it lies."""

    lie: tuple[str, str]  # the switch, and normal or reverse
    toe: XY
    heel: XY


class Symbol(NamedTuple):
    """Something at one point. A signal stands to the left of the trains that it governs."""

    kind: SymbolKind
    name: str
    x: float
    y: float
    degrees: float  # clockwise from the right: the way in which its trains run, or that leads off the plan
    box: Box  # the room that it takes


class Band(NamedTuple):
    """Lines that belong to a piece of equipment: under the track that it covers or senses, or its pipes."""

    kind: Literal["cover", "reach", "pipe"]
    name: str
    paths: tuple[Path, ...]


class Label(NamedTuple):
    """A name, and the room that is kept for it and for the words and the icon that tell its state."""

    kind: str  # a symbol's or a band's kind, "zone", "switch", or "device" for what guards a road
    name: str
    text: str
    box: Box
    spare: int  # letters that fit after the text
    icon: float  # the width that is kept before it
    lead: Path  # a line to what it names, if that is far off


@dataclass(frozen=True)
class Geometry:
    """A whole plan. Everything lies within `bounds`."""

    bounds: Box
    courses: dict[str, list[Corner]]  # by track
    rails: tuple[Rail, ...]
    blades: tuple[Blade, ...]
    symbols: tuple[Symbol, ...]
    bands: tuple[Band, ...]
    labels: tuple[Label, ...]

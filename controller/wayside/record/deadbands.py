"""Which of a program's slots the record keeps only within a deadband, and which must be kept together."""

import math
from collections.abc import Iterable, Mapping
from heapq import heappop, heappush
from typing import Any, NamedTuple, Self

from wayside.files.kinds import Names
from wayside.files.names import name_list
from wayside.files.values import Type
from wayside.logic.dependencies import cone, feeds, reverse
from wayside.logic.expressions import Apply, Chain, Constant, Expression, Op, Read, slots_read
from wayside.logic.program import Program
from wayside.logic.steps import Assign, expressions, slots_written
from wayside.logic.syntax import room_to_recurse
from wayside.site.deadbands import always_exact, named_deadbands

_KEEP_THE_UNIT = frozenset({Op.MIN, Op.MAX, Op.ABS, Op.NEGATE, Op.REAL})


class Group(NamedTuple):
    """Slots with deadbands that meet in the rungs. They are kept together, so that they fit one another."""

    members: list[int]
    neighbours: list[int]  # the exact slots of those rungs. A change of one keeps the members too


class Deadbands(NamedTuple):
    """Of one program, by slot."""

    bands: Mapping[int, float]
    groups: list[Group]
    decided: frozenset[int]  # the bools that depend on a slot with a deadband

    def is_decisive(self, changed: Iterable[int]) -> bool:
        """A scan with these changes is kept exactly with the one before it, so it can be replayed alone."""
        return not self.decided.isdisjoint(changed)

    def stored(self) -> dict[str, Any]:
        return {"bands": sorted(self.bands.items()), "groups": self.groups, "decided": sorted(self.decided)}

    @classmethod
    def of_stored(cls, found: dict[str, Any]) -> Self:
        bands = {slot: float(band) for slot, band in found["bands"]}
        return cls(bands, [Group(*each) for each in found["groups"]], frozenset(found["decided"]))


EXACT = Deadbands({}, [], frozenset())


def kept_within(bands: Mapping[str, float]) -> str:
    """For a message. `bands` are by name."""
    return "Kept only within a deadband: " + name_list([f"{name} ({band:g})" for name, band in bands.items()])


def deadbands_of(program: Program, written: Names[float]) -> Deadbands:
    """The named signals have their bands, and so have the values that are worked out from them."""
    if not written:
        return EXACT
    exact, slots = always_exact(program), program.slots
    with room_to_recurse():
        handed_on = _handed_on(program, named_deadbands(program, written))
    bands = {slot: band for slot, band in handed_on.items() if slot not in exact and 0 < band < math.inf}
    reached = cone(reverse(feeds(program.steps)), bands)
    decided = frozenset(slot for slot in reached if slots[slot].type is Type.BOOL)
    return Deadbands(bands, _groups(program, set(bands)), decided)


def _handed_on(program: Program, named: dict[int, float]) -> dict[int, float]:
    """A slot keeps the first band that reaches it, or a loop that scales it would narrow it for ever."""
    steps = [
        step
        for step in program.steps
        if isinstance(step, Assign) and step.value.type in (Type.REAL, Type.INT)
    ]
    readers = reverse({index: slots_read(step.value) for index, step in enumerate(steps)})
    bands, pending = dict(named), sorted({index for slot in named for index in readers.get(slot, ())})
    while pending:
        step = steps[heappop(pending)]
        if step.target not in bands and (band := _band_of(step.value, bands)):
            bands[step.target] = band
            for index in readers.get(step.target, ()):
                heappush(pending, index)
    return bands


def _band_of(term: Expression, bands: Mapping[int, float]) -> float:
    """In the term's own unit. It is 0 where that cannot be told, as for a product of two signals."""
    if isinstance(term, Read):
        return bands.get(term.slot, 0)
    if isinstance(term, Apply) and (term.op in _KEEP_THE_UNIT or term.op is Op.SELECT):
        return _narrowest(_band_of(each, bands) for each in term.operands)
    if not isinstance(term, Chain):
        return 0
    band, factor = _band_of(term.first, bands), _factor(term.first)
    for link in term.links:
        its_band, its_factor = _band_of(link.operand, bands), _factor(link.operand)
        if link.sign == "*":
            band, factor = band * its_factor or factor * its_band, factor * its_factor
        elif link.sign == "/":
            band, factor = (band / its_factor, factor / its_factor) if its_factor else (0, 0)
        else:
            band, factor = _narrowest((band, its_band)), 0
    return band


def _factor(term: Expression) -> float:
    return abs(term.value) if isinstance(term, Constant) and term.type in (Type.REAL, Type.INT) else 0


def _narrowest(bands: Iterable[float]) -> float:
    return min(filter(None, bands), default=0)


def _groups(program: Program, thinned: set[int]) -> list[Group]:
    met: dict[int, set[int]] = {slot: set() for slot in thinned}
    neighbours: dict[int, set[int]] = {slot: set() for slot in thinned}
    for step in program.steps:
        slots = slots_read(*expressions(step)).union(slots_written(step))
        if members := slots & thinned:
            first = min(members)
            met[first] |= members
            neighbours[first] |= slots - thinned
            for slot in members:
                met[slot].add(first)
    groups, grouped = [], set[int]()
    for slot in sorted(thinned):
        if slot not in grouped:
            grouped |= (members := cone(met, [slot]))
            groups.append(Group(sorted(members), sorted({n for each in members for n in neighbours[each]})))
    return groups

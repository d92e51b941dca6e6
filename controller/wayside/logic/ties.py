"""What each output is tied to: the retained coils that it waits for, and the other outputs of its circuit.

A set is the bits of an int, since a large yard has thousands of each.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from wayside.logic.dependencies import cone, feeds, reverse, spread
from wayside.logic.steps import Step

Edges = dict[int, set[int]]


class Bits(NamedTuple):
    """A set without its leading gap, which would take more room than the rest."""

    shift: int = 0
    bits: int = 0

    def meets(self, others: int) -> bool:
        return others >> self.shift & self.bits != 0


NO_BITS = Bits()


class Ties(NamedTuple):
    """All by slot. An output that is tied to nothing may be left out."""

    coil_numbers: dict[int, int]  # each retained coil's bit
    coils: dict[int, Bits]  # for each output, the retained coils that bear on it
    output_numbers: dict[int, int]  # each output's bit
    circuits: dict[int, Bits]  # for each output, those that share a signal or an invariant with it


def find_ties(
    steps: Iterable[Step],
    *,
    outputs: Sequence[int],
    coils: Sequence[int],
    invariants: Sequence[int],
    general: Iterable[int],
) -> Ties:
    """`general` are the slots that any rung may read without joining a circuit, such as the SYS signals."""
    general = set(general)
    sources = {slot: read - general for slot, read in feeds(steps).items() if slot not in general}
    readers = reverse(sources)
    bearing = _coils_bearing(sources, readers, outputs, coils, invariants)
    own = _bits(outputs)
    sharing = spread(spread(own, sources), readers)
    judged = spread(_only(spread(own, readers), invariants), sources)
    circuits = {slot: sharing[slot] | judged.get(slot, 0) for slot in outputs}
    return Ties(_numbers(coils), _packed(_only(bearing, outputs)), _numbers(outputs), _packed(circuits))


def _coils_bearing(
    sources: Edges, readers: Edges, outputs: Sequence[int], coils: Sequence[int], invariants: Sequence[int]
) -> dict[int, int]:
    """A lock that is set with a signal bears on it as much as one that the signal reads."""
    own, in_use = _bits(coils), cone(sources, outputs).intersection(coils)
    # So a coil bears on the relays that set it, and on those of its invariants. Inputs are not relays.
    relays = {slot: {each for each in read if each in sources} for slot, read in sources.items()}
    start = spread(_only(own, in_use) | _only(spread(own, readers), invariants), relays)
    # Outputs that an invariant or a coil joins wait alike, or one could make without the other.
    joined = cone(sources, [*invariants, *in_use]) & cone(readers, [*outputs, *coils])
    back = {slot: readers.get(slot, set()) | joined & sources.get(slot, set()) for slot in joined}
    return spread(start | {slot: bit | start.get(slot, 0) for slot, bit in own.items()}, readers | back)


def _only(bits: dict[int, int], slots: Iterable[int]) -> dict[int, int]:
    return {slot: bits[slot] for slot in slots if bits.get(slot)}


def _packed(sets: dict[int, int]) -> dict[int, Bits]:
    """Equal sets become one object, which is also pickled once."""
    packed = {}
    for bits in set(sets.values()):
        shift = (bits & -bits).bit_length() - 1
        packed[bits] = Bits(shift, bits >> shift)
    return {slot: packed[bits] for slot, bits in sets.items()}


def _numbers(slots: Sequence[int]) -> dict[int, int]:
    return {slot: number for number, slot in enumerate(slots)}


def _bits(slots: Sequence[int]) -> dict[int, int]:
    return {slot: 1 << number for number, slot in enumerate(slots)}

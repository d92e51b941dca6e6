"""What each output is tied to: the retained coils that it waits for, and the other outputs of its circuit.

A set is the bits of an int, since a large yard has thousands of each.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from wayside.logic.dependencies import cone, feeds, reverse, spread
from wayside.logic.steps import Step


class Ties(NamedTuple):
    """All by slot. An output that is tied to nothing may be left out."""

    coil_numbers: dict[int, int]  # each retained coil's bit
    coils: dict[int, int]  # for each output, the retained coils that bear on it
    output_numbers: dict[int, int]  # each output's bit
    circuits: dict[int, int]  # for each output, those that share a signal or an invariant with it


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

    def of_outputs(bits: dict[int, int]) -> dict[int, int]:
        return {slot: bits[slot] for slot in outputs if bits.get(slot)}

    # A lock that a signal sets bears on that signal as much as one that the signal reads. So within what an
    # invariant or a coil in use rests on, a tie also runs from a rung back to what it reads.
    in_use = cone(sources, outputs).intersection(coils)
    both_ways = cone(sources, [*invariants, *in_use]) & cone(readers, [*outputs, *coils])
    onward = readers | {
        slot: readers.get(slot, set()) | both_ways & sources.get(slot, set()) for slot in both_ways
    }
    bearing = of_outputs(spread(_bits(coils), onward))

    own = _bits(outputs)
    sharing = of_outputs(spread(spread(own, sources), readers))
    upstream = spread(own, readers)
    judged = spread({slot: upstream[slot] for slot in invariants if slot in upstream}, sources)
    circuits = {slot: bits | judged.get(slot, 0) for slot, bits in sharing.items()}
    return Ties(_numbers(coils), bearing, _numbers(outputs), circuits)


def _numbers(slots: Sequence[int]) -> dict[int, int]:
    return {slot: number for number, slot in enumerate(slots)}


def _bits(slots: Sequence[int]) -> dict[int, int]:
    return {slot: 1 << number for number, slot in enumerate(slots)}

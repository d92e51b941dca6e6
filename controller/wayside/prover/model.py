"""What is remembered from scan to scan, and which part of the ladder each term belongs to."""

import time
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from wayside.prover.terms import Graph, Kind, Range, Sort

Part = tuple[str, str | int]  # of which program; a block's name, or a rung outside all blocks
SINCE_LAST_SCAN = ":dt"
_MAX_COPIED = 2_000_000  # terms, in the search for twins


class Memory(NamedTuple):
    """It starts as `initial`, and is then what `after` was in the last scan.

    A restart sets it back to `initial`, unless it is retained.
    """

    initial: int
    after: int
    retain: bool = False


@dataclass
class Model:
    graph: Graph = field(default_factory=Graph)
    memories: dict[int, Memory] = field(default_factory=dict)
    parts: dict[Part, set[int]] = field(default_factory=dict)
    owners: dict[int, Part] = field(default_factory=dict)  # the first part to have each term

    @property
    def dt(self) -> int:
        return self.graph.variable(Kind.GIVEN, Sort.INT, SINCE_LAST_SCAN, Range.NATURAL)

    def give(self, part: Part, terms: Iterable[int]) -> None:
        members = self.parts.setdefault(part, set())
        for term in terms:
            members.add(term)
            self.owners.setdefault(term, part)

    def replaced(self, stand_ins: Mapping[int, int]) -> "Rewrite":
        """The model with some terms replaced, each by one of a lower number or by a constant."""
        model, images, _ = rewrite = self._copied(stand_ins)
        for term, (initial, after, retain) in self.memories.items():
            if term not in stand_ins:
                model.memories[images[term]] = Memory(images[initial], images[after], retain)
        for part, members in self.parts.items():
            model.give(part, (images[term] for term in members))
        return rewrite

    def _copied(self, stand_ins: Mapping[int, int]) -> "Rewrite":
        model, nodes, images, unreplaced = Model(), self.graph.nodes, list[int](), {}
        for term, node in enumerate(nodes):
            image = model.graph.copy(node, [images[operand] for operand in node.operands])
            if (other := stand_ins.get(term)) is not None:
                unreplaced[term] = image
                image = images[other] if other < term else model.graph.copy(nodes[other], [])
            images.append(image)
        return Rewrite(model, images, unreplaced)

    def merged(self, deadline: float) -> "Rewrite":
        """With no memory for a constant, and one for all that are always equal, such as like timers."""
        constants = {
            term: memory.initial
            for term, memory in self.memories.items()
            if memory.after in (term, memory.initial)
        }
        first = self.replaced(constants)
        second = first.model.replaced(first.model._twins(deadline))
        return Rewrite(second.model, [second.images[image] for image in first.images], {})

    def _twins(self, deadline: float) -> dict[int, int]:
        """Takes all that start alike for equal, and parts them until the equal stay equal after a scan."""
        nodes, terms = self.graph.nodes, sorted(self.memories)
        twins = _firsts(
            {term: (self.memories[term]._replace(after=0), nodes[term].data[1]) for term in terms}
        )
        for _ in range(_MAX_COPIED // len(nodes)):
            if time.monotonic() > deadline:
                break
            images = self._copied(twins).images
            parted = _firsts(
                {term: (twins.get(term, term), images[self.memories[term].after]) for term in terms}
            )
            if parted == twins:
                return twins
            twins = parted
        return {}


def _firsts(keys: dict[int, Hashable]) -> dict[int, int]:
    """For each term but the first of its key, that first one."""
    first: dict[Hashable, int] = {}
    return {term: first[key] for term, key in keys.items() if first.setdefault(key, term) != term}


class Rewrite(NamedTuple):
    model: Model
    images: list[int]  # what each term has become
    unreplaced: dict[int, int]  # what each replaced term would have become

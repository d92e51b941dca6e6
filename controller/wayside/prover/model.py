"""What is remembered from scan to scan, and which part of the ladder each term belongs to."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from wayside.prover.terms import Graph, Kind, Range, Sort

Part = tuple[str, str | int]  # of which program; a block's name, or a rung outside all blocks
SINCE_LAST_SCAN = ":dt"
_MOST_MERGES = 4


class Memory(NamedTuple):
    """It starts as `initial`, and is then what `after` was in the last scan.

    A restart sets it back to `initial`, unless it is retained.
    """

    initial: int
    after: int
    retain: bool = False
    times: int | None = None  # it is how long this term has been true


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
        model, nodes = Model(), self.graph.nodes
        images: list[int] = []
        unreplaced: dict[int, int] = {}
        for term, node in enumerate(nodes):
            image = model.graph.copy(node, [images[operand] for operand in node.operands])
            if (other := stand_ins.get(term)) is not None:
                unreplaced[term] = image
                image = images[other] if other < term else model.graph.copy(nodes[other], [])
            images.append(image)
        for term, (initial, after, retain, times) in self.memories.items():
            if term not in stand_ins:
                timed = None if times is None else images[times]
                model.memories[images[term]] = Memory(images[initial], images[after], retain, timed)
        for part, members in self.parts.items():
            model.give(part, (images[term] for term in members))
        return Rewrite(model, images, unreplaced)

    def merged(self) -> "Rewrite":
        """With one memory for all that are always equal, such as like timers, and none for a constant."""
        whole = Rewrite(self, list(range(len(self.graph.nodes))), {})
        for _ in range(_MOST_MERGES):
            if not (twins := whole.model._twins()):
                break
            step = whole.model.replaced(twins)
            whole = Rewrite(step.model, [step.images[image] for image in whole.images], {})
        return whole

    def _twins(self) -> dict[int, int]:
        first: dict[Hashable, int] = {}
        twins = {}
        for term, memory in sorted(self.memories.items()):
            if memory.after in (term, memory.initial):
                twins[term] = memory.initial
            elif (twin := first.setdefault(memory if memory.times is None else memory.times, term)) != term:
                twins[term] = twin
        return twins


class Rewrite(NamedTuple):
    model: Model
    images: list[int]  # what each term has become
    unreplaced: dict[int, int]  # what each replaced term would have become

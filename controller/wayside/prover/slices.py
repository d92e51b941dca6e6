"""The piece of a model on which one question is tried. All beyond its edge is free.

A slice can do all that the model can, and more, so what is proven on it holds. It has no names, so copies of
one circuit give equal slices and are solved once.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from wayside.prover.model import Memory, Model, Part
from wayside.prover.terms import Kind, Node, Range

NEVER_CUT = (Kind.CONSTANT, Kind.GIVEN, Kind.NOT)
_MAX_FACT_TERMS = 60


class Slice(NamedTuple):
    nodes: tuple[Node, ...]  # the data of a MEMORY or a GIVEN is its Range
    memories: tuple[tuple[int, Memory], ...]
    claims: tuple[int, ...]
    facts: tuple[int, ...]  # true in every scan that counts
    dt: int | None  # the term for the time since the last scan

    @property
    def restarts(self) -> bool:
        """With nothing retained, a restart is the start again and shows nothing new."""
        return any(memory.retain for _, memory in self.memories)


@dataclass(frozen=True)
class View:
    """A slice, and how it lies in its model."""

    slice: Slice
    given: dict[int, str]  # the names of the slice's real inputs
    beyond: frozenset[Part]  # the parts at its edge; none if it is the whole cone
    freed: frozenset[Part]  # the parts in it with something that is not modelled


def view_of(
    model: Model, parts: Iterable[Part], claims: Sequence[int], facts: Sequence[int], known: Iterable[int]
) -> View:
    """`facts` are taken whole. Of `known`, those are added that speak only of what is in the slice anyway."""
    cutter = _Cutter(model, set().union(*(model.parts.get(part, ()) for part in parts)))
    local_claims, local_facts = tuple(map(cutter.take, claims)), [cutter.take(fact) for fact in facts]
    memories = cutter.take_memories()
    for fact in known:
        if extra := cutter.within(fact):
            cutter.inside |= extra
            local_facts.append(cutter.take(fact))
    piece = Slice(tuple(cutter.nodes), memories, local_claims, tuple(local_facts), cutter.local.get(model.dt))
    return View(piece, cutter.given, frozenset(cutter.beyond), frozenset(cutter.freed))


class _Cutter:
    def __init__(self, model: Model, inside: set[int]) -> None:
        self.model, self.inside = model, inside
        self.nodes: list[Node] = []
        self.local: dict[int, int] = {}
        self.remembered: list[int] = []
        self.given: dict[int, str] = {}
        self.beyond: set[Part] = set()
        self.freed: set[Part] = set()

    def take(self, root: int) -> int:
        nodes, local, pending = self.model.graph.nodes, self.local, [root]
        while pending:
            term = pending[-1]
            node = nodes[term]
            cut = term not in self.inside and node.kind not in NEVER_CUT and term in self.model.owners
            operands = () if cut or node.kind is Kind.FREE else node.operands
            if missing := [each for each in reversed(operands) if each not in local]:
                pending += missing
            elif pending.pop() not in local:
                local[term] = len(self.nodes)
                self.nodes.append(self._edge(term, node) if cut else self._copy(term, node))
        return local[root]

    def _edge(self, term: int, node: Node) -> Node:
        self.beyond.add(self.model.owners[term])
        return Node(Kind.GIVEN, node.sort, (), node.data[1] if node.kind is Kind.MEMORY else Range.ANY)

    def _copy(self, term: int, node: Node) -> Node:
        if node.kind is Kind.FREE:
            self.freed.update([self.model.owners[term]] if term in self.model.owners else [])
            return Node(Kind.GIVEN, node.sort, (), Range.ANY)
        if node.kind is Kind.MEMORY:
            self.remembered.append(term)
        elif node.kind is Kind.GIVEN:
            self.given[len(self.nodes)] = node.data[0]
        else:
            return Node(node.kind, node.sort, tuple(self.local[each] for each in node.operands), node.data)
        return Node(node.kind, node.sort, (), node.data[1])

    def take_memories(self) -> tuple[tuple[int, Memory], ...]:
        taken = []
        for term in self.remembered:  # which grows meanwhile
            initial, after, retain = self.model.memories[term]
            taken.append((self.local[term], Memory(self.take(initial), self.take(after), retain)))
        return tuple(taken)

    def within(self, fact: int) -> set[int] | None:
        """The few terms that would have to be added, if none of them is a new variable."""
        nodes, extra, pending = self.model.graph.nodes, {fact}, [fact]
        while pending and len(extra) <= _MAX_FACT_TERMS:
            if (term := pending.pop()) not in self.local:
                if nodes[term].kind in (Kind.MEMORY, Kind.GIVEN, Kind.FREE):
                    return None
                pending += set(nodes[term].operands) - extra
                extra.update(nodes[term].operands)
        return None if pending else extra

"""Which parts of a ladder lie near which."""

from collections.abc import Iterable, Iterator

from wayside.prover.model import Model, Part
from wayside.prover.slices import NEVER_CUT
from wayside.prover.terms import Kind

_RINGS = 4  # enough to get from a rule, through the rungs that it reads, round a route and its zones
_TERMS_IN_A_REGION = 3000


class Regions:
    def __init__(self, model: Model) -> None:
        self.model = model
        self._feeding: dict[Part, set[Part]] = {}
        self._inner: dict[Part, list[Part]] = {}
        for part in model.parts:
            side, name = part
            while isinstance(name, str) and name:
                self._inner.setdefault((side, name), []).append(part)
                name = name.rpartition(".")[0]

    def own(self, part: Part) -> frozenset[Part]:
        """With the blocks within it."""
        return frozenset(self._inner.get(part, [part]))

    def covering(self, parts: Iterable[Part], widening: int = 1) -> Iterator[tuple[set[Part], list[Part]]]:
        """Regions, each with those of the parts that lie well inside it."""
        pending = {part: self._around(part, _RINGS * widening) for part in parts}
        while pending:
            region = set(pending[next(iter(pending))])
            size = self._size(region)
            most, inside = max(_TERMS_IN_A_REGION, size * 5 // 4), []
            for part, around in sorted(pending.items(), key=lambda item: len(item[1] - region)):
                if size + (more := self._size(around - region)) <= most:
                    region |= pending.pop(part)
                    size += more
                    inside.append(part)
            yield region, inside

    def _size(self, parts: set[Part]) -> int:
        return sum(len(self.model.parts.get(part, ())) for part in parts)

    def _around(self, part: Part, rings: int) -> set[Part]:
        found = ring = set(self.own(part))
        for _ in range(rings):
            ring = set().union(*map(self._fed_by, ring)) - found
            found = found | ring
        return found

    def _fed_by(self, part: Part) -> set[Part]:
        if part not in self._feeding:
            model, members = self.model, self.model.parts.get(part, set())
            read = set(members).union(*(model.graph.nodes[term].operands for term in members))
            read |= {model.memories[term].after for term in members if term in model.memories}
            nodes = (model.graph.nodes[term] for term in list(read))
            read |= {node.operands[0] for node in nodes if node.kind is Kind.NOT}
            cut = (term for term in read - members if model.graph.nodes[term].kind not in NEVER_CUT)
            self._feeding[part] = {model.owners[term] for term in cut if term in model.owners}
        return self._feeding[part]

"""A graph in which conditions that differ only in their brackets are one term.

A ladder that was drawn out as contacts and read back differs from its source in just that.
"""

from wayside.prover.terms import Graph, Kind, Sort

_MAX_SPLICED = 256  # a long chain of rungs would otherwise grow as the square


class Unbracketed(Graph):
    def every(self, *terms: int) -> int:
        spliced: list[int] = []
        for term in terms:
            node = self.nodes[term]
            spliced += (
                node.operands if node.kind is Kind.AND and len(node.operands) < _MAX_SPLICED else [term]
            )
        return super().every(*spliced)

    def select(self, condition: int, chosen: int, otherwise: int) -> int:
        if self.sort(chosen) is not Sort.BOOL or chosen == otherwise:
            return super().select(condition, chosen, otherwise)
        return self.either(self.every(condition, chosen), self.every(self.negation(condition), otherwise))

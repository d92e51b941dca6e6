"""A graph of terms in which equal terms are one node. A node's operands always have lower numbers."""

import hashlib
from collections.abc import Hashable
from enum import StrEnum
from fractions import Fraction
from typing import Any, NamedTuple

from wayside.files.values import Type, Value


class Sort(StrEnum):
    BOOL = "Bool"
    INT = "Int"  # durations too
    REAL = "Real"


class Kind(StrEnum):
    CONSTANT = "constant"
    MEMORY = "memory"  # what the last scan left
    GIVEN = "given"  # an input, a validity or the time since the last scan
    FREE = "free"  # a function that is not modelled: equal operands give equal values, and no more is known
    NOT = "not"
    AND = "and"
    IF = "ite"
    EQUAL = "="
    AT_MOST = "<="
    SUM = "+"
    SCALE = "*"  # by `data`
    MOD = "mod"  # of `data`, which is above zero
    REAL = "to_real"


class Range(StrEnum):
    ANY = "any"
    NATURAL = "natural"
    WORD = "word"  # 64 bits


class Node(NamedTuple):
    kind: Kind
    sort: Sort
    operands: tuple[int, ...] = ()
    data: Any = None  # a constant's value; for MEMORY and GIVEN, (name, Range)


FALSE, TRUE = 0, 1


def sort_of(type: Type) -> Sort:
    return Sort.BOOL if type is Type.BOOL else Sort.REAL if type is Type.REAL else Sort.INT


def stand_in(value: Value, type: Type) -> Value:
    """No operator looks into an array, so a number that tells it from others stands for it."""
    return int.from_bytes(hashlib.sha256(repr(value).encode()).digest()) if type is Type.ARRAY else value


class Graph:
    def __init__(self) -> None:
        self.nodes: list[Node] = []
        self.touched: set[int] = set()  # every node asked for since this was last replaced
        self._numbers: dict[Node, int] = {}
        self.constant(False, Sort.BOOL)
        self.constant(True, Sort.BOOL)

    def _node(self, node: Node, *, commutes: bool = False) -> int:
        # The operands keep their written order, so that copies of one circuit give the same slice.
        key = node._replace(operands=tuple(sorted(node.operands))) if commutes else node
        number = self._numbers.setdefault(key, len(self.nodes))
        if number == len(self.nodes):
            self.nodes.append(node)
        self.touched.add(number)
        return number

    def sort(self, term: int) -> Sort:
        return self.nodes[term].sort

    def value(self, term: int) -> Any:
        """None unless it is a constant."""
        node = self.nodes[term]
        return node.data if node.kind is Kind.CONSTANT else None

    def constant(self, value: Value | Fraction, sort: Sort = Sort.INT) -> int:
        return self._node(Node(Kind.CONSTANT, sort, (), Fraction(value) if sort is Sort.REAL else value))

    def literal(self, value: Value, type: Type) -> int:
        return self.constant(stand_in(value, type), sort_of(type))

    def variable(self, kind: Kind, sort: Sort, name: Hashable, range: Range = Range.ANY) -> int:
        return self._node(Node(kind, sort, (), (name, range)))

    def free(self, sort: Sort, function: Hashable, *operands: int, commutes: bool = False) -> int:
        return self._node(Node(Kind.FREE, sort, operands, (function, commutes)), commutes=commutes)

    def negation(self, term: int) -> int:
        if term <= TRUE:
            return TRUE - term
        node = self.nodes[term]
        return node.operands[0] if node.kind is Kind.NOT else self._node(Node(Kind.NOT, Sort.BOOL, (term,)))

    def every(self, *terms: int) -> int:
        kept, nodes = dict.fromkeys(terms), self.nodes
        kept.pop(TRUE, None)
        if FALSE in kept or any(nodes[t].kind is Kind.NOT and nodes[t].operands[0] in kept for t in kept):
            return FALSE
        if len(kept) < 2:
            return next(iter(kept), TRUE)
        return self._node(Node(Kind.AND, Sort.BOOL, tuple(kept)), commutes=True)

    def either(self, *terms: int) -> int:
        return self.negation(self.every(*map(self.negation, terms)))

    def select(self, condition: int, chosen: int, otherwise: int) -> int:
        if condition <= TRUE or chosen == otherwise:
            return chosen if condition == TRUE else otherwise
        if chosen <= TRUE or otherwise <= TRUE:
            return self.either(self.every(condition, chosen), self.every(self.negation(condition), otherwise))
        return self._node(Node(Kind.IF, self.sort(chosen), (condition, chosen, otherwise)))

    def equal(self, left: int, right: int) -> int:
        if left == right or None not in (self.value(left), self.value(right)):
            return TRUE if left == right else FALSE
        if min(left, right) <= TRUE:
            return max(left, right) if TRUE in (left, right) else self.negation(max(left, right))
        return self._node(Node(Kind.EQUAL, Sort.BOOL, (left, right)), commutes=True)

    def at_most(self, left: int, right: int) -> int:
        if None not in (self.value(left), self.value(right)):
            return TRUE if self.value(left) <= self.value(right) else FALSE
        return TRUE if left == right else self._node(Node(Kind.AT_MOST, Sort.BOOL, (left, right)))

    def below(self, left: int, right: int) -> int:
        return self.negation(self.at_most(right, left))

    def between(self, least: int, term: int, most: int) -> int:
        return self.every(self.at_most(self.constant(least), term), self.at_most(term, self.constant(most)))

    def plus(self, left: int, right: int) -> int:
        first, second = self.value(left), self.value(right)
        if None not in (first, second):
            return self.constant(first + second)
        if 0 in (first, second):
            return right if first == 0 else left
        return self._node(Node(Kind.SUM, Sort.INT, (left, right)), commutes=True)

    def scale(self, term: int, factor: int) -> int:
        if factor == 0 or self.value(term) is not None:
            return self.constant(factor and self.value(term) * factor, self.sort(term))
        return term if factor == 1 else self._node(Node(Kind.SCALE, self.sort(term), (term,), factor))

    def mod(self, term: int, divisor: int) -> int:
        if self.value(term) is not None:
            return self.constant(self.value(term) % divisor)
        return self._node(Node(Kind.MOD, Sort.INT, (term,), divisor))

    def real(self, term: int) -> int:
        if self.value(term) is not None:
            return self.constant(self.value(term), Sort.REAL)
        return self._node(Node(Kind.REAL, Sort.REAL, (term,)))

    def copy(self, node: Node, operands: list[int]) -> int:
        """A node of any graph, over operands of this one."""
        if node.kind is Kind.FREE:
            return self.free(node.sort, node.data[0], *operands, commutes=node.data[1])
        if not operands:
            return self._node(node)
        more = () if node.data is None else (node.data,)
        term: int = _MAKERS[node.kind](self, *operands, *more)
        return term

    def conjuncts(self, term: int) -> list[int]:
        """The terms that must all be true for this one to be."""
        found, seen = [term], {term}
        for each in found:
            if self.nodes[each].kind is Kind.AND:
                found += [operand for operand in self.nodes[each].operands if operand not in seen]
                seen.update(self.nodes[each].operands)
        return [each for each in found if self.nodes[each].kind is not Kind.AND]


_MAKERS: dict[Kind, Any] = {
    Kind.NOT: Graph.negation,
    Kind.AND: Graph.every,
    Kind.IF: Graph.select,
    Kind.EQUAL: Graph.equal,
    Kind.AT_MOST: Graph.at_most,
    Kind.SUM: Graph.plus,
    Kind.SCALE: Graph.scale,
    Kind.MOD: Graph.mod,
    Kind.REAL: Graph.real,
}

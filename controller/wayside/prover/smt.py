"""A slice as SMT-LIB text, and z3 to read it. Text is far quicker than building terms through z3's Python."""

import re
import time
from contextlib import suppress
from fractions import Fraction
from typing import Any

import z3

from wayside.files.quantities import MAX_INT
from wayside.prover.runs import Answer, Budget, Undecided
from wayside.prover.slices import Slice
from wayside.prover.terms import Kind, Node, Range, Sort


class Session:
    _stretch = 1.0  # seconds by the wall clock, which z3 goes by, for each of processor time

    def __init__(self, budget: Budget, text: str = "") -> None:
        self.budget = budget
        self._context = z3.Context()
        self.tell(text)

    def tell(self, text: str) -> str:
        reply: str = z3.Z3_eval_smtlib2_string(self._context.ref(), text)
        return reply

    def possible(self, *assumed: str) -> bool:
        """Raises Undecided."""
        check = f"(check-sat-assuming ({' '.join(assumed)}))" if assumed else "(check-sat)"
        while (left_s := self.budget.left_s) > 0:
            limit_s = left_s * (Session._stretch if self.budget.clock is time.process_time else 1)
            began, began_cpu = time.monotonic(), time.process_time()
            reply = self._within(limit_s, check)
            took_s = time.monotonic() - began
            if (cpu_s := time.process_time() - began_cpu) > 0.02:
                Session._stretch = max(1.0, took_s / cpu_s)
            if reply in ("sat", "unsat"):
                return reply == "sat"
            if took_s < limit_s or self.budget.left_s < left_s / 2:
                break
        raise Undecided

    def _within(self, seconds: float, check: str) -> str:
        try:
            return self.tell(f"(set-option :timeout {min(int(seconds * 1000) + 1, 2**31)}){check}").strip()
        except z3.Z3Exception as error:
            if "cancel" not in str(error):
                raise
            return "unknown"
        finally:
            self.tell(f"(set-option :timeout {2**32 - 1})")

    def values(self, names: list[str]) -> list[Answer]:
        reply = self.tell(f"(get-value ({' '.join(names)}))") if names else "()"
        return [_answer(value, {}) for _, value in _parsed(reply)]

    def ground_facts(self, predicate: str) -> list[list[Answer]]:
        """The arguments of each use of the predicate on plain values in the refutation, in order."""
        found, named, pending = [], dict[str, Any](), [_parsed(self.tell("(get-proof)"))]
        while pending:
            if isinstance(item := pending.pop(), str) or not item:
                continue
            if isinstance(item[0], str) and item[0].startswith("?") and len(item) == 2:
                named[item[0]] = item[1]
            if item[0] == predicate:
                with suppress(ValueError):
                    found.append([_answer(each, named) for each in item[1:]])
            pending += reversed(item)
        return found


def _parsed(text: str) -> Any:
    open_lists: list[list[Any]] = [[]]
    for token in re.findall(r"[()]|[^\s()]+", text):
        if token == "(":
            open_lists.append([])
        else:
            item = open_lists.pop() if token == ")" else token
            open_lists[-1].append(item)
    return open_lists[0][0]


def _answer(value: Any, named: dict[str, Any]) -> Answer:
    """Raises ValueError if it is not a plain value."""
    if isinstance(value, str) and value in named:
        return _answer(named[value], named)
    if isinstance(value, str):
        return value == "true" if value in ("true", "false") else Fraction(value)
    if value[0] not in ("-", "/"):
        raise ValueError(value[0])
    first, *rest = (Fraction(_answer(each, named)) for each in value[1:])
    return first / rest[0] if value[0] == "/" else -first


def every(terms: list[str]) -> str:
    return f"(and true true {' '.join(terms)})"


class Script:
    """In its texts `@` stands for the number of a scan.

    If `relaxed`, whole numbers may be fractions too, which allows more and is much easier to reason about.
    """

    def __init__(self, piece: Slice, *, relaxed: bool) -> None:
        self.piece, self.relaxed = piece, relaxed
        self.states = [(f"n{term}_@", self.sort(piece.nodes[term])) for term, _ in piece.memories]
        self.choices = [("restart_@", "Bool")]
        self.definitions: list[tuple[str, str, str]] = []
        self.facts = [f"n{fact}_@" for fact in piece.facts]
        self.holds = every([f"n{claim}_@" for claim in piece.claims])
        for term, node in enumerate(piece.nodes):
            self._add(f"n{term}_@", node)
        self.initial = [self.constant(piece.nodes[memory.initial]) for _, memory in piece.memories]
        self.after = [
            f"(ite restart_@ {initial} n{memory.after}_@)"
            if piece.restarts and not memory.retain
            else f"n{memory.after}_@"
            for initial, (_, memory) in zip(self.initial, piece.memories, strict=True)
        ]
        self._scan = "".join(
            [
                *(f"(declare-const {name} {sort})" for name, sort in self.choices),
                *(f"(define-fun {name} () {sort} {body})" for name, sort, body in self.definitions),
                f"(assert {every(self.facts)})",
            ]
        )

    def sort(self, node: Node) -> str:
        return Sort.REAL if self.relaxed and node.sort is Sort.INT else node.sort

    def constant(self, node: Node) -> str:
        if node.sort is Sort.BOOL:
            return "true" if node.data else "false"
        return self.number(node.data, node)

    def number(self, value: int | Fraction, like: Node) -> str:
        text = str(abs(value.numerator)) + ".0" * (self.sort(like) == Sort.REAL)
        text = text if value.denominator == 1 else f"(/ {text} {value.denominator}.0)"
        return f"(- {text})" if value < 0 else text

    def _add(self, name: str, node: Node) -> None:
        operands = [f"n{each}_@" for each in node.operands]
        if node.kind is Kind.MEMORY or node.kind is Kind.GIVEN:
            self.choices += [(name, self.sort(node))] * (node.kind is Kind.GIVEN)
            if node.data is Range.NATURAL:
                self.facts.append(f"(<= {self.number(0, node)} {name})")
            elif node.data is Range.WORD:
                self.facts.append(
                    f"(<= {self.number(-MAX_INT - 1, node)} {name} {self.number(MAX_INT, node)})"
                )
        elif node.kind is Kind.MOD and self.relaxed:
            self.choices.append((name, Sort.REAL))
            self.facts.append(f"(<= 0.0 {name} {node.data - 1}.0)")
            self.facts.append(f"(=> (<= 0.0 {operands[0]} {node.data - 1}.0) (= {name} {operands[0]}))")
        else:
            self.definitions.append((name, self.sort(node), self._body(node, operands)))

    def _body(self, node: Node, operands: list[str]) -> str:
        if node.kind is Kind.CONSTANT:
            return self.constant(node)
        if node.kind is Kind.REAL and self.relaxed:
            return operands[0]
        more = [] if node.data is None else [self.number(node.data, node)]
        return f"({node.kind} {' '.join(operands + more)})"

    def declare(self, scan: int) -> str:
        return at("".join(f"(declare-const {name} {sort})" for name, sort in self.states), scan)

    def starts(self, scan: int) -> str:
        """Says that the memories are as before the first scan."""
        return self._are(scan, self.initial)

    def stands(self, scan: int, values: list[Answer]) -> str:
        """Says that the memories before a scan have these values."""
        nodes = (self.piece.nodes[term] for term, _ in self.piece.memories)
        return self._are(
            scan, [self.constant(n._replace(data=value)) for n, value in zip(nodes, values, strict=True)]
        )

    def _are(self, scan: int, values: list[str]) -> str:
        pairs = zip(self.states, values, strict=True)
        return at(every([f"(= {name} {value})" for (name, _), value in pairs]), scan)

    def follows(self, scan: int) -> str:
        """Says that the memories before the next scan are what this one leaves."""
        pairs = zip(self.states, self.after, strict=True)
        return every([f"(= {at(name, scan + 1)} {at(value, scan)})" for (name, _), value in pairs])

    def scan(self, scan: int) -> str:
        """One more scan, from memories that are declared to those that it declares."""
        return f"{at(self._scan, scan)}{self.declare(scan + 1)}(assert {self.follows(scan)})"


def at(text: str, scan: int) -> str:
    return text.replace("@", str(scan))

"""Tries one slice for a given time, with the cheapest method first."""

import time
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto
from itertools import compress, count

from wayside.prover.lemmas import inductive_lemmas
from wayside.prover.slices import Slice
from wayside.prover.smt import Answer, Script, Session, Undecided, at, every
from wayside.prover.terms import Kind

_SHALLOW = 3  # scans
_PATIENT_S = 6  # the slower methods are worth trying
_SPACER = (
    "(set-logic HORN)(set-option :fp.engine spacer)(set-option :fp.xform.slice false)"
    "(set-option :fp.xform.inline_linear false)(set-option :fp.xform.inline_eager false)"
    "(set-option :fp.xform.subsumption_checker false)(set-option :fp.xform.coi false)"
)


class Outcome(Enum):
    HOLDS = auto()
    FAILS = auto()
    OPEN = auto()


@dataclass(frozen=True)
class Row:
    given: dict[int, Answer]  # by the slice's term
    restart: bool  # before this scan


Run = tuple[Row, ...]


@dataclass(frozen=True)
class Result:
    outcome: Outcome
    runs: tuple[Run, ...] = ()  # each a shortest one that fails
    trouble: str = ""  # what went wrong with the solver


@dataclass(frozen=True)
class Attempt:
    """To prove a slice, or else to show that it fails."""

    slice: Slice
    seconds: float
    whole: bool  # a failure is of use only with its run

    def __call__(self) -> Result:
        end = time.monotonic() + self.seconds

        def after(share: float) -> float:
            return min(time.monotonic() + share * self.seconds, end)

        exact, relaxed = Script(self.slice, relaxed=False), Script(self.slice, relaxed=True)
        if not _can_fail(exact, after(0.5)):
            return Result(Outcome.HOLDS)
        search = _Search(exact)
        patient = self.seconds >= _PATIENT_S
        if found := search.until(after(0.2), None if patient else _SHALLOW):
            return found
        lemmas = "true"
        if patient:
            with suppress(Undecided):
                lemmas = inductive_lemmas(relaxed, after(0.3))
            if _is_proof(relaxed, lemmas, after(0.1)):
                return Result(Outcome.HOLDS)
        with suppress(Undecided):
            if _spacer_proves(relaxed, lemmas, after(0.8)):
                return Result(Outcome.HOLDS)
            if not self.whole:
                return Result(Outcome.FAILS)
            if found := search.until(after(0.3)):
                return found
            if _spacer_proves(exact, "true", after(0.3)):  # the failure needed fractions
                return Result(Outcome.HOLDS)
        return search.until(end) or Result(Outcome.OPEN)


@dataclass(frozen=True)
class Sweep:
    """To find, within so many scans, a run that fails each of the terms that a slice's claim joins."""

    slice: Slice
    seconds: float
    most_scans: int
    each: bool  # or else one run will do

    def __call__(self) -> Result:
        deadline, search = time.monotonic() + self.seconds, _Search(Script(self.slice, relaxed=False))
        claim = self.slice.nodes[self.slice.holds]
        if self.each and claim.kind is Kind.AND:
            search.claims = [f"n{term}_@" for term in claim.operands]
        runs: list[Run] = []
        while search.claims and (found := search.until(deadline, self.most_scans)):
            runs += found.runs
        return Result(Outcome.FAILS if runs else Outcome.OPEN, tuple(runs))


class _Search:
    """Looks for a failure in the first scan, then in the second, and so on."""

    def __init__(self, script: Script) -> None:
        self.script, self.cleared, self.told = script, 0, 0
        self.claims = [script.holds]  # those that have not failed yet
        self._asked = count()
        self.session = Session(0, f"{script.declare(0)}(assert {script.starts(0)})")

    def until(self, deadline: float, most_scans: int | None = None) -> Result | None:
        self.session.deadline = deadline
        with suppress(Undecided):
            for scan in count(self.cleared) if most_scans is None else range(self.cleared, most_scans):
                if time.monotonic() >= deadline:
                    break
                if self.told == scan:
                    self.session.tell(self.script.scan(scan))
                    self.told += 1
                claims, fails = [at(claim, scan) for claim in self.claims], f"fails_{next(self._asked)}"
                self.session.tell(f"(declare-const {fails} Bool)(assert (=> {fails} (not {every(claims)})))")
                if self.session.possible(fails):
                    self.claims = list(compress(self.claims, self.session.values(claims)))
                    return Result(Outcome.FAILS, (tuple(map(self._row, range(scan + 1))),))
                self.session.tell(f"(assert {every(claims)})")
                self.cleared += 1
        return None

    def _row(self, scan: int) -> Row:
        piece = self.script.piece
        terms = [term for term, node in enumerate(piece.nodes) if node.kind is Kind.GIVEN]
        values = self.session.values([f"n{term}_{scan}" for term in terms])
        restart = piece.restarts and scan > 0 and bool(self.session.values([f"restart_{scan - 1}"])[0])
        return Row(dict(zip(terms, values, strict=True)), restart)


def _can_fail(script: Script, deadline: float) -> bool:
    """Whether one scan from any state at all can, as far as is known by the deadline."""
    text = f"{script.declare(0)}{script.scan(0)}(assert (not {at(script.holds, 0)}))"
    with suppress(Undecided):
        return Session(deadline, text).possible()
    return True


def _is_proof(script: Script, state: str, deadline: float, definitions: str = "") -> bool:
    """Whether `state` holds at the start, is kept by every scan, and leaves no scan a way to fail.

    Every proof by induction ends here, so the methods that find one need not be trusted.
    """
    session = Session(deadline, definitions + script.declare(0))
    with suppress(Undecided):
        session.tell(f"(push)(assert {script.starts(0)})(assert (not {at(state, 0)}))")
        if session.possible():
            return False
        kept = every([at(script.holds, 0), at(state, 1)])
        session.tell(f"(pop){script.scan(0)}(assert {at(state, 0)})(assert (not {kept}))")
        return not session.possible()
    return False


def _spacer_proves(script: Script, lemmas: str, deadline: float) -> bool:
    """False if the slice can fail. Raises Undecided."""
    began = time.monotonic()
    reached = f"(reached true {' '.join(name for name, _ in script.states)})"
    variables = [(at(name, 0), sort) for name, sort in script.states + script.choices]
    variables += [(at(name, 1), sort) for name, sort in script.states]
    bound = " ".join(f"({name} {sort})" for name, sort in variables)
    lets = at("".join(f"(let (({name} {body}))" for name, _, body in script.definitions), 0)

    def rule(body: list[str], head: str) -> str:
        return f"(assert (forall ({bound}) {lets}(=> {every(body)} {head}){')' * len(script.definitions)}))"

    scan = [at(each, 0) for each in (reached, lemmas, *script.facts)]
    session = Session(deadline, _SPACER)
    session.tell(
        f"(declare-fun reached (Bool {' '.join(sort for _, sort in script.states)}) Bool)"
        + rule([script.starts(0)], at(reached, 0))
        + rule([*scan, script.follows(0)], at(reached, 1))
        + rule([*scan, f"(not {at(script.holds, 0)})"], "false")
    )
    if not session.possible():
        return False
    definition = session.tell("(get-model)").strip()[1:-1]
    if not _is_proof(script, every([lemmas, reached]), deadline + (deadline - began) / 2, definition):
        raise Undecided
    return True

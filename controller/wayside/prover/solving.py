"""The methods that know clocks and numbers exactly, all on z3."""

from contextlib import suppress
from itertools import zip_longest

from wayside.prover.runs import Answer, Budget, Row, Run, Undecided
from wayside.prover.smt import Script, Session, at, every
from wayside.prover.terms import Kind

Trail = list[list[Answer]]  # the memories before each scan of a run
_SPACER = (
    "(set-option :produce-proofs true)"
    "(set-logic HORN)(set-option :fp.engine spacer)(set-option :fp.xform.slice false)"
    "(set-option :fp.xform.inline_linear false)(set-option :fp.xform.inline_eager false)"
    "(set-option :fp.xform.subsumption_checker false)(set-option :fp.xform.coi false)"
)


class Search:
    """Looks for a failure in the first scan, then in the second, and so on. It can be taken up again."""

    def __init__(self, script: Script) -> None:
        self.script, self.cleared, self.told = script, 0, 0
        self.session = Session(Budget(0), f"{script.declare(0)}(assert {script.starts(0)})")

    def until(self, budget: Budget, most_scans: int | None = None) -> Run | None:
        self.session.budget = budget
        with suppress(Undecided):
            while (scan := self.cleared) != most_scans and budget.left_s > 0:
                holds = at(self.script.holds, scan)
                if self.told == scan:
                    fails = f"(declare-const fails_{scan} Bool)(assert (=> fails_{scan} (not {holds})))"
                    self.session.tell(self.script.scan(scan) + fails)
                    self.told += 1
                if self.session.possible(f"fails_{scan}"):
                    return _run(self.session, self.script, scan + 1)
                self.session.tell(f"(assert {holds})")
                self.cleared += 1
        return None


def _row(session: Session, script: Script, scan: int, restart: bool) -> tuple[Row, bool]:
    """Also whether a restart follows."""
    terms = [term for term, node in enumerate(script.piece.nodes) if node.kind is Kind.GIVEN]
    follows, *values = session.values([f"restart_{scan}", *(f"n{term}_{scan}" for term in terms)])
    return Row(dict(zip(terms, values, strict=True)), restart), script.piece.restarts and bool(follows)


def _run(session: Session, script: Script, scans: int) -> Run:
    rows, restart = [], False
    for scan in range(scans):
        row, restart = _row(session, script, scan, restart)
        rows.append(row)
    return tuple(rows)


def follow(script: Script, trail: Trail, budget: Budget) -> Run | None:
    """A run through these states that then fails, found a scan at a time. Raises Undecided."""
    session, rows, restart = Session(budget, script.declare(0) + script.scan(0)), [], False
    for state, after in zip_longest(trail, trail[1:]):
        outcome = f"(not {at(script.holds, 0)})" if after is None else script.stands(1, after)
        session.tell(f"(push)(assert {script.stands(0, state)})(assert {outcome})")
        if not session.possible():
            return None
        row, restart = _row(session, script, 0, restart)
        rows.append(row)
        session.tell("(pop)")
    return tuple(rows)


def can_fail(script: Script, budget: Budget) -> bool:
    """Whether one scan from any state at all can, as far as is known within the budget."""
    text = f"{script.declare(0)}{script.scan(0)}(assert (not {at(script.holds, 0)}))"
    with suppress(Undecided):
        return Session(budget, text).possible()
    return True


def _is_proof(script: Script, state: str, budget: Budget, definitions: str) -> bool:
    """Whether `state` holds at the start, is kept by every scan, and leaves no scan a way to fail.

    So Spacer, which finds it, need not be trusted.
    """
    session = Session(budget, definitions + script.declare(0))
    with suppress(Undecided):
        session.tell(f"(push)(assert {script.starts(0)})(assert (not {at(state, 0)}))")
        if session.possible():
            return False
        kept = every([at(script.holds, 0), at(state, 1)])
        session.tell(f"(pop){script.scan(0)}(assert {at(state, 0)})(assert (not {kept}))")
        return not session.possible()
    return False


def spacer(script: Script, budget: Budget) -> Trail | None:
    """None if the claim is proven, or else the way to a failure. Raises Undecided."""
    checking = Budget(budget.end + budget.left_s / 2)
    reached = f"(reached true {' '.join(name for name, _ in script.states)})"
    variables = [(at(name, 0), sort) for name, sort in script.states + script.choices]
    variables += [(at(name, 1), sort) for name, sort in script.states]
    bound = " ".join(f"({name} {sort})" for name, sort in variables)
    lets = at("".join(f"(let (({name} {body}))" for name, _, body in script.definitions), 0)

    def rule(body: list[str], head: str) -> str:
        return f"(assert (forall ({bound}) {lets}(=> {every(body)} {head}){')' * len(script.definitions)}))"

    scan = [at(each, 0) for each in (reached, *script.facts)]
    session = Session(budget, _SPACER)
    session.tell(
        f"(declare-fun reached (Bool {' '.join(sort for _, sort in script.states)}) Bool)"
        + rule([script.starts(0)], at(reached, 0))
        + rule([*scan, script.follows(0)], at(reached, 1))
        + rule([*scan, f"(not {at(script.holds, 0)})"], "false")
    )
    if not session.possible():
        return [values[1:] for values in session.ground_facts("reached")]
    definition = session.tell("(get-model)").strip()[1:-1]
    if not _is_proof(script, reached, checking, definition):
        raise Undecided
    return None

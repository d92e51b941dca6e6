"""The methods that know clocks and numbers exactly, all on z3."""

from contextlib import suppress

from wayside.prover.runs import Budget, Row, Run, Undecided
from wayside.prover.smt import Script, Session, at, every
from wayside.prover.terms import Kind

_SPACER = (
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
                    return tuple(map(self._row, range(scan + 1)))
                self.session.tell(f"(assert {holds})")
                self.cleared += 1
        return None

    def _row(self, scan: int) -> Row:
        piece = self.script.piece
        terms = [term for term, node in enumerate(piece.nodes) if node.kind is Kind.GIVEN]
        values = self.session.values([f"n{term}_{scan}" for term in terms])
        restart = piece.restarts and scan > 0 and bool(self.session.values([f"restart_{scan - 1}"])[0])
        return Row(dict(zip(terms, values, strict=True)), restart)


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


def spacer_proves(script: Script, budget: Budget) -> bool:
    """False if the slice can fail. Raises Undecided."""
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
        return False
    definition = session.tell("(get-model)").strip()[1:-1]
    if not _is_proof(script, reached, checking, definition):
        raise Undecided
    return True

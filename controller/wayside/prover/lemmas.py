"""Simple facts about a slice's memories that every scan keeps true.

It guesses very many: one relay implies another, one clock has run at least as long as another. Guesses are
struck out until no scan can break those that are left. Most relay logic needs no more for its proof.
"""

from itertools import combinations, permutations

from wayside.prover.slices import Slice
from wayside.prover.smt import Answer, Script, Session, Undecided, at, every
from wayside.prover.terms import Kind, Range, Sort

_MOST_ATOMS = 400


def inductive_lemmas(script: Script, deadline: float) -> str:
    """Raises Undecided."""
    atoms, plain = _atoms(script)
    if len(atoms) > _MOST_ATOMS:
        raise Undecided
    if not atoms:
        return "true"
    session = Session(deadline, script.declare(0))
    session.tell(f"(push)(assert {script.starts(0)})")
    session.possible()
    guesses = _Guesses(len(atoms), plain)
    guesses.strike(session.values([at(atom, 0) for atom in atoms]))
    session.tell(f"(pop){script.scan(0)}(assert {at(script.holds, 0)})")
    names = [f"a{index}_@" for index in range(len(atoms))]
    definitions = "".join(
        f"(define-fun {name} () Bool {atom})" for name, atom in zip(names, atoms, strict=True)
    )
    session.tell(at(definitions, 0) + at(definitions, 1))
    while True:  # each round strikes out a guess
        text = guesses.text(names)
        session.tell(f"(push)(assert {at(text, 0)})(assert (not {at(text, 1)}))")
        if not session.possible():
            return guesses.text(atoms)
        guesses.strike(session.values([at(name, 1) for name in names]))
        session.tell("(pop)")


def _atoms(script: Script) -> tuple[list[str], int]:
    """Conditions on the memories, and how many come before those that compare two clocks."""
    piece = script.piece
    remembered = [term for term, _ in piece.memories]
    atoms = [f"n{term}_@" for term in remembered if piece.nodes[term].sort is Sort.BOOL]
    atoms += [f"(<= {script.constant(piece.nodes[limit])} n{term}_@)" for term, limit in _thresholds(piece)]
    clocks = [term for term in remembered if piece.nodes[term].data is Range.NATURAL]
    atoms += [f"(<= n{clock}_@ 0.0)" for clock in clocks]
    return atoms + [f"(<= n{left}_@ n{right}_@)" for left, right in permutations(clocks, 2)], len(atoms)


def _thresholds(piece: Slice) -> list[tuple[int, int]]:
    """The constants with which a memory, or a memory with something added, is compared."""
    nodes, found = piece.nodes, []
    for node in nodes:
        if node.kind is Kind.AT_MOST and nodes[node.operands[0]].kind is Kind.CONSTANT:
            limit, amount = node.operands
            terms = nodes[amount].operands if nodes[amount].kind is Kind.SUM else (amount,)
            found += [(term, limit) for term in terms if nodes[term].kind is Kind.MEMORY]
    return list(dict.fromkeys(found))


class _Guesses:
    """Every clause of one or two literals that all the states shown so far satisfy."""

    def __init__(self, atoms: int, plain: int) -> None:
        self.plain, self.shown = plain, 0
        self.false_in = [0] * (2 * atoms)  # by literal, a bit for each state; the odd ones are negations

    def strike(self, state: list[Answer]) -> None:
        for atom, value in enumerate(state):
            self.false_in[2 * atom + bool(value)] |= 1 << self.shown
        self.shown += 1

    def text(self, atoms: list[str]) -> str:
        literals = [each for atom in atoms for each in (atom, f"(not {atom})")]
        clauses, distinct = [], dict[int, int]()
        for literal, false_in in enumerate(self.false_in):
            if not false_in:
                clauses.append(literals[literal])
            elif self.false_in[literal ^ 1] and (twin := distinct.setdefault(false_in, literal)) != literal:
                clauses.append(f"(= {literals[twin]} {literals[literal]})")
        for (left_false, left), (right_false, right) in combinations(distinct.items(), 2):
            if not left_false & right_false and left ^ 1 != right and left < 2 * self.plain:
                clauses.append(f"(or {literals[left]} {literals[right]})")
        return every(clauses)

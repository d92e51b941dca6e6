"""Shows that signals of two ladders that are named or behave alike always agree, and lets one stand for both.

All are assumed to agree, so that a changed rung is compared with its old self on the old ladder's values
and nothing behind it differs. If each such comparison holds, there is no first signal to disagree.
"""

import time
from collections.abc import Hashable
from dataclasses import replace

from wayside.prover.docket import settle
from wayside.prover.inquiry import Inquiry, Question
from wayside.prover.model import Model
from wayside.prover.replay import Claim
from wayside.prover.simulation import histories
from wayside.prover.terms import Kind

_MAX_ROUNDS = 4
_MAX_TERMS = 1500
_LEAVES = (Kind.CONSTANT, Kind.GIVEN, Kind.MEMORY)


def flat(key: str) -> str:
    """What a name has in common with its spelling in a ladder whose blocks have been written out."""
    return key.casefold().replace(".", "_")


def in_lockstep(inquiry: Inquiry, roots: list[int], deadline: float) -> Inquiry:
    """The same inquiry if it cannot be shown. Only what can affect the roots is looked at."""
    cone = _cone(inquiry.model, roots)
    pairs = _namesakes(inquiry, cone)
    pairs |= _lookalikes(inquiry, cone, pairs)
    for _ in range(_MAX_ROUNDS):
        if not pairs or time.monotonic() > deadline:
            break
        joined, asked = _assuming(inquiry, pairs)
        questions = [question for some in asked.values() for question in some]
        joined.survey(questions, deadline)
        settle(joined, questions, deadline, patient=lambda: False, most_terms=_MAX_TERMS)
        agreed = {new: old for new, old in pairs.items() if all(each.proven for each in asked[new])}
        if agreed == pairs:
            return joined
        pairs = agreed
    return inquiry


def _assuming(inquiry: Inquiry, pairs: dict[int, int]) -> tuple[Inquiry, dict[int, list[Question]]]:
    memories, owners = inquiry.model.memories, inquiry.model.owners
    model, images, unreplaced = inquiry.model.replaced(pairs)
    joined = replace(inquiry, model=model, scans=[scan.rewritten(images) for scan in inquiry.scans], known={})
    asked = {}
    for new, old in pairs.items():
        if new in memories:
            agree = model.graph.equal(images[memories[new].after], images[memories[old].after])
        else:
            agree = model.graph.equal(unreplaced[new], images[old])
        # They must agree in a scan that faults too, or a fault of one alone would be put down to both.
        claim = Claim("", lambda _: False, of_faults=True)
        asked[new] = joined.questions(claim, agree, owners.get(new, ("", 0)))
    return joined, asked


def _namesakes(inquiry: Inquiry, cone: set[int]) -> dict[int, int]:
    model, (old, new) = inquiry.model, inquiry.scans
    nodes, pairs = model.graph.nodes, dict[int, int]()
    old_values = {flat(old.program.slots[slot].key): term for slot, term in old.values.items()}
    for slot, term in new.values.items():
        other = old_values.get(flat(new.program.slots[slot].key), term)
        if other < term and nodes[term].kind not in _LEAVES and nodes[term].sort is nodes[other].sort:
            pairs.setdefault(term, other)
    old_memories = {flat(key): term for key, term in old.memories.items()}
    for key, term in new.memories.items():
        other = old_memories.get(flat(key), term)
        if (
            other < term
            and {term, other} <= model.memories.keys()
            and _make(model, term) == _make(model, other)
        ):
            pairs.setdefault(term, other)
    return {term: other for term, other in pairs.items() if term in cone}


def _lookalikes(inquiry: Inquiry, cone: set[int], paired: dict[int, int]) -> dict[int, int]:
    """The new ladder's other memories, each with one of the old that held the same in random runs."""
    model, (old, new) = inquiry.model, (set(scan.memories.values()) for scan in inquiry.scans)
    if not (lone := (new & cone & model.memories.keys()) - old - paired.keys()):
        return {}
    held = histories(model, sorted(cone), inquiry.rig)
    keys = {term: (history, _make(model, term)) for term, history in held.items()}
    olds = {key: term for term, key in keys.items() if term in old}
    return {term: olds[key] for term, key in keys.items() if term in lone and olds.get(key, term) < term}


def _make(model: Model, memory: int) -> Hashable:
    """Two memories can be one only if they start and restart alike."""
    initial, _, retain = model.memories[memory]
    return initial, retain, model.graph.nodes[memory].data[1]


def _cone(model: Model, roots: list[int]) -> set[int]:
    found, pending = set(roots), list(roots)
    while pending:
        term = pending.pop()
        feeding = [model.memories[term].after] if term in model.memories else model.graph.nodes[term].operands
        pending += set(feeding) - found
        found.update(feeding)
    return found

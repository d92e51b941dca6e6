"""Proves that signals of two ladders that are named or behave alike always agree, and merges each pair.

All pairs are assumed to agree, so that a changed rung is compared with its old version on the old ladder's
values. If every such comparison holds, no signal can be the first to disagree.
"""

import random
from collections.abc import Hashable
from typing import Any

from wayside.logic.dependencies import cone
from wayside.prover.deadline import Deadline
from wayside.prover.model import NO_PART
from wayside.prover.model_simulation import simulate
from wayside.prover.obligations import ModelChecker, Obligation
from wayside.prover.random_simulation import random_run
from wayside.prover.replay import Claim
from wayside.prover.scheduler import AttemptScheduler
from wayside.prover.terms import Sort, TermKind, TermNode

Pairs = dict[int, int]  # a term of the new ladder, and the old ladder's term that may equal it
_MAX_ROUNDS = 4
_MAX_SLICE_TERMS = 1500
_MAX_RUNS = 24
_MAX_SIMULATED = 50_000  # terms times runs
_LEAVES = (TermKind.CONSTANT, TermKind.INPUT, TermKind.STATE)


def flat_name(key: str) -> str:
    """A name as it is spelt in a ladder whose blocks have been written out."""
    return key.casefold().replace(".", "_")


def merge_equal_signals(checker: ModelChecker, roots: list[int], deadline: Deadline) -> ModelChecker:
    """A checker of the merged model, or this one if none is proven. Only what affects `roots` is merged."""
    model = checker.model
    relevant = cone({term: set(model.fan_in(term)) for term in range(len(model.graph.nodes))}, roots)
    pairs = {new: old for new, old in _pairs_by_name(checker).items() if new in relevant}
    pairs |= _pairs_by_behaviour(checker, relevant, pairs)
    for _ in range(_MAX_ROUNDS):
        if not pairs or deadline.passed:
            break
        merged, by_term = _assuming(checker, pairs)
        obligations = [obligation for each in by_term.values() for obligation in each]
        merged.prove_by_region(obligations, deadline)
        AttemptScheduler(merged, deadline, max_terms=_MAX_SLICE_TERMS).run(obligations)
        agreed = {new: old for new, old in pairs.items() if all(each.proven for each in by_term[new])}
        if agreed == pairs:
            return merged
        pairs = agreed
    return checker


def _assuming(checker: ModelChecker, pairs: Pairs) -> tuple[ModelChecker, dict[int, list[Obligation]]]:
    """The model with each pair merged, and what must be proven of it to justify each."""
    states, owners = checker.model.states, checker.model.owners
    model, new_terms, unreplaced = checker.model.substituted(pairs)
    scans = [scan.renumbered(new_terms) for scan in checker.scans]
    merged, obligations = ModelChecker(model, scans, checker.harness, checker.pool), {}
    for new, old in pairs.items():
        if new in states:
            agree = model.graph.equal(new_terms[states[new].next], new_terms[states[old].next])
        else:
            agree = model.graph.equal(unreplaced[new], new_terms[old])
        # They must agree in a scan that faults too, or a fault of one alone would be put down to both.
        claim = Claim("", lambda _: False, about_faults=True)
        obligations[new] = merged.obligations(claim, agree, owners.get(new, NO_PART))
    return merged, obligations


def _pairs_by_name(checker: ModelChecker) -> Pairs:
    model, (old, new) = checker.model, checker.scans
    nodes, pairs = model.graph.nodes, Pairs()
    old_values = {flat_name(old.program.slots[slot].key): term for slot, term in old.values.items()}
    for slot, term in new.values.items():
        other = old_values.get(flat_name(new.program.slots[slot].key), term)
        if other < term and nodes[term].kind not in _LEAVES and nodes[term].sort is nodes[other].sort:
            pairs.setdefault(term, other)
    old_states = {flat_name(key): term for key, term in old.states.items() if term in model.states}
    for key, term in new.states.items():
        other = old_states.get(flat_name(key), term)
        if other < term and term in model.states and model.merge_key(term) == model.merge_key(other):
            pairs.setdefault(term, other)
    return pairs


def _pairs_by_behaviour(checker: ModelChecker, relevant: set[int], paired: Pairs) -> Pairs:
    """Pairs the new ladder's other state variables with old ones that held the same values in random runs."""
    model, (old, new) = checker.model, (set(scan.states.values()) for scan in checker.scans)
    if not (unpaired := (new & relevant & model.states.keys()) - old - paired.keys()):
        return {}
    keys = {term: (values, model.merge_key(term)) for term, values in _histories(checker, relevant).items()}
    olds = {key: term for term, key in keys.items() if term in old}
    return {term: olds[key] for term, key in keys.items() if term in unpaired and olds.get(key, term) < term}


def _histories(checker: ModelChecker, relevant: set[int]) -> dict[int, Hashable]:
    """The values of each relevant state variable in some random runs, if it ever changed."""
    model, harness, terms, rng = checker.model, checker.harness, sorted(relevant), random.Random(0)
    histories = {term: list[Any]() for term in terms if term in model.states}
    for _ in range(min(_MAX_RUNS, _MAX_SIMULATED // len(terms))):
        for values in simulate(model, terms, harness.sources, random_run(harness, rng), _arbitrary_value):
            for term, history in histories.items():
                history.append(values[term])
    return {term: tuple(history) for term, history in histories.items() if len(set(history)) > 1}


def _arbitrary_value(node: TermNode, operands: list[Any]) -> int:
    return hash(tuple(sorted(operands))) % (2 if node.sort is Sort.BOOL else 7)

"""The terms that the solvers are given, worked out scan by scan beside the engine."""

import random
from contextlib import suppress
from fractions import Fraction

import pytest

from tests.engine.interpreter import RandomLadder
from tests.engine.test_random_ladders import moment
from wayside.engine.engine import ScanFault
from wayside.files.diagnostics import Report
from wayside.language.load import load_program
from wayside.logic.arithmetic import SIGNS, fitted
from wayside.logic.operator_table import STRICT
from wayside.prover.deadline import Deadline
from wayside.prover.model import TransitionSystem
from wayside.prover.model_simulation import simulate
from wayside.prover.scan import add_scan
from wayside.prover.terms import Sort, TermKind
from wayside.trace.player import Player
from wayside.trace.retained_numbers import lagging_numbers


def as_the_engine_has_it(node, operands):
    """What is left free must be able to take the true value."""
    function, numbers = node.data[0], [float(n) if isinstance(n, Fraction) else n for n in operands]
    try:
        if not isinstance(function, tuple):
            return (SIGNS["*"] if function == "product" else STRICT[function])(*numbers)
        value = fitted((SIGNS | STRICT)[function[0]](*numbers), function[1])
    except ArithmeticError:
        return True if node.sort is Sort.BOOL else 0
    return False if node.sort is Sort.BOOL else value


@pytest.mark.parametrize(("retained", "loss_rate"), [(4, 0), (9, 0.7)])
def test_the_model_gives_the_engines_values_and_faults_through_restarts(write, retained, loss_rate):
    scans = faults = set_back = 0
    for seed in range(30):
        rng = random.Random(seed)
        ladder = RandomLadder(rng, size=12)
        text = ladder.yaml()
        for rung in rng.sample(ladder.rungs, retained):
            text = text.replace(f": {rung['name']}\n", f": {rung['name']}\n    retain: true\n")
        program, model = load_program(write("random.yaml", text), Report()), TransitionSystem()
        scan = add_scan(model, program, lagging=lagging_numbers(program))
        model, new_terms = model.reduced(Deadline.after(600))
        scan, player, exact = scan.renumbered(new_terms), Player(program), Player(program, lagging=[])
        moments = [moment(*given)._replace(restart=rng.random() < 0.1) for given in ladder.moments(40)]
        moments = [given._replace(numbers_lost=rng.random() < loss_rate) for given in moments]
        nodes = enumerate(model.graph.nodes)
        terms = [term for term, node in nodes if node.kind is not TermKind.STATE or term in model.states]
        worked_out = simulate(model, terms, program.sources, moments, as_the_engine_has_it)
        for given, values in zip(moments, worked_out, strict=True):
            faulting = [program.rungs[rung] for rung, term in scan.faults.items() if values[term]]
            try:
                player.play(given)
            except ScanFault as fault:
                assert faulting[:1] == [fault.rung], f"seed {seed} at {given.now_us}"
                faults += 1
                break
            modelled = {slot.key: values[scan.values[slot.index]] for slot in program.signals}
            real = {slot.key: player.engine.read(slot.index) for slot in program.signals}
            assert (modelled, faulting) == (real, []), f"seed {seed} at {given.now_us}"
            scans += 1
            with suppress(ScanFault):
                exact.play(given)
            set_back += exact.engine.image() != player.engine.image()
    assert scans > 700 and faults
    assert set_back > 100 if loss_rate else not set_back


def test_rungs_that_differ_only_in_their_brackets_are_one_term(ladders):
    program = ladders.program("""
        inputs: [A, B, C]
        rungs:
          - {coil: P, when: A and not (B or C)}
          - {coil: Q, when: (not C and A) and not B}
          - {coil: R, when: A and not (B and C)}
    """)
    values = add_scan(TransitionSystem(), program).values
    p, q, r = (values[program.signal(name).index] for name in "PQR")
    assert p == q != r

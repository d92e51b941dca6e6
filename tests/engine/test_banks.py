"""Relays solved in banks, beside the same steps in their written order."""

import itertools
import math
import pickle
import random
from dataclasses import replace

import pytest

from tests.engine.interpreter import INPUTS, RandomLadder
from tests.engine.twins import agree
from tests.ladders import Ladders
from wayside.engine.compiled import Banked, compile_banked, compile_engine, compile_straight
from wayside.engine.engine import Engine
from wayside.files.diagnostics import Report
from wayside.files.shipped import shipped_root
from wayside.files.values import Type
from wayside.language.load import load_program
from wayside.logic.expressions import Constant
from wayside.logic.steps import Assign


@pytest.fixture
def program_of(write):
    return Ladders(write).program


def twins(program, least_in_a_tier=1):
    banked = compile_banked(program, least_in_a_tier, -math.inf)
    assert any(bank.tiers for bank in banked.board.banks)
    return Engine(program, None, compile_straight(program)), Engine(program, None, banked)


def test_random_ladders_give_the_same_values_and_faults_whatever_happens_between_scans(write):
    faults = []
    for seed in range(40):
        rng = random.Random(seed)
        ladder = RandomLadder(rng, size=24)
        program = load_program(write("random.yaml", ladder.yaml()), Report())
        pair, saved = twins(program, 1 + seed % 3), None
        relays = [slot.index for slot in program.signals if slot.type is Type.BOOL]
        for now_us, inputs, invalid in ladder.moments(40):
            valid = [name not in invalid for name in INPUTS]
            faults.append(agree(pair, [inputs[name] for name in INPUTS], now_us, valid))
            chance, slot = rng.random(), rng.choice(relays)
            for engine in pair:
                if chance < 0.1:
                    engine.write(slot, not engine.read(slot))
                elif chance < 0.2 and saved:
                    engine.restore(saved)
            saved = pair[0].save() if chance > 0.8 else saved
    assert 50 < len(faults) - faults.count(None) < 1000


@pytest.mark.parametrize("name", ["yard", "double_crossover", "motion_crossing", "dax_corridor"])
def test_a_shipped_ladder_gives_the_same_values(name):
    program, rng = load_program(shipped_root() / "ladder" / f"{name}.yaml", Report()), random.Random(1)
    pair, values = twins(program, 4), [program.slots[each.slot].initial for each in program.sources]
    contacts = [index for index, each in enumerate(program.sources) if each.type is Type.BOOL]
    for count in range(150):
        for index in rng.sample(contacts, 2):
            values[index] = rng.random() < 0.7
        assert agree(pair, values, count * 400_000) is None


@pytest.mark.parametrize(
    "rung",
    [
        "coil: R, when: A == B or C != D",
        "coil: R, when: A xor B xor C xor R",
        "coil: R, when: 'at_most_one(A, B, not C, D, true and E)'",
        "coil: R, when: 'select(A, B and false, not C)'",
        "coil: R, when: (A or B) and (C or not D) and (E or F) or (G and not H)",
        "coil: R, when: (A or B) and (C or not D) and (E or F) or (G and not H and not R)",
        "register: R, type: bool, value: A and not B, when: C or D",
    ],
)
def test_every_row_of_a_truth_table(program_of, rung):
    pair = twins(program_of(f"inputs: [A, B, C, D, E, F, G, H]\nrungs: [{{{rung}}}]"))
    seen = set()
    for values in itertools.product([False, True], repeat=8):
        assert agree(pair, values, 0) is None
        seen.add(pair[1].read(pair[1].program.signal("R").index))
    assert seen == {False, True}


def test_the_first_fault_in_written_order_is_named_though_a_later_one_could_be_reached_sooner(program_of):
    pair = twins(
        program_of("""
            inputs: {A: bool, N: int}
            rungs:
              - {coil: B, when: A}
              - {coil: C, when: B}
              - {register: FIRST, value: 1 / N, when: C}
              - {register: SECOND, value: 2 / N}
        """)
    )
    assert "FIRST" in agree(pair, [True, 0], 0)
    assert "SECOND" in agree(pair, [False, 0], 0)
    assert agree(pair, [True, 1], 0) is None


def test_a_stick_that_picked_up_in_a_scan_that_faulted_is_down_again(program_of):
    text = "inputs: {A: bool, N: int}\nrungs: [{coil: S, when: A or S}, {register: R, value: 1 / N}]"
    pair = twins(program_of(text))
    for values in ([False, 1], [True, 0], [False, 1], [True, 1]):
        agree(pair, values, 0)
        assert pair[1].read(pair[1].program.signal("S").index) == (values == [True, 1])


def test_two_steps_that_write_one_slot_keep_their_order(program_of):
    program = program_of("inputs: [A]\nrungs: [{coil: B, when: A}, {coil: C, when: B}, {coil: D, when: C}]")
    slot = program.signal("D").index
    pair = twins(replace(program, steps=(*program.steps, Assign(0, slot, Constant(Type.BOOL, False)))))
    assert agree(pair, [True], 0) is None
    assert pair[1].read(slot) is False


def test_only_a_large_ladder_that_would_gain_is_banked_and_it_can_pass_between_processes(program_of):
    def ladder(count, when):
        rng = random.Random(count)
        rungs = [f"  - {{coil: R{n}, when: {when.format(n, rng.randrange(count))}}}" for n in range(count)]
        return program_of("\n".join(["inputs: [A, B, C]", "rungs:", *rungs]))

    stick = "(A or R{0}) and not B and (C or R{1})"
    assert not isinstance(compile_engine(ladder(500, stick)), Banked)
    assert not isinstance(compile_engine(ladder(2000, "A")), Banked)
    program = ladder(2000, stick)
    compiled = pickle.loads(pickle.dumps(compile_engine(program)))
    assert isinstance(compiled, Banked)
    pair = Engine(program, None, compile_straight(program)), Engine(program, None, compiled)
    for values in random.Random(1).choices(list(itertools.product([False, True], repeat=3)), k=30):
        assert agree(pair, values, 0) is None

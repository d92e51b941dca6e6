"""The drawing is held against the engine: what reaches a coil through it is what the scan gave that coil."""

import random
from contextlib import suppress

import pytest

from tests.engine.settling import RelayLadder
from wayside.drawing.figure import SymbolKind
from wayside.drawing.flow import FlowTracer
from wayside.drawing.rungs import RungRenderer
from wayside.engine.engine import Engine, ScanFault
from wayside.engine.state import Scan
from wayside.files.diagnostics import Report
from wayside.files.shipped import shipped_root
from wayside.files.values import Type
from wayside.language.load import load_program

STEP_US = 700_000


class Bench:
    def __init__(self, program):
        self.program, self.engine, self.tracer = program, Engine(program), FlowTracer(program)
        renderer = RungRenderer(program)
        self.figures = [renderer.figure(rung) for rung in program.rungs]

    def scan(self, values, valid=None):
        before, last_us = self.engine.image(), self.engine.now_us
        step_us = 0 if last_us is None else STEP_US
        self.engine.scan(values, (last_us or 0) + step_us, valid)
        self.last = Scan(before, self.engine.image(), self.engine.now_us, step_us)

    def flow(self, index):
        return self.tracer.flow(index, self.figures[index], self.last)

    def disagreements(self):
        for index, (rung, figure) in enumerate(zip(self.program.rungs, self.figures, strict=True)):
            end, powered = figure.elements[-1], self.flow(index).powered
            fed = []
            if end.kind is SymbolKind.BLOCK:
                fed = [self.program.signal(f"{rung.name}.{pin}").index for pin, _ in end.pins]
            elif rung.kind in ("coil", "invariant") and len(rung.written) == 1:
                fed = [end.slot]
            for slot, source in zip(fed, end.sources, strict=False):
                if powered[source] != self.last.after[slot]:
                    yield self.program.slots[slot].key

    def shake(self, chance, scans):
        values = [each.default or self.program.slots[each.slot].initial for each in self.program.sources]
        for _ in range(scans):
            for at, source in enumerate(self.program.inputs):
                if source.type is not Type.ARRAY and chance.random() < 0.3:
                    values[at] = type(values[at])(chance.randrange(2 if source.type is Type.BOOL else 5))
            self.scan(values, [chance.random() < 0.9 for _ in values])
            assert list(self.disagreements()) == []


def condition(chance, depth):
    def one():
        return condition(chance, depth - 1)

    name = chance.choice(["A", "B", "C", *(f"R{n}" for n in range(6))])
    leaves = [name] * 5 + [f"{each}({name})" for each in ("rose", "fell", "previous")]
    leaves += ["valid(A)", "N > 2", "true", "false", "ON", "first_scan()", "dt() > 0s", "not ON"]
    if depth == 0:
        return chance.choice(leaves)
    word = chance.choice(["and", "and", "or", "or", "xor", "not", "all", "any", "held", "=="])
    if word in ("all", "any"):
        return f"{word}({', '.join(one() for _ in range(chance.randrange(4)))})"
    if word in ("not", "held"):
        return f"(not {one()})" if word == "not" else f"held({one()}, 1s)"
    return (
        "(" + f" {word} ".join(f"({one()})" for _ in range(2 if word == "==" else chance.randint(2, 3))) + ")"
    )


def test_power_reaches_exactly_the_coils_that_a_random_settled_ladder_picks_up(ladders):
    settled = 0
    for seed in range(40):
        chance = random.Random(seed)
        ladder = RelayLadder(chance, 8)
        with suppress(ScanFault):
            Bench(load_program(ladders.write("l.yaml", ladder.yaml()), Report())).shake(chance, 15)
            settled += 1
    assert settled > 15


@pytest.mark.parametrize("seed", range(25))
def test_power_reaches_exactly_the_coils_that_a_random_ladder_picks_up(ladders, seed):
    chance = random.Random(seed)
    rungs = ", ".join(f"{{coil: R{n}, when: '{condition(chance, n % 4)}'}}" for n in range(6))
    head = "inputs: {A: bool, B: bool, C: bool, N: int}\nparameters: {ON: true}\noutputs: [R0]\n"
    Bench(ladders.program(f"{head}rungs: [{rungs}]")).shake(chance, 25)


@pytest.mark.parametrize("site", ["motion_crossing", "pumps", "double_crossover"])
def test_power_agrees_with_the_scan_in_shipped_sites(site):
    Bench(load_program(shipped_root() / "ladder" / f"{site}.yaml", Report())).shake(random.Random(1), 25)


def test_a_contact_of_a_rung_below_shows_the_last_scans_value(ladders):
    text = "inputs: [A]\noutputs: [Q]\nrungs: [{coil: Q, when: R}, {coil: R, when: A}]"
    bench = Bench(ladders.program(text))
    assert "R*" in [label.text for label in bench.figures[0].labels]
    bench.scan([True])
    assert [bench.flow(rung).made[1:] for rung in (0, 1)] == [[False, False], [True, True]]
    bench.scan([False])
    assert [bench.flow(rung).made[1:] for rung in (0, 1)] == [[True, True], [False, False]]


def test_timers_count_and_a_comparison_that_would_fault_is_unknown(ladders):
    text = """
        inputs: {N: int}
        outputs: [Q]
        rungs: [{coil: Q, when: 'held(N == 0, 1min) or N == 0 or 6 / N > 2', pickup: 5s}]
    """
    bench = Bench(ladders.program(text))
    for _ in range(3):
        bench.scan([0])
    assert bench.flow(0).readings == ["1.4s of 1min", "0 vs 0", "?", "1.4s of 5s"]
    assert bench.flow(0).made[1:4] == [False, True, None]
    bench.scan([4])
    assert bench.flow(0).readings == ["", "4 vs 0", "1.5 vs 2", ""]

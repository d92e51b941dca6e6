"""Imported ladders against an independent PLC, scan by scan."""

import random
from datetime import timedelta

import pytest

from tests.iec import plc
from tests.iec.diagrams import RAIL, Diagram, pou, project
from wayside.iec.importer import merging as merging
from wayside.iec.importer import order

INPUTS, RELAYS, NUMBERS = ["I0", "I1", "I2", "I3"], ["B0", "B1", "B2", "B3"], ["N0", "N1"]
BLOCKS = {  # bool inputs, other inputs, outputs
    **dict.fromkeys(("TON", "TOF", "TP"), ("IN", {"PT": "T#30ms"}, "Q ET")),
    **dict.fromkeys(("R_TRIG", "F_TRIG"), ("CLK", {}, "Q")),
    "CTU": ("CU R", {"PV": "2"}, "Q CV"),
    "CTD": ("CD LD", {"PV": "K"}, "Q CV"),
    "CTUD": ("CU CD R LD", {"PV": "2"}, "QU QD CV"),
    "SR": ("S1 R", {}, "Q1"),
    "RS": ("S R1", {}, "Q1"),
}
OWN = ("I0 I1", {"K": "K"}, "B0 B1 N0")


class RandomPou:
    """Networks of any shape on few variables, so that most are written several times."""

    def __init__(self, rng, blocks, edges):
        self.rng, self.blocks, self.edges, self.diagram = rng, blocks, edges, Diagram()
        self.instances, self.readable = [], INPUTS * 2 + RELAYS
        self.places = rng.sample([(x, y) for x in (500, 700) for y in range(0, 2000, 20)], 200)
        self.turns = rng.sample(range(1, 201), 200) if rng.random() < 0.3 else [None] * 200

    def pou(self, name, kind, networks):
        for _ in range(networks):
            wires = [RAIL]
            for _ in range(self.rng.randint(2, 6)):
                wires += self.rng.choice([self.contact] * 4 + [self.coil, self.block, self.function])(wires)
            self.coil(wires)
        self.rng.shuffle(self.diagram.elements)
        outputs = "B0 B1=TRUE B2 B3 N0:INT N1:INT=3 T:TIME"
        return pou(
            self.diagram,
            name,
            kind,
            input=" ".join(INPUTS) + " K:INT",
            output=outputs,
            local=" ".join(self.instances),
        )

    def end(self):
        return {"at": self.places.pop(), "executionOrderId": self.turns.pop()}

    def some(self, wires):
        return (
            list({wires[-1]: 0, self.rng.choice(wires[1:] or wires): 0})
            if self.rng.random() < 0.4
            else self.rng.choice(wires[-3:])
        )

    def modifier(self):
        return self.rng.choice(
            [{}, {}, {"negated": "true"}] * 2 + [{"edge": "rising"}, {"edge": "falling"}] * self.edges
        )

    def contact(self, wires):
        id = self.diagram.contact(self.rng.choice(self.readable), self.some(wires), **self.modifier())
        return [id, *([self.coil([id])[0]] * (self.rng.random() < 0.1))]

    def coil(self, wires):
        more = self.rng.choice([self.modifier(), {"storage": "set"}, {"storage": "reset"}])
        return [self.diagram.coil(self.rng.choice(RELAYS), self.some(wires), **more, **self.end())]

    def enable(self, wires):
        return {"EN": self.some(wires)} if self.rng.random() < 0.5 else {}

    def block(self, wires):
        type, name = self.rng.choice(list(self.blocks)), f"F{len(self.instances)}"
        (bools, others, outputs), rng = self.blocks[type], self.rng
        pins = {pin: self.some(wires) if rng.random() < 0.5 else rng.choice(INPUTS) for pin in bools.split()}
        first, *_, last = outputs.split() * 2
        negated = [pin for pin in (*pins, first) if rng.random() < 0.2]
        id = self.diagram.block(
            type, name, f"ENO {outputs}", negated=negated, **self.enable(wires), **pins, **others
        )
        self.instances.append(f"{name}:{type}")
        self.readable.append(f"{name}.{first}")
        if last in ("ET", "CV", "N0"):
            self.diagram.store("T" if last == "ET" else rng.choice(NUMBERS), (id, last), **self.end())
        self.coil([(id, first)])
        return [(id, "ENO"), (id, first)]

    def function(self, wires):
        rng, number = self.rng, self.rng.choice(NUMBERS)
        type, pins = rng.choice(
            [
                (rng.choice(["ADD", "SUB", "MIN", "MAX"]), {"IN1": number, "IN2": "K"}),
                (rng.choice(["DIV", "MOD"]), {"IN1": number, "IN2": rng.choice(["2", "-3"])}),
                (rng.choice(["GT", "GE", "EQ", "NE", "LE", "LT"]), {"IN1": number, "IN2": "K"}),
                (
                    rng.choice(["AND", "OR", "XOR"]),
                    {"IN1": self.some(wires), "IN2": rng.choice(self.readable)},
                ),
                ("SEL", {"G": self.some(wires), "IN0": number, "IN1": "K"}),
                ("LIMIT", {"MN": "-1", "IN": number, "MX": "2"}),
                ("MOVE", {"IN": rng.choice([number, "K", "-7"])}),
            ]
        )
        id = self.diagram.block(type, None, "ENO OUT", **self.enable(wires), **pins)
        if type in ("GT", "GE", "EQ", "NE", "LE", "LT", "AND", "OR", "XOR"):
            return [(id, "ENO"), (id, "OUT")]
        if rng.random() < 0.3:
            id = self.diagram.block("MUL", None, "ENO OUT", IN1=(id, "OUT"), IN2="-1")
        box = self.diagram.store(rng.choice(NUMBERS), (id, "OUT"), "inOutVariable", **self.end())
        self.diagram.store(rng.choice(NUMBERS), box, **self.end())
        return [(id, "ENO")]


def first_difference(seed, imported, reread=False):
    rng = random.Random(seed)
    own = RandomPou(rng, BLOCKS, not reread).pou("Own", "functionBlock", 2)
    xml = project(own, RandomPou(rng, BLOCKS | {"Own": OWN}, not reread).pou("Main", "program", 4))
    logic, twin, now_us = imported(xml, reread=reread), plc.load(xml, reread=reread), 0
    given = dict.fromkeys(INPUTS, False)
    for scan in range(60):
        given |= {rng.choice(INPUTS): rng.random() < 0.5 for _ in range(2)} | {"K": rng.randint(-3, 3)}
        step_us = rng.choice([0, 10_000, 10_000, 25_000]) * bool(scan)
        logic.step(given, after=timedelta(microseconds=step_us))
        twin.values.update(given)
        twin.run(now_us := now_us + step_us)
        seen = {name: logic[name] for name in RELAYS + NUMBERS} | {
            "T": logic["T"] // timedelta(microseconds=1)
        }
        if seen != (wanted := {name: twin.values[name] for name in seen}):
            return f"seed {seed}, scan {scan}: {seen} is not {wanted}"
    return None


@pytest.mark.parametrize("reread", [False, True])
def test_a_random_diagram_keeps_its_meaning(imported, reread):
    assert [
        found for seed in range(10 if reread else 40) if (found := first_difference(seed, imported, reread))
    ] == []


@pytest.mark.parametrize(
    ("module", "name", "wrong"),
    [
        (order, "_by_position", list),
        (order, "_is_numbered", lambda _: False),
        (merging, "origin", lambda ref: ref),
    ],
    ids=["in the file's order", "without executionOrderId", "forgetting what the next scan reads"],
)
def test_the_comparison_sees_a_wrong_import(imported, monkeypatch, module, name, wrong):
    monkeypatch.setattr(module, name, wrong)

    def differs(seed):
        try:
            return first_difference(seed, imported)
        except KeyError:  # a rung that is read was dropped
            return True

    assert any(differs(seed) for seed in range(60))

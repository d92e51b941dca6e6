"""The built-in blocks: their ports, and the primitives that each is lowered to."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial

from wayside.files.values import Type
from wayside.language.builder import ProgramBuilder, read
from wayside.logic.build import FALSE, and_, apply, chain, if_else, not_, or_, zero
from wayside.logic.expressions import Constant, Elapsed, Expression, Read, SinceLastScan
from wayside.logic.operator_table import BOOL, DURATION, INT, Op
from wayside.logic.program import Slot
from wayside.logic.steps import Flash

Given = Mapping[str, Constant | Read]
Outputs = Mapping[str, Slot]


@dataclass(frozen=True)
class BlockType:
    """A type of block that is not a ladder: its ports, and the function that adds its steps."""

    inputs: dict[str, Type]
    outputs: dict[str, Type]
    lower: Callable[[ProgramBuilder, Given, Outputs], None]
    defaults: dict[str, Constant | str] = field(default_factory=dict)  # a value, or the input that it copies


def _on_delay(builder: ProgramBuilder, given: Given, out: Outputs) -> None:
    clock = builder.clock(out["Q"], "pickup")
    builder.timer(out["Q"], clock, given["IN"], given["PT"])
    builder.assign(out["ET"], if_else(read(out["Q"]), given["PT"], Elapsed(clock.index)))


def _off_delay(builder: ProgramBuilder, given: Given, out: Outputs) -> None:
    q = read(out["Q"])
    over, clock = builder.memory(out["Q"], "released"), builder.clock(out["Q"], "release")
    builder.timer(over, clock, and_(not_(given["IN"]), or_(q, read(over))), given["PT"])
    builder.assign(out["Q"], or_(given["IN"], and_(q, not_(read(over)))))
    builder.assign(out["ET"], if_else(read(over), given["PT"], Elapsed(clock.index)))


def _pulse(builder: ProgramBuilder, given: Given, out: Outputs) -> None:
    q, before = read(out["Q"]), builder.memory(out["Q"], "IN", retain=out["Q"].retain)
    over, clock = builder.memory(out["Q"], "over"), builder.clock(out["Q"], "pulse")
    running = or_(q, and_(given["IN"], not_(read(before))))
    builder.timer(over, clock, running, given["PT"])
    builder.assign(out["Q"], and_(running, not_(read(over))))
    after = if_else(given["IN"], if_else(read(over), given["PT"], read(out["ET"])), zero(DURATION))
    builder.assign(out["ET"], if_else(q, Elapsed(clock.index), after))
    builder.assign(over, FALSE)  # so that an edge in the very next scan starts a new pulse
    builder.assign(before, given["IN"])


def _retentive(builder: ProgramBuilder, given: Given, out: Outputs) -> None:
    total, before = read(out["ET"]), builder.memory(out["Q"], "IN")
    grown = if_else(read(before), chain(total, "+", SinceLastScan()), total)
    builder.assign(out["ET"], if_else(given["R"], zero(DURATION), grown))
    builder.assign(out["Q"], and_(not_(given["R"]), apply(Op.GE, total, given["PT"])))
    builder.assign(before, given["IN"])


def _flasher(builder: ProgramBuilder, given: Given, out: Outputs) -> None:
    clock = builder.clock(out["Q"], "flash")
    step = Flash(builder.rung, out["Q"].index, clock.index, given["IN"], given["PT"], given["PT_OFF"])
    builder.steps.append(step)


def _count(
    builder: ProgramBuilder, out: Outputs, pulse: Expression, by: int, load: Expression, to: Expression
) -> None:
    count, before = read(out["CV"]), builder.memory(out["CV"], "pulse", retain=out["CV"].retain)
    counted = if_else(and_(pulse, not_(read(before))), chain(count, "+", Constant(INT, by)), count)
    builder.assign(out["CV"], if_else(load, to, counted))
    builder.assign(before, pulse)


def _count_up(builder: ProgramBuilder, given: Given, out: Outputs) -> None:
    _count(builder, out, given["CU"], 1, given["R"], zero(INT))
    builder.assign(out["Q"], apply(Op.GE, read(out["CV"]), given["PV"]))


def _count_down(builder: ProgramBuilder, given: Given, out: Outputs) -> None:
    _count(builder, out, given["CD"], -1, given["LD"], given["PV"])
    builder.assign(out["Q"], apply(Op.LE, read(out["CV"]), zero(INT)))


def _trigger(builder: ProgramBuilder, given: Given, out: Outputs, *, rising: bool) -> None:
    before = builder.memory(out["Q"], "CLK", retain=out["Q"].retain)
    high, low = (given["CLK"], read(before)) if rising else (read(before), given["CLK"])
    builder.assign(out["Q"], and_(high, not_(low)))
    builder.assign(before, given["CLK"])


def _set_wins(builder: ProgramBuilder, given: Given, out: Outputs) -> None:
    builder.assign(out["Q1"], or_(given["S1"], and_(not_(given["R"]), read(out["Q1"]))))


def _reset_wins(builder: ProgramBuilder, given: Given, out: Outputs) -> None:
    builder.assign(out["Q1"], and_(not_(given["R1"]), or_(given["S"], read(out["Q1"]))))


def _sequencer(builder: ProgramBuilder, given: Given, out: Outputs) -> None:
    step, first = read(out["STEP"]), zero(INT)
    following = chain(step, "+", Constant(INT, 1))
    onward = if_else(apply(Op.LT, following, given["STEPS"]), following, first)
    builder.assign(out["NEW"], and_(given["NEXT"], not_(given["R"])))
    builder.assign(out["STEP"], if_else(given["R"], first, if_else(given["NEXT"], onward, step)))


_TIMER_IN, _TIMER_OUT = {"IN": BOOL, "PT": DURATION}, {"Q": BOOL, "ET": DURATION}
_COUNTER_OUT = {"Q": BOOL, "CV": INT}
BUILT_IN = {
    "TON": BlockType(_TIMER_IN, _TIMER_OUT, _on_delay),
    "TOF": BlockType(_TIMER_IN, _TIMER_OUT, _off_delay),
    "TP": BlockType(_TIMER_IN, _TIMER_OUT, _pulse),
    "TONR": BlockType(_TIMER_IN | {"R": BOOL}, _TIMER_OUT, _retentive, {"R": FALSE}),
    "FLASHER": BlockType(_TIMER_IN | {"PT_OFF": DURATION}, {"Q": BOOL}, _flasher, {"PT_OFF": "PT"}),
    "CTU": BlockType(
        {"CU": BOOL, "R": BOOL, "PV": INT}, _COUNTER_OUT, _count_up, {"R": FALSE, "PV": zero(INT)}
    ),
    "CTD": BlockType({"CD": BOOL, "LD": BOOL, "PV": INT}, _COUNTER_OUT, _count_down, {"LD": FALSE}),
    "SEQUENCER": BlockType(
        {"NEXT": BOOL, "STEPS": INT, "R": BOOL}, {"STEP": INT, "NEW": BOOL}, _sequencer, {"R": FALSE}
    ),
    "R_TRIG": BlockType({"CLK": BOOL}, {"Q": BOOL}, partial(_trigger, rising=True)),
    "F_TRIG": BlockType({"CLK": BOOL}, {"Q": BOOL}, partial(_trigger, rising=False)),
    "SR": BlockType({"S1": BOOL, "R": BOOL}, {"Q1": BOOL}, _set_wins, {"R": FALSE}),
    "RS": BlockType({"S": BOOL, "R1": BOOL}, {"Q1": BOOL}, _reset_wins, {"R1": FALSE}),
}

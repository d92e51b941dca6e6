"""The built-in blocks: their ports, and the primitives that each is lowered to."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial

from wayside.files.values import Type
from wayside.language.assembly import Assembly, read
from wayside.logic.build import FALSE, and_, apply, chain, if_else, not_, or_, zero
from wayside.logic.expressions import Constant, Elapsed, Expression, Read, SinceLastScan
from wayside.logic.operator_table import BOOL, DURATION, INT, Op
from wayside.logic.program import Slot
from wayside.logic.steps import Flash

Given = Mapping[str, Constant | Read]
Outputs = Mapping[str, Slot]


@dataclass(frozen=True)
class BuiltIn:
    """A type of block that is not a ladder: its ports, and the function that adds its steps."""

    inputs: dict[str, Type]
    outputs: dict[str, Type]
    lower: Callable[[Assembly, Given, Outputs], None]
    defaults: dict[str, Constant | str] = field(default_factory=dict)  # a value, or the input that it copies


def _on_delay(assembly: Assembly, given: Given, out: Outputs) -> None:
    clock = assembly.clock(out["Q"], "pickup")
    assembly.timer(out["Q"], clock, given["IN"], given["PT"])
    assembly.assign(out["ET"], if_else(read(out["Q"]), given["PT"], Elapsed(clock.index)))


def _off_delay(assembly: Assembly, given: Given, out: Outputs) -> None:
    q = read(out["Q"])
    over, clock = assembly.memory(out["Q"], "released"), assembly.clock(out["Q"], "release")
    assembly.timer(over, clock, and_(not_(given["IN"]), or_(q, read(over))), given["PT"])
    assembly.assign(out["Q"], or_(given["IN"], and_(q, not_(read(over)))))
    assembly.assign(out["ET"], if_else(read(over), given["PT"], Elapsed(clock.index)))


def _pulse(assembly: Assembly, given: Given, out: Outputs) -> None:
    q, before = read(out["Q"]), assembly.memory(out["Q"], "IN", retain=out["Q"].retain)
    over, clock = assembly.memory(out["Q"], "over"), assembly.clock(out["Q"], "pulse")
    running = or_(q, and_(given["IN"], not_(read(before))))
    assembly.timer(over, clock, running, given["PT"])
    assembly.assign(out["Q"], and_(running, not_(read(over))))
    after = if_else(given["IN"], if_else(read(over), given["PT"], read(out["ET"])), zero(DURATION))
    assembly.assign(out["ET"], if_else(q, Elapsed(clock.index), after))
    assembly.assign(over, FALSE)  # so that an edge in the very next scan starts a new pulse
    assembly.assign(before, given["IN"])


def _retentive(assembly: Assembly, given: Given, out: Outputs) -> None:
    total, before = read(out["ET"]), assembly.memory(out["Q"], "IN")
    grown = if_else(read(before), chain(total, "+", SinceLastScan()), total)
    assembly.assign(out["ET"], if_else(given["R"], zero(DURATION), grown))
    assembly.assign(out["Q"], and_(not_(given["R"]), apply(Op.GE, total, given["PT"])))
    assembly.assign(before, given["IN"])


def _flasher(assembly: Assembly, given: Given, out: Outputs) -> None:
    clock = assembly.clock(out["Q"], "flash")
    step = Flash(assembly.rung, out["Q"].index, clock.index, given["IN"], given["PT"], given["PT_OFF"])
    assembly.steps.append(step)


def _count(
    assembly: Assembly, out: Outputs, pulse: Expression, by: int, load: Expression, to: Expression
) -> None:
    count, before = read(out["CV"]), assembly.memory(out["CV"], "pulse", retain=out["CV"].retain)
    counted = if_else(and_(pulse, not_(read(before))), chain(count, "+", Constant(INT, by)), count)
    assembly.assign(out["CV"], if_else(load, to, counted))
    assembly.assign(before, pulse)


def _count_up(assembly: Assembly, given: Given, out: Outputs) -> None:
    _count(assembly, out, given["CU"], 1, given["R"], zero(INT))
    assembly.assign(out["Q"], apply(Op.GE, read(out["CV"]), given["PV"]))


def _count_down(assembly: Assembly, given: Given, out: Outputs) -> None:
    _count(assembly, out, given["CD"], -1, given["LD"], given["PV"])
    assembly.assign(out["Q"], apply(Op.LE, read(out["CV"]), zero(INT)))


def _trigger(assembly: Assembly, given: Given, out: Outputs, *, rising: bool) -> None:
    before = assembly.memory(out["Q"], "CLK", retain=out["Q"].retain)
    high, low = (given["CLK"], read(before)) if rising else (read(before), given["CLK"])
    assembly.assign(out["Q"], and_(high, not_(low)))
    assembly.assign(before, given["CLK"])


def _set_wins(assembly: Assembly, given: Given, out: Outputs) -> None:
    assembly.assign(out["Q1"], or_(given["S1"], and_(not_(given["R"]), read(out["Q1"]))))


def _reset_wins(assembly: Assembly, given: Given, out: Outputs) -> None:
    assembly.assign(out["Q1"], and_(not_(given["R1"]), or_(given["S"], read(out["Q1"]))))


def _sequencer(assembly: Assembly, given: Given, out: Outputs) -> None:
    step, first = read(out["STEP"]), zero(INT)
    following = chain(step, "+", Constant(INT, 1))
    onward = if_else(apply(Op.LT, following, given["STEPS"]), following, first)
    assembly.assign(out["NEW"], and_(given["NEXT"], not_(given["R"])))
    assembly.assign(out["STEP"], if_else(given["R"], first, if_else(given["NEXT"], onward, step)))


_TIMER_IN, _TIMER_OUT = {"IN": BOOL, "PT": DURATION}, {"Q": BOOL, "ET": DURATION}
_COUNTER_OUT = {"Q": BOOL, "CV": INT}
BUILT_IN = {
    "TON": BuiltIn(_TIMER_IN, _TIMER_OUT, _on_delay),
    "TOF": BuiltIn(_TIMER_IN, _TIMER_OUT, _off_delay),
    "TP": BuiltIn(_TIMER_IN, _TIMER_OUT, _pulse),
    "TONR": BuiltIn(_TIMER_IN | {"R": BOOL}, _TIMER_OUT, _retentive, {"R": FALSE}),
    "FLASHER": BuiltIn(_TIMER_IN | {"PT_OFF": DURATION}, {"Q": BOOL}, _flasher, {"PT_OFF": "PT"}),
    "CTU": BuiltIn(
        {"CU": BOOL, "R": BOOL, "PV": INT}, _COUNTER_OUT, _count_up, {"R": FALSE, "PV": zero(INT)}
    ),
    "CTD": BuiltIn({"CD": BOOL, "LD": BOOL, "PV": INT}, _COUNTER_OUT, _count_down, {"LD": FALSE}),
    "SEQUENCER": BuiltIn(
        {"NEXT": BOOL, "STEPS": INT, "R": BOOL}, {"STEP": INT, "NEW": BOOL}, _sequencer, {"R": FALSE}
    ),
    "R_TRIG": BuiltIn({"CLK": BOOL}, {"Q": BOOL}, partial(_trigger, rising=True)),
    "F_TRIG": BuiltIn({"CLK": BOOL}, {"Q": BOOL}, partial(_trigger, rising=False)),
    "SR": BuiltIn({"S1": BOOL, "R": BOOL}, {"Q1": BOOL}, _set_wins, {"R": FALSE}),
    "RS": BuiltIn({"S": BOOL, "R1": BOOL}, {"Q1": BOOL}, _reset_wins, {"R1": FALSE}),
}

"""What an expression can come to while the setpoints that it reads move within their limits."""

import math
from collections.abc import Mapping
from contextlib import suppress
from itertools import islice, product

from wayside.files.values import Type, Value
from wayside.logic.arithmetic import SIGNS, fitted
from wayside.logic.evaluation import Leaf, evaluate
from wayside.logic.expressions import Apply, Chain, Constant, Expression, Read, slots_read
from wayside.logic.operator_table import STRICT, Op
from wayside.logic.program import Program
from wayside.logic.setpoint import Setpoint
from wayside.logic.steps import Assign, Step, Timer, slots_written

Bounds = tuple[Value, Value]  # the least and the greatest; false is below true
_MAX_CORNERS = 1024
_RISING = (Op.MIN, Op.MAX, Op.REAL, Op.ROUND, Op.FLOOR, Op.CEIL, Op.TRUNC, Op.SQRT, Op.EXP, Op.LN, Op.LOG10)


def failing_ends(condition: Expression, setpoints: Mapping[int, Setpoint]) -> dict[int, Value] | None:
    """Limits, by slot, at which it is false or faults. None if there are none, or it reads anything else."""
    slots = sorted(slots_read(condition))
    if not slots or not all(slot in setpoints for slot in slots):
        return None

    def look(leaf: Leaf) -> Value:
        return corner[leaf.slot] if isinstance(leaf, Read) else 0

    for values in islice(product(*(setpoints[slot].ends for slot in slots)), _MAX_CORNERS):
        corner = dict(zip(slots, values, strict=True))
        with suppress(ArithmeticError):
            if evaluate(condition, look):
                continue
        return corner
    return None


def limits_of(setpoints: Mapping[int, Setpoint]) -> dict[int, Bounds]:
    """By slot, for those that have both limits."""
    values = {slot: (*each.ends, each.default) for slot, each in setpoints.items() if len(each.ends) == 2}
    return {slot: (min(each), max(each)) for slot, each in values.items()}


def settable_delays(program: Program) -> dict[int, Bounds]:
    """By clock: the bounds of each delay that is a signal, and that only setpoints can move."""
    slots = {each.name: each.slot for each in program.sources}
    known, found = limits_of({slots[each.name]: each for each in program.setpoints}), {}
    for steps, loop in program.stretches() if known else ():
        for step in steps if loop else ():
            known.pop(step.target, None)
        for step in steps:
            if isinstance(step, Timer) and isinstance(step.delay, Read):
                found[step.clock] = known.get(step.delay.slot)
            ends = _of_step(step, known)
            for slot in slots_written(step):
                known.pop(slot, None)
            if ends:
                known[step.target] = ends
    return {clock: ends for clock, ends in found.items() if ends}


def _of_step(step: Step, known: Mapping[int, Bounds]) -> Bounds | None:
    if (
        not isinstance(step, Assign)
        or step.when
        or step.on_error
        or step.value.type in (Type.BOOL, Type.ARRAY)
    ):
        return None
    ends = bounds(step.value, known)
    return ends if all(map(math.isfinite, ends)) else None


def bounds(term: Expression, known: Mapping[int, Bounds]) -> Bounds:
    """It never leaves these, though it may not reach them. `known` is by slot."""
    with suppress(ArithmeticError, ValueError):
        if isinstance(term, Constant):
            return term.value, term.value
        if isinstance(term, Read) and term.slot in known:
            return known[term.slot]
        if isinstance(term, Chain):
            return _of_chain(term, known)
        if isinstance(term, Apply):
            return _of_operator(term, [bounds(each, known) for each in term.operands])
    return (False, True) if term.type is Type.BOOL else (-math.inf, math.inf)


def _of_chain(chain: Chain, known: Mapping[int, Bounds]) -> Bounds:
    """Raises ArithmeticError if it has none."""
    so_far = bounds(chain.first, known)
    for link in chain.links:
        other = bounds(link.operand, known)
        if not all(map(math.isfinite, (*so_far, *other))) or (link.sign == "/" and other[0] <= 0 <= other[1]):
            raise ArithmeticError
        results = [fitted(SIGNS[link.sign](*pair), link.type) for pair in product(so_far, other)]
        so_far = min(results), max(results)
    return so_far


def _of_operator(call: Apply, operands: list[Bounds]) -> Bounds:
    """Raises ArithmeticError if it has none."""
    op, lows, highs = call.op, [each[0] for each in operands], [each[1] for each in operands]
    if op in (Op.AND, Op.OR):
        return (all(lows), all(highs)) if op is Op.AND else (any(lows), any(highs))
    if op is Op.SELECT:
        taken = [operands[1]] * bool(highs[0]) + [operands[2]] * (not lows[0])
        return min(each[0] for each in taken), max(each[1] for each in taken)
    if op in _RISING or lows == highs:
        return STRICT[op](*lows), STRICT[op](*highs)
    is_apart = len(operands) == 2 and (highs[0] < lows[1] or highs[1] < lows[0])
    if op in (Op.NOT, Op.NEGATE, Op.ABS, Op.LT, Op.LE, Op.GT, Op.GE) or (op in (Op.EQ, Op.NE) and is_apart):
        results = [STRICT[op](*each) for each in product(*operands)]
        return 0 if op is Op.ABS and lows[0] < 0 < highs[0] else min(results), max(results)
    raise ArithmeticError

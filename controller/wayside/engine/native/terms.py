"""Expressions as LLVM instructions, with the results and faults of the Python engine, in the same order.

Every term is worked out, even one that `and`, `or` or `select` passes over, since branches on relays that
keep changing cost more. `reached` is true where the Python engine would have got that far: only then is a
fault taken. So no instruction here may trap or be undefined, whatever its operands.
"""

import struct
from functools import reduce

from wayside.engine.native.function import ALWAYS, Cause, Function
from wayside.engine.native.layout import STOPPED
from wayside.files.values import Type
from wayside.logic.expressions import Apply, Chain, Constant, Elapsed, Expression, Link, Op, Read, can_fault
from wayside.logic.operators import MIN_INT

TYPES = {Type.BOOL: "i8", Type.INT: "i64", Type.DURATION: "i64", Type.REAL: "double"}
_COMPARISONS = {
    Op.LT: ("slt", "olt"),
    Op.LE: ("sle", "ole"),
    Op.GT: ("sgt", "ogt"),
    Op.GE: ("sge", "oge"),
    Op.EQ: ("eq", "oeq"),
    Op.NE: ("ne", "une"),
}
_SIGNS = {"+": "add", "-": "sub", "*": "mul", "/": "div"}


def _real(number: float) -> str:
    return f"0x{struct.pack('>d', number).hex()}"


class Terms:
    def __init__(self, function: Function) -> None:
        self.f = function

    def value(self, term: Expression, reached: str = ALWAYS) -> str:
        if isinstance(term, Read):
            return self.f.load(term.slot)
        if isinstance(term, Apply):
            return self._apply(term, reached)
        if isinstance(term, Constant):
            return _real(term.value) if term.type is Type.REAL else str(int(term.value))
        if isinstance(term, Chain):
            return self._chain(term, reached)
        return self._elapsed(term.clock) if isinstance(term, Elapsed) else "%dt"

    def within(self, reached: str, byte: str, holds: bool) -> str:
        return self.f.both(reached, self.f.let(f"icmp {'ne' if holds else 'eq'} i8 {byte}, 0"))

    def _elapsed(self, clock: int) -> str:
        f = self.f
        started = f.load(clock)
        running = f.both(f.let(f"icmp ne i64 {started}, {STOPPED}"), f.let(f"icmp sle i64 {started}, %now"))
        return f.select(running, "i64", f.let(f"sub i64 %now, {started}"), "0")

    def _apply(self, term: Apply, reached: str) -> str:
        f, op = self.f, term.op
        if op is Op.AND or op is Op.OR:
            return self._gate(term, reached)
        if op is Op.SELECT:
            return self._select(term, reached)
        values = [self.value(operand, reached) for operand in term.operands]
        if op is Op.NOT:
            return f.let(f"xor i8 {values[0]}, 1")
        if op is Op.XOR:
            return reduce(lambda left, right: f.let(f"xor i8 {left}, {right}"), values)
        if op is Op.AT_MOST_ONE:
            count = "0"
            for value in values:
                count = f.let(f"add i64 {count}, {f.let(f'zext i8 {value} to i64')}")
            return f.byte(f.let(f"icmp ule i64 {count}, 1"))
        type = term.operands[0].type
        if op in _COMPARISONS:
            return f.byte(self._compare(op, type, *values))
        if op is Op.MIN or op is Op.MAX:
            best, *others = values
            for other in others:  # of equals the first is kept, which matters for -0.0
                better = self._compare(Op.LT if op is Op.MIN else Op.GT, type, other, best)
                best = f.select(better, TYPES[type], other, best)
            return best
        if op is Op.MOD:
            self._require_divisor(type, values[1], reached)
            stored = TYPES[type]
            return f.let(f"call {stored} @mod.{stored}({stored} {values[0]}, {stored} {values[1]})")
        return self._unary(op, type, values[0], reached)

    def _gate(self, term: Apply, reached: str) -> str:
        so_far = self.value(term.operands[0], reached)
        for operand in term.operands[1:]:
            undecided = self.within(reached, so_far, term.op is Op.AND) if can_fault(operand) else reached
            so_far = self.f.let(f"{term.op} i8 {so_far}, {self.value(operand, undecided)}")
        return so_far

    def _select(self, term: Apply, reached: str) -> str:
        condition = self.value(term.operands[0], reached)
        chosen, otherwise = (
            self.value(branch, self.within(reached, condition, holds) if can_fault(branch) else reached)
            for branch, holds in zip(term.operands[1:], (True, False), strict=True)
        )
        return self.f.select(self.f.bit(condition), TYPES[term.type], chosen, otherwise)

    def _compare(self, op: Op, type: Type, left: str, right: str) -> str:
        whole, real = _COMPARISONS[op]
        return self.f.let(
            f"{f'fcmp {real}' if type is Type.REAL else f'icmp {whole}'} {TYPES[type]} {left}, {right}"
        )

    def _unary(self, op: Op, type: Type, value: str, reached: str) -> str:
        f = self.f
        if op is Op.REAL:
            return self._as_real(type, value)
        if op is Op.ROUND:
            return self._rounded(value, reached)
        if type is Type.REAL:
            return self._magnitude(value) if op is Op.ABS else f.let(f"fneg double {value}")
        f.fault_if(reached, f.let(f"icmp eq i64 {value}, {MIN_INT}"), Cause.OVERFLOW)
        negated = f.let(f"sub i64 0, {value}")
        return f.select(f.let(f"icmp slt i64 {value}, 0"), "i64", negated, value) if op is Op.ABS else negated

    def _chain(self, chain: Chain, reached: str) -> str:
        value, so_far = self.value(chain.first, reached), chain.first.type
        for link in chain.links:
            value, so_far = self._link(value, so_far, link, reached), link.type
        if so_far is Type.REAL:
            self._require_finite(value, reached)
        return value

    def _link(self, left: str, left_type: Type, link: Link, reached: str) -> str:
        f, right, right_type = self.f, self.value(link.operand, reached), link.operand.type
        if link.sign == "/":
            self._require_divisor(right_type, right, reached)
        if Type.REAL in (left_type, right_type):
            left, right = self._as_real(left_type, left), self._as_real(right_type, right)
            result = f.let(f"f{_SIGNS[link.sign]} double {left}, {right}")
        elif link.sign == "/":
            result = f.let(f"call double @quotient(i64 {left}, i64 {right})")
        else:
            pair = f.let(
                f"call {{i64, i1}} @llvm.s{_SIGNS[link.sign]}.with.overflow.i64(i64 {left}, i64 {right})"
            )
            f.fault_if(reached, f.let(f"extractvalue {{i64, i1}} {pair}, 1"), Cause.OVERFLOW)
            return f.let(f"extractvalue {{i64, i1}} {pair}, 0")
        return result if link.type is Type.REAL else self._rounded(result, reached)

    def _as_real(self, type: Type, value: str) -> str:
        return value if type is Type.REAL else self.f.let(f"sitofp i64 {value} to double")

    def _magnitude(self, real: str) -> str:
        return self.f.let(f"call double @llvm.fabs.f64(double {real})")

    def _rounded(self, real: str, reached: str) -> str:
        f = self.f
        self._require_finite(real, reached)
        low, high = (
            f.let(f"fcmp olt double {real}, {_real(-(2**63))}"),
            f.let(f"fcmp oge double {real}, {_real(2**63)}"),
        )
        f.fault_if(reached, f.let(f"or i1 {low}, {high}"), Cause.OVERFLOW)
        return f.let(f"call i64 @rounded(double {real})")

    def _require_finite(self, real: str, reached: str) -> None:
        wrong = self.f.let(f"fcmp ueq double {self._magnitude(real)}, {_real(float('inf'))}")
        self.f.fault_if(reached, wrong, Cause.NOT_FINITE)

    def _require_divisor(self, type: Type, value: str, reached: str) -> None:
        self.f.fault_if(
            reached, self._compare(Op.EQ, type, value, "0.0" if type is Type.REAL else "0"), Cause.DIVISION
        )

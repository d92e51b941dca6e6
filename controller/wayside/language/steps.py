"""The few primitives to which every rung is lowered. The engine runs them and the prover reads them."""

from enum import StrEnum

from wayside.files.nodes import lasting
from wayside.files.tables import Table
from wayside.files.values import Type, Value


class Op(StrEnum):
    """Operands arrive converted: both have one type, except where a duration is scaled by a number."""

    OR = "or"  # any number of terms, stopping at the one that decides
    AND = "and"
    XOR = "xor"  # any number of terms
    NOT = "not"
    AT_MOST_ONE = "at_most_one"
    LT = "<"
    LE = "<="
    GT = ">"
    GE = ">="
    EQ = "=="
    NE = "!="
    NEGATE = "negate"
    MIN = "min"
    MAX = "max"
    ABS = "abs"
    ROUND = "round"  # halves away from zero
    MOD = "mod"  # takes the divisor's sign
    REAL = "real"  # an int as a real
    SELECT = "select"  # evaluates only the branch that it takes


@lasting
class Constant:
    type: Type
    value: Value


@lasting
class Read:
    type: Type
    slot: int


@lasting
class Apply:
    type: Type
    op: Op
    operands: tuple["Expression", ...]


@lasting
class Link:
    """One step of a chain: the result so far, `sign`, `operand`, giving `type`.

    Beside a real, an int counts as a real. A duration scaled by a real, or divided, is rounded.
    """

    sign: str  # + - * /
    operand: "Expression"
    type: Type


@lasting
class Chain:
    """Arithmetic from left to right. It is flat so that a sum of thousands of terms is not deep."""

    type: Type
    first: "Expression"
    links: tuple[Link, ...]


@lasting
class SinceLastScan:
    """dt(): 0 in the first scan."""

    type: Type = Type.DURATION


@lasting
class Elapsed:
    """How long a clock has run: 0 while it is stopped."""

    clock: int
    type: Type = Type.DURATION


Expression = Constant | Read | Apply | Chain | SinceLastScan | Elapsed


@lasting
class Assign:
    """If `when`, target takes `value`. If either faults it takes `on_error`, or else the scan faults."""

    rung: int  # index into Program.rungs
    target: int
    value: Expression
    when: Expression | None = None
    on_error: Expression | None = None


@lasting
class Timer:
    """A relay that is slow to pick up.

    Unless `when`, target drops and the clock stops. Otherwise, while target is down, the clock starts if it
    is stopped; once it has run for `delay`, target picks up and the clock stops.
    """

    rung: int
    target: int
    clock: int
    when: Expression
    delay: Constant | Read


@lasting
class Flash:
    """While `when`, target is up for `on` and down for `off`, counted from when the clock started.

    Unless `when`, target drops and the clock stops. If `on` or `off` is not above zero, target is `on > 0`.
    """

    rung: int
    target: int
    clock: int
    when: Expression
    on: Constant | Read
    off: Constant | Read


@lasting
class Call:
    """A Python block. From `inputs` and its `state` it sets its `outputs` and its `state`."""

    rung: int
    block: str
    version: int
    settings: tuple[tuple[str, Value | Table], ...]
    inputs: tuple[Constant | Read, ...]
    outputs: tuple[int, ...]
    state: tuple[int, ...]

    @property
    def target(self) -> int:
        return self.outputs[0]


Step = Assign | Timer | Flash | Call


def operands(expression: Expression) -> tuple[Expression, ...]:
    if isinstance(expression, Apply):
        return expression.operands
    if isinstance(expression, Chain):
        return (expression.first, *(link.operand for link in expression.links))
    return ()


def expressions(step: Step) -> tuple[Expression, ...]:
    if isinstance(step, Assign):
        return tuple(each for each in (step.when, step.value, step.on_error) if each is not None)
    if isinstance(step, Call):
        return step.inputs
    return (step.when, step.delay) if isinstance(step, Timer) else (step.when, step.on, step.off)


def can_fault(term: Expression) -> bool:
    if not isinstance(term, Apply):
        return isinstance(term, Chain)
    return term.op in (Op.NEGATE, Op.ABS, Op.ROUND, Op.MOD) or any(map(can_fault, term.operands))


def slots_read(*roots: Expression) -> set[int]:
    found, pending = set(), list(roots)
    while pending:
        expression = pending.pop()
        if isinstance(expression, Read):
            found.add(expression.slot)
        elif isinstance(expression, Elapsed):
            found.add(expression.clock)
        else:
            pending += operands(expression)
    return found


def slots_written(step: Step) -> tuple[int, ...]:
    if isinstance(step, Call):
        return step.outputs + step.state
    return (step.target,) if isinstance(step, Assign) else (step.target, step.clock)

"""Steps as straight-line Python over one flat list, `m`.

Only slot numbers, operators from the tables below and the repr of numbers reach the text; nothing that a
user typed does.
"""

from wayside.files.quantities import MAX_INT
from wayside.files.values import Type
from wayside.logic.expressions import Apply, Chain, Constant, Elapsed, Expression, Link, Op, Read
from wayside.logic.operators import MIN_INT
from wayside.logic.steps import Assign, Call, Flash, Step, Timer

# Python's parser gives up at 200 brackets, so a deeper part becomes a function of its own.
_MAX_DEPTH = 8
_LINKS_AT_ONCE = 4
_INFIX = {Op.OR: " or ", Op.AND: " and ", Op.MOD: " % "}
_INFIX |= {op: f" {op} " for op in (Op.LT, Op.LE, Op.GT, Op.GE, Op.EQ, Op.NE)}
_CALLS = {Op.MIN: "min", Op.MAX: "max", Op.ROUND: "rounded", Op.REAL: "float"}
_SIGNS = {sign: f" {sign} " for sign in "+-*/"}


def _fitted(text: str, type: Type) -> str:
    if type is Type.REAL:
        return f"(t if -1e999 < (t := {text}) < 1e999 else not_finite())"
    return f"(t if {MIN_INT} <= (t := {text}) <= {MAX_INT} else overflow())"


class Source:
    """The text of one function, `part(m, now, dt)`, and the rung to which each of its lines belongs."""

    def __init__(self) -> None:
        self.lines = ["def part(m, now, dt):"]
        self.rungs = [0]
        self.calls: list[Call] = []
        self._outlined: list[str] = []

    def text(self) -> str:
        return "\n".join(self.lines + self._outlined)

    def add(self, step: Step) -> None:
        if isinstance(step, Assign):
            lines = self._assign(step)
        elif isinstance(step, Call):
            lines = self._call(step)
        else:
            lines = self._timer(step) if isinstance(step, Timer) else self._flash(step)
        self.lines += [" " + line for line in lines]
        self.rungs += [step.rung] * len(lines)

    def _assign(self, step: Assign) -> list[str]:
        line = f"m[{step.target}] = {self._term(step.value, 0)}"
        if step.when is not None:
            line = f"if {self._term(step.when, 0)}: {line}"
        if step.on_error is None:
            return [line]
        return [
            "try:",
            f" {line}",
            f"except ArithmeticError: m[{step.target}] = {self._term(step.on_error, 0)}",
        ]

    def _call(self, step: Call) -> list[str]:
        self.calls.append(step)
        inputs = "".join(f"{self._term(term, 0)}, " for term in step.inputs)
        outputs, state = ("".join(f"m[{slot}], " for slot in slots) for slots in (step.outputs, step.state))
        return [f"{outputs}{state}= calls[{len(self.calls) - 1}](now, ({inputs}), ({state}))"]

    def _timer(self, step: Timer) -> list[str]:
        target, clock = f"m[{step.target}]", f"m[{step.clock}]"
        return [
            f"if not {self._term(step.when, 0)}: {target} = False; {clock} = None",
            f"elif not {target}:",
            f" if (t := {clock}) is None: {clock} = t = now",
            f" if now - t >= {self._term(step.delay, 0)}: {target} = True; {clock} = None",
        ]

    def _flash(self, step: Flash) -> list[str]:
        target, clock = f"m[{step.target}]", f"m[{step.clock}]"
        on, off = self._term(step.on, 0), self._term(step.off, 0)
        return [
            f"if not {self._term(step.when, 0)}: {target} = False; {clock} = None",
            "else:",
            f" if (t := {clock}) is None: {clock} = t = now",
            f" {target} = {on} > 0 and ({off} <= 0 or (now - t) % ({on} + {off}) < {on})",
        ]

    def _term(self, term: Expression, depth: int) -> str:
        if isinstance(term, Read):
            return f"m[{term.slot}]"
        if isinstance(term, Constant):
            return f"({term.value!r})"
        if not isinstance(term, Apply | Chain):
            return (
                f"(0 if (t := m[{term.clock}]) is None or t > now else now - t)"
                if isinstance(term, Elapsed)
                else "dt"
            )
        if depth > _MAX_DEPTH:
            body = self._term(term, 0)
            self._outlined.append(f"def deep{len(self._outlined)}(m, now, dt): return {body}")
            return f"deep{len(self._outlined) - 1}(m, now, dt)"
        return self._apply(term, depth + 1) if isinstance(term, Apply) else self._chain(term, depth + 1)

    def _apply(self, term: Apply, depth: int) -> str:
        op, parts = term.op, [self._term(operand, depth) for operand in term.operands]
        if op in _INFIX:
            return f"({_INFIX[op].join(parts)})"
        if op is Op.NOT:
            return f"(not {parts[0]})"
        if op is Op.SELECT:
            return f"({parts[1]} if {parts[0]} else {parts[2]})"
        if op is Op.XOR and len(parts) == 2:
            return f"({parts[0]} != {parts[1]})"
        if op is Op.XOR or op is Op.AT_MOST_ONE:
            return f"(({', '.join(parts)},).count(True) {'% 2 == 1' if op is Op.XOR else '<= 1'})"
        if op in _CALLS:
            return f"{_CALLS[op]}({', '.join(parts)})"
        text = f"abs({parts[0]})" if op is Op.ABS else f"(-{parts[0]})"
        return text if term.type is Type.REAL else _fitted(text, term.type)

    def _chain(self, chain: Chain, depth: int) -> str:
        """A long chain becomes a flat tuple of partial results, since Python would nest it."""
        text, so_far, partials = self._term(chain.first, depth), chain.first.type, []
        for start in range(0, len(chain.links), _LINKS_AT_ONCE):
            if start:
                partials.append(f"u{depth} := {text}")
                text = f"u{depth}"
            for link in chain.links[start : start + _LINKS_AT_ONCE]:
                text, so_far = self._link(text, so_far, link, depth), link.type
        if partials:
            text = f"({', '.join(partials)}, {text})[-1]"
        # A real that is not finite stays so to the end of its chain, so one check there is enough.
        return _fitted(text, Type.REAL) if chain.type is Type.REAL else text

    def _link(self, left: str, left_type: Type, link: Link, depth: int) -> str:
        text = f"{left}{_SIGNS[link.sign]}{self._term(link.operand, depth)}"
        if link.type is Type.REAL:
            return f"({text})"
        if link.sign == "/" or Type.REAL in (left_type, link.operand.type):
            return f"rounded({text})"
        return _fitted(text, link.type)

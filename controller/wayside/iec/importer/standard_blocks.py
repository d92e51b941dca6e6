"""A run of an IEC timer, counter, trigger or bistable, whose inputs have been written."""

from wayside.iec.importer.errors import Unsupported
from wayside.iec.importer.scopes import PouInstance
from wayside.iec.importer.statement_log import StatementLog
from wayside.iec.statements import BlockCall, Use, Variable
from wayside.logic.build import TRUE, apply, chain, zero
from wayside.logic.expressions import Constant, Expression
from wayside.logic.operator_table import BOOL, DURATION, INT, Op
from wayside.logic.simplify import either, every, negation, select

_NEVER = Constant(DURATION, 1_000_000 * 3600 * 10**6)


def run(block: PouInstance, enabled: Expression, log: StatementLog) -> None:
    if block.calls > 1:
        raise Unsupported(f"the instance {block.name} is called more than once in a scan")
    if block.pou.name in ("TON", "TOF", "TP"):
        _timer(block, enabled, log)
    elif enabled == TRUE and block.pou.name != "CTUD" and not _has_start(block):
        _call(block, _inputs(block), _outputs(block), log)
    else:
        _as_rungs(block, enabled, log)


def _pins(block: PouInstance, section: str) -> dict[str, Variable]:
    pins = block.pou.declarations.values()
    return {pin.name: block.variable(pin.name) for pin in pins if pin.section == section}


def _inputs(block: PouInstance) -> dict[str, Expression]:
    return {name: variable.now for name, variable in _pins(block, "inputVars").items()}


def _outputs(block: PouInstance) -> dict[str, Variable]:
    return _pins(block, "outputVars")


def _has_start(block: PouInstance) -> bool:
    return any(variable.initial for variable in _outputs(block).values())


def _call(
    block: PouInstance, inputs: dict[str, Expression], outputs: dict[str, Variable], log: StatementLog
) -> None:
    for variable in outputs.values():
        variable.writes += 1
    instance = Variable(block.name, BOOL, Use.INNER, retain=block.retain, about=block.about)
    notes = log.taken_notes() if block.calls else []  # an edge contact's trigger takes none
    written = {name: variable.now for name, variable in outputs.items()}
    log.statements.append(BlockCall(instance, block.pou.name, inputs, written, notes))


def _timer(block: PouInstance, enabled: Expression, log: StatementLog) -> None:
    """A timer that is not called keeps its outputs, and yet its time goes on."""
    inputs, outputs = _inputs(block), _outputs(block)
    if enabled == TRUE:
        _call(block, inputs, outputs, log)
        return
    shown, running = outputs["ET"], Variable("", DURATION, Use.INNER)
    _call(block, inputs | {"PT": select(enabled, inputs["PT"], _NEVER)}, outputs | {"ET": running}, log)
    log.statements[-1].notes.append("While its EN is false it keeps its input and cannot run out.")
    shown.use = Use.TEMPORARY
    log.write(shown, running.now, enabled)


def _as_rungs(block: PouInstance, enabled: Expression, log: StatementLog) -> None:
    """The built-in blocks run in every scan, so these are spelled out as IEC 61131-3 defines them."""
    given, out, kind = _inputs(block), _outputs(block), block.pou.name
    about = f"What {block.name} saw when it last ran."
    last = {
        pin: Variable(f"{block.name}_{pin}_last", BOOL, Use.TEMPORARY, retain=block.retain, about=about)
        for pin in ("CLK", "CU", "CD")
        if pin in given
    }
    rose: dict[str, Expression] = {
        pin: every(given[pin], negation(variable.now)) for pin, variable in last.items()
    }
    if kind == "SR":
        log.write(out["Q1"], either(given["S1"], every(out["Q1"].now, negation(given["R"]))), enabled)
    elif kind == "RS":
        log.write(out["Q1"], every(either(given["S"], out["Q1"].now), negation(given["R1"])), enabled)
    elif "CLK" in given:
        fell = every(negation(given["CLK"]), last["CLK"].now)
        log.write(out["Q"], rose["CLK"] if kind == "R_TRIG" else fell, enabled)
    else:
        _count(given, rose, out, enabled, log)
    for pin, variable in last.items():
        log.write(variable, given[pin], enabled)


def _count(
    given: dict[str, Expression],
    rose: dict[str, Expression],
    out: dict[str, Variable],
    enabled: Expression,
    log: StatementLog,
) -> None:
    count = out["CV"]
    value: Expression = count.now
    for pin, sign in (("CD", "-"), ("CU", "+")):
        if pin in rose:
            alone = every(rose[pin], *(negation(edge) for other, edge in rose.items() if other != pin))
            value = select(alone, chain(count.now, sign, Constant(INT, 1)), value)
    for pin, loaded in (("LD", given["PV"]), ("R", zero(INT))):
        value = select(given[pin], loaded, value) if pin in given else value
    log.write(count, value, enabled)
    if "CU" in given:
        log.write(out.get("QU") or out["Q"], apply(Op.GE, count.now, given["PV"]), enabled)
    if "CD" in given:
        log.write(out.get("QD") or out["Q"], apply(Op.LE, count.now, zero(INT)), enabled)

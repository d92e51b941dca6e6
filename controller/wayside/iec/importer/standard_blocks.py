"""A run of an IEC timer, counter, trigger or bistable, whose inputs have been written."""

from wayside.iec.importer.faults import Unsupported
from wayside.iec.importer.recording import Recording
from wayside.iec.importer.scopes import Scope
from wayside.iec.statements import Call, Cell, Use
from wayside.logic.build import TRUE, apply, chain, zero
from wayside.logic.expressions import Constant, Expression
from wayside.logic.operator_table import BOOL, DURATION, INT, Op
from wayside.logic.simplify import either, every, negation, select

_NEVER = Constant(DURATION, 1_000_000 * 3600 * 10**6)


def run(block: Scope, enabled: Expression, recording: Recording) -> None:
    if block.calls > 1:
        raise Unsupported(f"the instance {block.name} is called more than once in a scan")
    if block.pou.name in ("TON", "TOF", "TP"):
        _timer(block, enabled, recording)
    elif enabled == TRUE and block.pou.name != "CTUD" and not _has_start(block):
        _call(block, _inputs(block), _outputs(block), recording)
    else:
        _as_rungs(block, enabled, recording)


def _pins(block: Scope, section: str) -> dict[str, Cell]:
    return {pin.name: block.cell(pin.name) for pin in block.pou.variables.values() if pin.section == section}


def _inputs(block: Scope) -> dict[str, Expression]:
    return {name: cell.now for name, cell in _pins(block, "inputVars").items()}


def _outputs(block: Scope) -> dict[str, Cell]:
    return _pins(block, "outputVars")


def _has_start(block: Scope) -> bool:
    return any(cell.initial for cell in _outputs(block).values())


def _call(
    block: Scope, inputs: dict[str, Expression], outputs: dict[str, Cell], recording: Recording
) -> None:
    for cell in outputs.values():
        cell.writes += 1
    instance = Cell(block.name, BOOL, Use.INNER, retain=block.retain, about=block.about)
    notes = recording.taken_notes() if block.calls else []  # an edge contact's trigger takes none
    written = {name: cell.now for name, cell in outputs.items()}
    recording.statements.append(Call(instance, block.pou.name, inputs, written, notes))


def _timer(block: Scope, enabled: Expression, recording: Recording) -> None:
    """A timer that is not called keeps its outputs, and yet its time goes on."""
    inputs, outputs = _inputs(block), _outputs(block)
    if enabled == TRUE:
        _call(block, inputs, outputs, recording)
        return
    shown, running = outputs["ET"], Cell("", DURATION, Use.INNER)
    _call(block, inputs | {"PT": select(enabled, inputs["PT"], _NEVER)}, outputs | {"ET": running}, recording)
    recording.statements[-1].notes.append("While its EN is false it keeps its input and cannot run out.")
    shown.use = Use.PASSING
    recording.write(shown, running.now, enabled)


def _as_rungs(block: Scope, enabled: Expression, recording: Recording) -> None:
    """The built-in blocks run in every scan, so these are spelled out as IEC 61131-3 defines them."""
    given, out, kind = _inputs(block), _outputs(block), block.pou.name
    about = f"What {block.name} saw when it last ran."
    last = {
        pin: Cell(f"{block.name}_{pin}_last", BOOL, Use.PASSING, retain=block.retain, about=about)
        for pin in ("CLK", "CU", "CD")
        if pin in given
    }
    rose: dict[str, Expression] = {pin: every(given[pin], negation(cell.now)) for pin, cell in last.items()}
    if kind == "SR":
        recording.write(out["Q1"], either(given["S1"], every(out["Q1"].now, negation(given["R"]))), enabled)
    elif kind == "RS":
        recording.write(out["Q1"], every(either(given["S"], out["Q1"].now), negation(given["R1"])), enabled)
    elif "CLK" in given:
        fell = every(negation(given["CLK"]), last["CLK"].now)
        recording.write(out["Q"], rose["CLK"] if kind == "R_TRIG" else fell, enabled)
    else:
        _count(given, rose, out, enabled, recording)
    for pin, cell in last.items():
        recording.write(cell, given[pin], enabled)


def _count(
    given: dict[str, Expression],
    rose: dict[str, Expression],
    out: dict[str, Cell],
    enabled: Expression,
    recording: Recording,
) -> None:
    count = out["CV"]
    value: Expression = count.now
    for pin, sign in (("CD", "-"), ("CU", "+")):
        if pin in rose:
            alone = every(rose[pin], *(negation(edge) for other, edge in rose.items() if other != pin))
            value = select(alone, chain(count.now, sign, Constant(INT, 1)), value)
    for pin, loaded in (("LD", given["PV"]), ("R", zero(INT))):
        value = select(given[pin], loaded, value) if pin in given else value
    recording.write(count, value, enabled)
    if "CU" in given:
        recording.write(out.get("QU") or out["Q"], apply(Op.GE, count.now, given["PV"]), enabled)
    if "CD" in given:
        recording.write(out.get("QD") or out["Q"], apply(Op.LE, count.now, zero(INT)), enabled)

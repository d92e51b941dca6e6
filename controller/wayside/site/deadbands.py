"""The signals that the map's `record: {deadband: ...}` names."""

from fnmatch import fnmatchcase

from wayside.files.diagnostics import Report, quoted
from wayside.files.kinds import Names
from wayside.files.values import Type
from wayside.logic.program import Program, Slot
from wayside.site import codes


def always_exact(program: Program) -> set[int]:
    """The slots that can have no deadband: all but reals and ints, and every output and setpoint."""
    others = {slot.index for slot in program.slots if slot.type not in (Type.REAL, Type.INT)}
    setpoints = filter(None, (program.signal(each.name) for each in program.setpoints))
    return others | {slot.index for slot in (*program.outputs, *setpoints)}


def named_deadbands(program: Program, written: Names[float]) -> dict[int, float]:
    """By slot. Of two entries that name a signal the later counts."""
    exact = always_exact(program)
    pairs = ((slot.index, band) for name, band in written.items() for slot in _named(program, name))
    return {slot: band for slot, band in pairs if slot not in exact}


def check_deadbands(program: Program, written: Names[float], report: Report) -> None:
    exact = always_exact(program) if written else set()
    for name in written:
        place, slots = written.places[name], _named(program, name)
        if not slots:
            advice = report.suggest(name, (slot.key for slot in program.signals if slot.index not in exact))
            report.add(codes.UNKNOWN_SIGNAL, place, f"{quoted(name)} is no signal of the ladder", advice)
        elif all(slot.index in exact for slot in slots):
            message = f"{quoted(name)} is always recorded exactly"
            advice = "A deadband is for a real or an int that is neither an output nor a setpoint."
            report.add(codes.UNKNOWN_SIGNAL, place, message, advice)


def _named(program: Program, pattern: str) -> list[Slot]:
    if slot := program.signal(pattern):
        return [slot]
    return [slot for slot in program.signals if fnmatchcase(slot.key.casefold(), pattern.casefold())]

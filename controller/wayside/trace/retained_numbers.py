"""Which retained values a restart may set back. Bools are stored at once, so only numbers can lag."""

from wayside.files.values import Type
from wayside.logic.dependencies import cone, feeds
from wayside.logic.program import Program, Slot


def retained_numbers(program: Program) -> list[Slot]:
    """The retained ints, reals, durations and arrays."""
    return [slot for slot in program.slots if slot.retain and slot.type is not Type.BOOL]


def observing_numbers(program: Program) -> list[Slot]:
    """The retained numbers that bear on an invariant, and on no output or alarm."""
    if not (numbers := retained_numbers(program)):
        return []
    fed_by = feeds(program.steps)
    working = cone(fed_by, [*(slot.index for slot in program.outputs), *(a.slot for a in program.alarms)])
    observing = cone(fed_by, [each.slot for each in program.invariants]) - working
    return [slot for slot in numbers if slot.index in observing]


def lagging_numbers(program: Program) -> list[Slot]:
    """All but the observers. If those went back too, they would hide the loss that they are there to see."""
    observing = {slot.index for slot in observing_numbers(program)}
    return [slot for slot in retained_numbers(program) if slot.index not in observing]

"""What is kept of a scan that fails."""

import pytest

from tests.control.rig import Rig, site_of
from wayside.control.failure import FaultKind

LADDER = """\
inputs: [EMPTY, BREAK]
outputs: [Q]
rungs:
  - {register: ROOM, type: int, value: "select(EMPTY, 0, 4)"}
  - {register: SHARE, value: 8 / ROOM}
  - {coil: Q, when: BREAK}
invariants: [{name: never, holds: not Q}]
"""
MAP = """\
scan: 10ms
devices: {d: {host: 127.0.0.1, watchdog: 1s}}
inputs: {'EMPTY, BREAK': {device: d, discrete_input: 0}}
outputs: {Q: {device: d, coil: 0}}
"""


@pytest.mark.parametrize("engine", ["python", "native"])
@pytest.mark.parametrize(
    ("contact", "kind", "rung", "signal", "values"),
    [
        (0, FaultKind.ARITHMETIC, "SHARE", "ROOM", (4, 0)),
        (1, FaultKind.INVARIANT, "never", "Q", (False, True)),
    ],
)
def test_it_has_the_rung_and_the_slots_before_and_after(write, engine, contact, kind, rung, signal, values):
    rig = Rig(site_of(write, LADDER, f"{MAP}engine: {engine}\n")).started().cycle()
    rig.contact("d", contact, 1)
    failure, program = rig.cycle().controller.take_cycle().failure, rig.site.program
    slot = program.signal(signal).index
    assert (failure.kind, [program.rungs[each].name for each in failure.rungs]) == (kind, [rung])
    assert (failure.scan.before[slot], failure.scan.after[slot]) == values
    assert (rig["ROOM"], rig.image("d")) == (4, [0])
    assert rig.cycle().controller.take_cycle().failure is None  # it is sent once
    rig.controller.reset()
    assert rig.controller.failure is None

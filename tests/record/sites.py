"""A small site with one of everything that replay must cope with."""

from tests.control.rig import site_of
from tests.record.bench import Recorded

LADDER = """
inputs: {A: bool, B: bool, LEVEL: real, GO: bool}
outputs: [Q, SLOW, COUNT]
parameters: {DELAY: 50ms}
rungs:
  - {coil: BLIP, when: rose(A)}
  - {coil: Q, when: A and not B, about: The lamp}
  - {coil: SLOW, when: A or GO, pickup: DELAY, release: 2 * DELAY}
  - {coil: STICK, when: BLIP or (STICK and not B)}
  - {register: COUNT, type: int, value: COUNT + 1, when: BLIP, retain: true}
  - {block: T, type: TON, with: {IN: B, PT: 3s}}
  - {block: HOURS, type: TONR, with: {IN: A, PT: 1h}, retain: true}
  - {block: F, type: FLASHER, with: {IN: B and A, PT: 35ms}}
  - {register: STEP, type: duration, value: dt()}
  - {register: RATIO, value: 1 / (LEVEL - 13)}
  - {coil: LATE, when: SYS.OVERRUNS > 0 and SYS.HEARTBEAT}
invariants:
  - {name: not-twelve, holds: RATIO != -1}
alarms:
  - {name: LONG, when: T.Q, latch: true, about: '=HYPERLINK("x"), "quoted"'}
"""
MAP = """
devices: {d: {host: 127.0.0.1, watchdog: 1s}}
inputs:
  A: {device: d, discrete_input: 0}
  B: {device: d, discrete_input: 1}
  LEVEL: {device: d, input_register: 0, safe: 0}
outputs:
  Q: {device: d, coil: 0}
  SLOW: {device: d, coil: 1}
  COUNT: {device: d, holding_register: 0, wrap: true}
scada: {points: {GO: {coil: 0, writable: 80ms}}}
forces: {longest: 1h}
"""


def recorded(write, folder, ladder=LADDER, more="", **options):
    return Recorded(site_of(write, ladder, MAP + more), folder, **options).started()


def pulse(rig, times=1, address=0, scans=10):
    for level in (1, 0) * times:
        rig.contact("d", address, level)
        rig.cycle(scans)


def set_level(rig, level):
    rig.cells["d", "input_register", 0] = level

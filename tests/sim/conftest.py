import pytest

LADDER = """format: 1
inputs:
  A:
  B:
  N: real
  GO:
  LIMIT: int
outputs: [X, SLOW, TWICE]
parameters: {DELAY: 2s}
rungs:
  - {coil: X, when: A}
  - {coil: SLOW, when: B, pickup: DELAY, release: 300ms}
  - {register: TWICE, value: 2 * N}
  - {register: COUNT, type: int, value: COUNT + 1, when: rose(GO), retain: true}
  - {register: SHARE, value: 1 / (LIMIT - 7)}
invariants:
  - {name: small, holds: TWICE < 100}
"""
MAP = """format: 1
scan: 10ms
heartbeat: 700ms
devices:
  near: {host: plant.invalid, timeout: 200ms, watchdog: 1s}
  far: {host: plant.invalid, unit: 2, timeout: 200ms, watchdog: 2s, poll: 250ms, stale: 900ms}
inputs:
  A: {device: near, input_register: 5, bit: 3}
  B: {device: far, discrete_input: 0, invert: true}
  N: {device: near, input_register: 0, as: int16, scale: 0.5, safe: 0}
outputs:
  X: {device: near, coil: 0}
  SLOW: {device: far, coil: 0}
  TWICE: {device: near, holding_register: 0, as: float32, words: low-first}
  SYS.HEARTBEAT: {device: near, coil: 9}
scada:
  points:
    GO: {coil: 0, writable: 400ms}
    LIMIT: {holding_register: 0, writable: retain, max: 10, safe: 0}
"""


@pytest.fixture
def bench(write):
    """Writes a scenario for a small site with two devices and no layout."""
    write("ladder.yaml", LADDER)
    write("map.yaml", MAP)

    def bench(*steps, top="", name="trial"):
        listed = "".join(f"  - {step}\n" for step in steps)
        return write(f"{name}.yaml", f"format: 1\nladder: ladder.yaml\nmap: map.yaml\nsteps:\n{listed}{top}")

    return bench

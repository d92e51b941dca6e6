"""One small site that the tests of a running controller share."""

from tests.bench import free_port, until
from tests.live import Device, Master, Running

LADDER = """format: 1
inputs: {A: bool, DIVIDE: bool, ASK: bool, SETPOINT: int}
outputs: [ALIVE, STICK, ASKED, LATE]
parameters: {WAIT: 1h}
rungs:
  - {coil: ALIVE, when: true}
  - {coil: STICK, when: A or STICK}
  - {coil: ASKED, when: ASK or ASKED}
  - {coil: LATE, when: true, pickup: WAIT}
  - {register: COUNT, type: int, value: COUNT + 1, when: rose(A), retain: true}
  - {register: TICKS, type: int, value: TICKS + 1, retain: true}
  - {register: TWIN, type: int, value: TICKS, retain: true}
  - {register: SHARE, value: '1 / select(DIVIDE, 0, SETPOINT)'}
"""
MAP = """format: 1
watchdog: {watchdog}
heartbeat: 50ms
devices:
  d: {{host: 127.0.0.1, port: {device}, timeout: {timeout}, watchdog: 1min}}
inputs:
  A: {{device: d, discrete_input: 0}}
  DIVIDE: {{device: d, discrete_input: 1}}
outputs:
  ALIVE: {{device: d, coil: 0}}
  STICK: {{device: d, coil: 1}}
  ASKED: {{device: d, coil: 2}}
  LATE: {{device: d, coil: 3}}
  SYS.HEARTBEAT: {{device: d, coil: 4}}
scada:
  listen: 127.0.0.1:{scada}
  write_from: 127.0.0.1/32
  points:
    ALIVE: {{coil: 0}}
    ASK: {{coil: 1, writable: pulse}}
    SYS.ACKNOWLEDGE: {{coil: 2, writable: pulse}}
    COUNT: {{holding_register: 0}}
    SETPOINT: {{holding_register: 1, writable: retain, min: 10, max: 90, safe: 50}}
    TICKS: {{holding_register: 2, wrap: true}}
    TWIN: {{holding_register: 100, wrap: true}}
    SYS.STATE: {{input_register: 0}}
    SYS.d.HEALTHY: {{input_register: 1, bit: 0}}
    SYS.UNACKNOWLEDGED: {{input_register: 2}}
"""


class SmallSite:
    """The times are long, so that a loaded machine trips none by accident."""

    def __init__(self, folder, stack):
        self.folder, self._stack = folder, stack
        self.device, self.port = Device(), free_port()
        stack.callback(self.device.close)
        self.ladder, self.io_map = folder / "ladder.yaml", folder / "map.yaml"
        self.ladder.write_text(LADDER)
        self.write_map()
        self.retained = folder / "state" / "retained.json"

    def write_map(self, watchdog="30s", timeout="10s"):
        self.io_map.write_text(
            MAP.format(device=self.device.port, scada=self.port, watchdog=watchdog, timeout=timeout)
        )

    def edit(self, old, new):
        assert old in self.ladder.read_text() + self.io_map.read_text()
        for path in (self.ladder, self.io_map):
            path.write_text(path.read_text().replace(old, new))

    def start(self, *options, state="running", **more):
        running = self._stack.enter_context(Running(self.folder, self.ladder, self.io_map, *options, **more))
        running.wait_for(state)
        if state == "running":
            until(lambda: self.device.coil[0])
        return running

    def master(self, **more):
        return self._stack.enter_context(Master(self.port, **more))

    def press(self, contact):
        for level in (1, 0):
            self.device.discrete_input[contact] = level
            self.device.wait_for_rounds(3)

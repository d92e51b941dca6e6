"""A real controller whose ladder can fault in every way, with two devices in a group and one apart."""

from contextlib import ExitStack, closing, contextmanager
from types import SimpleNamespace

from tests.bench import free_port
from tests.live import Device, Running
from tests.services.panel.small_panel import TOKEN
from wayside.modbus.server.tcp import Refusal

SPARE = "".join(f"  - {{coil: SPARE_{number}, when: A}}\n" for number in range(100))
LADDER = f"""\
format: 1
solve: settled
inputs: {{A: bool, BREAK: bool, BUZZ: bool, EMPTY: int}}
outputs: [NEAR, MATE, APART]
parameters:
  DEPTH: {{value: 2m, min: 1m, max: 4m, settable: true}}
  NIGHT: {{value: 22h, min: 0s, max: 24h, settable: true}}
rungs:
  - {{coil: NEAR, when: A}}
  - {{coil: MATE, when: A}}
  - {{coil: APART, when: A}}
  - {{register: ROOM, type: int, value: 1 - EMPTY}}
  - {{register: SHARE, value: DEPTH / ROOM}}
  - {{register: RUN_TIME, type: duration, value: 1234h + 5min + 7s, retain: true}}
  - {{coil: LATE, when: A, pickup: NIGHT}}
  - {{coil: TICK, when: BUZZ and not TOCK}}
  - {{coil: TOCK, when: TICK}}
  - {{block: INNER, type: inner.yaml, with: {{IN: A}}}}
{SPARE}invariants:
  - {{name: never-broken, holds: not BREAK}}
alarms: [{{name: A_UP, when: A}}]
"""
INNER = "format: 1\ninputs: [IN]\noutputs: [OUT]\nrungs: [{coil: OUT, when: not IN}]\n"


class _Module(Device):
    refuses = False

    def answer(self, request):
        return Refusal.DEVICE_FAILURE if self.refuses else super().answer(request)


def write_site(folder, port, devices, watchdog):
    def device(number, more=""):
        return f"{{host: 127.0.0.1, port: {devices[number].port}, timeout: 2s, watchdog: 1min{more}}}"

    io_map = f"""\
        format: 1
        scan: 100ms
        watchdog: {watchdog}
        devices:
          near: {device(0, ", group: hut")}
          mate: {device(1, ", group: hut")}
          apart: {device(2)}
        inputs:
          A, BREAK, BUZZ: {{device: apart, discrete_input: 0}}
          EMPTY: {{device: apart, input_register: 0, safe: 0}}
        outputs:
          NEAR: {{device: near, coil: 0}}
          MATE: {{device: mate, coil: 0}}
          APART: {{device: apart, coil: 0}}
        forces: {{longest: 1h}}
        panel: {{listen: {port}, token: {{env: T}}}}
    """
    for name, text in {"hut.yaml": LADDER, "inner.yaml": INNER, "map.yaml": io_map}.items():
        (folder / name).write_text(text)
    return folder / "hut.yaml", folder / "map.yaml"


@contextmanager
def hut(folder, watchdog="1h", state="running"):
    with ExitStack() as stack:
        port, devices = free_port(), [stack.enter_context(closing(_Module())) for _ in range(3)]
        devices[2].discrete_input[0] = 1
        files = write_site(folder, port, devices, watchdog)
        started = Running(folder, *files, "--services-priority", "normal", env={"T": TOKEN})
        running, address = stack.enter_context(started).wait_for(state), f"http://127.0.0.1:{port}/"
        yield SimpleNamespace(
            running=running,
            ladder=files[0],
            address=address,
            unlocked=f"{address}#token={TOKEN}",
            **dict(zip(("near", "mate", "apart"), devices, strict=True)),
        )

"""Generated sites, running against devices in this process."""

import random
import tempfile
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from types import SimpleNamespace

from tests.bench import free_port, until
from tests.live import Device, Running
from wayside.modbus.server.tcp import Refusal


@contextmanager
def started(ladder, io_map, devices, port, options):
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        for device in devices:
            stack.enter_context(closing(device))
        files = folder / "ladder.yaml", folder / "map.yaml"
        for path, lines in zip(files, (ladder, io_map), strict=True):
            path.write_text("\n".join(["format: 1", *lines, ""]))
        running = stack.enter_context(Running(folder, *files, *options)).wait_for()
        until(lambda: all(device.written for device in devices))
        yield SimpleNamespace(running=running, devices=devices, port=port, ladder=files[0])


def one_device(rungs, options=(), more_map=(), more_rungs=()):
    """At a 10 ms scan, coil 0 follows discrete input 0, beside a ring of relays that never comes to rest."""
    device, port = Device(), free_port()
    ladder = ["inputs: [A]", "outputs: [Q]", "rungs:", "  - {coil: Q, when: A}"]
    ladder += ["  - {register: TICKS, type: int, value: TICKS + 1, retain: true}"]
    ladder += [f"  - {{coil: R0, when: not R{rungs - 3}}}"]
    ladder += [f"  - {{coil: R{n}, when: previous(R{n - 1}) or A and R{n}}}" for n in range(1, rungs - 2)]
    ladder += more_rungs
    io_map = [
        "scan: 10ms",
        f"devices: {{d: {{host: 127.0.0.1, port: {device.port}, watchdog: 1s}}}}",
        "inputs: {A: {device: d, discrete_input: 0}}",
        "outputs: {Q: {device: d, coil: 0}}",
        f"scada: {{listen: {port}, points: {{TICKS: {{holding_register: 9, wrap: true}}}}}}",
        *more_map,
    ]
    return started(ladder, io_map, [device], port, options)


class RestlessDevice(Device):
    """Every input is new in every poll, which is the most work that it can cause."""

    refusing = False

    def __init__(self, seed):
        self._random = random.Random(seed)
        super().__init__()

    def answer(self, request):
        if self.refusing:
            return Refusal.DEVICE_FAILURE
        if request.table == "discrete_input":
            self.discrete_input[:100] = [byte & 1 for byte in self._random.randbytes(100)]
            self.input_register[:25] = self._random.randbytes(25)
        return super().answer(request)


def many_devices(count=20):
    """At a 50 ms scan, each device has 250 points and takes four requests. SCADA sees every output."""
    devices, port = [RestlessDevice(seed) for seed in range(count)], free_port()
    declared, rungs, inputs, outputs, served = [], [], [], [], []
    kinds = (
        ("B", 100, "bool", "coil: {name}, when: not I{name}", "discrete_input: {n}", "coil"),
        (
            "N",
            25,
            "int",
            "register: {name}, value: I{name} * 2",
            "input_register: {n}, safe: 0",
            "holding_register",
        ),
    )
    for d in range(count):
        for letter, size, type, rung, read, table in kinds:
            for n in range(size):
                name = f"{letter}{d}_{n}"
                declared.append(f"  I{name}: {type}")
                rungs.append(f"  - {{{rung.format(name=name)}}}")
                inputs.append(f"  I{name}: {{device: d{d}, {read.format(n=n)}}}")
                outputs.append(f"  {name}: {{device: d{d}, {table}: {n}}}")
                served.append(f"    {name}: {{{table}: {d * size + n}}}")
    names = ", ".join(line.split(":")[0].strip() for line in outputs)
    ladder = ["inputs:", "  SETPOINT: int", *declared, f"outputs: [{names}, TICKS]", "rungs:", *rungs]
    ladder += ["  - {register: TICKS, type: int, value: TICKS + SETPOINT + 1, retain: true}"]
    io_map = ["scan: 50ms", "devices:"]
    io_map += [
        f"  d{d}: {{host: 127.0.0.1, port: {device.port}, timeout: 300ms, watchdog: 2s}}"
        for d, device in enumerate(devices)
    ]
    io_map += ["inputs:", *inputs, "outputs:", *outputs, "scada:", f"  listen: {port}", "  points:", *served]
    io_map += ["    SETPOINT: {holding_register: 1000, writable: retain, safe: 0}"]
    return started(ladder, io_map, devices, port, ())

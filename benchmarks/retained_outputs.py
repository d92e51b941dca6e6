"""What the rules at the terminals cost: how late an output is, and how much is written to disk."""

import re
import tempfile
import time
from pathlib import Path

from running.figures import percentile, seconds_option, verdict
from running.sites import started

from tests.bench import until
from tests.live import Device
from wayside.files.values import Type
from wayside.runtime import retained_file

SCAN_MS = 10
QUIET_S = 60  # the record notes this often that the controller is alive
LADDER = [
    "inputs: [A, B, C, D]",
    "outputs: [PLAIN, WAITING, N, X]",
    "rungs:",
    "  - {coil: PLAIN, when: A}",
    "  - {coil: LOCK, when: B, retain: true}",
    "  - {coil: WAITING, when: LOCK}",
    "  - {coil: N, when: C}",
    "  - {coil: X, when: not C}",
    "  - {coil: CHATTER, when: D and not CHATTER, retain: true}",
]
MAP = """scan: {}ms
devices: {{d: {{host: 127.0.0.1, port: {}, watchdog: 1s}}}}
inputs: {{'A, B, C, D': {{device: d, discrete_input: 0}}}}
outputs: {{'PLAIN, WAITING, N': {{device: d, coil: 0}}, X: {{device: d, coil: 9}}}}"""


class TimedDevice(Device):
    """Times each pick-up of a coil from the first read that gave its input."""

    def __init__(self):
        self.read_at, self.delays_ms = {}, {n: [] for n in range(3)}
        super().__init__()

    def answer(self, request):
        before, reply = self.coil[:3], super().answer(request)
        for n, delays_ms in self.delays_ms.items():
            if request.values is None and self.discrete_input[n] and not before[n]:
                self.read_at.setdefault(n, time.monotonic())
            elif self.coil[n] > before[n]:
                delays_ms.append((time.monotonic() - self.read_at.pop(n)) * 1000)
        return reply


def write_ms(folder):
    began = time.monotonic()
    retained_file.write(folder / "probe.json", {"LOCK": (Type.BOOL, True)})
    return (time.monotonic() - began) * 1000


def bytes_written(pid):
    return int(re.search(r"^write_bytes: (\d+)", Path(f"/proc/{pid}/io").read_text(), re.MULTILINE)[1])


def main():
    seconds, device = seconds_option(__doc__, 10).parse_args().seconds, TimedDevice()
    io_map = MAP.format(SCAN_MS, device.port).splitlines()
    with started(LADDER, io_map, [device], 0, ()) as site, tempfile.TemporaryDirectory() as folder:
        running, pids = site.running, (site.running.process.pid, site.running.services_pid)
        time.sleep(3)
        before = [bytes_written(pid) for pid in pids]
        time.sleep(QUIET_S)
        store, record = (bytes_written(pid) - was for pid, was in zip(pids, before, strict=True))

        device.discrete_input[3], began = 1, time.monotonic()
        until(lambda: "SYS.RETAINED_WEAR" in running.active_alarms())
        noticed_s, device.discrete_input[3] = time.monotonic() - began, 0

        writes_ms, end = [], time.monotonic() + 2 * seconds
        while time.monotonic() < end:
            for n in range(3):
                for level in (1, 0):
                    device.discrete_input[n] = level
                    until(lambda n=n, level=level: device.coil[n] == level)
                    time.sleep(2 * SCAN_MS / 1000)
            writes_ms.append(write_ms(Path(folder)))
    plain, waiting, swapped = (percentile(each, 50) for each in device.delays_ms.values())
    write = percentile(writes_ms, 50)
    print(
        f"From the read to the pick-up, medians of {len(writes_ms)}: {plain:.2f} ms with nothing to wait for,"
    )
    print(f"{waiting:.2f} ms after a retained coil, {swapped:.2f} ms after a break in another request")
    print(
        f"One write to this disk takes {write:.2f} ms. A chattering coil is an alarm after {noticed_s:.1f} s"
    )
    print(f"In a quiet minute the retained store writes {store} bytes, and the record {record}")
    verdict(
        {
            "an output that waits for nothing goes out in the scan of its read": plain < SCAN_MS / 2,
            "one that waits is later by a write and a scan at most": waiting <= plain + write + SCAN_MS,
            "a chattering coil is noticed within a minute": noticed_s < 60,
            "a quiet site stores no retained values": store == 0,
            "a quiet site writes nothing to disk": store + record == 0,
        }
    )


if __name__ == "__main__":
    main()

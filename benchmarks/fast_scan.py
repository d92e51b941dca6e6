"""A 2 ms scan of the motion crossing over Modbus on loopback, with trains passing and the record kept."""

import tempfile
import time
from contextlib import closing
from pathlib import Path

from running.figures import percentile, seconds_option, verdict

from tests.bench import free_port, until
from tests.live import Device, Running
from wayside.files.shipped import shipped_root

PERIOD_S = 0.002
ET, WT, IT, GATES_UP, GATES_DOWN, M = range(6)
XR, GATES_RAISE = 0, 4
# What a train shunts in each half second of its passage.
PASSAGE = [(), (), (ET,), (ET,), (ET, IT), (IT, WT), (WT,), ()]


class Hut(Device):
    """It notes how long each write comes after the read before it."""

    def __init__(self):
        self.turnarounds_s = []
        super().__init__()

    def answer(self, request):
        if request.values is not None and self.polled:
            self.turnarounds_s.append(time.monotonic() - self.polled[-1])
        return super().answer(request)

    def show(self, shunted):
        raised = self.coil[GATES_RAISE]
        self.discrete_input[:6] = [
            *(track not in shunted for track in (ET, WT, IT)),
            raised,
            not raised,
            ET not in shunted,
        ]


def replaced(text, changes):
    for old, new in changes.items():
        assert old in text, f"the shipped map no longer has {old}"
        text = text.replace(old, new)
    return text


def bare_overruns(seconds):
    """The share of deadlines that this machine makes a loop miss which does nothing but sleep."""
    first, woken, count = time.monotonic(), 0, round(seconds / PERIOD_S)
    while (tick := int((time.monotonic() - first) / PERIOD_S) + 1) <= count:
        time.sleep(max(0, first + tick * PERIOD_S - time.monotonic()))
        woken += 1
    return 1 - woken / count


def counts(running):
    signals = running.status("SYS.SCANS", "SYS.OVERRUNS")["signals"]
    return signals["SYS.SCANS"], signals["SYS.OVERRUNS"]


def measure(engine, seconds):
    with tempfile.TemporaryDirectory() as folder, closing(Hut()) as hut:
        io_map, root = Path(folder, "map.yaml"), shipped_root()
        changes = {"scan: 10ms": "scan: 2ms", "port: 5020": f"port: {hut.port}", ":5502": f":{free_port()}"}
        io_map.write_text(replaced((root / "io_maps" / "motion_crossing.yaml").read_text(), changes))
        hut.show(())
        ladder = root / "ladder" / "motion_crossing.yaml"
        with Running(Path(folder), ladder, io_map, "--engine", engine) as running:
            running.wait_for()
            until(lambda: hut.coil[XR])
            before, written = counts(running), len(hut.written)
            del hut.turnarounds_s[:]
            for step in range(round(seconds * 2)):
                hut.show(PASSAGE[step % len(PASSAGE)])
                time.sleep(0.5)
            scans, overruns = (after - was for after, was in zip(counts(running), before, strict=True))
            writes, state = hut.written[written:], running.status()["state"]
    share, turnarounds_us = overruns / (scans + overruns), [each * 1e6 for each in hut.turnarounds_s]
    median, worst = (percentile(turnarounds_us, percent) for percent in (50, 99))
    print(f"{engine}: {scans} scans, {overruns} overruns, {len(writes)} writes")
    print(f"  at the device, from read to write: median {median:.0f} us, 99 % within {worst:.0f} us")
    worked = state == "running" and {coils[XR] for coils in writes} == {0, 1}
    return {
        f"{engine}: {share:.2%} of the deadlines are overrun; target under 1 %": share < 0.01,
        f"{engine}: the crossing works, and 99 % of the scans reach the device": worked
        and len(writes) > 0.99 * scans,
    }


def main():
    seconds = seconds_option(__doc__, 20).parse_args().seconds
    print(f"A loop that only sleeps misses {bare_overruns(5):.2%} of its 2 ms deadlines here")
    verdict(measure("python", seconds) | measure("native", seconds))


if __name__ == "__main__":
    main()

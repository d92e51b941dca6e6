"""The event record: a flood of changes through a real controller, a day of two sites, and disk wear."""

import random
import re
import tempfile
import time
from pathlib import Path

from pump_record import DEADBANDS, pump_station
from running.figures import seconds_option, verdict
from running.sites import started

from tests.live import Device
from tests.record.bench import Recorded, assert_replays
from tests.record.sites import LADDER, pulse, recorded
from wayside.files.diagnostics import Report
from wayside.files.shipped import shipped_root
from wayside.record.history import Change, history
from wayside.record.reading import open_record
from wayside.record.summarising import update_summaries
from wayside.record.usage import Usage
from wayside.record.verification import verify
from wayside.site.load import load_site

RELAYS = 250
DAY_S = 86_400
# A passage: how long each state lasts, and the inputs that are down in it.
PASSAGE = [
    (5, "ET M GATES_DOWN"),
    (10, "ET M GATES_DOWN GATES_UP"),
    (30, "ET M GATES_UP"),
    (8, "ET IT WT GATES_UP"),
    (20, "WT GATES_UP"),
    (25, "WT GATES_UP GATES_DOWN"),
]


def flood(seconds):
    """Every relay changes in every 10 ms scan. Gives the changes a second, and how many were lost."""
    ladder = ["outputs: [R0]", "rungs:", "  - {register: N, type: int, value: N + 1}"]
    ladder += [f"  - {{coil: R{n}, when: not R{n}}}" for n in range(RELAYS - 1)]
    device = Device()
    io_map = [f"devices: {{d: {{host: 127.0.0.1, port: {device.port}, watchdog: 1s}}}}"]
    io_map += ["outputs: {R0: {device: d, coil: 0}}"]
    with started(ladder, io_map, [device], 0, ()) as site:
        time.sleep(seconds)
        seen = site.running.status()["scans"]
        site.running.stop()
        with open_record(site.running.state) as record:
            items = history(record, lambda name: not name.startswith("SYS."))
            count = scans = 0
            for item in items:
                if isinstance(item, Change):
                    count, scans = count + 1, item.value if item.slot.key == "N" else scans
            return count / (record.end_us - record.begin_us) * 1e6, max(scans, seen) * RELAYS - count


def quiet_crossing(folder, hours):
    """On virtual time: four trains an hour, a skipped tick every ten seconds, and a write every 0.4 s."""
    root, dice = shipped_root(), random.Random(1)
    site = load_site(
        root / "ladder/motion_crossing.yaml", root / "io_maps/motion_crossing.yaml", {}, Report()
    )
    rig = Recorded(site, folder)

    def hold(seconds, down):
        for name, point in site.io_map.inputs.items():
            rig.contact("hut", point.address, int(name not in down.split()))
        for _ in range(seconds * 100 // 40):
            rig.miss(dice.random() < 0.04)
            rig.cycle(40).write()

    for _ in range(round(4 * hours)):
        hold(900 - sum(seconds for seconds, _ in PASSAGE), "GATES_DOWN")
        for state in PASSAGE:
            hold(*state)
    rig.stop()
    return rig.now_us / 1e6


def pump_days(hours):
    """Prints what a noisy level costs, as `wayside verify --usage` measures it."""
    for holds_level, control in ((False, "start and stop"), (True, "holding the level")):
        for deadband in DEADBANDS:
            with tempfile.TemporaryDirectory() as name:
                folder = Path(name)
                pump_station(folder, deadband, holds_level, round(hours * 3600))
                with open_record(folder) as record:
                    verify(record, None, usage := Usage(record))
                    megabytes = usage.as_json()["bytes_per_day"] / 1e6
                update_summaries(folder, 500 * 10**6)
                share = (folder / "summaries.sqlite").stat().st_size / (
                    folder / "record.sqlite"
                ).stat().st_size
            print(
                f"the pump station, {control}, {deadband}: {megabytes:.2f} MB a day, "
                f"{500 / megabytes:,.0f} days in 500MB; summaries {share:.0%} more"
            )


def wear(folder, pulses, writes=1000):
    """The bytes and the processor's milliseconds that a write takes, with so many pulses in each."""

    def write(name, text):
        (folder / name).write_text(text)
        return folder / name

    def written_bytes():
        return int(re.search(r"^wchar: (\d+)", Path("/proc/self/io").read_text(), re.MULTILINE)[1])

    rig = recorded(write, folder, LADDER.replace(" and SYS.HEARTBEAT", ""), "heartbeat: 1h")
    rig.write()
    before_bytes, spent_s = written_bytes(), 0.0
    for _ in range(writes):
        pulse(rig.cycle(), pulses, scans=2)
        batch, began_s = rig.recorder._encoder.take(), time.process_time()
        rig.recorder._store.write(batch)
        spent_s += time.process_time() - began_s
    each_bytes = (written_bytes() - before_bytes) / writes
    rig.stop()
    return each_bytes, spent_s / writes * 1000


def main():
    parser = seconds_option(__doc__, 15)
    parser.add_argument("--hours", type=float, default=0.5, help="how much of the crossing's day is played")
    parser.add_argument("--pump-hours", type=float, default=1, help="how much of the pump station's")
    options = parser.parse_args()
    rate, lost = flood(options.seconds)
    print(f"{rate:,.0f} changes a second recorded, {lost} lost")
    with tempfile.TemporaryDirectory() as name:
        span_s = quiet_crossing(Path(name), options.hours)
        megabytes = (Path(name) / "record.sqlite").stat().st_size * DAY_S / span_s / 1e6
        began = time.perf_counter()
        scans = assert_replays(name)
        speed = span_s / (time.perf_counter() - began)
    print(
        f"a quiet crossing: {megabytes:.2f} MB a day; {scans:,} scans replay at {speed:,.0f} times real time"
    )
    pump_days(options.pump_hours)
    for site, pulses in (("quiet", 0), ("busy", 5)):
        with tempfile.TemporaryDirectory() as name:
            each_bytes, each_ms = wear(Path(name), pulses)
        print(f"a {site} site's write: {each_bytes / 1000:.1f} kB and {each_ms:.2f} ms of processor")
    verdict(
        {
            "20,000 changes a second, none lost": rate >= 20_000 and lost == 0,
            "under 20 MB a day": megabytes < 20,
            "1,000 times real time": speed >= 1000,
        }
    )


if __name__ == "__main__":
    main()

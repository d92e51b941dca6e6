"""How long a chart of a month takes to open, with a month in the record and with a year.

It needs 6 GB in the folder for temporary files.
"""

import math
import random
import tempfile
import time
from contextlib import closing, suppress
from pathlib import Path
from statistics import median

import psutil
import yaml
from running.figures import verdict

from tests.bench import free_port
from tests.browser import chromium, opened, tab
from tests.live import Device, Running
from tests.record.bench import Recorded
from wayside.files.diagnostics import Report
from wayside.files.shipped import shipped_root
from wayside.record import summaries
from wayside.record.file_format import FILE, connect, read_head
from wayside.record.reading import open_record
from wayside.record.summarising import summary_of
from wayside.site.load import load_site

DAY_US, REPEATS = 86_400 * 10**6, 3
LADDER = shipped_root() / "ladder/pumps.yaml"
SIGNALS = "LEVEL,FLOAT_DRY,P1_READY,P1_RUNNING,P2_READY,P2_RUNNING,P1_RUN,P2_RUN,STATION_OK,SPEED,P1.RUN_TIME"
# From asking for the month to the frame that shows all of it.
OPEN_CHART = """async (signals) => {
    const began = performance.now();
    location.hash = `chart?signals=${signals}&span=${31 * 86400}`;
    const found = (selector) => document.querySelector(selector);
    while (!found(".trace .band") || found(".chart .remarks p")) await new Promise(requestAnimationFrame);
    await new Promise(requestAnimationFrame);
    return performance.now() - began;
}"""


def write_map(folder, device, port):
    shipped = yaml.safe_load((shipped_root() / "io_maps/pumps.yaml").read_text())
    shipped["devices"]["panel"]["port"], shipped["scada"]["listen"] = device.port, free_port()
    shipped |= {"panel": {"listen": port}, "record": {"size": "10GB"}}
    (folder / "map.yaml").write_text(yaml.safe_dump(shipped))
    return folder / "map.yaml"


def one_segment(folder, io_map):
    """The pump station on virtual time, with a level that is new in every scan."""
    rig, dice = Recorded(load_site(LADDER, io_map, {}, Report()), folder).cycle(), random.Random(1)
    for contact in (0, 1, 3):
        rig.contact("panel", contact, 1)
    while rig.mirror.segments_begun < 4:
        metres = 1.4 + math.sin(rig.now_us / 2e8)
        rig.cells["panel", "input_register", 0] = round(4000 + 3200 * metres + dice.gauss(0, 20))
        rig.miss(9)
        rig.cycle()
        for contact, pump in ((2, "P1_RUN"), (4, "P2_RUN")):
            rig.contact("panel", contact, int(rig[pump]))
        if rig.now_us % 10**8 == 0:
            rig.write()
    rig.stop()
    with open_record(folder) as record:
        began_s = time.process_time()
        scales = summary_of(record, row := record.rows[3])
        return row, scales, time.process_time() - began_s


def repeated(source, row, scales, state, days):
    """A record up to now of that segment again and again, with true seals and its summaries."""
    length_us, now_us = row.end_us - row.begin_us, time.time_ns() // 1000
    count = days * DAY_US // length_us + 1
    state.mkdir()
    with closing(connect(source / FILE)) as original, closing(connect(state / FILE)) as record:
        original.backup(record)
        record.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF")
        record.execute("ATTACH ? AS source", [str(source / FILE)])
        record.execute("BEGIN")
        for table in ("stretches", "checkpoints", "pages"):
            record.execute(f"DELETE FROM main.{table}")
        head = read_head(record)._replace(last=count).sealed()
        record.execute("UPDATE main.head SET last = ?, seal = ?", [head.last, head.seal])
        copy = row._replace(seal=head.record_id)
        with summaries.write_summaries(state) as writer:
            for number in range(1, count + 1):
                begin_us = now_us - (count + 1 - number) * length_us
                times = begin_us, begin_us + length_us, row.offset_us + begin_us - row.begin_us
                copy = row._make([number, *times, *row[4:7], copy.seal, None]).sealed()
                record.execute("INSERT INTO main.stretches VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", copy)
                for table, columns in (("checkpoints", "checkpoint"), ("pages", "number, entries")):
                    query = (
                        f"INSERT INTO main.{table} SELECT ?, {columns} FROM source.{table} WHERE stretch = ?"
                    )
                    record.execute(query, [number, row.number])
                writer.add(copy, scales)
        record.execute("COMMIT")
    return count


def processor_s():
    total = 0
    for each in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            total += sum(each.cpu_times()[:4])
    return total


def first_chart(browser, folder, io_map, port, last):
    """Just after a start: its seconds, and the processor's in the browser and the controller together."""
    with summaries.write_summaries(folder / "state") as writer:
        writer.drop([last])  # it stands for the segment in hand at its fullest, which has no summary
    with (
        Running(folder, LADDER, io_map).wait_for(),
        opened(browser, f"http://127.0.0.1:{port}/") as page,
    ):
        tab(page, "Scan")
        before_s = processor_s()
        seconds = page.evaluate(OPEN_CHART, SIGNALS) / 1000
        spent_s = processor_s() - before_s
        assert page.locator(".trace").count() == SIGNALS.count(",") + 1
        return seconds, spent_s


def main():
    with tempfile.TemporaryDirectory() as name, closing(Device()) as device:
        root, port, lasts = Path(name), free_port(), {}
        io_map = write_map(root, device, port)
        row, scales, summarising_s = one_segment(root, io_map)
        minutes = (row.end_us - row.begin_us) / 6e7
        print(f"a segment of {minutes:.0f} min takes {summarising_s:.2f} s of processor to summarise")
        for days in (31, 365):
            (folder := root / str(days)).mkdir()
            lasts[folder] = repeated(root, row, scales, folder / "state", days)
        with chromium() as browser:
            runs = [
                [first_chart(browser, each, io_map, port, lasts[each]) for each in lasts]
                for _ in range(REPEATS)
            ]
        seconds = []
        for folder, figures in zip(lasts, zip(*runs, strict=True), strict=True):
            wall_s, spent_s = map(median, zip(*figures, strict=True))
            record_mb, summaries_mb = (
                (folder / "state" / each).stat().st_size / 1e6 for each in (FILE, summaries.FILE)
            )
            sizes = f"{folder.name} days in {record_mb:,.0f} MB, with {summaries_mb:.0f} MB of summaries"
            print(f"{sizes}: the month opens in {wall_s:.2f} s, and takes {spent_s:.2f} s of processor")
            seconds.append(wall_s)
    verdict(
        {
            "a month opens in under a second": max(seconds) < 1,
            "no longer with a year in the record, to within a fifth": seconds[1] <= 1.2 * seconds[0],
        }
    )


if __name__ == "__main__":
    main()

"""The making of summaries costs the record nothing: no room, no stalled log, and no work that is lost."""

import asyncio
import os
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import AsyncMock, patch

import pytest

from tests.bench import until
from tests.live import children_of, is_running
from tests.record.charts import charted, summarised
from tests.record.files import copy_record, query
from tests.record.sites import pulse, recorded
from wayside.record import encoder, reading, summaries, summarising
from wayside.record.errors import RecordError
from wayside.record.file_format import FILE
from wayside.record.reading import Window
from wayside.record.summarising import update_summaries
from wayside.services import summariser

SIZE = 10**9
# As the services start it.
PARENT = """
import asyncio, pathlib, sys
from types import SimpleNamespace as Of
from wayside.services.summariser import Summariser
mirror = Of(site=Of(io_map=Of(record=Of(size_bytes=10**9))))
asyncio.run(Summariser(mirror, pathlib.Path(sys.argv[1]))._run())
"""


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source")

    def write(name, text):
        (folder / name).write_text(text)
        return folder / name

    with patch.object(encoder, "_SEGMENT_US", 200_000):
        pulse(rig := recorded(write, folder), 100, scans=3)
        rig.stop()
    return folder


@pytest.fixture
def folder(source, tmp_path):
    return copy_record(source, tmp_path / "state")


def test_the_records_log_can_be_emptied_while_a_segment_is_unpacked(folder):
    decode, busy = reading.decode_segment, []

    def write_meanwhile(*parts):
        writer.execute("PRAGMA user_version = 2")
        busy.append(writer.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0])
        return decode(*parts)

    with closing(sqlite3.connect(folder / FILE, timeout=0, isolation_level=None)) as writer:
        writer.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = OFF")
        with patch.object(reading, "decode_segment", write_meanwhile):
            update_summaries(folder, SIZE)
    assert set(busy) == {0}


def test_summaries_give_way_as_the_disk_fills(folder):
    def update_with(free_bytes):
        with patch("shutil.disk_usage", return_value=SimpleNamespace(free=free_bytes)):
            update_summaries(folder, SIZE)
        return summarised(folder)

    every = update_with(SIZE)
    fewer = update_with(summarising._SPARE_BYTES - 1)
    assert 0 < len(fewer) < len(every) and fewer == every[-len(fewer) :]
    with pytest.raises(RecordError, match="the disk is nearly full"):
        update_with(0)
    assert not list(folder.glob(f"{summaries.FILE}*"))
    assert update_with(SIZE) == every


def test_a_segment_that_cannot_be_summarised_costs_only_its_own_summary(folder):
    summarise = summarising.summarise

    def but_the_fifth(row, *rest):
        if row.number == 5:
            raise MemoryError
        return summarise(row, *rest)

    with patch.object(summarising, "summarise", but_the_fifth):
        update_summaries(folder, SIZE)
    assert summarised(folder)[3:5] == [4, 6]


def test_a_coarse_summary_serves_a_wide_screen_and_any_zoom_of_a_quiet_signal(folder):
    with patch.object(summaries, "STEPS_US", (400_000,)):
        update_summaries(folder, SIZE)
    window = Window(*query(folder, "SELECT min(begin_us), max(begin_us) - 1 FROM stretches")[0])
    for name, step_us, is_finished in (("A", 100_000, True), ("A", 1000, False), ("B", 1000, True)):
        assert charted(folder, [name], window, step_us, lambda: True).is_finished == is_finished


def test_a_chart_that_misses_a_summary_starts_no_process_which_could_not_make_it(tmp_path):
    async def runs_after_each(*happenings):
        watcher, counts = summariser.Summariser(mirror, tmp_path), []
        watcher._run = AsyncMock(side_effect=lambda: (tmp_path / summaries.FILE).touch() or "")
        task = asyncio.create_task(watcher.keep_summarising())
        for happen in happenings:
            happen()
            watcher.wanted.set()
            for _ in range(10):
                await asyncio.sleep(0)
            counts.append(watcher._run.call_count)
        task.cancel()
        return counts

    mirror = SimpleNamespace(segments_begun=1, update_record=AsyncMock())
    happenings = (
        int,
        int,
        lambda: summaries.throw_away(tmp_path),
        lambda: vars(mirror).update(segments_begun=2),
    )
    with patch.object(summariser, "_REST_S", 0):
        assert asyncio.run(runs_after_each(*happenings)) == [1, 1, 2, 3]


@pytest.mark.long
def test_its_process_is_the_first_to_go_for_memory_and_leaves_no_orphan(folder):
    os.mkfifo(folder / f"{FILE}-end")  # which it waits to read, as on a disk that hangs
    with subprocess.Popen([sys.executable, "-c", PARENT, folder]) as parent:
        try:
            (child,) = until(lambda: children_of(parent.pid), 60)
            until(lambda: Path(f"/proc/{child}/oom_score_adj").read_text() == "1000\n", 60)
            until(lambda: os.sched_getscheduler(child) == os.SCHED_IDLE, 60)
        finally:
            parent.kill()
    try:
        until(lambda: not is_running(child), 60)
    finally:
        if is_running(child):
            os.kill(child, signal.SIGKILL)

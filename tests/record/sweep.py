"""Spoils a record's bytes, page by page, and holds the readers and the writer to their promises."""

import random
from collections import Counter
from dataclasses import replace

from tests.record.bench import command
from tests.record.charts import line
from tests.record.files import FILE, copy_record
from wayside.record import store as store_module
from wayside.record.errors import RecordError
from wayside.record.reading import Window, open_record
from wayside.record.segment import Batch, Page, Segment
from wayside.record.store import RecordStore
from wayside.record.stored_segment import read_edition

PAGE_BYTES = 4096
LATER_US = 3600 * 10**6


def spoilings(data, dice, every=1):
    """A flip, a cut or some zeros for each page, as a name and the new bytes."""
    for start in range(0, len(data), PAGE_BYTES)[dice.randrange(every) :: every]:
        used = [at for at in range(start, min(start + PAGE_BYTES, len(data))) if data[at]] or [start]
        # A page's own header and its cells' keys are a small share of its bytes, and do the most harm.
        at = dice.choice([dice.choice(used), dice.choice(used[:40]), start + dice.randrange(12)])
        at, kind = min(at, len(data) - 1), dice.choice(["flip"] * 4 + ["cut", "zero"])
        if kind == "flip":
            bit = dice.randrange(8)
            yield f"flip bit {bit} at {at}", data[:at] + bytes([data[at] ^ 1 << bit]) + data[at + 1 :]
        elif kind == "cut":
            yield f"cut at {at}", data[:at]
        else:
            count = min(dice.choice([1, 8, 512, PAGE_BYTES]), len(data) - at)
            yield f"zero {count} at {at}", data[:at] + bytes(count) + data[at + count :]


def read_all(folder):
    """Each segment as every reader gets it, by number, and the damage that was named."""
    try:
        with open_record(folder, salvage=True) as record:
            if any(row.is_format_1 for row in record.rows.values()):
                record.check_structure()
            found = {number: each[1] for number, row in record.rows.items() if (each := record.load(row))}
            return {number: _facts(each) for number, each in found.items()}, record.damage
    except RecordError as error:
        return {}, [str(error)]


def _facts(cursor):
    texts = cursor.recorded.sources.texts
    return cursor.checkpoint, cursor.offset_us, cursor.end_us, cursor.entries, texts, cursor.bursts


class Sweep:
    """Each trial has a new copy of `original`, in which `part` of the record is spoiled."""

    def __init__(self, original, part, scratch):
        self._original, self._name, self._folder = original, FILE + part, scratch / "spoiled"
        folder = copy_record(original, self._folder)
        self._truth, damage = read_all(folder)
        assert not damage
        with open_record(folder) as record:
            rows = list(record.rows.values())
            self._cursor = next(record.cursors())
            self._edition = read_edition(record._database, rows[0].digest)
            self._window = Window(rows[len(rows) // 3].begin_us, rows[-2].end_us)
            self._chart = self._charted(record)
        self._commands = [["events", "--samples"], ["replay"], ["why", "SLOW"], ["events", "--from", "2s"]]
        self._printed = {}
        self.counts = Counter()

    def run(self, check, seed, every=1):
        data = (self._original / self._name).read_bytes()
        for name, spoiled in spoilings(data, random.Random(seed), every):
            self.trial(check, name, spoiled)

    def trial(self, check, name, spoiled):
        folder = copy_record(self._original, self._folder)
        (folder / self._name).write_bytes(spoiled)
        try:
            self.counts[check(self, folder)] += 1
        except Exception as error:
            error.add_note(f"{name} of {self._name}")
            raise

    def segments(self, folder):
        found, damage = read_all(folder)
        if not damage:
            assert found == self._truth
            return "the same"
        assert all(self._is_true(number, facts) for number, facts in found.items())
        self._check_chart(folder)
        return "named, and the rest given" if found else "named, with nothing to give"

    def _is_true(self, number, facts):
        """With its log spoiled, a record is as it was after an earlier write."""
        truth = self._truth[number]
        if self._name == FILE:
            return facts[:5] == truth[:5] and facts[5].items() <= truth[5].items()
        entries = facts[3][:-1]  # the last may be of quiet scans that went on
        return facts[:2] == truth[:2] and facts[2] <= truth[2] and entries == truth[3][: len(entries)]

    def _charted(self, record):
        return line(record, "SLOW", self._window)

    def _check_chart(self, folder):
        try:
            with open_record(folder) as record:
                points, end_us = self._charted(record), record.end_us
        except RecordError:
            return
        assert record.damage or points == self._chart
        for time_us in {time_us for time_us, _ in points + self._chart if time_us <= end_us}:
            shown, true = (
                [value for since_us, value in each if since_us <= time_us][-1]
                for each in (points, self._chart)
            )
            assert shown in (None, true) or true is None

    def commands(self, folder):
        outcome = "the same"
        for name, *words in self._commands:
            if (key := (name, *words)) not in self._printed:
                self._printed[key] = command(
                    name, copy_record(self._original, folder.with_name("sound")), *words
                )
                assert self._printed[key].exit_code == 0
            done = command(name, folder, *words)
            if done.exit_code:
                assert done.exit_code == 1 and "every signal is as recorded" not in done.stdout
                assert "is damaged" in done.stderr or "holds nothing" in done.stderr
                outcome = "named"
            else:
                assert done.stdout == self._printed[key].stdout
        assert command("verify", folder).exit_code == 1 or outcome == "the same"
        return outcome

    def writer(self, folder):
        """As the recorder: after an error it begins a new segment. All that is then written must be read."""
        spoiled, before = (folder / self._name).read_bytes(), read_all(folder)
        store, written, errors = RecordStore(folder, 10**9), [], []
        try:
            while len(written) < 3:
                try:
                    written.append(self._write_segment(store, len(written) + 10 * len(errors)))
                except RecordError as error:
                    assert not errors and "is kept as damaged-1" in str(error)
                    written, errors, was_first = [], [error], not written
        finally:
            store.close()
        found, damage = read_all(folder)
        assert [facts[3] for facts in found.values()][-3:] == written
        if errors:
            assert not damage and len(found) == 3
            assert not was_first or (folder / f"damaged-1-{self._name}").read_bytes() == spoiled
            return "set aside"
        assert damage or not before[1] or not spoiled, "old damage now passes as sound"
        if not before[0].items() <= found.items() and not before[1]:
            # Only a small file has its structure checked at opening.
            assert damage and len(spoiled) > store_module._MAX_CHECKED_BYTES, "sound rows were spoiled"
            return "carried on, and spoiled rows that are then named"
        return "carried on"

    def _write_segment(self, store, number):
        checkpoint = replace(self._cursor.checkpoint, now_us=number * 10**6)
        segment = Segment(self._edition, self._cursor.offset_us + LATER_US, checkpoint, after_gap=True)
        entries = [["note", checkpoint.now_us, "SYS.REQUEST", random.Random(number).randbytes(900).hex()]]
        store.write(Batch([Page(segment, 0, entries, checkpoint.now_us)], [], eventful=True))
        return entries

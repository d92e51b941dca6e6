"""Flipped, cut and zeroed bytes in every page of a record."""

import zlib

import pytest

from tests.record.bench import command, events
from tests.record.files import FILE, query, reseal, sql
from tests.record.sweep import Sweep
from wayside.record import decoding, store
from wayside.record.program_snapshot import packed

FILES = [("format 2", ""), ("format 1", ""), ("killed", "-wal")]


@pytest.mark.parametrize(("kind", "part"), FILES)
@pytest.mark.parametrize("check", [Sweep.segments, Sweep.writer, Sweep.commands])
def test_damage_in_any_page_is_harmless_or_named(originals, tmp_path, kind, part, check):
    sweep = Sweep(originals[kind], part, tmp_path)
    sweep.run(check, seed=0, every=(6 if check is Sweep.commands else 1) * (3 if part else 1))
    assert sweep.counts.keys() - {"the same", "carried on"}


@pytest.mark.long
@pytest.mark.parametrize(("kind", "part"), [*FILES, ("killed", "")])
def test_much_more_damage_is_harmless_or_named(originals, tmp_path, monkeypatch, kind, part):
    sweep = Sweep(originals[kind], part, tmp_path)
    for seed in range(1, 4 if part else 9):
        sweep.run(Sweep.segments, seed)
        sweep.run(Sweep.writer, seed)
        sweep.run(Sweep.commands, seed, every=4)
    monkeypatch.setattr(store, "_MAX_CHECKED_BYTES", 0)  # as for a large record
    sweep.run(Sweep.writer, seed=9)
    assert sweep.counts["named, and the rest given"] > sweep.counts["named, with nothing to give"]


@pytest.mark.parametrize("kind", ["format 1", "format 2"])
@pytest.mark.parametrize("text", [b"SQLite format", b"CREATE TABLE", b"begin_us"])
def test_all_is_still_read_if_only_the_first_page_is_damaged(copy_of, kind, text):
    folder = copy_of(kind)
    whole, data = command("events", folder).stdout, bytearray((folder / FILE).read_bytes())
    data[data.index(text) + 2] ^= 0x80
    (folder / FILE).write_bytes(data)
    done = command("events", folder)
    assert (done.exit_code, done.stdout) == (1, whole) and "is damaged" in done.stderr
    assert (folder / FILE).read_bytes() == data


def test_a_file_that_is_cut_short_gives_its_older_part(copy_of):
    folder = copy_of()
    rows = command("events", folder).stdout.splitlines()
    (folder / FILE).write_bytes((folder / FILE).read_bytes()[:-5000])
    done = command("events", folder)
    assert done.exit_code == 1 and done.stdout.splitlines()[:100] == rows[:100]


def test_a_log_that_is_gone_is_named(copy_of):
    folder = copy_of("killed")
    (folder / f"{FILE}-wal").unlink()
    done = command("events", folder)
    assert done.exit_code == 1 and "its last writes are missing" in done.stderr


@pytest.mark.parametrize("left", [b"", b"S"])
def test_the_log_of_an_emptied_file_is_not_deleted(copy_of, left):
    folder = copy_of("killed")
    (folder / FILE).write_bytes(left)
    assert command("events", folder).exit_code == 1 and (folder / f"{FILE}-wal").stat().st_size


@pytest.mark.parametrize("note", [b"", bytes(200), b"[1, 2]", b"7", b'["x", 1, 99, 1, 0, "0"]', b"\xff" * 9])
def test_a_torn_note_of_the_last_write_is_no_damage(copy_of, note):
    folder = copy_of("killed")
    (folder / f"{FILE}-end").write_bytes(note)
    assert events(folder)


def test_a_blob_unpacks_only_so_far(copy_of, monkeypatch):
    monkeypatch.setattr(decoding, "MAX_SEGMENT_BYTES", 10**6)
    folder, bomb = copy_of("format 1"), zlib.compress(b"[" + b" " * 600_000 + b"]")
    query(folder, "UPDATE pages SET entries = ? WHERE stretch = 5", bomb)
    query(folder, "REPLACE INTO pages VALUES (5, 1, ?)", bomb)
    assert "segment 5: it unpacks to more than" in command("events", folder).stderr


@pytest.mark.parametrize(
    "entries",
    [
        7,
        [[]],
        [["scans", 1, 10000, [9999, 1], []]],
        [["scans", 1, 10000, [-1, 1], []]],
        [["scans", 1, 10000, [0, "up"], []]],
        [["scans", 1, 10000, [0], []]],
        [["scans", 1, 10000, [0, True], [9999]]],
        [["scans", 10**30, 10000, [], []]],
        [["note", 10**30, "SYS.LINK", "late"]],
        [["note", 0, "SYS.LINK", None]],
        [["forces", 0, [1]]],
        [["other", 0]],
    ],
)
def test_a_sealed_page_that_no_controller_wrote_is_no_traceback(copy_of, entries):
    folder = copy_of()
    query(folder, "UPDATE pages SET entries = ? WHERE stretch = 5 AND number = 0", packed(entries))
    reseal(folder)
    done = command("events", folder)
    assert done.exit_code == 1 and "segment 5:" in done.stderr


def test_why_answers_from_a_sound_part_and_still_names_the_damage(copy_of):
    folder = copy_of()
    whole = command("why", folder, "SLOW").stdout
    sql(folder, "DELETE FROM stretches WHERE number = 5")
    done = command("why", folder, "SLOW")
    assert done.exit_code == 1 and "segment 5" in done.stderr
    # The last line is of an input that never changed, and how far back that is known.
    assert done.stdout.splitlines()[:-1] == whole.splitlines()[:-1] and "at least since" in done.stdout

"""Rows that are deleted, swapped or edited in a file that SQLite finds sound."""

import pytest

from tests.record.bench import Recorded, command, events
from tests.record.charts import line
from tests.record.files import FILE, burst_site, query, reseal, send_burst, sql
from tests.record.sweep import read_all
from wayside.record.reading import ALL_TIME, Window, open_record
from wayside.record.times import format_time

LAST = "(SELECT max(number) FROM stretches)"


def without(number):
    rest = (f"DELETE FROM {table} WHERE stretch = {number}" for table in ("checkpoints", "pages", "bursts"))
    return "; ".join([*rest, f"DELETE FROM stretches WHERE number = {number}"])


def swapped(table, key, one, other, where="true"):
    moves = [(one, -1), (other, one), (-1, other)]
    return "; ".join(
        f"UPDATE {table} SET {key} = {new} WHERE {key} = {old} AND {where}" for old, new in moves
    )


# What is done, and the segments that it spoils. -1 is the last.
IN_ANY_FORMAT = {
    "a middle segment deleted": (without(5), {5}),
    "the last segment deleted": (without(LAST), {-1}),
    "the first row of the index deleted": ("DELETE FROM stretches WHERE number = 1", {1}),
    "a checkpoint deleted": ("DELETE FROM checkpoints WHERE stretch = 5", {5}),
    "a first page deleted": ("DELETE FROM pages WHERE stretch = 5 AND number = 0", {5}),
    "a last page deleted": ("DELETE FROM pages WHERE stretch = 5 AND number > 0", {5}),
    "rows of the index swapped": (swapped("stretches", "number", 5, 9), {5, 9}),
    "the pages of two segments swapped": (swapped("pages", "stretch", 5, 9), {5, 9}),
    "a beginning moved": ("UPDATE stretches SET begin_us = begin_us - 1 WHERE number = 5", {5}),
    "an end moved": ("UPDATE stretches SET end_us = end_us + 64 WHERE number = 5", {5}),
    "the last end moved": (f"UPDATE stretches SET end_us = end_us - 64 WHERE number = {LAST}", {-1}),
    "an end after a stop": (f"UPDATE stretches SET end_us = end_us + 10000 WHERE number = {LAST}", {-1}),
    "an offset moved": ("UPDATE stretches SET offset_us = offset_us - (1 << 31) WHERE number = 5", {5}),
    "a time made text": ("UPDATE stretches SET end_us = 'soon' WHERE number = 5", {5}),
    "a page made a number": ("UPDATE pages SET entries = 7 WHERE stretch = 5", {5}),
}
ONLY_WITH_SEALS = {
    "the first segment deleted": (without(1), {1}),
    "two pages swapped": (swapped("pages", "number", 0, 1, "stretch = 5"), {5}),
    "checkpoints swapped": (swapped("checkpoints", "stretch", 5, 9), {5, 9}),
    "a whole segment moved in time": (
        "UPDATE stretches SET begin_us = begin_us + 9, end_us = end_us + 9, offset_us = offset_us + 9 "
        "WHERE number = 5",
        {5},
    ),
    "a burst deleted": ("DELETE FROM bursts WHERE stretch = 4", {4}),
    "a burst moved": ("UPDATE bursts SET now_us = now_us + 1 WHERE stretch = 4", {4}),
    "a seal removed": (
        "UPDATE stretches SET writes = NULL, content = NULL, previous = NULL, seal = NULL WHERE number = 5",
        {5},
    ),
    "the head deleted": ("DELETE FROM head", set()),
    "the head edited": ("UPDATE head SET first = 2", set()),
}


@pytest.mark.parametrize(
    ("kind", "change"),
    [("format 1", each) for each in IN_ANY_FORMAT]
    + [("format 2", each) for each in IN_ANY_FORMAT | ONLY_WITH_SEALS],
)
def test_a_changed_row_is_named_and_all_the_rest_is_given(copy_of, kind, change):
    folder, (script, spoiled) = copy_of(kind), (IN_ANY_FORMAT | ONLY_WITH_SEALS)[change]
    whole, _ = read_all(folder)
    spoiled = {max(whole) if number == -1 else number for number in spoiled}
    sql(folder, script)
    found, damage = read_all(folder)
    assert damage and found == {number: each for number, each in whole.items() if number not in spoiled}


def test_the_damaged_part_is_named_by_its_number_and_its_times(copy_of):
    folder = copy_of()
    ((begin_us, end_us),) = query(folder, "SELECT begin_us, end_us FROM stretches WHERE number = 5")
    sql(folder, without(5))
    done = command("replay", folder)
    span = f"from {format_time(begin_us)} to {format_time(end_us)}"
    assert done.stderr == (
        f"wayside: {folder / FILE} is damaged {span}: segment 5: missing from the index, or changed\n"
    )
    assert done.exit_code == 1 and done.stdout.endswith("no difference in those, but the record is damaged\n")


def test_a_segment_that_was_sealed_again_breaks_the_chain(copy_of):
    folder = copy_of()
    sql(folder, "DELETE FROM bursts WHERE stretch = 4")
    reseal(folder, only=4)
    assert "segments 4 to 5: the chain of seals breaks there" in command("events", folder).stderr


@pytest.mark.parametrize("kind", ["format 1", "format 2"])
def test_changed_logic_is_named(copy_of, kind):
    folder = copy_of(kind)
    sql(folder, "UPDATE editions SET edition = (SELECT edition FROM editions WHERE rowid = 1)")
    done = command("events", folder)
    assert done.exit_code == 1 and "its logic fails its check" in done.stderr and "MORE" not in done.stdout


@pytest.mark.parametrize("kind", ["format 1", "format 2"])
@pytest.mark.parametrize("change", ["end_us = begin_us", "begin_us = end_us"])
def test_a_wrong_time_does_not_hide_a_segment_from_a_window(copy_of, kind, change):
    folder = copy_of(kind)
    ((middle_us,),) = query(folder, "SELECT (begin_us + end_us) / 2 FROM stretches WHERE number = 5")
    sql(folder, f"UPDATE stretches SET {change} WHERE number = 5")
    middle, near = format_time(middle_us), ("--from", "--to")[change.startswith("begin")]
    for words in (["events", near, middle], ["replay", near, middle], ["why", "Q", "--at", middle]):
        done = command(words[0], folder, *words[1:])
        assert done.exit_code == 1 and "segment 5" in done.stderr
    with open_record(folder) as record:
        line(record, "Q", Window(middle_us, middle_us))
        assert record.damage


def test_a_chart_shows_a_damaged_part_as_unknown_and_goes_on(copy_of):
    def charted():
        with open_record(folder) as record:
            return line(record, "Q", ALL_TIME), record.damage

    folder = copy_of()
    ((begin_us, end_us),) = query(folder, "SELECT begin_us, end_us FROM stretches WHERE number = 5")
    whole, _ = charted()
    sql(folder, "DELETE FROM pages WHERE stretch = 5")
    points, (damage,) = charted()
    assert "segment 5: a page is missing" in damage
    assert [each for each in points if begin_us <= each[0] < end_us] == [(begin_us, None)]
    assert {each for each in whole if not begin_us <= each[0] <= end_us} < set(points)


def test_the_bursts_before_a_change_are_kept_across_a_checkpoint(write, tmp_path):
    rig = Recorded(burst_site(write), tmp_path).started()
    for peak in range(1, 13):
        send_burst(rig, peak)
    rig.controller.set_retained({"COUNT": 5})  # which begins a segment
    rig.cycle().write()
    send_burst(rig, 100)
    rig.stop()
    kept = [row["value"].strip("[").split()[0] for row in events(tmp_path, "--signal", "WAVE", "--samples")]
    assert [float(each) for each in kept[-4:]] == [10, 11, 12, 100]

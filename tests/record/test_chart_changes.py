"""Charts over changes of the logic, and over a record of many gaps."""

import random
from types import SimpleNamespace

import pytest

from tests.control.rig import site_of
from tests.record.bench import Recorded
from tests.record.sites import set_level
from wayside.control.declined import Declined
from wayside.record.pieces import OTHER_LOGIC
from wayside.record.reading import Window
from wayside.record.seals import SegmentRow
from wayside.record.sections import sections
from wayside.record.summarising import update_summaries
from wayside.services.panel.history_reader import HistoryReader

MAP = """
devices: {d: {host: 127.0.0.1, watchdog: 1s}}
inputs: {N: {device: d, input_register: 0, safe: 0}}
"""
LADDER = "inputs: {{N: int}}\nrungs: [{}]"
EDITIONS = [
    "{register: X, type: int, value: N}, {coil: OLD, when: N > 1}",
    "{register: X, value: N / 8.0}, {coil: OLD, when: N > 1}",
    "{register: X, type: duration, value: N * 1s}, {coil: NEW, when: N > 1}",
    "{coil: X, when: N > 1}, {coil: NEW, when: N > 1}",
]


@pytest.fixture(params=["from segments", "from summaries"])
def chart(request, write, tmp_path):
    first, *later = (site_of(write, LADDER.format(each), MAP) for each in EDITIONS)
    set_level(rig := Recorded(first, tmp_path), 900)
    from_us = rig.started().cycle(5).mirror.time_us
    for site in later:
        assert not rig.cycle(10).reload(site)
    to_us = rig.cycle(10).mirror.time_us
    rig.cycle().stop()
    if request.param == "from summaries":
        update_summaries(tmp_path, 10**9)

    def chart(**given):
        trace = {"unit": ""} | given
        (found,) = HistoryReader(tmp_path).chart([trace], to_us, to_us - from_us, 1000, to_us)["traces"]
        return found["type"], [tuple(point[1:]) for point in found["points"]]

    return chart


def test_a_value_of_another_type_is_never_read_as_todays(chart):
    other = None, OTHER_LOGIC
    assert chart(name="X", type="bool") == ("bool", [other, (True,)])
    assert chart(name="X", type="duration") == ("duration", [other, (900 * 10**6,), other])
    assert chart(name="X", type="real") == ("real", [(900,), (112.5,), other])


def test_a_renamed_signal_is_charted_under_each_of_its_names(chart):
    assert chart(name="NEW", type="bool") == ("bool", [(None, OTHER_LOGIC), (True,)])
    assert chart(name="old") == ("bool", [(True,), (None, OTHER_LOGIC)])
    with pytest.raises(Declined, match="no bool or number is named 'NEVER'"):
        chart(name="NEVER")


def test_a_number_in_another_unit_is_never_read_in_todays(write, tmp_path):
    ladder = "inputs: {{N: int}}\nparameters: {{TOP: {{value: {}, min: 0m, max: 9m, settable: true}}}}\n"
    old, new = (
        site_of(write, ladder.format(top) + "rungs: [{coil: Q, when: N > TOP}]", MAP) for top in ("2m", "7ft")
    )
    from_us = (rig := Recorded(old, tmp_path).started().cycle(5)).mirror.time_us
    assert not rig.cycle(5).reload(new)
    to_us = rig.cycle(5).mirror.time_us
    rig.cycle().stop()
    reader, trace = HistoryReader(tmp_path), {"name": "TOP", "type": "real", "unit": "ft"}
    (found,) = reader.chart([trace], to_us, to_us - from_us, 1000, to_us)["traces"]
    assert [point[1:] for point in found["points"]] == [[None, OTHER_LOGIC], [7]]
    assert reader.why("TOP", from_us, {"TOP": "ft"})["value"] == "2 m"


def test_each_moment_belongs_to_the_last_segment_that_holds_it():
    dice = random.Random(1)
    for _ in range(200):
        begins = [dice.randrange(60) for _ in range(dice.randrange(12))]
        rows = [SegmentRow(n, at, at + dice.randrange(9), 0, "") for n, at in enumerate(begins)]
        record = SimpleNamespace(within=lambda window, newest_first, rows=rows: reversed(rows))
        found = sections(record, Window(10, 50))
        assert [(at, row) for from_us, to_us, row in found for at in range(from_us, to_us)] == [
            (at, next((row for row in rows[::-1] if row.begin_us <= at <= row.end_us), None))
            for at in range(10, 51)
        ]
        assert all(each.from_us < each.to_us for each in found)

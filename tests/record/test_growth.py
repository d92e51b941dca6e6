"""How many days fit, as a running controller and `verify --usage` tell it."""

import json
import random

import pytest

from tests.record.bench import command
from tests.record.sites import recorded, set_level
from wayside.cli.commands.status import _of_record
from wayside.files.quantities import HOUR_US
from wayside.record.growth import GrowthMeter
from wayside.record.segment import Batch, Page, Segment
from wayside.services.status_reply import record_figures


@pytest.mark.long
def test_the_days_that_are_foretold_are_those_that_a_full_record_holds(write, tmp_path):
    rig, dice = recorded(write, tmp_path), random.Random(1)
    rig.recorder._store._size_bytes = size_bytes = 400_000
    assert record_figures(rig.mirror) is None
    rig.write()
    assert list(_of_record(record_figures(rig.mirror))) == ["goes back 0 s", "its growth is not measured yet"]
    rig.recorder._encoder._max_values, foretold_us = 4000, None
    for number in range(400):
        for _ in range(60):
            set_level(rig, dice.randrange(100, 60_000))
            rig.cycle()
        rig.miss(60)
        rig.write()
        growth = rig.mirror.record_growth
        if number == 120:
            first_us, foretold_us = growth.begin_us, growth.days_that_fit(size_bytes - 40_000) * 24 * HOUR_US
    assert growth.begin_us > first_us
    assert growth.end_us - growth.begin_us == pytest.approx(foretold_us, rel=0.2)
    assert "500MB holds about" in list(_of_record(record_figures(rig.mirror)))[1]
    rig.stop()
    usage = json.loads(command("verify", tmp_path, "--usage", "--json").stdout)["usage"]
    assert usage["bytes_per_day"] == pytest.approx(growth.bytes_per_day, rel=0.15)
    assert [each["signal"] for each in usage["costliest"][:2]] == ["RATIO", "LEVEL"]
    assert "%  RATIO" in command("verify", tmp_path, "--usage").stdout


def test_the_rate_is_that_of_the_last_day(write, tmp_path):
    rig, meter = recorded(write, tmp_path), GrowthMeter()
    segment = Segment(b"", 0, rig.mirror.snapshot(), after_gap=False)
    rig.stop()
    for hour in range(1, 100):
        meter.add(Batch([Page(segment, 0, [], hour * HOUR_US)], [], True), 10**6 if hour > 70 else 10**9)
    assert meter.growth(0, 0).days_that_fit(240 * 10**6) == pytest.approx(10, rel=0.01)

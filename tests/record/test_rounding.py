import shutil

import pytest

from tests.manual import ROOT
from wayside.blocks import tone
from wayside.record.comparison import Comparison
from wayside.record.reading import Window, open_record


@pytest.mark.parametrize(("error", "differs"), [(1e-13, False), (1e-7, True)])
def test_a_block_that_only_rounds_otherwise_is_no_difference(tmp_path, monkeypatch, error, differs):
    state = shutil.copytree(ROOT / "tests/released/fixtures/stored/state", tmp_path / "state")
    exact = tone._filter
    monkeypatch.setattr(tone, "_filter", lambda *settings: exact(*settings) * [[1 + error], [1]])
    with open_record(state) as record:
        found = list(Comparison(record, None, print).run(Window(0, record.end_us)))
    assert ("HUM.AMPLITUDE" in {each.slot.key for each in found}) is differs

import sys
from pathlib import Path

import pytest

from tests.released import peers
from tests.released.comparison import differences
from tests.released.installation import Installation
from tests.released.probes import HOME, PROBES, controller, observe, released


@pytest.fixture(scope="module")
def wayside():
    with Installation(Path(sys.executable).with_name("wayside"), HOME.parent.parent) as installation:
        yield installation


@pytest.mark.parametrize("name", PROBES)
def test_nothing_of_the_release_is_removed_or_changed(name, wayside, tmp_path):
    if PROBES[name].__module__ == controller.__name__ and not peers.MOSQUITTO:
        pytest.skip("mosquitto is not installed")
    found = list(differences(released(name), observe(PROBES[name], wayside, tmp_path)))
    assert not found, "\n".join(found)


def test_a_key_may_be_added_at_any_depth():
    assert not list(differences({"a": [{"b": 1}]}, {"a": [{"b": 1, "c": 2}], "d": 3}))


@pytest.mark.parametrize("present", [{}, {"a": []}, {"a": [2]}, {"a": [True]}, {"a": [1, 1]}, {"a": None}])
def test_a_removal_or_a_change_is_a_difference(present):
    assert list(differences({"a": [1]}, present))

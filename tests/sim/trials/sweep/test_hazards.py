import pytest

from tests.sim.trials.sweep.toy import planned, swept, toy_site
from wayside.files.diagnostics import InputError
from wayside_sim.trials.suite import find_scenarios
from wayside_sim.trials.sweep.reports import SweepReport

ENTRY = {"fault": "loss_of_shunt", "on": "WT", "worst": "{warning_time: 0s}", "why": "It cannot be seen."}


def hazards(**keys):
    lines = "\n    ".join(f"{name}: {value}" for name, value in (ENTRY | keys).items() if value is not None)
    return f"format: 1\nhazards:\n  - {lines}\n"


def judged(folder, **keys):
    sweep = swept(toy_site(folder, hazards=hazards(**keys)), "WT loss_of_shunt", sample=12, seed=3)
    return [case for case in sweep.cases if case.worst], SweepReport([sweep], False, [], folder)


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"on": "[E*, 'w*']", "fault": "'*'", "lasts": "For Good", "train": "second", "in": "sweep"},
        {"worst": "{warning_time.road.from_west: 0.1s}", "while": "XR or not XR"},
    ],
)
def test_an_entry_accepts_the_cases_that_it_names(keys, tmp_path):
    dangerous, report = judged(tmp_path, **keys)
    assert dangerous and all(case.accepted and case.file.parent.name == "accepted" for case in dangerous)
    assert not report.failed


@pytest.mark.parametrize(
    "keys",
    [
        {"on": "ET"},
        {"fault": "broken_rail"},
        {"lasts": "[1s, 5s]"},
        {"train": "first"},
        {"while": "XR and not XR"},
        {"worst": "{warning_time: 10s}"},
        {"worst": "{unwarned_time: 1h}"},
        {"worst": "{warning_time.road.T1: 0s}"},
    ],
    ids=str,
)
def test_an_entry_accepts_nothing_beyond_its_circumstances_and_is_then_unmet(keys, tmp_path):
    dangerous, report = judged(tmp_path, **keys)
    assert dangerous and not any(case.accepted for case in dangerous)
    assert report.failed and [hazard.place.line for hazard in report.unmet] == [3]


def test_a_case_is_accepted_only_if_each_of_its_objections_is(tmp_path):
    """The island tells of an unseen train, but not if the approach is repaired under it."""
    dangerous, report = judged(tmp_path, alarmed="true")
    assert all({danger.alarmed for danger in case.outcome.dangers} == {True, False} for case in dangerous)
    assert (
        dangerous and not any(case.accepted or case.worst.alarmed for case in dangerous) and not report.unmet
    )


def test_a_condition_is_read_as_the_fault_begins(tmp_path):
    dangerous, _ = judged(tmp_path, **{"while": "not XR"})
    assert {case.accepted for case in dangerous} == {True, False}
    assert all(case.accepted == (5e6 < case.faults[0].at_us < 36.3e6) for case in dangerous)


@pytest.mark.parametrize("keys", [{"in": "layout"}, {"after": "{fault: dark, on: lights}"}], ids=str)
def test_an_entry_for_another_scenario_or_for_pairs_neither_accepts_nor_is_unmet(keys, tmp_path):
    dangerous, report = judged(tmp_path, **keys)
    assert dangerous and not any(case.accepted for case in dangerous) and not report.unmet


def test_an_entry_that_no_case_meets_fails_a_sweep_with_no_danger(tmp_path):
    sweep = swept(toy_site(tmp_path, hazards=hazards(on="SPARE")), "SPARE", sample=2)
    assert SweepReport([sweep], False, [], tmp_path).failed
    assert not SweepReport([sweep], False, ["This is a sample."], tmp_path).failed


@pytest.mark.parametrize(
    "keys, line, message",
    [
        ({"on": "WTT"}, 4, "the sweep has no equipment, train or device named WTT"),
        ({"fault": "los_of_shunt"}, 3, "the sweep has no fault named los_of_shunt"),
        ({"value": "3s"}, 7, "the sweep has no value named 3s"),
        ({"lasts": "2s"}, 7, "a sweep's faults last 1s, 5s or for good"),
        ({"lasts": "ever"}, 7, "write a time, as 5s, or 'for good'"),
        ({"why": None}, 3, "'why' is missing"),
        ({"why": "''"}, 6, "'why' is empty"),
        ({"worst": "{}"}, 5, "'worst' is empty"),
        ({"worst": "{warning: 0s}"}, 5, "there is no measure named warning"),
        ({"worst": "{needless_time: 9s}"}, 5, "needless_time is no safety judge"),
        ({"while": "NOTHING"}, 7, "there is no signal or fact named NOTHING"),
        ({"in": "sweap"}, 7, "there is no scenario named sweap in this folder"),
    ],
)
def test_a_mistake_is_refused_with_its_line_before_the_sweep(keys, line, message, tmp_path):
    with pytest.raises(InputError) as raised:
        planned(toy_site(tmp_path, hazards=hazards(**keys)))
    (error,) = raised.value.diagnostics
    assert f"hazards.yaml:{line}:" in str(error) and message in error.message


def test_the_file_is_no_scenario(tmp_path):
    path = toy_site(tmp_path, hazards=hazards())
    assert find_scenarios([tmp_path]) == [path]

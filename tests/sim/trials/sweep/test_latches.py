import pytest

from tests.sim.ground import load
from tests.sim.trials.sweep.toy import LADDER, toy_site
from wayside.engine.state import cold_image
from wayside_sim.trials.sweep.latches import Latches


def remainder(folder, xr, acts=(), **up):
    """The names that still matter, with the latched alarm UNSEEN up unless told otherwise."""
    ladder = LADDER.replace("when: IT and (ET or EAST) and (WT or WEST)", f'when: "{xr}"')
    scenario = load(toy_site(folder, ladder=ladder))
    program = scenario.site.program
    values = cold_image(program.slots)
    latches = Latches(scenario, acts, values.copy(), ())
    for name, value in ({"UNSEEN": True} | up).items():
        values[program.signal(name).index] = value
    found = latches.remainder(values)
    return found and {slot.key for slot in program.signals if slot.index in found.slots}


@pytest.mark.parametrize(
    "xr, left",
    [
        ("not UNSEEN and IT and ET and WT", set()),
        ("IT and (ET or (not UNSEEN and WEST)) and WT", {"IT", "ET", "WT"}),
        ("select(UNSEEN, IT, ET and WT)", {"IT"}),
        ("select(ET, IT, not UNSEEN) and WT", {"IT", "ET", "WT"}),
        ("IT and (ET or EAST) and WT", {"IT", "ET", "WT", "EAST", "WEST"}),
    ],
)
def test_only_the_logic_that_a_latched_alarm_does_not_cut_off_remains(xr, left, tmp_path):
    assert remainder(tmp_path, xr) - {"XR", "L_OFF", "R_OFF"} == left


@pytest.mark.parametrize(
    "acts, up",
    [
        ((), {"UNSEEN": False}),
        ((), {"UNSEEN": False, "LONG_WARNING": True}),
        ([{"request": {"sys.acknowledge": "true"}}], {}),
        ([{"force": {"XR": "true"}}], {}),
    ],
    ids=["no alarm", "one that can clear", "the story acknowledges", "the story forces"],
)
def test_all_the_logic_matters_unless_an_alarm_stands_for_good(acts, up, tmp_path):
    assert remainder(tmp_path, "not UNSEEN and IT and ET and WT", acts, **up) is None


def test_an_output_that_a_step_makes_an_input_follow_still_matters(tmp_path):
    scenario = load(toy_site(tmp_path))
    assert "xr" not in Latches(scenario, [], cold_image(scenario.site.program.slots), ()).obeyed
    acts = [{"follow": "XR", "with": "SPARE"}]
    assert "xr" in Latches(scenario, acts, cold_image(scenario.site.program.slots), ()).obeyed

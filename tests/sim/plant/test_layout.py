import pytest

from tests.sim.ground import CROSSING, plant_of
from wayside.files.diagnostics import InputError


@pytest.mark.parametrize(
    "old, new, told",
    [
        ("-900m to 15m", "mian -900m to 15m", "P001: there is no track mian\n  Did you mean main?"),
        ("-900m to 15m", "-1300m to 15m", "P002: main runs only from -1200 m to 1200 m"),
        ("-900m to 15m", "-900m", "F011: '-900m' is not written like 'main -15m to 900m'"),
        ("-900m to 15m", "-900 to 15m", "F011: expected a length, with a unit"),
        ("track_circuit: WT", "track_circuit: et", "P003: ET is already on line"),
        ("island: IT", "island: road", "P004: there is no track_circuit named road"),
        ("up: GATES_UP", "up: ET", "P005: ET is already driven by ET"),
        ("tracks:\n", "tracks:\n  loop: {from: a, to: b, length: 1m}\n", "P001: the place does not say"),
        ("fall_time: 8s", "fall_time: 0s", "F011: 0s is below the least allowed"),
    ],
)
def test_a_wrong_layout_gets_a_located_error(write, old, new, told):
    path = write("l.yaml", CROSSING.read_text().replace(old, new))
    with pytest.raises(InputError) as error:
        plant_of(path)
    assert told in str(error.value)
    assert str(error.value).startswith(f"{path}:")


def test_a_stretch_may_be_written_either_way_round_and_in_any_unit(write):
    plant = plant_of(write("l.yaml", CROSSING.read_text().replace("-900m to 15m", "MAIN 100 ft TO -0.9 km")))
    (covers,) = plant.find("WT").plan.covers
    assert (covers.low_m, covers.high_m) == (-900, 30.48)

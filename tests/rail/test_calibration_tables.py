"""Calibration tables, as RANGE_FINDER reads them."""

import pytest

import wayside

LADDER = """
inputs: {OHMS: real, SIDE: int}
parameters: {MARKS: marks.csv}
rungs:
  - block: R
    type: RANGE_FINDER
    with: {NEW: true, OHMS: OHMS, SIDE: SIDE, TABLE: MARKS, COUPLER: 7, REACH: 120m, ISLAND: 10m}
"""
TABLE = """format,coupler,distance_m,ohms
1,7,empty,0.9
1,7,-90,0.5
1,7,-60,0.4
1,7,-30,0.2
1,7,0,0.01
1,7,30,0.4
1,7,60,0.6
1,7,90,0.8
"""
HEAD, *ROWS = TABLE.splitlines()


@pytest.fixture
def finder(ladders, write):
    def finder(table):
        write("marks.csv", table)
        return ladders.logic(LADDER)

    return finder


@pytest.mark.parametrize(
    "table",
    [
        TABLE,
        TABLE.replace(",", ";").replace(".", ",").replace("\n", "\r\n").encode("utf-8-sig"),
        ("Mill Lane\n\n" + TABLE.replace(",", "\t").upper()).encode("utf-16"),
        "\n".join([HEAD + ",note", *(row + ",dry" for row in reversed(ROWS)), ",,,,"]),
        "\n".join(line.partition(",")[2] for line in TABLE.splitlines()),
    ],
    ids=["as written", "semicolons", "title and tabs", "sorted, with notes", "no format"],
)
def test_each_side_has_its_own_curve_and_an_unknown_side_takes_the_nearer(finder, table):
    logic, found = finder(table), []
    for side in (-1, 1, 0):
        logic.step({"OHMS": 0.5, "SIDE": side})
        found.append(logic["R.DISTANCE"])
    assert found == pytest.approx([90, 45, 45])


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ("1,7,60,0.6\n", "", "7:4.*a gap from 30 m to 90 m"),
        ("1,7,90,0.8\n", "", "8:4.*a gap from 60 m to 120 m"),
        ("7,90,", "7,60.0,", "9:3.*already has 60.0 on row 8"),
        ("60,0.6", "60,0.3", "7:4.*out of order.*0.3 on row 8"),
        ("60,0.6", "60,0.85", "8:4.*out of order"),
        ("empty,0.9", "empty,0.7", "9:4.*out of order.*0.7 on row 2"),
        ("60,0.6", "60,", "8:4.*the cell is empty"),
        ("60,0.6", "60,#N/A", "8:4"),
        ("7,0,0.01", "7,0,-0.01", "6:4.*cannot be negative"),
        ("1,7,empty,0.9\n", "", "2:4.*no row whose distance_m is empty"),
        ("7,90,", "7,120,", "9:3.*not within the reach"),
        ("1,7,60", "1,7.5,60", "8:2.*whole"),
        ("1,7,60", "2,7,60", "8:1.*format 1 only"),
    ],
)
def test_a_bad_table_is_refused_with_its_row(finder, old, new, says):
    with pytest.raises(wayside.InputError, match=f"marks.csv:{says}"):
        finder(TABLE.replace(old, new))


def test_a_jump_that_no_train_could_make_is_flagged(finder):
    logic, found = finder(TABLE), []
    for ohms in (0.9, 0.89, 0.2, 0.2, 0.9):
        logic.step({"OHMS": ohms, "SIDE": 1}, after="100ms")
        found.append(logic["R.VANISHED"] - logic["R.APPEARED"])
    assert found == [0, 0, -1, 0, 1]

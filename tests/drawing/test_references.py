import re
from itertools import pairwise
from xml.etree import ElementTree

import pytest

from tests.bench import wayside
from wayside.drawing.sheets import draw
from wayside.files.diagnostics import Report
from wayside.files.shipped import shipped_root
from wayside.language.load import load_program

LADDERS = shipped_root() / "ladder"


def texts(picture):
    return ElementTree.fromstring(picture).findall(".//{*}text")


def rungs_on(picture):
    """Each rung's name, by the number that stands in the margin."""
    each = texts(picture)
    return {int(a.text): b.text for a, b in pairwise(each) if a.get("x") == "-8"}


def index_of(pictures):
    rows, name = {}, None
    words = [each for picture in pictures for each in texts(picture)]
    for each in words[[each.text for each in words].index("Index") :]:
        if each.get("class") == "plain" and each.get("x") == "0":
            rows[name := each.text] = []
        elif each.get("class") == "plain":
            rows[name] += each.text.split()
    return rows


def chain(length):
    rungs = "".join(f"\n  - {{coil: R{n}, when: R{n - 1} and A}}" for n in range(1, length + 1))
    return f"inputs: [A, R0]\noutputs: [R{length}]\nrungs:{rungs}"


def test_under_each_contact_is_the_sheet_and_rung_of_its_relay(ladders):
    pictures = draw(ladders.program(chain(40)), "0", a4=True).pictures
    places = {
        name: f"{sheet}/{number}"
        for sheet, picture in enumerate(pictures, 1)
        for number, name in rungs_on(picture).items()
    }
    assert len({place.split("/")[0] for place in places.values()}) > 2
    found = {}
    for rung in (g for picture in pictures for g in ElementTree.fromstring(picture).findall("{*}g/{*}g")):
        at = {(int(each.get("x")), int(each.get("y"))): each.text for each in rung.findall("{*}text")}
        found |= {name: at[x, y + 37] for (x, y), name in at.items() if (x, y + 37) in at}
    del places["R40"]  # nothing reads it
    assert found == places | {"A": "input", "R0": "input"}


def test_the_index_is_last_in_counting_order_and_gives_every_reader(ladders):
    pictures = draw(ladders.program(chain(40)), "0", a4=True).pictures
    index = index_of(pictures[-1:])
    assert list(index) == ["A", *(f"R{n}" for n in range(41))]
    assert [place.split("/")[1] for place in index["A"][1:]] == [str(n) for n in range(1, 41)]
    assert index["R1"] == ["1/1", "1/2"]


def test_a_signal_that_is_read_within_a_box_has_its_place_too(ladders):
    text = """
        inputs: {N: int}
        outputs: [Q]
        rungs: [{register: M, type: int, value: N + 1}, {coil: Q, when: M > 2}]
    """
    (picture,) = draw(ladders.program(text), "0").pictures
    words = [" ".join(each.text.split()) for each in texts(picture)]
    assert {"reads N input", "reads M #1"} <= set(words)


@pytest.mark.parametrize("name", ["pumps", "turnout"])
def test_the_index_of_a_shipped_ladder_leads_to_the_rung_or_block_of_that_name(name):
    program = load_program(LADDERS / f"{name}.yaml", Report())
    pictures = draw(program, "0", a4=True).pictures
    rungs = [rungs_on(picture) for picture in pictures]
    drawn = {key: places[0] for key, places in index_of(pictures).items() if "/" in places[0]}
    inputs = {key for key, places in index_of(pictures).items() if places[0] == "input"}
    assert len(drawn) > 20 and inputs <= {each.name for each in program.inputs}
    for key, place in drawn.items():
        sheet, number = map(int, place.split("/"))
        assert rungs[sheet - 1][number] in (key, key.rpartition(".")[0])


def test_a_relay_outside_the_drawn_block_is_told_apart():
    program = load_program(LADDERS / "pumps.yaml", Report())
    index = index_of(draw(program, "0", block="P1", a4=True).pictures)
    outside = {key: int(places[0][1:-1]) for key, places in index.items() if places[0].startswith("(")}
    assert outside and "P2.RUN" not in index
    assert all(key.startswith(program.rungs[number - 1].name) for key, number in outside.items())


def test_one_picture_that_is_too_tall_is_drawn_and_says_so(tmp_path):
    for length, warns in ((40, False), (400, True)):
        (tmp_path / "long.yaml").write_text(f"format: 1\n{chain(length)}")
        result = wayside("draw", tmp_path / "long.yaml")
        height = int(ElementTree.fromstring(result.stdout).get("height"))
        said = re.search(r"([0-9,]+) pixels tall.*--sheets DIR for about \d+ A4 sheets", result.stderr)
        assert (result.returncode, said and said[1]) == (0, f"{height:,}" if warns else None)


def test_the_index_tells_setpoints_and_outputs_and_lists_what_nothing_reads(tmp_path):
    (tmp_path / "odd.yaml").write_text(
        "format: 1\ninputs: {N: int, SPARE: bool}\noutputs: [Q]\n"
        "parameters: {MOST: {value: 2, min: 0, max: 5, settable: true}}\nrungs: [{coil: Q, when: N > MOST}]"
    )
    picture = wayside("draw", tmp_path / "odd.yaml").stdout
    assert index_of([picture]) == {
        "MOST": ["setpoint", "#1"],
        "N": ["input", "#1"],
        "Q": ["#1", "output"],
        "SPARE": ["input"],
    }
    assert "Inputs: N, SPARE" in [each.text for each in texts(picture)]


def test_each_sheet_of_a_long_index_has_its_headings_and_fits_a4(ladders):
    pictures = draw(ladders.program(chain(200)), "0", a4=True).pictures
    index = [picture for picture in pictures if not rungs_on(picture)]
    assert len(index) > 2 and sum(len(index_of([each])) for each in index[1:]) > 100
    assert len({ElementTree.fromstring(each).get("viewBox") for each in pictures}) == 1


def test_sheets_that_a_longer_drawing_left_are_pointed_out(tmp_path):
    for length, warns in ((40, False), (2, True)):
        (tmp_path / "a.yaml").write_text(f"format: 1\n{chain(length)}")
        result = wayside("draw", tmp_path / "a.yaml", "--sheets", tmp_path)
        assert ("a-003.svg and any after it are left" in result.stderr) == warns

from itertools import combinations
from xml.etree import ElementTree

import pytest

from tests.bench import wayside
from wayside.drawing.figure import WIDTH, LiveText, SymbolKind, text_width
from wayside.drawing.rungs import RungRenderer
from wayside.drawing.sheets import draw
from wayside.files.diagnostics import Report
from wayside.files.shipped import shipped_root
from wayside.language.load import load_program
from wayside.logic.syntax import spell

LADDERS = shipped_root() / "ladder"


def figure_of(ladders, when):
    program = ladders.program(f"inputs: [A, B, C]\noutputs: [Q]\nrungs: [{{coil: Q, when: '{when}'}}]")
    return RungRenderer(program).figure(program.rungs[0])


def words_in(drawing):
    return [each.text for each in ElementTree.fromstring(drawing).findall(".//{*}text")]


def collisions(figure):
    boxes = [
        (e.x, e.x + e.width, e.y - 10, e.y + 10) for e in figure.elements if e.kind is SymbolKind.CONTACT
    ]
    for x, y, text, anchor, *_ in figure.labels:
        width = 60 if isinstance(text, LiveText) else text_width(text)
        left = x - width * {"start": 0, "middle": 0.5, "end": 1}[anchor]
        boxes.append((left, left + width, y - 10, y + 2))
    outside = [box for box in boxes if box[0] < 0 or box[1] > figure.width or box[3] > figure.height]
    pairs = combinations(boxes, 2)
    return outside + [(a, b) for a, b in pairs if a[0] < b[1] and b[0] < a[1] and a[2] < b[3] and b[2] < a[3]]


def test_not_is_pushed_down_to_the_contacts(ladders):
    a, b, c = (each for each in figure_of(ladders, "not (A and (B or not C))").elements if each.term)
    assert [(spell(each.term.syntax), each.term.negated) for each in (a, b, c)] == [
        ("A", True),
        ("B", True),
        ("C", False),
    ]
    assert a.x == b.x < c.x
    assert a.y < b.y == c.y


def test_a_long_series_is_folded_between_the_rails(ladders):
    figure = figure_of(ladders, f"A or ({' and '.join(['B', '(A or not C)'] * 30)})")
    assert figure.width == WIDTH
    assert sum(each.kind is SymbolKind.CONTACT for each in figure.elements) == 91
    assert collisions(figure) == []


@pytest.mark.parametrize("when", [" or ".join("A" * 5000), "(A xor " * 90 + "B" + ")" * 90], ids=len)
def test_rungs_at_the_limits_are_drawn_without_growing_out_of_proportion(ladders, when):
    assert len(figure_of(ladders, when).elements) < len(when)


@pytest.mark.parametrize("path", sorted(LADDERS.glob("*.yaml")), ids=lambda path: path.stem)
def test_nothing_collides_in_a_shipped_ladder(path):
    program = load_program(path, Report())
    renderer = RungRenderer(program)
    assert [rung.name for rung in program.rungs if collisions(renderer.figure(rung))] == []


def test_users_text_stays_text(ladders):
    text = """
        about: "</text><script>x</script> \\a & ü"
        inputs: [A]
        outputs: [Q]
        rungs: [{coil: Q, when: A}]
        invariants: [{name: '<b c="d">', holds: Q == A}]
    """
    (drawing,) = draw(ladders.program(text), "0").pictures
    assert {"</text><script>x</script> \\x07 & ü", '<b c="d">'} <= set(words_in(drawing))


def test_every_sheet_has_the_checksum_that_check_gives_and_no_rung_is_lost(tmp_path):
    ladder, io_map = LADDERS / "pumps.yaml", shipped_root() / "io_maps" / "pumps.yaml"
    checksum = wayside("check", ladder, io_map).stdout.split()[-1]
    paths = wayside("draw", ladder, "--map", io_map, "--sheets", tmp_path).stdout.split()
    pages = [words_in((tmp_path / path).read_text()) for path in paths]
    assert len(pages) > 1
    for number, page in enumerate(pages, 1):
        assert f"checksum {checksum}   sheet {number} of {len(pages)}" in page
    assert {rung.name for rung in load_program(ladder, Report()).rungs} <= set().union(*pages)


def test_one_block_can_be_drawn_and_an_unknown_one_is_refused():
    words = words_in(wayside("draw", LADDERS / "pumps.yaml", "--block", "p1").stdout)
    assert "P1.RUN" in words
    assert not {"P2.RUN", "P1_RUN"} & set(words)
    refused = wayside("draw", LADDERS / "pumps.yaml", "--block", "P11")
    assert (refused.returncode, "there is no block 'P11'" in refused.stderr) == (2, True)

"""A ladder on paper: one long sheet, or A4 sheets. Each carries the checksum, and an index ends them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import zip_longest
from pathlib import PurePath
from typing import NamedTuple

from wayside.drawing import svg
from wayside.drawing.figure import LINE, WIDTH, Figure, SymbolKind, text_width, wrapped
from wayside.drawing.references import References
from wayside.drawing.rungs import RungRenderer
from wayside.files.names import block_of
from wayside.logic.program import Program, Rung

_MARGIN = 48
_HEAD, _FOOT = 92, 56
_A4_HEIGHT = round((WIDTH + 2 * _MARGIN) * 297 / 210)
_PROSE_LETTERS = 130
_KEY = "* reads the last scan's value   / normally closed   P rose   N fell   ! alarm   = invariant"
_PLACES_KEY = {
    True: "2/14 its relay is on sheet 2, in rung 14   (14) in rung 14, which is not in this drawing",
    False: "#14 its relay is in rung 14   (14) in rung 14, which is not in this drawing",
}
_HEADINGS = ("signal", "is set in", "is read in")
_NAME_LETTERS, _READER_LETTERS = 40, 76
_COLUMNS = 0, text_width(" " * (_NAME_LETTERS + 2)), text_width(" " * (_NAME_LETTERS + 14))


class _Band(NamedTuple):
    """A strip across the sheet, which is never split between sheets."""

    width: int
    height: int
    markup: Callable[[], str]  # made last, when the sheet of every rung is known
    rung: int = 0  # its number, if it is a rung


class Drawing(NamedTuple):
    """A ladder as SVG."""

    pictures: list[str]
    a4_sheets: int  # how many it takes, though it be one picture
    height: int  # of the first picture


def draw(program: Program, checksum: str, block: str = "", a4: bool = False) -> Drawing:
    """With `block`, only that block and what it holds."""
    renderer = RungRenderer(program, note_room=LINE - 4)
    drawn = {
        number: rung
        for number, rung in enumerate(program.rungs, 1)
        if not block or f"{rung.name.casefold()}.".startswith(f"{block.casefold()}.")
    }
    references = References(renderer, drawn, has_sheets=a4)
    bands = [] if block else list(_preamble(program))
    bands += [_rung(number, rung, renderer.figure(rung), references) for number, rung in drawn.items()]
    pages = list(_pages(bands))
    references.sheet_of = {band.rung: sheet for sheet, page in enumerate(pages, 1) for band in page}
    head, index = _index_head(), list(_index(references))
    pages += ([head, *page] for page in _pages(index, head.height))
    shown = pages if a4 else [[*bands, head, *index]]
    title = PurePath(program.file).name + (f": {block}" if block else "")
    pictures = [
        _sheet(page, title, f"checksum {checksum}   sheet {number} of {len(shown)}", a4)
        for number, page in enumerate(shown, 1)
    ]
    return Drawing(pictures, len(pages), _height(shown[0], a4))


def _line(height: int, *texts: str) -> _Band:
    return _Band(WIDTH, height, lambda: "".join(texts))


def _preamble(program: Program) -> Iterator[_Band]:
    own = [str(each) for each in program.parameters if not block_of(each.name)]
    setpoints = {each.name for each in program.setpoints if each.is_declared}
    paragraphs = {
        "": program.about,
        "Settled: ": "the rungs are repeated until nothing changes, as relays do." * program.settled,
        "Inputs: ": ", ".join(each.name for each in program.inputs if each.name not in setpoints),
        "Outputs: ": ", ".join(slot.key for slot in program.outputs),
        "Parameters: ": ", ".join(own),
        "Setpoints: ": ", ".join(str(each) for each in program.setpoints if each.is_declared),
    }
    for heading, words in paragraphs.items():
        for line in wrapped(heading + words, _PROSE_LETTERS) if words else ():
            yield _line(LINE + 3, svg.text(0, 8, line, "about"))
    yield _line(8)


def _rung(number: int, rung: Rung, figure: Figure, references: References) -> _Band:
    about = wrapped(rung.about, _PROSE_LETTERS)
    top, place = 24 + LINE * len(about), f"{PurePath(rung.place.file).name}:{rung.place.line}"
    contacts = [each for each in figure.elements if each.kind is SymbolKind.CONTACT]
    as_contacts = {each.slot for each in contacts}
    in_boxes = [slot for slot in references.read_by(rung) if slot.index not in as_contacts]

    def also_read() -> list[str]:
        each = (f"{slot.key} {references.source(slot.index)}" for slot in in_boxes)
        return wrapped("reads " + ", ".join(each), _PROSE_LETTERS) if in_boxes else []

    def markup() -> str:
        shapes = [
            *svg.shapes(figure),
            *(
                svg.text(each.x + each.width // 2, each.y + 22, references.source(each.slot), "note middle")
                for each in contacts
                if each.slot is not None
            ),
            *(
                svg.text(10, figure.height + 12 + LINE * row, line, "note")
                for row, line in enumerate(also_read())
            ),
        ]
        parts = [
            f'<path class="rule" d="M0 0H{figure.width}"/>',
            svg.text(-8, 17, str(number), "note end"),
            svg.text(10, 17, rung.name, "name"),
            svg.text(figure.width - 10, 17, f"{rung.kind}, {place}", "note end"),
            *(svg.text(10, 33 + LINE * row, line, "about") for row, line in enumerate(about)),
            f'<g transform="translate(0 {top})">{"".join(shapes)}</g>',
        ]
        return "".join(parts)

    return _Band(figure.width, top + figure.height + LINE * len(also_read()) + 8, markup, number)


def _index_head() -> _Band:
    headings = (svg.text(x, 44, words, "note") for x, words in zip(_COLUMNS, _HEADINGS, strict=True))
    return _line(37 + LINE, svg.text(0, 24, "Index", "title"), *headings)


def _index(references: References) -> Iterator[_Band]:
    for name, source, readers in references.index():
        cells = [wrapped(name, _NAME_LETTERS, "  "), [source], wrapped(readers, _READER_LETTERS)]
        for row in zip_longest(*cells, fillvalue=""):
            yield _line(
                LINE,
                *(svg.text(x, 10, words, "plain") for x, words in zip(_COLUMNS, row, strict=True) if words),
            )


def _pages(bands: Iterable[_Band], head_height: int = 0) -> Iterator[list[_Band]]:
    page: list[_Band] = []
    height = 0
    for band in bands:
        if page and height + band.height > _A4_HEIGHT - _HEAD - _FOOT - head_height:
            yield page
            page, height = [], 0
        page.append(band)
        height += band.height
    yield page


def _height(bands: Iterable[_Band], a4: bool) -> int:
    return max(_HEAD + sum(band.height for band in bands) + _FOOT, _A4_HEIGHT * a4)


def _sheet(bands: Sequence[_Band], title: str, identity: str, a4: bool) -> str:
    """A rung too large for A4 is not cut: its sheet is drawn smaller."""
    body, y, inner = [], _HEAD, max([WIDTH, *(band.width for band in bands)])
    for band in bands:
        rails = f'<path class="rail" d="M0 0V{band.height}M{band.width} 0V{band.height}"/>' * bool(band.rung)
        body.append(f'<g transform="translate({_MARGIN} {y})">{band.markup()}{rails}</g>')
        y += band.height
    width, height = inner + 2 * _MARGIN, _height(bands, a4)
    size = 'width="210mm" height="297mm"' if a4 else f'width="{width}" height="{height}"'
    lines = [
        f'<svg xmlns="{svg.NAMESPACE}" class="ladder" {size} viewBox="0 0 {width} {height}">',
        f"<style>\n{svg.style()}</style>",
        f'<rect class="paper" width="{width}" height="{height}"/>',
        svg.text(_MARGIN, 60, title, "title"),
        svg.text(width - _MARGIN, 60, identity, "end"),
        f'<path d="M{_MARGIN} 72H{width - _MARGIN}"/>',
        *body,
        svg.text(_MARGIN, height - _FOOT + 22, _KEY, "note"),
        svg.text(_MARGIN, height - _FOOT + 22 + LINE, _PLACES_KEY[a4], "note"),
        "</svg>\n",
    ]
    return "\n".join(lines)

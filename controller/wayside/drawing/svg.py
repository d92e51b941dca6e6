"""A figure as SVG. The panel finds what it must change by the `data-` attributes."""

from collections.abc import Iterator
from html import escape
from importlib.resources import files

from wayside.drawing.figure import NEUTRAL, Figure, Label, LiveText, Symbol, SymbolKind
from wayside.drawing.symbols import BOX_ABOVE
from wayside.files.diagnostics import printable

NAMESPACE = "http://www.w3.org/2000/svg"


def style() -> str:
    return files(__package__).joinpath("ladder.css").read_text()


def text(x: int, y: int, words: str, style: str, more: str = "") -> str:
    return f'<text x="{x}" y="{y}" class="{style}"{more}>{escape(printable(words))}</text>'


def shapes(figure: Figure, live: bool = False) -> Iterator[str]:
    """All but the rails."""
    for source, points in figure.wires:
        path = "L".join(f"{x} {y}" for x, y in points)
        power = f' data-power="{source}"' * (live and source != NEUTRAL)
        yield f'<path class="wire" d="M{path}"{power}/>'
    for number, element in enumerate(figure.elements):
        if symbol := _symbol(element):
            state = f' data-made="{number}"{_slot(element.slot)}' * live
            place = f'transform="translate({element.x} {element.y})"'
            yield f'<g class="{element.kind}" {place}{state}>{symbol}</g>'
    for label in figure.labels:
        if live or isinstance(label.text, str):
            yield _label(label, live)


def _label(label: Label, live: bool) -> str:
    if isinstance(label.text, LiveText):
        return text(label.x, label.y, "", f"reading {label.anchor}")
    return text(label.x, label.y, label.text, f"{label.style} {label.anchor}", _slot(label.slot) * live)


def _slot(slot: int | None) -> str:
    return "" if slot is None else f' data-slot="{slot}"'


def _symbol(element: Symbol) -> str:
    width, mark = element.width, element.mark
    letter = text(width // 2, 4, mark, "mark middle") if mark else ""
    if element.kind is SymbolKind.CONTACT:
        negated = element.term and element.term.negated
        stroke = f'<path class="stroke" d="M-3 9L{width + 3} -9"/>' if negated else ""
        gap = f'<rect class="gap" y="-9" width="{width}" height="18"/>'
        return f'{gap}<path class="edge" d="M0 -10V10M{width} -10V10"/>{stroke}{letter}'
    if element.kind is SymbolKind.COIL:
        arcs = f"M7 -11A13 13 0 0 0 7 11M{width - 7} -11A13 13 0 0 1 {width - 7} 11"
        return f'<circle class="gap" cx="{width // 2}" r="9"/><path class="edge" d="{arcs}"/>{letter}'
    if element.height:
        return f'<rect class="box" y="{-BOX_ABOVE}" width="{width}" height="{element.height}" rx="3"/>'
    return ""


def live_svg(figure: Figure) -> str:
    """One rung with its share of the rails."""
    width, height = figure.width, figure.height + 4
    rails = f'<path class="rail" d="M0 0V{height}M{width} 0V{height}"/>'
    size = f'viewBox="-2 0 {width + 4} {height}" width="{width + 4}" height="{height}"'
    return f'<svg xmlns="{NAMESPACE}" class="ladder" {size}>{rails}{"".join(shapes(figure, live=True))}</svg>'

"""A plan as SVG. A page finds what it must change by the `data-` attributes."""

from collections.abc import Collection, Iterable, Iterator
from html import escape
from importlib.resources import files

from wayside.files.diagnostics import printable
from wayside.rail.plan.model import Lie, Plan
from wayside_sim.diagram.geometry.build import lay_out
from wayside_sim.diagram.geometry.room import XY
from wayside_sim.diagram.geometry.shapes import Geometry, SymbolKind

_POST = '<path d="M-27 -2V-17H-15"/>'
# Each is drawn for trains that run to the right, with the track along y = 0.
_SYMBOLS: dict[SymbolKind, str] = {
    "joint": '<path class="gap" d="M0 -4V4"/><path d="M0 -6V6"/>',
    "signal": f'{_POST}<circle class="lamp" cx="-8" cy="-17" r="7"/>',
    "shunt": f'{_POST}<path class="lamp" d="M-15 -23H-3V-11H-15Z"/>',
    "distant": f'{_POST}<path class="lamp" d="M-15 -24L-1 -17L-15 -10Z"/>',
    "buffer": '<path d="M-5 -7H0V7H-5" style="stroke-width:3"/>',
    "open_end": '<path d="M-5 -5L1 0L-5 5"/>',
    "trap": '<path d="M0 0L19 17" style="stroke-width:3"/>',
    "diamond": '<path d="M-7 0L0 -7L7 0L0 7Z"/>',
    "treadle": '<path d="M-5 -9H5L0 -2Z"/>',
    "spot": '<path d="M-6 0L0 -6L6 0L0 6Z"/>',
    "bridge": '<path class="gap" d="M-11 -5H11M-11 5H11" style="stroke-width:4"/>'
    '<path d="M-11 -7H11M-11 7H11"/>',
}
_BANDS = ("cover", "reach")


def resource(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def plain(text: str) -> str:
    """Users' text, which must stay text in HTML and SVG."""
    return escape(printable(text))


def plan_svg(
    plan: Plan,
    *,
    occupied: Collection[str] = (),
    lies: Collection[Lie] = (),
    clear: Collection[str] = (),
    marked: Collection[str] = (),
    title: str = "",
    geometry: Geometry | None = None,
) -> str:
    """The plan, with `occupied` zones in red, the blades of `lies` in blue and `clear` signals in green.

    The names in `marked` stand out. To draw one plan many times, give its `geometry` from `lay_out`.
    """
    geometry = geometry or lay_out(plan.layout)
    left, top, right, bottom = (round(each) for each in geometry.bounds)
    heading = []
    if title:
        top, right = top - 24, max(right, left + 32 + round(7.3 * len(printable(title))))
        heading = [f'<text x="{left + 16}" y="{top + 24}" style="text-anchor:start">{plain(title)}</text>']
    size = f'width="{right - left}" height="{bottom - top}"'
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" class="plan" role="img" {size} '
            f'viewBox="{left} {top} {right - left} {bottom - top}">',
            f"<title>{plain(title or plan.layout.about or 'Signalling plan')}</title>",
            f"<style>{resource('plan.css')}</style>",
            f'<rect x="{left}" y="{top}" {size} fill="#fff"/>',
            *heading,
            *_tracks(geometry, occupied, lies),
            *_symbols(geometry, clear),
            *_labels(geometry, marked),
            "</svg>\n",
        ]
    )


def _path(corners: Iterable[XY]) -> str:
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in corners)


def _tracks(geometry: Geometry, occupied: Collection[str], lies: Collection[Lie]) -> Iterator[str]:
    for number, (zone, _, corners) in enumerate(geometry.rails):
        state = " outside" if not zone else " occupied" * (zone in occupied)
        data = f'data-rail="{number}" data-zone="{plain(zone or "")}"'
        yield f'<path class="rail{state}" {data} d="{_path(corners)}"/>'
    for lie, toe, heel in geometry.blades:
        name = plain(" ".join(lie))
        yield f'<path class="blade{" lies" * (lie in lies)}" data-lie="{name}" d="{_path((toe, heel))}"/>'


def _symbols(geometry: Geometry, clear: Collection[str]) -> Iterator[str]:
    for kind, name, x, y, degrees, (left, top, right, bottom) in geometry.symbols:
        style = kind + " clear" * (name in clear and kind != "open_end")
        if kind == "road":
            kerbs = "".join(_path([(side, top), (side, bottom)]) for side in (left, right))
            middle = f'<path d="{_path([(x, top), (x, bottom)])}" style="stroke-dasharray:4 3"/>'
            yield f'<g class="road" data-name="{plain(name)}"><path d="{kerbs}"/>{middle}</g>'
        elif kind in _SYMBOLS:
            place = f'transform="translate({x:.1f} {y:.1f}) rotate({degrees:g})"'
            yield f'<g class="{style}" data-name="{plain(name)}" {place}>{_SYMBOLS[kind]}</g>'
    for band in geometry.bands:
        if band.kind in _BANDS:
            yield f'<path class="band" d="{"".join(map(_path, band.paths))}"/>'


def _labels(geometry: Geometry, marked: Collection[str]) -> Iterator[str]:
    for label in geometry.labels:
        if label.kind in (*_SYMBOLS, *_BANDS, "zone", "switch", "road"):
            x, y = label.box.centre
            style = label.kind + " marked" * (label.name in marked)
            yield f'<text class="{style}" x="{x:.1f}" y="{y + 4:.1f}">{plain(label.text)}</text>'
            if label.lead:
                yield f'<path class="band" d="{_path(label.lead)}"/>'

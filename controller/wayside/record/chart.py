"""Signals over a span of time, for a timing chart. It reads backwards, so that it can stop early."""

from collections.abc import Callable, Iterable

from wayside.files.values import Value
from wayside.record.history import Blank, Change, Teller
from wayside.record.playhead import Playhead
from wayside.record.reading import Record, Window

Line = list[tuple[int, Value | None]]  # from each time on, a value. None is not known


def chart(
    record: Record, names: Iterable[str], window: Window, most: int, out_of_time: Callable[[], bool]
) -> dict[str, Line]:
    """Each signal's value at the window's start and its changes, or the latest `most`."""
    asked = {name.casefold(): name for name in names}
    lines: dict[str, Line] = {key: [] for key in asked}
    before_gap = False
    for head in record.newest_first(window):
        for key, points in _points(head, asked, window.to_us, before_gap).items():
            lines[key] = _tidied([*points, *lines[key]], window.from_us)
        before_gap = head.checkpoint.after_gap
        if out_of_time() or all(len(line) > most for line in lines.values()):
            break
    unknown: Line = [(window.from_us, None)]
    return {name: _tidied(unknown + lines[key], window.from_us)[-most:] for key, name in asked.items()}


def _points(head: Playhead, keys: Iterable[str], to_us: int, before_gap: bool) -> dict[str, Line]:
    # A signal that this stretch's logic lacks stays unknown.
    lines: dict[str, Line] = {key: [] for key in keys}
    for key in lines.keys() - {slot.key.casefold() for slot in head.edition.signals}:
        lines[key].append((head.checkpoint.now_us + head.offset_us, None))
    items = list(Teller(lambda name: name.casefold() in lines).tell(head, to_us))
    for item in [*items, Blank(head.end_us)] if before_gap else items:
        if isinstance(item, Change) and not isinstance(item.value, tuple):
            lines[item.slot.key.casefold()].append((item.time_us, item.value))
        elif isinstance(item, Blank):
            for line in lines.values():
                line.append((item.time_us, None))
    return lines


def _tidied(points: Line, from_us: int) -> Line:
    """Without repeats, and with nothing before the start."""
    line: Line = []
    for time_us, value in points:
        if time_us <= from_us:
            line.clear()
        if not line or line[-1][1] != value:
            line.append((max(time_us, from_us), value))
    return line

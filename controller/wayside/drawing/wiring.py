"""Measures a network, then places it. A series that is too long is folded, as a line of text is."""

from collections.abc import Callable
from dataclasses import dataclass

from wayside.drawing.figure import Figure, Symbol, SymbolKind
from wayside.drawing.network import Conductor, Network

_MARGIN = 12  # round a vertical wire


@dataclass(frozen=True, slots=True)
class Piece:
    """A measured part of a rung. Its wire enters at the left and leaves at the right, at one height."""

    width: int
    above: int
    below: int
    place: Callable[[Figure, int, int, int], int]  # given x, y and its source, it gives its last element


def measure(network: Network, room: int, symbol: Callable[[Conductor], Piece]) -> Piece:
    if isinstance(network, Conductor):
        return symbol(network)
    pieces = [measure(part, room - 2 * _MARGIN, symbol) for part in network.parts]
    return _parallel(pieces) if network.parallel else _series(pieces, room)


def _series(pieces: list[Piece], room: int) -> Piece:
    if sum(piece.width for piece in pieces) <= room:
        return _row(pieces)
    rows: list[list[Piece]] = []
    left = 0
    for piece in pieces:
        if piece.width > left or not rows:
            rows.append([])
            left = room - 2 * _MARGIN
        rows[-1].append(piece)
        left -= piece.width
    return _fold([_row(row) for row in rows])


def _row(pieces: list[Piece]) -> Piece:
    def place(figure: Figure, x: int, y: int, source: int) -> int:
        for piece in pieces:
            source = piece.place(figure, x, y, source)
            x += piece.width
        return source

    above, below = max([14, *(each.above for each in pieces)]), max([14, *(each.below for each in pieces)])
    return Piece(sum(piece.width for piece in pieces), above, below, place)


def _fold(rows: list[Piece]) -> Piece:
    """The wire doubles back under each row, and from the last climbs to the height of the first."""
    width = max(row.width for row in rows) + 2 * _MARGIN

    def place(figure: Figure, x: int, y: int, source: int) -> int:
        left, right, level = x + _MARGIN, x + width - _MARGIN // 2, y
        figure.wire(source, (x, y), (left, y))
        for row, following in zip(rows, [*rows[1:], None], strict=True):
            source, end = row.place(figure, left, level, source), left + row.width
            if following is None:
                figure.wire(source, (end, level), (right, level), (right, y), (x + width, y))
            else:
                back, lower = level + row.below + 4, level + row.below + 8 + following.above
                figure.wire(source, (end, level), (end, back), (left, back), (left, lower))
                level = lower
        return source

    height = sum(row.above + row.below + 8 for row in rows) - 8
    return Piece(width, rows[0].above, height - rows[0].above, place)


def _parallel(branches: list[Piece]) -> Piece:
    width = max(branch.width for branch in branches) + 2 * _MARGIN

    def place(figure: Figure, x: int, y: int, source: int) -> int:
        left, right, top = x + _MARGIN, x + width - _MARGIN, y - branches[0].above
        ends = []
        for branch in branches:
            level, top = top + branch.above, top + branch.above + branch.below
            ends.append((branch.place(figure, left, level, source), level))
            figure.wire(ends[-1][0], (left + branch.width, level), (right, level))
        figure.wire(source, (x, y), (left, y), (left, ends[-1][1]))
        # Joined from the bottom up, so that the upright is live only above a branch that feeds it.
        joined, lower = ends.pop()
        for end, level in reversed(ends):
            figure.wire(joined, (right, lower), (right, level))
            joined, lower = figure.add(Symbol(SymbolKind.JUNCTION, (end, joined), right, level)), level
        figure.wire(joined, (right, y), (x + width, y))
        return joined

    height = sum(branch.above + branch.below for branch in branches)
    return Piece(width, branches[0].above, height - branches[0].above, place)

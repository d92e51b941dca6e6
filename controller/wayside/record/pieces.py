"""A signal over time as a list of pieces, and how to thin one without losing a pulse or a spike."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from operator import itemgetter
from typing import Any, NamedTuple

# A piece's marks, as bits. A thinned piece has those of all its parts. The panel's traces.js has the same.
NOT_VALID, FORCED, RAMP, THINNED = 1, 2, 4, 8
NO_RECORD, NOT_RUNNING, DAMAGED, NOT_READ, OTHER_LOGIC = 16, 32, 64, 128, 256  # why there is no value

_TIME = itemgetter(0)


class Piece(NamedTuple):
    """One value, a duration that grows with the time, or many thinned. It lasts until the next begins."""

    time_us: int
    first: Any  # these four are None if nothing is known
    marks: int
    last: Any
    least: Any
    most: Any


def steady(time_us: int, value: Any, marks: int = 0) -> Piece:
    return Piece(time_us, value, marks, value, value, value)


def ramp(time_us: int, first: int, last: int, marks: int) -> Piece:
    return Piece(time_us, first, marks | RAMP, last, first, last)


def shortened(piece: Piece, base_us: int = 0) -> list[Any]:
    """For JSON, without what `lengthened` can tell."""
    length = 6 if piece.marks & (RAMP | THINNED) else 3 if piece.marks else 2
    return [piece.time_us - base_us, *piece[1:length]]


def lengthened(fields: Sequence[Any], base_us: int = 0) -> Piece:
    return (Piece if len(fields) == 6 else steady)(fields[0] + base_us, *fields[1:])


def extend(pieces: list[Piece], later: list[Piece]) -> None:
    """Leaves out the first of `later` if it only repeats the value before it."""
    is_repeat = pieces and later and pieces[-1][1:] == later[0][1:] and not later[0].marks & (RAMP | THINNED)
    pieces += later[1:] if is_repeat else later


def clipped(pieces: list[Piece], from_us: int, to_us: int, end_us: int) -> list[Piece]:
    """Those from one time until just before the other. `end_us` is where the last of `pieces` ends."""
    start = bisect_left(pieces, from_us, key=_TIME)  # so that a piece of no length is kept
    if start == len(pieces) or pieces[start].time_us > from_us:
        start = max(0, start - 1)
    stop = (bisect_right if to_us >= end_us else bisect_left)(pieces, to_us, key=_TIME)
    kept = pieces[start:stop]
    if kept and (head := kept[0]).time_us < from_us:
        is_ramp = head.marks & RAMP
        kept[0] = (
            ramp(from_us, head.first + from_us - head.time_us, head.last, head.marks)
            if is_ramp
            else head._replace(time_us=from_us)
        )
    if kept and (tail := kept[-1]).marks & RAMP:
        kept[-1] = ramp(
            tail.time_us, tail.first, min(tail.last, tail.first + to_us - tail.time_us), tail.marks
        )
    return kept


def thinned(pieces: list[Piece], end_us: int, step_us: int) -> list[Piece]:
    """Neighbours that are shorter than a step, and begin in the same one, become one piece.

    So there are two pieces for each step at most. A lone pulse keeps its exact times.
    """
    if len(pieces) < 2 or not step_us:
        return pieces
    result: list[Piece] = []
    short: list[Piece] = []
    step = None
    for piece, until_us in zip(pieces, [*map(_TIME, pieces[1:]), end_us], strict=True):
        time_us = piece[0]
        is_short = until_us - time_us < step_us
        if short and not (is_short and time_us // step_us == step):
            result.append(_merged(short))
            short = []
        step = time_us // step_us
        (short if is_short else result).append(piece)
    return [*result, _merged(short)] if short else result


def _merged(pieces: list[Piece]) -> Piece:
    if len(pieces) == 1:
        return pieces[0]
    times, firsts, all_marks, lasts, leasts, mosts = zip(*pieces, strict=True)
    kinds = set(all_marks)
    marks = 0
    for each in kinds:
        marks |= each
    if None in firsts:
        known = [piece for piece in pieces if piece.first is not None]
        if not known:
            return steady(times[0], None, marks)
        _, firsts, _, lasts, leasts, mosts = zip(*known, strict=True)
    least, most = min(leasts), max(mosts)
    if least == most and len(kinds) == 1:
        return steady(times[0], least, marks & ~RAMP)
    return Piece(times[0], firsts[0], marks & ~RAMP | THINNED, lasts[-1], least, most)

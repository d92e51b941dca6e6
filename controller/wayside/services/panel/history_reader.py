"""Answers the panel's questions about the past. It runs in a ReaderProcess."""

import time
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from wayside.control.declined import Declined
from wayside.files.diagnostics import InputError, quoted
from wayside.files.quantities import SECOND_US
from wayside.files.values import READABLE, Type
from wayside.record.chart import Charter, KeptPieces, Meaning, charted_slot
from wayside.record.pieces import shortened
from wayside.record.reading import LATEST, Window, open_record
from wayside.record.sections import clock_steps
from wayside.record.since import Run
from wayside.record.summaries import read_summaries

if TYPE_CHECKING:
    from wayside.record.playback import Playback

Json = dict[str, object]
_CHARTING_S = 0.6  # after which no further segment is unpacked
_MAX_NAMED = 5  # damaged parts, and steps of the clock
_MAX_BEHIND_US = 5 * SECOND_US


class HistoryReader:
    """Each method raises Declined or RecordError."""

    def __init__(self, state: Path) -> None:
        self._state, self._kept = state, KeptPieces()
        self._opened: Playback | None = None
        self._former: dict[str, Json] = {}

    @property
    def _playback(self) -> "Playback":
        from wayside.record.playback import Playback  # it loads the compiler, which a chart need not wait for

        self._opened = self._opened or Playback(self._state)
        return self._opened

    def chart(self, traces: list[Json], to_us: int | None, span_us: int, columns: int, now_us: int) -> Json:
        """Adds `points` to each trace. With no `to_us` they end where the record does, a moment ago."""
        give_up_s, unpacked = time.monotonic() + _CHARTING_S, count(1)

        def out_of_time() -> bool:
            """The newest segment is new at every question, so one more is always allowed."""
            return next(unpacked) > 2 and time.monotonic() > give_up_s

        with open_record(self._state, near=LATEST) as record:
            # A record that is not being written must not pass for the present.
            end_us = now_us if now_us - record.end_us > _MAX_BEHIND_US else record.end_us
        to_us = end_us if to_us is None else to_us
        window = Window(to_us - span_us, to_us)
        traces = [each if "type" in each else self._former_trace(str(each["name"])) for each in traces]
        names = {str(each["name"]): Meaning(Type(str(each["type"])), str(each["unit"])) for each in traces}
        with open_record(self._state, near=window) as record, read_summaries(self._state) as summaries:
            charter = Charter(record, summaries, names, self._kept)
            chart = charter.chart(window, span_us // columns, out_of_time)
            bands = {name.casefold(): band for name, band in record.bands(window).items()}
        traces = [each | {"deadband": bands.get(str(each["name"]).casefold())} for each in traces]
        points = [list(map(shortened, chart.traces[name])) for name in names]
        return {
            "lacks_summaries": chart.lacks_summaries,  # first, where the panel looks for it
            **window._asdict(),
            "begin_us": record.begin_us,
            "end_us": end_us,
            "traces": [trace | {"points": each} for trace, each in zip(traces, points, strict=True)],
            "finished": chart.is_finished,
            "damage": record.damage[:_MAX_NAMED],
            "clock_steps": clock_steps(record, window)[-_MAX_NAMED:],
        }

    def _former_trace(self, name: str) -> Json:
        """As the latest logic that had the signal knew it."""
        if name not in self._former:
            with open_record(self._state) as record:
                for recorded in record.programs():
                    if slot := charted_slot(recorded, name):
                        about, unit = "Only earlier logic has it", recorded.units.get(slot.key, "")
                        self._former[name] = {
                            "name": slot.key,
                            "type": slot.type,
                            "about": about,
                            "unit": unit,
                        }
        if name not in self._former:
            raise Declined(f"no bool or number is named {quoted(name)}")
        return self._former[name]

    def why(self, name: str, time_us: int, units: dict[str, str]) -> Json:
        """`units` are today's. A signal that had another then is given in that."""
        from wayside.record.why import explain_recorded

        with open_record(self._state) as record:
            row, cursor = record.at(time_us)
            try:
                program = self._playback.program(cursor.recorded)
            except InputError:
                raise Declined("the logic of that time cannot be compiled; `wayside why` says why") from None
            if program.signal(name) is None:
                raise Declined(f"the logic of that time had no signal {quoted(name)}")
            reason = explain_recorded(program, cursor, name, READABLE, units | cursor.recorded.units)
            times = Run(record, row, cursor).times(program, reason.signals())
        return {"time_us": time_us, "running": cursor.live, **reason.as_json(times)}

    def since(self, is_retained: dict[str, bool], time_us: int) -> Json:
        with open_record(self._state) as record:
            run = Run(record, *record.at(time_us))
            return {name: run.since(name, each) for name, each in is_retained.items()}

    def next_change(self, names: list[str], time_us: int, backwards: bool) -> Json:
        return {"time_us": self._playback.next_change(names, time_us, backwards=backwards)}

"""Plays moments on an engine, with restarts and the scans in between."""

from collections.abc import Iterator, Sequence

from wayside.engine.choice import compile_for
from wayside.engine.engine import Engine
from wayside.engine.kinds import EngineKind
from wayside.files.values import Value
from wayside.logic.program import Program, Slot
from wayside.trace.retained_numbers import lagging_numbers
from wayside.trace.stimulus import Moment


class Player:
    """Runs a program on moments. A restart replaces `engine` with a new one.

    `lagging` are the numbers that a restart can set back, if they are not those of `lagging_numbers`.
    """

    def __init__(
        self, program: Program, engine: EngineKind = EngineKind.PYTHON, lagging: Sequence[Slot] | None = None
    ) -> None:
        self.program = program
        self.lagging = lagging_numbers(program) if lagging is None else lagging
        self._compiled = compile_for(program, engine)
        self.engine = Engine(program, compiled=self._compiled)
        self.now_us = 0  # of the scan last tried
        self._last: Moment | None = None
        self._stored: dict[str, Value] = {}  # the numbers as they were last stored, while the store is behind

    def start_over(self, engine: Engine) -> None:
        """Forgets all that was played, and goes on with an engine that has not scanned."""
        self.engine, self.now_us, self._last, self._stored = engine, 0, None, {}

    def play(self, moment: Moment) -> None:
        """Raises ScanFault."""
        if moment.restart:
            retained = {slot.key: self.engine.read(slot.index) for slot in self.program.slots if slot.retain}
            self.engine = Engine(self.program, retained | self._stored, self._compiled)
        if not moment.numbers_lost:
            self._stored = {}
        elif not self._stored:
            self._stored = {slot.key: self.engine.read(slot.index) for slot in self.lagging}
        self._last, self.now_us = moment, moment.now_us
        self.engine.scan(moment.values, moment.now_us, moment.valid)

    def scans_before(self, end_us: int, every_us: int) -> Iterator[int]:
        """Keeps scanning with the last inputs, and yields each scan's time. Idle scans are skipped."""
        if self._last is None:
            return
        engine, (now_us, values, valid, *_) = self.engine, self._last
        while (now_us := now_us + every_us) < end_us:
            self.now_us = now_us
            engine.scan(values, now_us, valid)
            yield now_us
            if not engine.changed:
                due_us = engine.next_due()
                quiet_until_us = end_us if due_us is None else min(due_us, end_us)
                now_us += max(0, quiet_until_us - now_us - 1) // every_us * every_us
                engine.idle_until(now_us)

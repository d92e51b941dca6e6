"""What is asked of one device in a round, and in what order. No I/O: a round yields requests to be sent."""

from collections.abc import Sequence
from functools import partial
from typing import Protocol

from wayside.modbus.addresses import Area, Block, Raw
from wayside.modbus.bursts import NO_BURST, BurstRequests
from wayside.modbus.client.frames import Fault, Request, read_request, write_request
from wayside.modbus.client.output_writer import OutputWriter
from wayside.modbus.client.script import Script, despite_refusal, send
from wayside.modbus.plan import DevicePlan
from wayside.modbus.profiles import WatchdogStep, Word

Blocks = tuple[tuple[int, ...], ...]

CHECK_EVERY_US = 1_000_000
# A module may show a write a round late, and one odd reading is no alarm.
_MISMATCH_ROUNDS = 2


class RoundOwner(Protocol):
    """What a round tells its results to."""

    def read(self, blocks: Blocks) -> None: ...
    def failed(self, fault: Fault) -> None: ...
    def mismatch(self, outputs: tuple[str, ...]) -> None: ...


class Rounds:
    """The scripts of one device's rounds: routine, after a failure, and the last."""

    def __init__(self, plan: DevicePlan, results: RoundOwner, writer: OutputWriter) -> None:
        self._plan, self._results, self._writer = plan, results, writer
        # With no outputs there is nothing to guard, and nothing would feed it.
        self._watchdog = plan.device.profile.watchdog if plan.writes else None
        self._must_arm = False
        self._check_at_us = self._count = 0
        self._written: list[Raw] = []
        self._replies: Blocks = ()  # of the last round
        self._disagreed: dict[int, int] = {}
        self._mismatch: tuple[str, ...] = ()

    def routine(self, now_us: int) -> Script[None]:
        yield from self._read_inputs()
        yield from self._write_outputs()
        if self._watchdog and now_us >= self._check_at_us:
            self._check_at_us = now_us + CHECK_EVERY_US
            yield from self._run(self._watchdog.check)

    def recovery(self, now_us: int) -> Script[None]:
        """At first and after a failure. It writes first, so that a refused read cannot keep outputs on."""
        self._written, self._replies, self._check_at_us = [], (), now_us + CHECK_EVERY_US
        yield from despite_refusal(self._arm(), self._results.failed)
        yield from self._write_outputs()
        yield from self._read_inputs()

    def hurried(self) -> Script[None]:
        """Between rounds, or between two reads: only what has changed."""
        yield from self._writer.write(self._results.failed, everything=False)

    def last(self) -> Script[None]:
        for block, items in zip(self._plan.writes, self._plan.safe_image, strict=True):
            yield from despite_refusal(send(partial(self._write_request, block, items)), self._results.failed)

    def note_trip(self, fault: Fault) -> bool:
        """Whether the fault is the module's word that its watchdog has tripped."""
        tripped = self._watchdog.tripped if self._watchdog else None
        if found := tripped is not None and fault.exception == tripped:
            self._must_arm = True
            self._writer.report_tripped()
        return found

    def _read(self, blocks: Sequence[Block], *, gives_way: bool = True) -> Script[Blocks]:
        replies = []
        for block in blocks:
            if gives_way and self._writer.hurried:
                yield from self.hurried()
            replies.append((yield partial(read_request, block)))
        return tuple(replies)

    def _read_inputs(self) -> Script[None]:
        if not (self._plan.reads or self._plan.writes):
            yield from _sign_of_life()
        bursts = list(self._plan.bursts.values())
        replies = yield from self._read(self._plan.reads[: bursts[0].before if bursts else None])
        for burst in bursts:
            replies += yield from self._read_burst(burst)
        self._replies = replies
        self._results.read(replies)

    def _read_burst(self, burst: BurstRequests) -> Script[Blocks]:
        """A burst that has been read whole is not asked for again."""
        counter, *rest = self._plan.reads[burst.before : burst.after + 1]
        count = yield partial(read_request, counter)
        if self._replies and count[0] in (NO_BURST, burst.number(self._replies)):
            return (count, *self._replies[burst.before + 1 : burst.after], count)
        return (count, *(yield from self._read(rest)))

    def _write_request(self, block: Block, items: Raw) -> Request:
        self._writer.note_sending()
        return write_request(block, items, self._plan.device.profile.single_writes)

    def _write_outputs(self) -> Script[None]:
        written = yield from self._writer.write(self._results.failed, everything=True)
        # A module that refuses a write may hold an output on, so its watchdog is left to trip.
        if self._watchdog and self._watchdog.feed and not self._must_arm and self._writer.is_all_taken:
            yield from self._run(self._watchdog.feed)
            self._writer.report_fed()
        if self._plan.read_backs:
            self._compare(written, (yield from self._read(self._plan.read_backs, gives_way=False)))

    def _compare(self, written: list[Raw], read_back: Blocks) -> None:
        wrong = self._plan.disagreeing(written, read_back)
        if wrong and self._written:
            wrong &= self._plan.disagreeing(self._written, read_back)
        self._written = written
        self._disagreed = {index: self._disagreed.get(index, 0) + 1 for index in sorted(wrong)}
        lasting = (index for index, rounds in self._disagreed.items() if rounds >= _MISMATCH_ROUNDS)
        names = tuple(dict.fromkeys(self._plan.outputs[index].name for index in lasting))
        if names != self._mismatch:
            self._mismatch = names
            self._results.mismatch(names)

    def _arm(self) -> Script[None]:
        """Arming may stop the watchdog for a moment, so one that runs as it should is left alone."""
        watchdog = self._watchdog
        if watchdog is None:
            return
        if watchdog.check and not self._must_arm:
            try:
                yield from self._run(watchdog.check)
                return
            except Fault as fault:
                if not fault.answered:
                    raise
                self.note_trip(fault)
        self._must_arm = True
        yield from self._run((*watchdog.reset, *watchdog.arm))
        self._must_arm = False
        yield from self._run(watchdog.check)

    def _run(self, steps: Sequence[WatchdogStep]) -> Script[None]:
        for step in steps:
            block = Block(step.area, step.address, 1)
            if step.write is not None:
                yield partial(self._write_request, block, (self._word(step.write),))
            elif step.expect is not None:
                (found,), wanted = (yield partial(read_request, block)), self._word(step.expect)
                if found != wanted:
                    self._writer.report_tripped()
                    raise Fault(f"the watchdog is not armed: {block} is {found}, not {wanted}", answered=True)

    def _word(self, word: Word) -> int:
        if word == "time":
            assert self._watchdog and self._plan.device.watchdog_us
            return self._plan.device.watchdog_us // self._watchdog.step_us
        if word == "count":
            self._count = self._count % 0xFFFF + 1
            return self._count
        return word


def _sign_of_life() -> Script[None]:
    """A device with no points is healthy if it answers at all, even with a refusal."""
    try:
        yield partial(read_request, Block(Area.HOLDING_REGISTER, 0, 1))
    except Fault as fault:
        if not (fault.answered and fault.exception):
            raise

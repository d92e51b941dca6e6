"""Claims about ladders, and the replay on the real engine that decides whether a run breaks one."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from wayside.engine.engine import Engine, ScanFault
from wayside.files.values import ZERO, Type, Value
from wayside.logic.program import Input, Program, Slot
from wayside.logic.steps import constants_in
from wayside.prover.assumptions import Assumptions, paced
from wayside.prover.deadline import Deadline
from wayside.prover.scan import StateName
from wayside.trace.player import Player
from wayside.trace.retained_numbers import lagging_numbers
from wayside.trace.stimulus import Moment


class Verdict(StrEnum):
    """What is known of a claim."""

    PROVEN = "proven"
    VIOLATED = "violated"
    UNKNOWN = "unknown"


class Certificate(NamedTuple):
    """An inductive invariant that has been confirmed."""

    template: tuple[str, ...]  # lines that all hold, in which {N} stands for a name
    names: Mapping[int, StateName]

    def lines(self, program: Program) -> list[str]:
        def name(found: re.Match[str]) -> str:
            _, slot, detail = self.names[int(found[1])]
            return program.slots[slot].key + detail

        return [re.sub(r"\{(\d+)\}", name, line) for line in self.template]


@dataclass(eq=False)
class Claim:
    """A safety property: something that is to be true of every scan."""

    name: str
    broken: Callable[["Harness"], bool]  # by the scan just played
    about_faults: bool = False  # it is about scans that fault; other claims are only about scans that finish
    verdict: Verdict = Verdict.UNKNOWN
    run: list[Moment] = field(default_factory=list)  # a counterexample: its last scan breaks the claim
    reason: str = ""  # why the verdict is unknown
    certificates: list[Certificate] = field(default_factory=list)  # of the parts that are proven

    @property
    def is_open(self) -> bool:
        return self.verdict is Verdict.UNKNOWN

    @property
    def is_violated(self) -> bool:
        return self.verdict is Verdict.VIOLATED

    def violate(self, run: Sequence[Moment]) -> None:
        self.verdict, self.run, self.reason = Verdict.VIOLATED, _with_real_losses(run), ""


def _with_real_losses(run: Sequence[Moment]) -> list[Moment]:
    """The same run, with numbers marked as lost only where a restart comes before the next stored scan."""
    marked, restart_follows = list(run), False
    for row, moment in reversed(list(enumerate(run))):
        if moment.numbers_lost and not restart_follows:
            marked[row] = moment._replace(numbers_lost=False)
        restart_follows = moment.restart or marked[row].numbers_lost
    return marked


def explain_unknown(claims: list[Claim], *, interrupted: bool) -> None:
    for claim in claims:
        if claim.is_open and not claim.reason:
            claim.reason = "interrupted" if interrupted else "the time ran out; give a longer --timeout"


def _noted_until(run: Iterable[Moment], played: list[Moment], deadline: Deadline) -> Iterator[Moment]:
    for moment in run:
        if deadline.passed:
            return
        played.append(moment)
        yield moment


class Harness:
    """Plays runs on one program, or on two side by side. A run's values are in the order of `sources`.

    A run of one program ends before the first scan that breaks an assumption.
    """

    def __init__(
        self, *programs: Program, lagging: Callable[[Program], list[Slot]] = lagging_numbers
    ) -> None:
        self.programs = programs
        self.assumptions = (
            Assumptions(programs[0]) if len(programs) == 1 and programs[0].assumptions else None
        )
        self.assumption_broken = False  # by the last run
        self.lagging = [lagging(program) for program in programs]  # the numbers that a restart may set back
        by_name: dict[str, Input] = {}
        for source in (source for program in programs for source in program.sources):
            by_name.setdefault(source.name.casefold(), source)
        self.sources = tuple(by_name.values())
        self.defaults = [ZERO[each.type] if each.default is None else each.default for each in self.sources]
        self.faults: list[ScanFault | None] = [None] * len(programs)  # of the last scan, by program
        columns = {name: column for column, name in enumerate(by_name)}
        self._columns = [[columns[each.name.casefold()] for each in program.sources] for program in programs]
        self.setpoints = {columns[it.name.casefold()]: it for each in programs for it in each.setpoints}
        self._players = [Player(program, lagging=self.lagging[side]) for side, program in enumerate(programs)]
        self._initial = [(player.engine, player.engine.save()) for player in self._players]

    def engine(self, side: int = 0) -> Engine:
        return self._players[side].engine

    def read(self, slot: int, side: int = 0) -> Value:
        return self._players[side].engine.read(slot)

    def possible(self, moment: Moment) -> Moment:
        """As it is played, and as the model takes it: each setpoint valid and within its limits."""
        if not self.setpoints:
            return moment
        values, valid = list(moment.values), list(moment.valid)
        for column, setpoint in self.setpoints.items():
            values[column], valid[column] = setpoint.possible(values[column]), True
        return moment._replace(values=tuple(values), valid=tuple(valid))

    def moment_for(self, side: int, moment: Moment) -> Moment:
        """The moment with only the inputs of one program, in its order."""
        if side == 0 and len(self._columns[0]) == len(self.sources):
            return moment
        columns = self._columns[side]
        values, valid = tuple(moment.values[i] for i in columns), tuple(moment.valid[i] for i in columns)
        return moment._replace(values=values, valid=valid)

    def play(self, run: Iterable[Moment]) -> Iterator[int]:
        """Plays from the start, and yields the number of scans after each. A scan that faults is the last."""
        for player, (engine, state) in zip(self._players, self._initial, strict=True):
            engine.restore(state)
            player.start_over(engine)
        self.faults, self.assumption_broken = [None] * len(self.programs), False
        for scans, moment in enumerate(map(self.possible, run), 1):
            for side, player in enumerate(self._players):
                try:
                    player.play(self.moment_for(side, moment))
                except ScanFault as fault:
                    self.faults[side] = fault
            if self.assumptions and not self.assumptions.hold(self.engine(), moment, any(self.faults)):
                self.assumption_broken = True
                return
            yield scans
            if any(self.faults):
                return

    def breaks(self, claims: Sequence[Claim], run: Iterable[Moment]) -> dict[Claim, int]:
        """The claims that the run breaks, each with the number of scans that it takes."""
        found: dict[Claim, int] = {}
        for scans in self.play(run):
            faulted = any(self.faults)
            if broken := [claim for claim in claims if claim.about_faults == faulted and claim.broken(self)]:
                found |= dict.fromkeys(broken, scans)
                if not (claims := [claim for claim in claims if claim not in found]):
                    break
        return found

    def check(self, claims: Sequence[Claim], run: Sequence[Moment], deadline: Deadline) -> None:
        """Marks as violated each claim that the run breaks, or breaks sooner than was known.

        If it breaks an assumption, it is tried at other paces until the deadline.
        """
        self._mark(self.breaks(claims, run), run)
        for pace_us in self.assumptions.paces_us if self.assumptions else ():
            if not self.assumption_broken:
                return
            for slower in paced(run, pace_us, self.delays_us):
                if deadline.passed or not (claims := [each for each in claims if each.is_open]):
                    return
                played = list[Moment]()
                self._mark(self.breaks(claims, _noted_until(slower, played, deadline)), played)

    def _mark(self, broken: dict[Claim, int], run: Sequence[Moment]) -> None:
        for claim, scans in broken.items():
            if not claim.is_violated or scans < len(claim.run):
                claim.violate(run[:scans])

    @cached_property
    def constants(self) -> dict[Type, list[Value]]:
        """The constants in the rungs, sorted: the values at which something is likely to happen."""
        found = constants_in(step for program in self.programs for step in program.steps)
        for each in self.setpoints.values():
            found[each.type] = sorted({*found[each.type], *each.ends, each.default})
        return found

    @cached_property
    def delays_us(self) -> list[int]:
        return [int(delay) for delay in self.constants[Type.DURATION] if 0 < delay < 2**50]

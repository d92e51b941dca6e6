"""Claims about ladders, and the engine as the judge of every run that is said to break one."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

from wayside.engine.engine import ScanFault
from wayside.files.values import ZERO, Type, Value
from wayside.logic.expressions import Constant, Expression, operands
from wayside.logic.program import Input, Program
from wayside.logic.steps import expressions
from wayside.trace.player import Player
from wayside.trace.stimulus import Moment


class Verdict(StrEnum):
    PROVEN = "proven"
    VIOLATED = "violated"
    UNKNOWN = "unknown"


@dataclass(eq=False)
class Claim:
    """Something that is to be true of every scan."""

    name: str
    broken: Callable[["Rig"], bool]  # by the scan just played
    of_faults: bool = False  # it speaks of a scan that faults; others speak only of scans that end
    verdict: Verdict = Verdict.UNKNOWN
    moments: list[Moment] = field(default_factory=list)  # a run whose last scan breaks it
    reason: str = ""  # why it is unknown

    def violate(self, moments: Sequence[Moment]) -> None:
        self.moments, self.reason = list(moments), ""
        self.verdict = Verdict.VIOLATED


class Rig:
    """One program, or two side by side on the same inputs. Its moments follow `sources`."""

    def __init__(self, *programs: Program) -> None:
        self.programs = programs
        by_name: dict[str, Input] = {}
        for source in (source for program in programs for source in program.sources):
            by_name.setdefault(source.name.casefold(), source)
        self.sources = tuple(by_name.values())
        self.resting = tuple(
            ZERO[each.type] if each.default is None else each.default for each in self.sources
        )
        self.faults: list[ScanFault | None] = [None] * len(programs)
        positions = {name: position for position, name in enumerate(by_name)}
        self._picks = [[positions[each.name.casefold()] for each in program.sources] for program in programs]
        self._players = [Player(program) for program in programs]
        self._fresh = [(player.engine, player.engine.save()) for player in self._players]

    def read(self, slot: int, side: int = 0) -> Value:
        return self._players[side].engine.read(slot)

    def moment_for(self, side: int, moment: Moment) -> Moment:
        if side == 0 and len(self._picks[0]) == len(self.sources):
            return moment
        picks = self._picks[side]
        values, valid = tuple(moment.values[i] for i in picks), tuple(moment.valid[i] for i in picks)
        return moment._replace(values=values, valid=valid)

    def play(self, moments: Sequence[Moment]) -> Iterator[int]:
        """From the start. Gives the number of scans after each, and ends with one that faults."""
        for player, (engine, state) in zip(self._players, self._fresh, strict=True):
            engine.restore(state)
            player.engine = engine
        self.faults = [None] * len(self.programs)
        for scans, moment in enumerate(moments, 1):
            for side, player in enumerate(self._players):
                try:
                    player.play(self.moment_for(side, moment))
                except ScanFault as fault:
                    self.faults[side] = fault
            yield scans
            if any(self.faults):
                return

    def breaks(self, claims: Sequence[Claim], moments: Sequence[Moment]) -> dict[Claim, int]:
        """The claims that the run breaks, each with the number of scans that it takes."""
        found: dict[Claim, int] = {}
        for scans in self.play(moments):
            faulted = any(self.faults)
            if broken := [claim for claim in claims if claim.of_faults == faulted and claim.broken(self)]:
                found |= dict.fromkeys(broken, scans)
                if not (claims := [claim for claim in claims if claim not in found]):
                    break
        return found

    def judge(self, claims: Sequence[Claim], moments: Sequence[Moment]) -> None:
        """Marks as violated each claim that the run breaks, or breaks sooner than was known."""
        for claim, scans in self.breaks(claims, moments).items():
            if claim.verdict is not Verdict.VIOLATED or scans < len(claim.moments):
                claim.violate(moments[:scans])

    @cached_property
    def constants(self) -> dict[Type, list[Value]]:
        """All that the rungs mention, in order: the values at which something is likely to happen."""
        found: dict[Type, set[Value]] = {type: {ZERO[type]} for type in Type}
        steps = (step for program in self.programs for step in program.steps)
        pending: list[Expression] = [expression for step in steps for expression in expressions(step)]
        while pending:
            if isinstance(expression := pending.pop(), Constant):
                found[expression.type].add(expression.value)
            pending += operands(expression)
        return {type: sorted(values) for type, values in found.items()}

    @cached_property
    def delays_us(self) -> list[int]:
        return [int(delay) for delay in self.constants[Type.DURATION] if 0 < delay < 2**50]

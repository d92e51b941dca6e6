"""All the judges, and their readings summed up."""

from copy import deepcopy
from typing import Any

from wayside_sim.judges import accidents
from wayside_sim.judges.excess_authority import ExcessAuthority
from wayside_sim.judges.exit_gates import EarlyExitTime, TrappedTime
from wayside_sim.judges.flash_rate import FlashRate
from wayside_sim.judges.interlocking import Conflict, KeptWaiting, MovedUnderTrain, WrongSwitch
from wayside_sim.judges.judge import Findings, Judge, Measurement
from wayside_sim.judges.lapses import UnlitGateTime, UnwarnedTime
from wayside_sim.judges.leads import GateDelay, GateLead, WarningTime
from wayside_sim.judges.needless_time import NeedlessTime
from wayside_sim.judges.queue_lead import QueueLead
from wayside_sim.judges.signals import ClearIntoOccupied, ClearUnlined, SpentRequest
from wayside_sim.judges.tanks import DryRunTime, OverflowTime
from wayside_sim.plant.railway import Plant
from wayside_sim.plant.simulation import Part

JUDGES: dict[str, type[Judge[Any]]] = {
    judge.NAME: judge
    for judge in (
        accidents.Collision,
        accidents.Derailment,
        accidents.BufferHit,
        accidents.RunThrough,
        WarningTime,
        GateDelay,
        GateLead,
        QueueLead,
        UnwarnedTime,
        UnlitGateTime,
        EarlyExitTime,
        TrappedTime,
        FlashRate,
        NeedlessTime,
        MovedUnderTrain,
        WrongSwitch,
        Conflict,
        accidents.PassedAtStop,
        accidents.PutBack,
        ClearIntoOccupied,
        ClearUnlined,
        SpentRequest,
        KeptWaiting,
        ExcessAuthority,
        OverflowTime,
        DryRunTime,
    )
}


def judge_of(name: str) -> type[Judge[Any]] | None:
    """The judge that a reading or a heading belongs to."""
    return JUDGES.get(name.partition(".")[0].casefold())


class JudgePanel:
    """All the judges of a plant. They watch it from now until `finish`."""

    def __init__(self, plant: Plant) -> None:
        self.findings, self._plant = Findings(), plant
        judges = (kind(part, self.findings) for kind in JUDGES.values() for part in plant.parts(kind.SUBJECT))
        self.judges = [judge for judge in judges if judge.applies()]
        self._warned = 0
        self._revision = -1  # of the plant, when they last looked
        self._observe(plant.now_us)
        plant.observers.append(self._observe)

    def _observe(self, now_us: int) -> None:
        if self._revision != self._plant.revision:
            self._revision = self._plant.revision
            for judge in self.judges:
                judge.observe(now_us)

    def finish(self) -> Findings:
        self._plant.observers.remove(self._observe)
        for judge in self.judges:
            judge.finish(self._plant.now_us)
        self.take_warnings()
        return self.findings

    def so_far(self) -> Findings:
        """What `finish` would give now. The judging goes on."""
        self.take_warnings()
        plant, findings = self._plant, Findings(list(self.findings.readings), list(self.findings.warnings))
        # The copies have memories of their own, and look at the same plant.
        memo: dict[int, object] = {id(each): each for each in (plant, *plant.parts(Part))}
        memo[id(self.findings)] = findings
        for judge in deepcopy(self.judges, memo):
            judge.finish(plant.now_us)
        return findings

    def take_warnings(self) -> None:
        """Adds to the findings the accidents that no judge of a format 1 layout may object to."""
        if self._plant.graph.format == 1:
            for each in self._plant.accidents[self._warned :]:
                name, words = f"{each.kind}.{each.where}.{each.train}", accidents.in_words(each)
                self.findings.warnings.append(Measurement(name, each.speed_m_s * 3.6, each.at_us, words))
            self._warned = len(self._plant.accidents)


def worst_readings(findings: Findings) -> dict[str, float]:
    """Each judge's worst reading, and under it the worst for each thing that it judged."""
    worst: dict[str, float] = {}
    for heading, judge in JUDGES.items():
        for reading in findings.under(heading):
            for name in (heading, reading.name):
                worst[name] = max(worst.get(name, reading.value), reading.value, key=judge.badness)
    return worst

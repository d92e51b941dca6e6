"""Two ladders side by side: which of their inputs, outputs and alarms go together, and what is claimed."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import zip_longest

from wayside.files.values import format_value
from wayside.logic.checksum import checksum
from wayside.logic.dependencies import cone, feeds, reverse
from wayside.logic.program import Input, Program, Slot
from wayside.logic.status import ALARM_COUNTS
from wayside.prover.assumptions import may_stop_a_scan
from wayside.prover.counterexample import Counterexample
from wayside.prover.replay import Claim, Harness, Verdict
from wayside.prover.signal_correspondence import flat_name


@dataclass
class LadderComparison:
    """The result of `compare`."""

    old: Program
    new: Program
    mismatches: list[str] = field(default_factory=list)  # in what they declare: each is a difference
    notes: list[str] = field(default_factory=list)
    outputs: dict[Claim, tuple[Slot, Slot]] = field(default_factory=dict)  # each claims that two agree
    alarms: dict[Claim, tuple[Slot, Slot]] = field(default_factory=dict)  # only if an output depends on them
    faults: Claim = field(default_factory=lambda: Claim("faults", _one_faulted, about_faults=True))
    counterexamples: dict[Claim, Counterexample] = field(default_factory=dict)
    interrupted: bool = False

    @property
    def pairs(self) -> dict[Claim, tuple[Slot, Slot]]:
        return self.outputs | self.alarms

    @property
    def claims(self) -> list[Claim]:
        return [*self.pairs, self.faults]

    @property
    def behaviour_differs(self) -> bool:
        return any(claim.is_violated for claim in self.claims)

    @property
    def verdict(self) -> Verdict:
        if self.mismatches or self.behaviour_differs:
            return Verdict.VIOLATED
        return Verdict.UNKNOWN if any(claim.is_open for claim in self.claims) else Verdict.PROVEN


def match_declarations(comparison: LadderComparison) -> bool:
    """Adds the claims, mismatches and notes. False if no stimulus can suit both ladders."""
    old, new = comparison.old, comparison.new
    _match_outputs(comparison)
    if _reading(comparison, ALARM_COUNTS):
        _match_alarms(comparison)
        if old.invariants or new.invariants:
            comparison.notes.append("invariants are not compared; prove the new ladder too")
    elif any(each.alarms or each.invariants for each in (old, new)):
        comparison.notes.append("alarms and invariants are not compared; prove the new ladder too")
    if old.assumptions or new.assumptions:
        comparison.notes.append("assumptions are not used: the two are compared for any inputs")
    _match_setpoints(comparison)
    return _match_inputs(comparison)


def _match_setpoints(comparison: LadderComparison) -> None:
    old = {each.name.casefold(): each for each in comparison.old.setpoints}
    for new in comparison.new.setpoints:
        if (before := old.get(new.name.casefold())) and before.limits != new.limits:
            comparison.mismatches.append(
                f"the setpoint {new.name} took {before.limits} and now takes {new.limits}"
            )
    if old or comparison.new.setpoints:
        comparison.notes.append("setpoints are compared as inputs, for any value")


def withdraw_for_own_signals(comparison: LadderComparison) -> None:
    """The model gives both ladders the same SYS signals, which is wrong for those that a ladder decides."""
    old, new = comparison.old, comparison.new
    if checksum(old) != checksum(new):
        _withdraw(_reading(comparison, ["SYS.CHECKSUM"]), "it depends on a checksum, and the two differ")
    # A latched alarm is counted before the first scan, so it does not agree with one that is not.
    alike = (claim for claim, (before, after) in comparison.alarms.items() if before.retain == after.retain)
    agreeing = sum(each.verdict is Verdict.PROVEN for each in alike)
    if any(len(_raising(program)) > agreeing for program in (old, new)):
        reason = "it depends on the count of alarms, which is not shown to be the same"
        _withdraw(_reading(comparison, ALARM_COUNTS), reason)


def _reading(comparison: LadderComparison, names: Sequence[str]) -> list[Claim]:
    """The claims that depend on these SYS signals, in either ladder."""
    found: dict[Claim, None] = {}
    for side, program in enumerate((comparison.old, comparison.new)):
        if sources := [each.slot for each in program.status if each.name in names]:
            fed = cone(reverse(feeds(program.steps)), sources)
            found |= {claim: None for claim, pair in comparison.pairs.items() if pair[side].index in fed}
            if any(program.steps[at].target in fed for at in may_stop_a_scan(program)):
                found[comparison.faults] = None
    return list(found)


def _withdraw(claims: list[Claim], reason: str) -> None:
    for claim in (each for each in claims if each.verdict is Verdict.PROVEN):
        claim.verdict, claim.reason = Verdict.UNKNOWN, reason


def _raising(program: Program) -> dict[str, Slot]:
    """All that counts as an alarm, by its name in any letter case."""
    indexes = [each.slot for each in program.alarms] + [each.slot for each in program.assumptions]
    return {program.slots[index].key.casefold(): program.slots[index] for index in indexes}


def _match_alarms(comparison: LadderComparison) -> None:
    """By name. Those that are left are paired in order, since renaming an alarm does not change a count."""
    old, new = _raising(comparison.old), _raising(comparison.new)
    pairs = [(old.pop(name), new.pop(name)) for name in list(old) if name in new]
    for before, after in zip_longest(old.values(), new.values()):
        if before and after and before.role is after.role:
            pairs.append((before, after))
        else:
            comparison.mismatches += [
                f"the alarm {slot.key} is only in the {side} ladder, and alarms are counted"
                for side, slot in (("old", before), ("new", after))
                if slot
            ]
    comparison.alarms = {Claim(pair[0].key, partial(_disagree, *pair)): pair for pair in pairs}


def _one_faulted(harness: Harness) -> bool:
    return not all(harness.faults)


def _disagree(old: Slot, new: Slot, harness: Harness) -> bool:
    return harness.read(old.index, 0) != harness.read(new.index, 1)


def _match_outputs(comparison: LadderComparison) -> None:
    unmatched = {slot.key.casefold(): slot for slot in comparison.new.outputs}
    same_name = {old: unmatched.pop(old.key.casefold(), None) for old in comparison.old.outputs}
    for old, new in same_name.items():
        if new is None and (key := next((k for k in unmatched if flat_name(k) == flat_name(old.key)), None)):
            new = unmatched.pop(key)
            comparison.notes.append(f"the output {old.key} is compared with {new.key}")
        if new is None:
            comparison.mismatches.append(f"the output {old.key} is only in the old ladder")
        elif new.type is not old.type:
            comparison.mismatches.append(f"the output {old.key} was {old.type} and is now {new.type}")
        else:
            comparison.outputs[Claim(old.key, partial(_disagree, old, new))] = (old, new)
    comparison.mismatches += [f"the output {new.key} is only in the new ladder" for new in unmatched.values()]


def _match_inputs(comparison: LadderComparison) -> bool:
    unmatched, same_types = {each.name.casefold(): each for each in comparison.new.inputs}, True
    for old in comparison.old.inputs:
        new = unmatched.pop(old.name.casefold(), None)
        if new is None:
            comparison.notes.append(f"the input {old.name} is only in the old ladder, and is left free")
        elif new.type is not old.type:
            comparison.mismatches.append(f"the input {old.name} was {old.type} and is now {new.type}")
            same_types = False
        elif None not in (old.default, new.default) and old.default != new.default:
            change = f"was {_default(old)} and is now {_default(new)}"
            comparison.mismatches.append(f"the default of the input {old.name} {change}")
    comparison.notes += [
        f"the input {new.name} is only in the new ladder, and is left free" for new in unmatched.values()
    ]
    return same_types


def _default(source: Input) -> str:
    return "none" if source.default is None else format_value(source.default, source.type)

"""Reports a proof or a comparison, as text and as JSON."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from wayside.files.names import block_of
from wayside.logic.checksum import checksum as checksum_of
from wayside.logic.program import Program, Rung
from wayside.prover.comparison import LadderComparison
from wayside.prover.counterexample import Counterexample
from wayside.prover.proof import Proof
from wayside.prover.replay import Claim, Verdict
from wayside.trace.retained_numbers import lagging_numbers, observing_numbers

_MAX_LISTED = 20
_MAX_TABLES = 10
_DIFF_WORDS = {Verdict.PROVEN: "same", Verdict.VIOLATED: "different", Verdict.UNKNOWN: "unknown"}


def proof_json(proof: Proof, checksum: str) -> dict[str, Any]:
    return {
        "format": 1,
        "checksum": checksum,
        "invariants": [
            {
                "name": claim.name,
                "verdict": claim.verdict,
                "counterexample": proof.counterexamples[claim].stimuli[0]
                if claim in proof.counterexamples
                else None,
                "reason": claim.reason or None,
            }
            for claim in proof.invariants
        ],
        "parameters": _parameters_json(proof.program),
        "left_free": [{"rung": rung.name, "what": what} for rung, what in proof.abstracted],
        "lagging_numbers": [slot.key for slot in lagging_numbers(proof.program)],
        "observing_numbers": [slot.key for slot in observing_numbers(proof.program)],
        "may_fault": [rung.name for rung in proof.may_fault.values()],
        "never_pick_up": [rung.name for rung in proof.coils_that(Verdict.PROVEN)],
        "not_seen_to_pick_up": [rung.name for rung in proof.coils_that(Verdict.UNKNOWN)],
        "interrupted": proof.interrupted,
    }


def _parameters_json(program: Program) -> dict[str, str]:
    return {each.name: str(each).partition(" = ")[2] for each in program.parameters}


def proof_lines(proof: Proof, checksum: str, saved: dict[Claim, str]) -> Iterator[str]:
    for claim, invariant in zip(proof.invariants, proof.program.invariants, strict=True):
        yield _verdict_line(claim.verdict, claim)
        if found := proof.counterexamples.get(claim):
            yield from _counterexample_lines(f"{invariant.place}: broken", found, saved.get(claim))
    yield ""
    yield from _section("Parameters in force", _parameter_lines(proof.program), maximum=None)
    free = ["every input and its validity, the time between scans, restarts"]
    free += [", ".join(each.name for each in proof.program.status)] * bool(proof.program.status)
    free += ["which scan's retained numbers a restart begins with"] * bool(lagging_numbers(proof.program))
    free += [f"{rung.place}: {what} in {rung.name}" for rung, what in proof.abstracted]
    yield from _section("Left free", free)
    observers = [f"{slot.place}: {slot.key}" for slot in observing_numbers(proof.program)]
    yield from _section(
        "Retained numbers that bear on no output or alarm, and are taken not to lag", observers
    )
    faults = [
        f"{_located(rung)}, {'as a run showed' if claim.is_violated else 'not ruled out'}"
        for claim, rung in proof.may_fault.items()
    ]
    yield from _section("Rungs that may fault, which stops the logic", faults)
    dead, unseen = proof.coils_that(Verdict.PROVEN), proof.coils_that(Verdict.UNKNOWN)
    yield from _section("Warning: coils that can never pick up", [_located(rung) for rung in dead])
    yield from _section(
        "Coils that were not seen to pick up in the time", [_located(rung) for rung in unseen]
    )
    counts = Counter(claim.verdict for claim in proof.invariants)
    summary = ", ".join(f"{counts[verdict]} {verdict}" for verdict in Verdict)
    if dead:
        summary += f"; {len(dead)} of {len(proof.coils)} coils can never pick up"
    if faults:
        summary += f"; rungs that may fault: {len(faults)}"
    yield f"{proof.program.file}: {summary}{'; interrupted' * proof.interrupted}; checksum {checksum}"


def comparison_json(comparison: LadderComparison) -> dict[str, Any]:
    def entry(claim: Claim) -> dict[str, Any]:
        found = comparison.counterexamples.get(claim)
        return {
            "verdict": _DIFF_WORDS[claim.verdict],
            "counterexample": found and dict(zip(("old", "new"), found.stimuli, strict=True)),
            "reason": claim.reason or None,
        }

    def side(program: Program) -> dict[str, Any]:
        return {"checksum": checksum_of(program), "parameters": _parameters_json(program)}

    return {
        "format": 1,
        "verdict": _DIFF_WORDS[comparison.verdict],
        "outputs": [{"name": claim.name, **entry(claim)} for claim in comparison.outputs],
        "faults": entry(comparison.faults),
        "mismatches": comparison.mismatches,
        "notes": comparison.notes,
        "old": side(comparison.old),
        "new": side(comparison.new),
        "interrupted": comparison.interrupted,
    }


def comparison_lines(comparison: LadderComparison, saved: dict[Claim, str]) -> Iterator[str]:
    yield from (f"different {mismatch}" for mismatch in comparison.mismatches)
    tables = dict(list(comparison.counterexamples.items())[:_MAX_TABLES])
    for claim in comparison.claims:
        if claim in comparison.outputs:
            yield _verdict_line(_DIFF_WORDS[claim.verdict], claim)
        elif claim.is_violated:
            yield "different one ladder faults where the other does not"
        elif claim.is_open:
            yield f"unknown   whether both fault alike: {claim.reason}"
        if found := tables.get(claim):
            yield from _counterexample_lines("they part", found, saved.get(claim))
    old, new = _parameters_json(comparison.old), _parameters_json(comparison.new)
    changed = [name for name in old if name in new and new[name] != old[name]]
    yield from _section(
        "Parameters that differ", [f"{name} was {old[name]} and is now {new[name]}" for name in changed]
    )
    yield from _section("Notes", comparison.notes)
    counts = Counter(claim.verdict for claim in comparison.outputs)
    summary = ", ".join(f"{counts[verdict]} {word}" for verdict, word in _DIFF_WORDS.items())
    outcome = {"same": "the same", "different": "different", "unknown": "not shown to be the same"}
    yield (
        f"{comparison.old.file} and {comparison.new.file}: {outcome[_DIFF_WORDS[comparison.verdict]]}"
        f"; outputs: {summary}{'; interrupted' * comparison.interrupted}"
    )


def _verdict_line(word: str, claim: Claim) -> str:
    return f"{word:<9} {claim.name}" + (f": {claim.reason}" if claim.reason else "")


def _counterexample_lines(what: str, found: Counterexample, saved: str | None) -> Iterator[str]:
    yield f"  {what} in scan {found.scans} of this run" + (f", saved as {saved}" if saved else "")
    yield from (f"    {line}" for line in found.table)
    yield from (f"  {line}" for line in found.losses)
    yield ""


def _section(title: str, lines: Sequence[str], maximum: int | None = _MAX_LISTED) -> Iterator[str]:
    if lines:
        yield f"{title}:"
        yield from (f"  {line}" for line in lines[:maximum])
        if maximum and len(lines) > maximum:
            yield f"  and {len(lines) - maximum} more, which --json lists"


def _located(rung: Rung) -> str:
    return f"{rung.place}: {rung.name}"


def _parameter_lines(program: Program) -> list[str]:
    """Blocks with the same settings share a line."""
    by_block: dict[str, list[str]] = {}
    for parameter in program.parameters:
        block = block_of(parameter.name)
        by_block.setdefault(block, []).append(str(parameter).removeprefix(f"{block}."))
    own = by_block.pop("", [])
    alike: dict[str, list[str]] = {}
    for block, settings in by_block.items():
        alike.setdefault(", ".join(settings), []).append(block)
    return own + [f"{', '.join(blocks)}: {settings}" for settings, blocks in alike.items()]

"""A proof as text and as JSON."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from wayside.language.program import Program, Rung
from wayside.prover.evidence import Evidence
from wayside.prover.proof import Proof
from wayside.prover.replay import Claim, Verdict

_MOST_LISTED = 20


def proof_json(proof: Proof, checksum: str) -> dict[str, Any]:
    return {
        "format": 1,
        "checksum": checksum,
        "invariants": [
            {
                "name": claim.name,
                "verdict": claim.verdict,
                "counterexample": proof.evidence[claim].stimuli[0] if claim in proof.evidence else None,
                "reason": claim.reason or None,
            }
            for claim in proof.invariants
        ],
        "parameters": parameters_json(proof.program),
        "left_free": [{"rung": rung.name, "what": what} for rung, what in proof.freed],
        "may_fault": [rung.name for rung in proof.may_fault.values()],
        "never_pick_up": [rung.name for rung in proof.coils_that(Verdict.PROVEN)],
        "not_seen_to_pick_up": [rung.name for rung in proof.coils_that(Verdict.UNKNOWN)],
        "interrupted": proof.interrupted,
    }


def parameters_json(program: Program) -> dict[str, str]:
    return {each.name: str(each).partition(" = ")[2] for each in program.parameters}


def proof_lines(proof: Proof, checksum: str, saved: dict[Claim, str]) -> Iterator[str]:
    for claim, invariant in zip(proof.invariants, proof.program.invariants, strict=True):
        yield verdict_line(claim.verdict, claim)
        if found := proof.evidence.get(claim):
            yield from evidence_lines(f"{invariant.place}: broken", found, saved.get(claim))
    yield ""
    yield from section("Parameters in force", _parameters(proof.program), most=None)
    free = ["every input and its validity, the time between scans, restarts"]
    free += [", ".join(each.name for each in proof.program.status)] * bool(proof.program.status)
    yield from section(
        "Left free", [*free, *(_at(rung, f"{what} in {rung.name}") for rung, what in proof.freed)]
    )
    faults = [
        _at(
            rung,
            rung.name + (" can fault" if claim.verdict is Verdict.VIOLATED else " is not shown never to"),
        )
        for claim, rung in proof.may_fault.items()
    ]
    yield from section("Rungs that may fault, which stops the logic", faults)
    dead, unseen = proof.coils_that(Verdict.PROVEN), proof.coils_that(Verdict.UNKNOWN)
    yield from section("Warning: coils that can never pick up", [_at(rung, rung.name) for rung in dead])
    yield from section(
        "Coils that were not seen to pick up in the time", [_at(rung, rung.name) for rung in unseen]
    )
    counts = Counter(claim.verdict for claim in proof.invariants)
    summary = ", ".join(f"{counts[verdict]} {verdict}" for verdict in Verdict)
    if dead:
        summary += f"; {len(dead)} of {len(proof.coils)} coils can never pick up"
    yield f"{proof.program.file}: {summary}{'; interrupted' * proof.interrupted}; checksum {checksum}"


def verdict_line(word: str, claim: Claim) -> str:
    return f"{word:<9} {claim.name}" + (f": {claim.reason}" if claim.reason else "")


def evidence_lines(what: str, found: Evidence, saved: str | None) -> Iterator[str]:
    yield f"  {what} in scan {found.scans} of this run" + (f", saved as {saved}" if saved else "")
    yield from (f"    {line}" for line in found.table)
    yield ""


def section(title: str, lines: Sequence[str], most: int | None = _MOST_LISTED) -> Iterator[str]:
    if lines:
        yield f"{title}:"
        yield from (f"  {line}" for line in lines[:most])
        if most and len(lines) > most:
            yield f"  and {len(lines) - most} more, which --json lists"


def _at(rung: Rung, text: str) -> str:
    return f"{rung.place}: {text}"


def _parameters(program: Program) -> list[str]:
    """Blocks with the same settings share a line."""
    by_block: dict[str, list[str]] = {}
    for parameter in program.parameters:
        block = parameter.name.rpartition(".")[0]
        by_block.setdefault(block, []).append(str(parameter).removeprefix(f"{block}."))
    own = by_block.pop("", [])
    alike: dict[str, list[str]] = {}
    for block, settings in by_block.items():
        alike.setdefault(", ".join(settings), []).append(block)
    return own + [f"{', '.join(blocks)}: {settings}" for settings, blocks in alike.items()]

"""Reports a proof, as text and as JSON."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from wayside.files.names import block_of, name_list
from wayside.logic.program import Invariant, Program, Rung
from wayside.prover.coverage import Coverage
from wayside.prover.mutants import Mutant
from wayside.prover.proof import Proof
from wayside.prover.replay import Claim, Verdict
from wayside.prover.report import (
    counterexample_lines,
    parameters_json,
    section,
    setpoint_lines,
    setpoints_json,
    verdict_line,
)
from wayside.trace.retained_numbers import lagging_numbers, observing_numbers

REACH_WORDS = {Verdict.VIOLATED: "reached", Verdict.PROVEN: "unreachable", Verdict.UNKNOWN: "unknown"}


class CertificateList:
    """Many claims share a certificate, so each is written once, and has a number."""

    def __init__(self, program: Program) -> None:
        self._program, self._numbers, self.lines = program, dict[int, int](), list[list[str]]()

    def numbers(self, claim: Claim) -> list[int]:
        for each in claim.certificates:
            if self._numbers.setdefault(id(each), len(self.lines)) == len(self.lines):
                self.lines.append(each.lines(self._program))
        return sorted({self._numbers[id(each)] for each in claim.certificates})


def proof_json(proof: Proof, checksum: str) -> dict[str, Any]:
    program, stimuli, certificates = proof.program, proof.stimuli, CertificateList(proof.program)

    def entry(claim: Claim, verdict: str, run_key: str) -> dict[str, Any]:
        found = {
            "name": claim.name,
            "verdict": verdict,
            run_key: stimuli.get(claim),
            "reason": claim.reason or None,
        }
        return found | {"certificates": certificates.numbers(claim)}

    settles = proof.settles and entry(proof.settles, proof.settles.verdict, "counterexample")
    return {
        "format": 1,
        "checksum": checksum,
        "passed": proof.proven,
        "invariants": [entry(each, each.verdict, "counterexample") for each in proof.invariants],
        "reachable": [
            entry(each, REACH_WORDS[each.verdict], "run")
            | {"given_blocks": each.is_violated and each not in stimuli}
            for each in proof.reachable
        ],
        "assumptions": [each.name for each in program.assumptions],
        "settles": settles and settles | {"passes": proof.passes, "buzzing": proof.buzzing or None},
        "no_run_goes_on": proof.no_run or None,
        "no_output_moves": proof.is_idle,
        "no_output_seen_to_move": bool(proof.stands and not proof.stands.is_violated),
        "stuck_after": proof.stuck and stimuli[proof.stuck],
        "coverage": proof.coverage and _coverage_json(proof.coverage, program),
        "parameters": parameters_json(program),
        "setpoints": setpoints_json(program),
        "left_free": [{"rung": rung.name, "what": what} for rung, what in proof.abstracted],
        "lagging_numbers": [slot.key for slot in lagging_numbers(program)],
        "observing_numbers": [slot.key for slot in observing_numbers(program)],
        "may_fault": [rung.name for rung in proof.may_fault.values()],
        "never_pick_up": [rung.name for rung in proof.coils_that(Verdict.PROVEN)],
        "not_seen_to_pick_up": [rung.name for rung in proof.coils_that(Verdict.UNKNOWN)],
        "interrupted": proof.interrupted,
        "certificates": certificates.lines,
    }


def _coverage_json(coverage: Coverage, program: Program) -> dict[str, Any]:
    def rungs(decided: bool) -> list[str]:
        return [program.rungs[each.rung].name for each in coverage.listed(contacts=False, decided=decided)]

    def contacts(decided: bool) -> list[dict[str, str]]:
        return [
            {"rung": program.rungs[each.rung].name, "signal": each.signal, "place": str(each.place)}
            for each in coverage.listed(contacts=True, decided=decided)
        ]

    return {
        "empty": [each.name for each in coverage.empty],
        "switched_off": [each.name for each in coverage.switched_off],
        "maybe_empty": [each.name for each in coverage.maybe_empty],
        "unneeded_rungs": rungs(True),
        "unneeded_contacts": contacts(True),
        "undecided_rungs": rungs(False),
        "undecided_contacts": contacts(False),
    }


def proof_lines(proof: Proof, checksum: str, saved: dict[Claim, str]) -> Iterator[str]:
    yield from _verdict_lines(proof, saved)
    yield ""
    yield from _scope_lines(proof)
    yield from _warning_lines(proof)
    if proof.coverage:
        yield from _coverage_lines(proof.coverage, proof)
    yield f"{proof.program.file}: {'; '.join(_summary(proof))}; checksum {checksum}"


def _verdict_lines(proof: Proof, saved: dict[Claim, str]) -> Iterator[str]:
    for claim in proof.invariants:
        yield verdict_line(claim.verdict, claim)
        if found := proof.counterexamples.get(claim):
            yield from counterexample_lines(f"{proof.sources[claim].place}: broken", found, saved.get(claim))
    for claim in proof.reachable:
        yield verdict_line(REACH_WORDS[claim.verdict], claim) + _in_brief(proof, claim)
        if found := proof.counterexamples.get(claim):
            given = ", if Python blocks give the values in brackets," * (claim in proof.given_blocks)
            yield from counterexample_lines(
                f"{proof.sources[claim].place}: reached{given}", found, saved.get(claim)
            )
    if (settles := proof.settles) is None:
        return
    if found := proof.counterexamples.get(settles):
        yield "violated  the rungs always settle"
        yield f"  {proof.buzzing}"
        yield from counterexample_lines("that happens", found, saved.get(settles))
    elif proof.passes:
        yield f"proven    the rungs always settle, within {proof.passes} passes"
    else:
        yield f"unknown   whether the rungs always settle: {settles.reason}"


def _in_brief(proof: Proof, claim: Claim) -> str:
    """Of a reachable state whose run is not shown."""
    if not claim.is_violated or claim in proof.counterexamples:
        return ""
    given = ", if Python blocks give the right values" * (claim in proof.given_blocks)
    return f", in scan {len(claim.run)}{given}"


def _scope_lines(proof: Proof) -> Iterator[str]:
    program = proof.program
    yield from section("Assumed in every scan", list(map(_located, program.assumptions)), maximum=None)
    yield from section("Parameters in force", _parameter_lines(program), maximum=None)
    yield from setpoint_lines(program)
    free = ["every input and its validity, the time between scans, restarts"]
    free += [", ".join(each.name for each in program.status)] * bool(program.status)
    free += ["which scan's retained numbers a restart begins with"] * bool(lagging_numbers(program))
    free += [f"{rung.place}: {what} in {rung.name}" for rung, what in proof.abstracted]
    yield from section("Left free", free)
    observers = [f"{slot.place}: {slot.key}" for slot in observing_numbers(program)]
    yield from section(
        "Retained numbers that bear on no output or alarm, and are taken not to lag", observers
    )


def _warning_lines(proof: Proof) -> Iterator[str]:
    faults = [
        f"{_located(rung)}, {'as a run showed' if claim.is_violated else 'not ruled out'}"
        for claim, rung in proof.may_fault.items()
    ]
    yield from section("Rungs that may fault, which stops the logic", faults)
    dead, unseen = (list(map(_located, proof.coils_that(each))) for each in (Verdict.PROVEN, Verdict.UNKNOWN))
    settled = ", or drop again before the rungs settle" * proof.program.settled
    yield from section(f"Warning: coils that can never pick up{settled}", dead)
    yield from section("Coils that were not seen to pick up in the time", unseen)
    if proof.stuck:
        yield "Warning: the logic can get stuck, so that no output changes again until a restart:"
        yield from counterexample_lines("it is stuck", proof.counterexamples[proof.stuck], None)
    if proof.no_run:
        yield f"Nothing is proven: {proof.no_run}."
    if proof.is_idle:
        yield "The proof is empty: no output can ever move."
    elif proof.stands and proof.stands.is_open:
        yield "Warning: no output was seen to move in the time, so the proof may be empty."


def _coverage_lines(coverage: Coverage, proof: Proof) -> Iterator[str]:
    program, proven = proof.program, sum(each.verdict is Verdict.PROVEN for each in proof.invariants)
    claim = "invariant" if proven == len(program.invariants) else "invariant that was proven here"

    def line(each: Mutant) -> str:
        return f"{each.place}: {f'{each.signal} in ' * each.is_contact}{program.rungs[each.rung].name}"

    yield from section(
        "Empty claims, whose premise never occurs or whose demand is always met",
        list(map(_located, coverage.empty)),
    )
    yield from section(
        "Claims about features that are not in use here", list(map(_located, coverage.switched_off))
    )
    yield from section(
        "Claims that were not shown to say something", list(map(_located, coverage.maybe_empty))
    )
    for decided, title in ((True, f"that no {claim} depends on"), (False, "whose coverage was not decided")):
        for contacts, noun in ((False, "Rungs"), (True, "Contacts")):
            found = coverage.listed(contacts=contacts, decided=decided)
            yield from section(f"{noun} {title}", list(map(line, found)))


def _summary(proof: Proof) -> Iterator[str]:
    counts = Counter(claim.verdict for claim in proof.invariants)
    yield ", ".join(f"{counts[verdict]} {verdict}" for verdict in Verdict)
    if proof.reachable:
        yield f"{sum(each.is_violated for each in proof.reachable)} of {len(proof.reachable)} reached"
    if proof.program.assumptions:
        yield f"assuming {name_list([each.name for each in proof.program.assumptions], 3)}"
    if proof.settles and not proof.passes:
        yield "it can buzz" if proof.settles.is_violated else "not shown to settle"
    if proof.no_run or proof.is_idle:
        yield "no run goes on" if proof.no_run else "no output can ever move"
    if dead := proof.coils_that(Verdict.PROVEN):
        yield f"{len(dead)} of {len(proof.coils)} coils can never pick up"
    if proof.may_fault:
        yield f"rungs that may fault: {len(proof.may_fault)}"
    if proof.stuck:
        yield "it can get stuck"
    if coverage := proof.coverage:
        maybe = f", and perhaps {len(coverage.maybe_empty)} more" * bool(coverage.maybe_empty)
        yield f"empty claims: {len(coverage.empty)}{maybe}"
        yield f"invariants depend on {len(coverage.needed)} of {len(coverage.mutants)} rungs and contacts"
    if proof.interrupted:
        yield "interrupted"


def _located(each: Rung | Invariant) -> str:
    return f"{each.place}: {each.name}"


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

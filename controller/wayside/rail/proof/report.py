"""Reports a proof over a layout, as text and as JSON."""

from collections import Counter
from collections.abc import Iterator, Mapping
from textwrap import wrap
from typing import Any, NamedTuple

from wayside.files.names import name_list
from wayside.prover.proof_report import REACH_WORDS, CertificateList
from wayside.prover.replay import Claim, Verdict
from wayside.prover.report import parameters_json, section, setpoint_lines, setpoints_json, verdict_line
from wayside.rail.proof.assumptions import assumptions
from wayside.rail.proof.layout_proof import LayoutProof
from wayside.rail.proof.scenario import Replay
from wayside.rail.proof.story import Story

_MAX_NAMES = 10
_WIDTH = 100


class Told(NamedTuple):
    """A counterexample in all its forms."""

    story: Story
    replay: Replay
    scenario: str
    saved: tuple[str, ...] = ()  # the scenario and the picture


def layout_json(proof: LayoutProof, told: Mapping[Claim, Told]) -> dict[str, Any]:
    program = proof.question.loop.program
    certificates = CertificateList(program)

    def invariant(claim: Claim) -> dict[str, Any]:
        found = told.get(claim)
        return {
            "name": claim.name,
            "verdict": claim.verdict,
            "counterexample": found and found.scenario,
            "story": found and [each.words for _, events in found.story.scans for each in events],
            "judge": (found and found.replay.judge) or None,
            "reason": claim.reason or None,
            "certificates": certificates.numbers(claim),
        }

    return {
        "format": 1,
        "checksum": proof.question.checksum,
        "passed": proof.passed,
        "invariants": list(map(invariant, proof.safety)),
        "reachable": [
            {
                "name": c.name,
                "verdict": REACH_WORDS[c.verdict],
                "required": use.is_offered,
                "reason": c.reason or None,
            }
            for c, use in proof.uses.items()
        ],
        "dead_signals": proof.dead_signals if proof.is_safe else [],
        "assumptions": assumptions(proof.question.railway),
        "parameters": parameters_json(program),
        "setpoints": setpoints_json(program),
        "interrupted": proof.found.interrupted,
        "certificates": certificates.lines,
    }


def layout_lines(proof: LayoutProof, told: Mapping[Claim, Told]) -> Iterator[str]:
    yield from _accident_lines(proof, told) if told else _verdict_lines(proof)
    yield ""
    assumed = assumptions(proof.question.railway)
    yield from section("Assumed", [line for each in assumed for line in _wrapped(each)], maximum=None)
    yield from setpoint_lines(proof.question.loop.program)
    counts = Counter(claim.verdict for claim in proof.safety)
    summary = [", ".join(f"{counts[verdict]} {verdict}" for verdict in Verdict)]
    if proof.uses and not told:
        summary.append(f"{sum(each.is_violated for each in proof.uses)} of {len(proof.uses)} routes used")
    summary += ["interrupted"] * proof.found.interrupted
    files = f"{proof.question.loop.program.file} over {proof.question.railway.plan.place.file}"
    yield f"{files}: {'; '.join(summary)}; checksum {proof.question.checksum}"


def _wrapped(sentences: str) -> list[str]:
    return wrap(sentences, _WIDTH, initial_indent="- ", subsequent_indent="  ", break_on_hyphens=False)


def _accident_lines(proof: LayoutProof, told: Mapping[Claim, Told]) -> Iterator[str]:
    for claim, (story, replay, _, saved) in told.items():
        yield verdict_line(claim.verdict, claim)
        yield f"  {story.claim.invariant.place}: broken by this run"
        yield from (f"    {line}" for line in story.lines())
        if replay.judge:
            yield f"  Played on the simulated plant, the judge {replay.judge} objects too."
        elif replay.otherwise:
            yield f"  Played on the simulated plant, {replay.otherwise}."
        else:
            yield "  Played on the simulated plant, no judge saw it: it needs other timing or other faults."
        yield (
            f"  Saved as {' and '.join(saved)}."
            if saved
            else "  --save DIR writes it as a scenario, with a picture."
        )
        yield ""
    if others := [each.name for each in proof.safety if each.is_violated and each not in told]:
        yield f"Also violated, as --only shows: {name_list(others, _MAX_NAMES)}."
    yield "The other claims were not pursued. Mend the logic or the layout, and prove it again."


def _verdict_lines(proof: LayoutProof) -> Iterator[str]:
    yield from (verdict_line(claim.verdict, claim) for claim in proof.safety)
    shown = [each for each in proof.uses if each.is_violated or each in proof.unused]
    yield from (verdict_line(REACH_WORDS[claim.verdict], claim) for claim in shown)
    if others := [use.route.name for claim, use in proof.uses.items() if claim not in shown]:
        names = name_list(others, _MAX_NAMES)
        yield f"No train was seen on {names}. That is no failure, since the logic has no such request."
    if len(proof.safety) < len(proof.question.safety) and any(
        c.verdict is Verdict.PROVEN for c in proof.safety
    ):
        yield "Some claims were left out, so `proven` says only that this is never a run's first accident."
    if proof.dead_signals:
        names = name_list(proof.dead_signals, _MAX_NAMES)
        yield f"The proof may say little: no train was seen on any route from {names}."
    elif proof.is_empty:
        yield "The proof is empty: the plan has no route."

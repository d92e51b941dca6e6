"""What the reports of `prove` and `diff` share."""

from collections.abc import Iterator, Sequence

from wayside.logic.program import Program
from wayside.prover.counterexample import Counterexample
from wayside.prover.replay import Claim

_MAX_LISTED = 20


def parameters_json(program: Program) -> dict[str, str]:
    return {each.name: str(each).partition(" = ")[2] for each in program.parameters}


def setpoints_json(program: Program) -> dict[str, str]:
    """A closed loop names the source of an input "NAME given"."""
    return {each.name.removesuffix(" given"): each.limits for each in program.setpoints}


def setpoint_lines(program: Program) -> Iterator[str]:
    lines = [f"{name}: {limits}" for name, limits in setpoints_json(program).items()]
    return section("Setpoints, which may take any of these values in any scan", lines, maximum=None)


def verdict_line(word: str, claim: Claim, kind: str = "") -> str:
    return f"{word:<9} {kind}{claim.name}" + (f": {claim.reason}" if claim.reason else "")


def counterexample_lines(what: str, found: Counterexample, saved: str | None) -> Iterator[str]:
    yield f"  {what} in scan {found.scans} of this run" + (f", saved as {saved}" if saved else "")
    yield from (f"    {line}" for line in found.table)
    yield from (f"  {line}" for line in found.losses)
    yield ""


def section(title: str, lines: Sequence[str], maximum: int | None = _MAX_LISTED) -> Iterator[str]:
    if lines:
        yield f"{title}:"
        yield from (f"  {line}" for line in lines[:maximum])
        if maximum and len(lines) > maximum:
            yield f"  and {len(lines) - maximum} more, which --json lists"

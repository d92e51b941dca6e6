"""`wayside prove`: proves a ladder's invariants."""

import json
import sys
import time
from typing import Annotated

import typer

from wayside.cli import options, proving
from wayside.cli.options import AsJson
from wayside.files.diagnostics import Report


def command(
    ladder: options.Ladder,
    io_map: options.OptionalIoMap = None,
    as_json: AsJson = False,
    timeout: proving.Timeout = proving.DEFAULT_TIMEOUT,
    save: proving.Save = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Also fail unless every coil is seen to pick up.")
    ] = False,
    settings: options.Settings = None,
) -> None:
    """Prove a ladder's invariants for every input and every timing, or show a run that breaks them."""
    deadline = time.monotonic() + proving.prepare(timeout, save)
    from wayside.prover.proof import ExtraChecks, prove
    from wayside.prover.replay import Verdict
    from wayside.prover.report import proof_json, proof_lines
    from wayside.site.load import load_site

    report = Report()
    site = load_site(ladder, io_map, options.parse_settings(settings), report)
    options.show_diagnostics(report)
    if not site.program.invariants:
        print(f"{ladder}: there are no invariants to prove. Write them under 'invariants:'.", file=sys.stderr)
        if as_json:
            print(json.dumps({"format": 1, "checksum": site.checksum, "invariants": []}, indent=2))
        raise typer.Exit(1)
    extra_checks = ExtraChecks.THOROUGH if strict else ExtraChecks.BRIEF
    with proving.progress() as on_progress:
        proof = prove(site.program, deadline - time.monotonic(), on_progress, extra_checks=extra_checks)
    saved = {
        claim: proving.save_stimulus(save, claim.name, found.stimuli[0])
        for claim, found in proof.counterexamples.items()
        if save
    }
    if as_json:
        print(json.dumps(proof_json(proof, site.checksum), indent=2))
    else:
        print(*proof_lines(proof, site.checksum, saved), sep="\n")
    idle_coils = strict and len(proof.coils_that(Verdict.VIOLATED)) < len(proof.coils)
    raise typer.Exit(0 if proof.proven and not idle_coils else 1)

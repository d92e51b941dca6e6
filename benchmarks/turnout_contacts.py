"""Removes each contact of the turnout in turn, and says what notices.

Each removal must break a proof or a scenario, or else `wayside diff` must prove that no output changes.
The rules are left as they are. It exits 1 if a removal changes the outputs and nothing notices.
"""

import argparse
import subprocess
import sys
import tempfile
from collections import Counter
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import yaml

from wayside.files.diagnostics import Place, Report
from wayside.files.shipped import shipped_root
from wayside.files.tree import Scalar
from wayside.language.parser import parse
from wayside.logic.syntax import Call, Name, Prefix, Series, spell
from wayside.prover.proof import prove
from wayside.prover.replay import Verdict
from wayside.site.load import load_program
from wayside_sim.trials.hazards_file import HAZARDS
from wayside_sim.trials.lockstep import run_lockstep
from wayside_sim.trials.scenario import load_scenario
from wayside_sim.trials.sites import copy_site, shipped_sites

CIRCUITS = Path("ladder", "circuits")
TURNOUT = CIRCUITS / "turnout.yaml"
NOWHERE = Place("")
PATIENCE_S = 300


class Removal(NamedTuple):
    file: Path
    rung: int
    port: str  # of a block, or empty for a coil
    name: str
    left: str  # the expression without the contact

    def __str__(self):
        return f"{self.name}: {self.left}"


def read(path):
    return yaml.load(path.read_text(), yaml.BaseLoader)


def is_contact(syntax):
    return isinstance(syntax, Name | Call) or (isinstance(syntax, Prefix) and is_contact(syntax.operand))


def without_one_contact(syntax):
    """In series a contact is bridged and in parallel it is cut. One that stands alone is tried both ways."""
    if is_contact(syntax):
        yield from (Name(NOWHERE, word) for word in ("true", "false"))
    yield from _within(syntax)


def _within(syntax):
    if isinstance(syntax, Prefix):
        yield from (replace(syntax, operand=each) for each in _within(syntax.operand))
    elif isinstance(syntax, Call) and syntax.function == "held":
        timed, delay = syntax.operands
        yield from (replace(syntax, operands=(each, delay)) for each in without_one_contact(timed))
    elif isinstance(syntax, Series):
        for at, operand in enumerate(syntax.operands):
            before, after = syntax.operands[:at], syntax.operands[at + 1 :]
            if is_contact(operand):
                rest = before + after
                yield Series(NOWHERE, rest, syntax.operators[1:]) if len(rest) > 1 else rest[0]
            yield from (replace(syntax, operands=(*before, each, *after)) for each in _within(operand))


def removals():
    for file in (TURNOUT, CIRCUITS / "switch.yaml"):
        circuit = read(shipped_root() / file)
        for index, rung in enumerate(circuit["rungs"]):
            name = rung.get("coil") or rung["block"]
            for port, text in rung.get("with", {"": rung.get("when")}).items():
                if name != "RULES" and port not in circuit["parameters"]:
                    for left in without_one_contact(parse(Scalar(NOWHERE, text), {}, Report())):
                        label = f"{file.stem} {name} {port}".strip()
                        yield Removal(file, index, port, label, spell(left))


class Sweep:
    """A copy of the site, in which one contact at a time is removed."""

    def __init__(self, folder):
        self.folder = folder
        copies = copy_site(shipped_sites()["turnout"], folder)
        self.scenarios = [path for path in copies if "scenarios" in path.parts and path.name != HAZARDS]

    def outcome(self, removal):
        """What noticed: proof, scenario, redundant or unnoticed, and which one it was."""
        with self._removed(removal):
            program = load_program(self.folder / TURNOUT, None, {}, Report())
            for claim in prove(program, PATIENCE_S).invariants:
                if claim.verdict is Verdict.VIOLATED:
                    return "proof", claim.name
            for path in self.scenarios:
                if not run_lockstep(load_scenario(path, Report())).passed:
                    return "scenario", path.stem
            both = [shipped_root() / TURNOUT, self.folder / TURNOUT]
            command = [sys.executable, "-m", "wayside", "diff", *both, "--timeout", f"{PATIENCE_S}s"]
            done = subprocess.run(command, capture_output=True, text=True, check=False)
            return ("unnoticed", done.stdout + done.stderr) if done.returncode else ("redundant", "")

    @contextmanager
    def _removed(self, removal):
        path = self.folder / removal.file
        whole, circuit = path.read_text(), read(path)
        rung = circuit["rungs"][removal.rung]
        (rung["with"] if removal.port else rung)[removal.port or "when"] = removal.left
        path.write_text(yaml.dump(circuit))
        try:
            yield
        finally:
            path.write_text(whole)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="?", default="", help="text that a removal's line must hold")
    only, counts = parser.parse_args().only, Counter()
    with tempfile.TemporaryDirectory() as folder:
        sweep = Sweep(Path(folder))
        for removal in (each for each in removals() if only in str(each)):
            kind, which = sweep.outcome(removal)
            counts[kind] += 1
            print(f"{kind:<10}{removal}  [{which}]", flush=True)
    print(f"{counts.total()} removals:", ", ".join(f"{count} {kind}" for kind, count in counts.most_common()))
    return 1 if counts["unnoticed"] else 0


if __name__ == "__main__":
    sys.exit(main())

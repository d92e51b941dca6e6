"""What the sweeps of one command have found: as text, as JSON, and as files."""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from wayside.files.diagnostics import printable
from wayside.files.quantities import SECOND_US
from wayside_sim.trials.sweep.cases import Begun, Case, Verdict
from wayside_sim.trials.sweep.failure_modes import (
    ACCEPTED,
    failure_modes,
    outcome_of,
    worst_moment,
    worst_result,
    write_csv,
)
from wayside_sim.trials.sweep.hazards import Hazard
from wayside_sim.trials.sweep.page import as_page
from wayside_sim.trials.sweep.sweep import Sweep

MAX_SHOWN = 20  # failure modes


class SweepReport:
    """`limits` says why the cases are not all that there are. With any, no hazard is expected to be met."""

    def __init__(self, sweeps: Sequence[Sweep], pairs: bool, limits: Sequence[str], folder: Path) -> None:
        self._sweeps, self._limits = [(each, list(failure_modes(each))) for each in sweeps], limits
        self._modes = [mode for _, modes in self._sweeps for mode in modes]
        self._counts = Counter(outcome_of(case) for each in sweeps for case in each.cases)
        self._notes = [f"{each.name}: {note}" for each in sweeps for note in each.plan.notes]
        name = sweeps[0].name if len(sweeps) == 1 else "failure-modes"
        self.table, self.page = folder / f"{name}.csv", folder / f"{name}.html"
        met = {_identity(hazard) for each in sweeps for hazard in each.hazards if hazard.number in each.met}
        expected = {_identity(h): h for each in sweeps for h in each.hazards if pairs or not h.form.after}
        self.unmet = (
            [] if limits else [hazard for identity, hazard in expected.items() if identity not in met]
        )

    @property
    def failed(self) -> bool:
        return bool(self._counts[Verdict.DANGEROUS] or self.unmet)

    def write_files(self) -> None:
        """Raises OSError."""
        write_csv(self.table, self._modes)
        page = as_page(self._sweeps, self.unmet, self._limits, self.page.parent)
        self.page.write_text(page, "utf-8", errors="backslashreplace")

    def as_lines(self) -> Iterator[str]:
        dangerous = [mode for mode in self._modes if mode.verdict is Verdict.DANGEROUS]
        for mode in dangerous[:MAX_SHOWN]:
            assert mode.worst
            cases = f"{mode.counts[Verdict.DANGEROUS]} of {mode.counts.total()} cases"
            yield printable(f"DANGEROUS  {worst_moment(mode)} ({cases})")
            yield printable(
                f"           {worst_result(mode)}{'' if mode.worst.alarmed else '. No alarm came first'}"
            )
            yield printable(f"           {mode.worst.file}")
        if len(dangerous) > MAX_SHOWN:
            yield f"... and {len(dangerous) - MAX_SHOWN} more faults, all in the table"
        for hazard in self.unmet:
            yield printable(f"{hazard.place}: no case meets this hazard, so narrow it or take it out")
        yield from map(printable, [*self._notes, *self._limits])
        yield printable(f"The failure modes are in {self.table} and {self.page}")
        outcomes = (Verdict.SAFE, Verdict.LATENT, ACCEPTED, Verdict.DANGEROUS)
        yield f"{self._counts.total():,} cases: " + ", ".join(
            f"{self._counts[each]:,} {each}" for each in outcomes
        )

    def as_json(self) -> str:
        """One case to a line, since there are thousands."""
        cases = (json.dumps(_case(case)) for sweep, _ in self._sweeps for case in sweep.in_order())
        rest = {
            "unmet": [str(hazard.place) for hazard in self.unmet],
            "whole": not self._limits,
            "left_out": self._notes,
            "table": str(self.table),
            "page": str(self.page),
        }
        return '{"cases": [\n' + ",\n".join(cases) + "\n], " + json.dumps(rest)[1:]


def _identity(hazard: Hazard) -> tuple[Path, int]:
    return Path(hazard.place.file).resolve(), hazard.number


def _case(case: Case) -> dict[str, Any]:
    return {
        "faults": list(map(_fault, case.faults)),
        "verdict": case.verdict,
        "alarmed": case.alarmed,
        "accepted": case.accepted,
        "file": case.file and str(case.file),
        "scenario": case.scenario,
        "shown_by": case.sign or None,
        "violation": case.worst and f"{case.worst.reading}: {case.worst.message}",
    }


def _fault(begun: Begun) -> dict[str, Any]:
    fault, _, lasts_us = begun.onset
    return {
        "fault": fault.name,
        "on": fault.part,
        "value": fault.value,
        "at_s": begun.at_us / SECOND_US,
        "lasts_s": None if lasts_us is None else lasts_us / SECOND_US,
        "moment": begun.moment,
    }

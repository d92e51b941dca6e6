"""The failure-mode table: what each fault of each part comes to, over all its cases."""

import csv
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from wayside.files.csv_output import text_cell
from wayside_sim.trials.sweep.cases import Case, Verdict
from wayside_sim.trials.sweep.dangers import severity
from wayside_sim.trials.sweep.faults import Fault
from wayside_sim.trials.sweep.sweep import Sweep

ACCEPTED = "accepted"
MAX_SIGNS = 3


class FailureMode(NamedTuple):
    """One row: a fault, or a pair of faults."""

    scenario: str
    fault: Fault
    after: Fault | None  # the latent fault, in a pair
    counts: Counter[str]  # by verdict, with accepted cases apart from the other dangerous ones
    hidden: int  # of the latent cases, those in which the fault is still there
    worst: Case | None
    signs: list[str]  # the commonest
    reasons: list[str]  # of the hazards that accept it

    @property
    def verdict(self) -> str:
        """That of its gravest case."""
        return next(
            each for each in (Verdict.DANGEROUS, ACCEPTED, Verdict.LATENT, Verdict.SAFE) if self.counts[each]
        )


def outcome_of(case: Case) -> str:
    return ACCEPTED if case.accepted else case.verdict


def failure_modes(sweep: Sweep) -> Iterator[FailureMode]:
    grouped: dict[tuple[str, ...], list[Case]] = defaultdict(list)
    for case in sweep.in_order():
        grouped[tuple(str(each.onset.fault) for each in case.faults)].append(case)
    reasons = {hazard.number: hazard.form.why for hazard in sweep.hazards}
    for cases in grouped.values():
        *earlier, fault = (each.onset.fault for each in cases[0].faults)
        dangerous = [(case.accepted, severity(case.worst), at) for at, case in enumerate(cases) if case.worst]
        signs = Counter(case.sign for case in cases if case.sign)
        yield FailureMode(
            sweep.name,
            fault,
            earlier[0] if earlier else None,
            Counter(map(outcome_of, cases)),
            sum(case.verdict is Verdict.LATENT and case.faults[-1].onset.stands for case in cases),
            cases[min(dangerous)[-1]] if dangerous else None,
            [sign for sign, _ in signs.most_common(MAX_SIGNS)],
            [reasons[number] for number in sorted({number for case in cases for number in case.accepted_by})],
        )


def worst_result(mode: FailureMode) -> str:
    return mode.worst.worst.message if mode.worst and mode.worst.worst else ""


def worst_moment(mode: FailureMode) -> str:
    return "; then ".join(map(str, mode.worst.faults)) if mode.worst else ""


def write_csv(path: Path, modes: Sequence[FailureMode]) -> None:
    """Raises OSError."""
    outcomes = (Verdict.SAFE, Verdict.LATENT, ACCEPTED, Verdict.DANGEROUS)
    with path.open("w", encoding="utf-8-sig", errors="backslashreplace", newline="") as file:
        table = csv.writer(file)
        results = ("shown_by", "worst_result", "worst_case", "alarm_first", "accepted_because", "file")
        table.writerow(
            [
                "scenario",
                "part",
                "fault",
                "value",
                "after",
                "meaning",
                "verdict",
                "cases",
                *outcomes,
                *results,
            ]
        )
        for mode in modes:
            fault, worst = mode.fault, mode.worst
            names = (
                mode.scenario,
                fault.part,
                fault.name,
                fault.value_text,
                str(mode.after or ""),
                fault.about,
            )
            counts = (mode.counts.total(), *(mode.counts[each] for each in outcomes))
            alarm = "" if worst is None else "yes" if worst.alarmed else "no"
            told = (
                "; ".join(mode.signs),
                worst_result(mode),
                worst_moment(mode),
                alarm,
                " ".join(mode.reasons),
            )
            file_name = str(worst.file.relative_to(path.parent)) if worst and worst.file else ""
            table.writerow(
                [*map(text_cell, names), mode.verdict, *counts, *map(text_cell, (*told, file_name))]
            )

"""Holds the judges' findings against what a scenario expects of them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from math import inf
from typing import Any, NamedTuple

from wayside.files.diagnostics import Place, Report
from wayside.files.forms import Form, key
from wayside.files.kinds import measure, real, scalar
from wayside.files.tree import Scalar
from wayside_sim.judges.judge import Findings, Judge, falls_under
from wayside_sim.judges.panel import JUDGES, judge_of
from wayside_sim.trials import codes


@dataclass(frozen=True)
class Result:
    name: str
    file: str
    failures: list[str]
    measures: dict[str, float] = field(default_factory=dict)
    violations: list[str] = field(default_factory=list)  # those that the scenario expected too
    simulated_s: float = 0.0

    @property
    def passed(self) -> bool:
        return not self.failures


class Bound(NamedTuple):
    heading: str
    least: float
    most: float
    unit: str
    place: Place


def check_heading(heading: str, place: Place, report: Report) -> type[Judge[Any]]:
    judge = judge_of(heading)
    if judge is None:
        advice = f"{report.suggest(heading, JUDGES)} The measures are: {', '.join(JUDGES)}.".strip()
        raise report.refuse(codes.UNKNOWN_MEASURE, place, f"there is no measure named {heading}", advice)
    return judge


@dataclass(frozen=True, kw_only=True)
class Limits(Form):
    least: Scalar | None = key(scalar, "The least that any reading may be.", name="min", default=None)
    most: Scalar | None = key(scalar, "The most that any reading may be.", name="max", default=None)

    def bound(self, heading: str, place: Place, report: Report) -> Bound:
        unit = check_heading(heading, place, report).UNIT
        kind = measure("s") if unit == "s" else real()
        least = kind(self.least, report) if self.least else -inf
        most = kind(self.most, report) if self.most else inf
        if least > most or not (self.least or self.most):
            message = "'min' is above 'max'" if least > most else "a measure needs a 'min' or a 'max'"
            raise report.refuse(codes.UNKNOWN_MEASURE, self.place, message, "Write {min: 20s, max: 60s}.")
        return Bound(heading, least, most, unit, place)


def unexpected(findings: Findings, expected: Iterable[Scalar], zero_us: int) -> Iterator[str]:
    for reading in findings.violations:
        if not any(falls_under(reading.name, each.text) for each in expected):
            yield f"at {(reading.at_us - zero_us) / 1e6:.2f} s: {reading.name}: {reading.violation}"


def unmet(findings: Findings, expected: Iterable[Scalar], bounds: Iterable[Bound]) -> Iterator[str]:
    for each in expected:
        if not any(reading.violation for reading in findings.under(each.text)):
            yield f"{each.place}: expected a violation of {each.text}, and there was none"
    for heading, least, most, unit, place in bounds:
        readings = findings.under(heading)
        if not readings:
            yield f"{place}: {heading} was never measured"
        for name, value, _, _ in readings:
            if not least <= value <= most:
                limit = f"below {least:g}" if value < least else f"above {most:g}"
                yield f"{place}: {name} was {value:.2f} {unit}, {limit} {unit}"

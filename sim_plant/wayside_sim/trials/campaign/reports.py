"""Formats a campaign's results as text and as JSON."""

import json
from collections.abc import Iterator
from pathlib import Path

from wayside.files.diagnostics import printable
from wayside_sim.trials.campaign.campaign import Campaign
from wayside_sim.trials.campaign.summary import MeasureStatistics

MAX_SHOWN = 10  # failures


def quantiles(stats: MeasureStatistics) -> dict[str, float]:
    middle = {
        "p1": stats.percentile(1),
        "median": stats.percentile(50),
        "p99": stats.percentile(99),
    }
    return {"min": stats.minimum, **middle, "max": stats.maximum}


def summary_line(campaign: Campaign) -> str:
    summary, asked = campaign.summary, len(campaign.seeds)
    early = f" (stopped after {summary.runs} of {asked} runs)" if summary.runs < asked else ""
    return f"{summary.runs - summary.failed} passed, {summary.failed} failed{early}"


def as_lines(campaign: Campaign, plot: Path) -> Iterator[str]:
    summary = campaign.summary
    yield from _table(summary.measures)
    for seed, failures, saved in summary.listed_failures[:MAX_SHOWN]:
        yield printable(f"FAIL  seed {seed}: {saved}")
        yield printable(f"      {failures[0]}")
    if summary.failed > MAX_SHOWN:
        yield printable(f"... and {summary.failed - MAX_SHOWN} more, all saved in {plot.parent}")
    yield printable(f"{summary.simulated_s / 3600:.1f} h simulated. The plot is {plot}")
    yield summary_line(campaign)


def _table(measures: dict[str, MeasureStatistics]) -> Iterator[str]:
    rows = [["measure", "runs", "min", "1 %", "median", "99 %", "max", "objected", "worst seed"]]
    for name, stats in measures.items():
        values = [f"{value:.2f}" for value in quantiles(stats).values()]
        label = f"{name} ({stats.judge.UNIT})" if stats.judge.UNIT else name
        rows.append([label, str(stats.runs), *values, str(stats.objections), str(stats.worst_seed)])
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    for label, *cells in rows if measures else ():
        yield "  ".join([label.ljust(first), *map(str.rjust, cells, widths)])


def as_json(campaign: Campaign, plot: Path) -> str:
    summary = campaign.summary
    measures = {
        name: {
            "unit": stats.judge.UNIT,
            "runs": stats.runs,
            **quantiles(stats),
            "mean": stats.mean,
        }
        | {"objected": stats.objections, "worst_seed": stats.worst_seed}
        for name, stats in summary.measures.items()
    }
    failures = [
        {"seed": it.seed, "failures": it.failures, "file": str(it.saved)} for it in summary.listed_failures
    ]
    head = {"name": campaign.name, "seed": campaign.seeds[0], "asked": len(campaign.seeds)}
    counts = {"runs": summary.runs, "failed": summary.failed, "simulated_s": summary.simulated_s}
    rest = {"measures": measures, "failures": failures, "plot": str(plot)}
    return json.dumps({"format": 1, **head, **counts, **rest}, indent=2)

"""A campaign's results for people and for programs."""

import json
from collections.abc import Iterator
from pathlib import Path

from wayside.files.diagnostics import printable
from wayside_sim.trials.campaign.campaign import Campaign
from wayside_sim.trials.campaign.tally import Spread

MAX_SHOWN = 10  # failures


def figures(spread: Spread) -> dict[str, float]:
    middle = {"p1": spread.percentile(1), "median": spread.percentile(50), "p99": spread.percentile(99)}
    return {"min": spread.least, **middle, "max": spread.most}


def verdict(campaign: Campaign) -> str:
    tally, asked = campaign.tally, len(campaign.seeds)
    early = f" (stopped after {tally.runs} of {asked} runs)" if tally.runs < asked else ""
    return f"{tally.runs - tally.failed} passed, {tally.failed} failed{early}"


def as_lines(campaign: Campaign, plot: Path) -> Iterator[str]:
    tally = campaign.tally
    yield from _table(tally.spreads)
    for seed, failures, saved in tally.listed[:MAX_SHOWN]:
        yield printable(f"FAIL  seed {seed}: {saved}")
        yield printable(f"      {failures[0]}")
    if tally.failed > MAX_SHOWN:
        yield printable(f"... and {tally.failed - MAX_SHOWN} more, all saved in {plot.parent}")
    yield printable(f"{tally.simulated_s / 3600:.1f} h simulated. The plot is {plot}")
    yield verdict(campaign)


def _table(spreads: dict[str, Spread]) -> Iterator[str]:
    rows = [["measure", "runs", "min", "1 %", "median", "99 %", "max", "objected", "worst seed"]]
    for name, spread in spreads.items():
        values = [f"{value:.2f}" for value in figures(spread).values()]
        label = f"{name} ({spread.judge.UNIT})" if spread.judge.UNIT else name
        rows.append([label, str(spread.runs), *values, str(spread.objections), str(spread.worst_seed)])
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    for label, *cells in rows if spreads else ():
        yield "  ".join([label.ljust(first), *map(str.rjust, cells, widths)])


def as_json(campaign: Campaign, plot: Path) -> str:
    tally = campaign.tally
    measures = {
        name: {"unit": spread.judge.UNIT, "runs": spread.runs, **figures(spread), "mean": spread.mean}
        | {"objected": spread.objections, "worst_seed": spread.worst_seed}
        for name, spread in tally.spreads.items()
    }
    failures = [{"seed": it.seed, "failures": it.failures, "file": str(it.saved)} for it in tally.listed]
    head = {"name": campaign.name, "seed": campaign.seeds[0], "asked": len(campaign.seeds)}
    counts = {"runs": tally.runs, "failed": tally.failed, "simulated_s": tally.simulated_s}
    rest = {"measures": measures, "failures": failures, "plot": str(plot)}
    return json.dumps({"format": 1, **head, **counts, **rest}, indent=2)

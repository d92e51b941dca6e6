"""Draws a campaign as SVG: one histogram for each measure."""

from collections import Counter
from math import log10

from wayside_sim.trials.campaign.campaign import Campaign
from wayside_sim.trials.campaign.reports import figures, verdict
from wayside_sim.trials.campaign.tally import Spread
from wayside_sim.trials.plot import COLOURS, FAILED, FAINT, GAP, INK, LEFT, RIGHT, Sheet, ticks

BARS, HIGH = 86, 70


def as_svg(campaign: Campaign) -> bytes:
    sheet = Sheet()
    sheet.paragraph(f"{campaign.name}: {verdict(campaign)}", size=16)
    sheet.paragraph(campaign.about, fill=FAINT)
    sheet.paragraph("Each run's worst reading. Counts are on a log scale, so that one run shows.", fill=FAINT)
    for name, spread in campaign.tally.spreads.items():
        _histogram(sheet, name, spread)
    return sheet.svg()


def _histogram(sheet: Sheet, name: str, spread: Spread) -> None:
    least, most, unit = spread.least, spread.most, spread.judge.UNIT
    flat = most - least < 0.01
    foot = sheet.y + 2 * GAP + (12 if flat else HIGH)
    top, sheet.y = sheet.y + 2 * GAP, foot + 16 * (not flat)
    sheet.text(16, top + 12, name, size=13)
    objected = f"objected in {spread.objections}" if spread.objections else ""
    if flat:
        sheet.text(LEFT, top + 12, f"{least:.2f} {unit} in all {spread.runs} runs", fill=FAINT)
        sheet.text(RIGHT, top + 12, objected, "end", fill=FAILED)
        return
    shown = figures(spread)
    sheet.text(16, top + 30, f"{least:.2f} to {most:.2f} {unit}", fill=FAINT)
    sheet.text(16, top + 46, f"median {shown['median']:.2f}", fill=FAINT)
    sheet.text(16, top + 62, objected, fill=FAILED)
    bars: Counter[int] = Counter()
    for value, runs in spread.counts.items():
        bars[max(0, min(BARS - 1, int((value - least) / (most - least) * BARS)))] += runs
    tallest, wide = max(bars.values()), (RIGHT - LEFT) / BARS

    def y(runs: int) -> float:
        return foot - HIGH * (0.3 + log10(runs)) / (0.3 + log10(tallest))

    for power in range(int(log10(tallest)) + 1):
        sheet.line((LEFT, y(10**power)), (RIGHT, y(10**power)))
        sheet.text(LEFT - 6, y(10**power) + 3, str(10**power), "end", 10, FAINT)
    for bar, runs in sorted(bars.items()):
        sheet.add(
            "rect", x=LEFT + bar * wide, y=y(runs), width=wide - 1, height=foot - y(runs), fill=COLOURS[0]
        )
    sheet.line((LEFT, foot), (RIGHT, foot), stroke=INK)
    for tick in ticks(least, most, 10):
        x = LEFT + (RIGHT - LEFT) * (tick - least) / (most - least)
        sheet.line((x, foot), (x, foot + 4), stroke=INK)
        sheet.text(x, foot + 16, f"{tick:g}", "middle", 10, FAINT)

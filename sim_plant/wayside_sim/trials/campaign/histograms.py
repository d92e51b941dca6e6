"""Draws a campaign as SVG: one histogram for each measure."""

from collections import Counter
from math import log10

from wayside_sim.trials.campaign.campaign import Campaign
from wayside_sim.trials.campaign.reports import quantiles, summary_line
from wayside_sim.trials.campaign.summary import MeasureStatistics
from wayside_sim.trials.plot import COLOURS, FAILED, FAINT, GAP, INK, LEFT, RIGHT, SvgCanvas, ticks

BARS, HEIGHT = 86, 70


def as_svg(campaign: Campaign) -> bytes:
    canvas = SvgCanvas()
    canvas.paragraph(f"{campaign.name}: {summary_line(campaign)}", size=16)
    canvas.paragraph(campaign.about, fill=FAINT)
    canvas.paragraph(
        "Each run's worst reading. Counts are on a log scale, so that one run shows.", fill=FAINT
    )
    for name, stats in campaign.summary.measures.items():
        _histogram(canvas, name, stats)
    return canvas.svg()


def _histogram(canvas: SvgCanvas, name: str, stats: MeasureStatistics) -> None:
    minimum, maximum, unit = stats.minimum, stats.maximum, stats.judge.UNIT
    flat = maximum - minimum < 0.01
    foot = canvas.y + 2 * GAP + (12 if flat else HEIGHT)
    top, canvas.y = canvas.y + 2 * GAP, foot + 16 * (not flat)
    canvas.text(16, top + 12, name, size=13)
    objected = f"objected in {stats.objections}" if stats.objections else ""
    if flat:
        canvas.text(LEFT, top + 12, f"{minimum:.2f} {unit} in all {stats.runs} runs", fill=FAINT)
        canvas.text(RIGHT, top + 12, objected, "end", fill=FAILED)
        return
    shown = quantiles(stats)
    canvas.text(16, top + 30, f"{minimum:.2f} to {maximum:.2f} {unit}", fill=FAINT)
    canvas.text(16, top + 46, f"median {shown['median']:.2f}", fill=FAINT)
    canvas.text(16, top + 62, objected, fill=FAILED)
    bars: Counter[int] = Counter()
    for value, runs in stats.counts.items():
        bars[max(0, min(BARS - 1, int((value - minimum) / (maximum - minimum) * BARS)))] += runs
    tallest, bar_width = max(bars.values()), (RIGHT - LEFT) / BARS

    def y(runs: int) -> float:
        return foot - HEIGHT * (0.3 + log10(runs)) / (0.3 + log10(tallest))

    for power in range(int(log10(tallest)) + 1):
        canvas.line((LEFT, y(10**power)), (RIGHT, y(10**power)))
        canvas.text(LEFT - 6, y(10**power) + 3, str(10**power), "end", 10, FAINT)
    for bar, runs in sorted(bars.items()):
        canvas.add(
            "rect",
            x=LEFT + bar * bar_width,
            y=y(runs),
            width=bar_width - 1,
            height=foot - y(runs),
            fill=COLOURS[0],
        )
    canvas.line((LEFT, foot), (RIGHT, foot), stroke=INK)
    for tick in ticks(minimum, maximum, 10):
        x = LEFT + (RIGHT - LEFT) * (tick - minimum) / (maximum - minimum)
        canvas.line((x, foot), (x, foot + 4), stroke=INK)
        canvas.text(x, foot + 16, f"{tick:g}", "middle", 10, FAINT)

"""Draws docs/warning-times.svg: the same trains at three shipped crossings, by their own logic."""

import argparse
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

sys.path.insert(0, str(Path(__file__).parent.parent))

from benchmarks.running.figures import verdict
from wayside.files.diagnostics import Report
from wayside.files.shipped import shipped_root
from wayside_sim.trials.lockstep import run_lockstep
from wayside_sim.trials.plot import COLOURS, FAINT, SvgCanvas
from wayside_sim.trials.scenario import load_scenario

SPEEDS_MPH = range(10, 51, 5)
# The site, its name in the plot, and where the train starts
CROSSINGS = (
    ("motion_crossing", "motion detector, 900 m", "at: 950m, toward: west"),
    ("stick_crossing", "fixed approach, 600 m", "at: 950m, toward: west"),
    ("predictor_crossing", "predictor, set to 30 s", "at: A 4450ft, toward: A_west"),
)
LEFT, RIGHT, HIGH, MAX_S = 80, 880, 360, 210


def warning_s(site, start, mph, folder):
    root, path = shipped_root(), folder / "train.yaml"
    path.write_text(
        f"format: 1\nladder: {root}/ladder/{site}.yaml\nmap: {root}/io_maps/{site}.yaml\n"
        f"layout: {root}/sim_plant/layouts/{site}.yaml\nsettle: 30s\nseed: {mph}\n"
        f"steps: [{{train: T1, {start}, speed: {mph}mph}}, until: road.occupied]\n"
    )
    return run_lockstep(load_scenario(path, Report())).measures["warning_time"]


def drawn(times):
    sheet = SvgCanvas()
    sheet.paragraph("Warning time against a train's steady speed", size=16)
    sheet.y = foot = sheet.y + HIGH + 24

    def at(mph, seconds):
        return LEFT + (RIGHT - LEFT) * (mph - 10) / 40, foot - HIGH * seconds / MAX_S

    for seconds in range(0, MAX_S + 1, 30):
        sheet.line(at(10, seconds), at(50, seconds))
        sheet.text(LEFT - 12, at(10, seconds)[1] + 4, f"{seconds} s", "end", fill=FAINT)
    for mph in SPEEDS_MPH:
        sheet.text(at(mph, 0)[0], foot + 20, f"{mph} mph", "middle", fill=FAINT)
    for row, ((name, series), colour) in enumerate(zip(times.items(), COLOURS[2::-1], strict=True)):
        points = [at(mph, seconds) for mph, seconds in zip(SPEEDS_MPH, series, strict=True)]
        sheet.shape("polyline", points, fill="none", stroke=colour, stroke_width=2)
        for x, y in points:
            sheet.add("circle", cx=x, cy=y, r=3.5, fill=colour)
        sheet.text(RIGHT + 24, foot - 140 + 44 * row, name, size=14, fill=colour)
        sheet.text(
            RIGHT + 24, foot - 123 + 44 * row, f"{min(series):.1f} to {max(series):.1f} s", fill=colour
        )
    sheet.y += 24
    return sheet.svg()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "file", nargs="?", type=Path, default=Path(__file__).parent.parent / "docs/warning-times.svg"
    )
    path = parser.parse_args().file
    with TemporaryDirectory() as folder:
        times = {
            name: [warning_s(site, start, mph, Path(folder)) for mph in SPEEDS_MPH]
            for site, name, start in CROSSINGS
        }
    for name, series in times.items():
        print(f"{name:<26}", *(f"{seconds:6.1f}" for seconds in series))
    path.write_bytes(drawn(times))
    *_, predicted = times.values()
    verdict({"28 to 32 s at the predictor's crossing": all(28 <= seconds <= 32 for seconds in predicted)})


if __name__ == "__main__":
    main()

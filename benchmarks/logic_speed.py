"""A scan against the same logic written by hand, the growth of `check`, and the start-up of `--help`."""

import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from wayside.engine.engine import Engine
from wayside.files.diagnostics import Report
from wayside.language.load import load_program

INPUTS, SCANS, PERIOD_US = 32, 200, 10_000


def made(count: int) -> tuple[str, str]:
    """A ladder and its twin: sticks, with a slow pick-up, a slow release and a counter in every twenty."""
    rng = random.Random(count)
    ladder = ["format: 1", f"inputs: [{', '.join(f'I{n}' for n in range(INPUTS))}]", "rungs:"]
    code = ["def scan(m, t, inputs, now):", f" m[:{INPUTS}] = inputs"]
    for rung in range(count):
        (a, b, c), above = rng.sample(range(INPUTS), 3), max(rung - 20, rung % 20)
        own, timer = f"m[{INPUTS + rung}]", f"t[{rung}]"
        coil = f"  - {{coil: R{rung}, when: (I{a} or R{rung}) and not I{b} and (I{c} or R{above})"
        fed = f"(m[{a}] or {own}) and not m[{b}] and (m[{c}] or m[{INPUTS + above}])"
        start = f"  if {timer} is None: {timer} = now"
        if rung % 20 == 5:
            ladder.append(coil + ", pickup: 20ms}")
            code += [
                f" if {fed}:",
                start,
                f"  {own} = now - {timer} >= 20000",
                f" else: {own} = False; {timer} = None",
            ]
        elif rung % 20 == 10:
            ladder.append(coil + ", release: 20ms}")
            code += [
                f" if {fed}: {own} = True; {timer} = None",
                f" elif {own}:",
                start,
                f"  {own} = now - {timer} < 20000",
            ]
        elif rung % 20 == 15:
            ladder.append(f"  - {{register: R{rung}, type: int, value: R{rung} + 1, when: I{a} and I{b}}}")
            code.append(f" if m[{a}] and m[{b}]: {own} = {own} + 1")
        else:
            ladder.append(coil + "}")
            code.append(f" {own} = {fed}")
    return "\n".join(ladder) + "\n", "\n".join(code)


def seconds(action: Callable[[], object]) -> float:
    began = time.perf_counter()
    action()
    return time.perf_counter() - began


def scan_costs(path: Path, count: int) -> tuple[float, float]:
    """Microseconds a scan, ours and by hand: the best of 15 turns each, interleaved."""
    program, names = load_program(path, Report()), {}
    exec(made(count)[1], names)
    engine, memory, timers = Engine(program), [False] * (INPUTS + count), [None] * count
    rng, ours, by_hand = random.Random(1), [], []
    for turn in range(15):
        rows = [
            ((turn * SCANS + n) * PERIOD_US, [rng.random() < 0.5 for _ in range(INPUTS)])
            for n in range(SCANS)
        ]
        ours.append(seconds(lambda rows=rows: [engine.scan(inputs, now) for now, inputs in rows]))
        by_hand.append(
            seconds(lambda rows=rows: [names["scan"](memory, timers, inputs, now) for now, inputs in rows])
        )
    assert [engine.read(program.signal(f"R{rung}").index) for rung in range(count)] == memory[INPUTS:]
    return min(ours) / SCANS * 1e6, min(by_hand) / SCANS * 1e6


def command_seconds(*words: object, turns: int = 3) -> float:
    command = [Path(sys.executable).with_name("wayside"), *map(str, words)]
    return min(
        seconds(lambda: subprocess.run(command, check=True, capture_output=True)) for _ in range(turns)
    )


def say(figure: str, met: bool) -> bool:
    print(f"{figure}: {'met' if met else 'MISSED'}")
    return met


def main() -> bool:
    results = []
    with tempfile.TemporaryDirectory() as folder:
        paths = {count: Path(folder, f"{count}.yaml") for count in (1000, 10_000, 40_000)}
        for count, path in paths.items():
            path.write_text(made(count)[0])
        for count in (1000, 10_000):
            ours, by_hand = scan_costs(paths[count], count)
            figure = f"scan of {count} rungs: {ours:.0f} us, by hand {by_hand:.0f} us, {ours / by_hand:.2f}x"
            results.append(say(f"{figure}; target 1.5x", ours <= 1.5 * by_hand))
        small, large = (command_seconds("check", paths[count]) for count in (10_000, 40_000))
    results.append(say(f"check of 10000 rungs: {small:.2f} s; target 3 s", small < 3))
    results.append(
        say(f"check of 4x the rungs takes {large / small:.1f}x; linear is under 5x", large < 5 * small)
    )
    helped = command_seconds("--help", turns=7)
    return all([*results, say(f"wayside --help: {helped:.2f} s; target 0.3 s", helped < 0.3)])


if __name__ == "__main__":
    sys.exit(not main())

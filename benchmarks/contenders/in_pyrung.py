"""pyrung's compiled kernel, called bare: its fastest form, without its runner's history and system tags."""

from pyrung import Bool, Or, Program, out, rung
from pyrung.circuitpy.codegen import compile_kernel

from contenders.logic import INPUTS, ROWS


def load(rungs, rows, folder):
    inputs, relays = [Bool(f"I{n}") for n in range(INPUTS)], [Bool(f"R{n}") for n in range(len(rungs))]
    with Program(strict=False) as logic:
        for relay, (a, b, c, other) in zip(relays, rungs, strict=True):
            with rung(Or(inputs[a], relay), ~inputs[b], Or(inputs[c], relays[other])):
                out(relay)
    compiled = compile_kernel(logic, blockless=True)
    kernel, named = (
        compiled.create_kernel(),
        [{f"I{n}": level for n, level in enumerate(row)} for row in rows],
    )

    def run(scans):
        for scan in scans:
            kernel.tags.update(named[scan % ROWS])
            compiled.step_fn(kernel.tags, kernel.blocks, kernel.memory, kernel.prev, 0.01)

    return run, lambda: bytes(kernel.tags[relay.name] for relay in relays)

"""wayside, from the ladder's text. A scan includes keeping the last one, in case of a fault."""

from contenders.logic import INPUTS, ROWS
from wayside.engine.choice import compile_for
from wayside.engine.engine import Engine
from wayside.engine.kinds import EngineKind
from wayside.files.diagnostics import Report
from wayside.site.load import load_site


def load(rungs, rows, folder, kind):
    lines = ["format: 1", f"inputs: [{', '.join(f'I{n}' for n in range(INPUTS))}]", "rungs:"]
    lines += [
        f"  - {{coil: R{n}, when: (I{a} or R{n}) and not I{b} and (I{c} or R{other})}}"
        for n, (a, b, c, other) in enumerate(rungs)
    ]
    path = folder / f"{kind}.yaml"
    path.write_text("\n".join(lines))
    program = load_site(path, None, {}, Report()).program
    engine = Engine(program, None, compile_for(program, EngineKind(kind)))
    read = engine.reader([program.signal(f"R{n}").index for n in range(len(rungs))])

    def run(scans):
        for scan in scans:
            engine.scan(rows[scan % ROWS], scan * 10_000)

    return run, lambda: bytes(read())

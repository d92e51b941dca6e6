"""awlsim as pip installs it, without its optional Cython build, on statement list."""

import awlsim.core.main  # first: its modules import one another in a circle
from awlsim.awlcompiler.tokenizer import AwlParser
from awlsim.common.cpuconfig import S7CPUConfig

from contenders.logic import INPUTS, ROWS


def bit(area, number):
    return f"{area} {number // 8}.{number % 8}"


def load(rungs, rows, folder):
    lines = []
    for n, (a, b, c, other) in enumerate(rungs):
        lines += [f"O {bit('I', a)}", f"O {bit('Q', n)}", f"AN {bit('I', b)}"]
        lines += ["A(", f"O {bit('I', c)}", f"O {bit('Q', other)}", ")", f"= {bit('Q', n)}"]
    parser, sim, size = AwlParser(), awlsim.core.main.AwlSim(), len(rungs) // 8 + 1
    parser.parseText("\n".join(["ORGANIZATION_BLOCK OB 1", "BEGIN", *lines, "END_ORGANIZATION_BLOCK", ""]))
    cpu = sim.getCPU()
    cpu.getSpecs().setNrOutputs(size)
    cpu.getConf().setConfiguredMnemonics(S7CPUConfig.MNEMONICS_EN)
    cpu.getConf().setCycleTimeLimitUs(10**9)
    sim.load(parser.getParseTree())
    sim.build()
    sim.startup()
    packed = [sum(level << n for n, level in enumerate(row)).to_bytes(INPUTS // 8, "little") for row in rows]

    def run(scans):
        for scan in scans:
            cpu.storeInputRange(0, packed[scan % ROWS])
            sim.runCycle()

    def coils():
        image = cpu.fetchOutputRange(0, size)
        return bytes(image[n // 8] >> n % 8 & 1 for n in range(len(rungs)))

    return run, coils

"""C at -O2 in its fastest plain form: a byte a relay, no branches, and the loop of scans in C too."""

import ctypes
import os
import subprocess

from contenders.logic import INPUTS, ROWS

RUNGS_IN_A_FUNCTION = 50  # longer ones compile more slowly, and run no faster


def load(rungs, rows, folder):
    lines = [
        f"r[{n}]=(i[{a}]|r[{n}])&(i[{b}]^1)&(i[{c}]|r[{other}]);" for n, (a, b, c, other) in enumerate(rungs)
    ]
    parts = range(0, len(lines), RUNGS_IN_A_FUNCTION)
    source = ["#include <string.h>", f"static unsigned char i[{INPUTS}], r[{len(rungs)}];"]
    for at in parts:
        source += [
            f"__attribute__((noinline)) static void p{at}(void) {{",
            *lines[at : at + RUNGS_IN_A_FUNCTION],
            "}",
        ]
    source += [
        "void *coils(void) { return r; }",
        "void run(const char *rows, int scan, int end) { for (; scan < end; scan++) {",
        f"memcpy(i, rows + scan % {ROWS} * {INPUTS}, {INPUTS});",
        *(f"p{at}();" for at in parts),
        "} }",
    ]
    (folder / "scan.c").write_text("\n".join(source))
    words = [os.environ.get("CC", "cc"), "-O2", "-shared", "-fPIC", "-o", "scan.so", "scan.c"]
    subprocess.run(words, cwd=folder, check=True)
    library, table = ctypes.CDLL(folder / "scan.so"), b"".join(map(bytes, rows))
    library.coils.restype = ctypes.c_void_p
    return (
        lambda scans: library.run(table, scans.start, scans.stop),
        lambda: ctypes.string_at(library.coils(), len(rungs)),
    )

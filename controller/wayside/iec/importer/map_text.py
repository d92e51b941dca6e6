"""A starting I/O map. Addresses become Modbus points as the OpenPLC runtime numbers them."""

import re
from contextlib import suppress

from wayside.files.quantities import format_duration
from wayside.iec.importer.errors import InvalidElement
from wayside.iec.importer.interface import LadderInterface
from wayside.iec.importer.ladder_text import scalar
from wayside.iec.importer.literals import literal
from wayside.iec.statements import Use, Variable
from wayside.logic.operator_table import BOOL, DURATION, INT

_TABLES = {"IX": "discrete_input", "QX": "coil", "IW": "input_register", "QW": "holding_register"}


def point(variable: Variable) -> str | None:
    found = re.fullmatch(r"%([IQ]X)([0-9]{1,4})\.([0-7])|%([IQ]W)([0-9]{1,5})", variable.address)
    if found and found[1] and variable.type is BOOL:
        number, table, form = int(found[2]) * 8 + int(found[3]), _TABLES[found[1]], ""
    elif found and found[4] and variable.type is INT:
        number, table = int(found[5]), _TABLES[found[4]]
        form = ", as: int16" * (variable.iec_type == "INT") + ", safe: 0" * (found[4] == "IW")
    else:
        return None
    return f"{{device: io, {table}: {number}{form}}}" if number < 65536 else None


def map_text(interface: LadderInterface, interval: str) -> str:
    lines = [
        "format: 1",
        "about: A start, from the PLC's addresses. Set the device's host, and check each point's wiring.",
        f"scan: {_period(interval)}",
        "devices:",
        "  io: {host: 127.0.0.1, port: 5020}",
    ]
    for key, variables in (("inputs", interface.inputs), ("outputs", interface.outputs)):
        entries = []
        for variable in variables:
            name, address = scalar(interface.name(variable)), scalar(variable.address)
            if where := point(variable):
                entries.append(f"  {name}: {where}  # {address.strip(chr(34))}")
            elif variable.address or variable.use in (Use.INPUT, Use.OUTPUT) or key == "inputs":
                entries.append(f"  # {name} has no point{f' for {address}' * bool(variable.address)}")
        lines += [f"{key}:" + " {}" * all(each.startswith("  #") for each in entries), *entries]
    return "\n".join(lines) + "\n"


def _period(interval: str) -> str:
    with suppress(InvalidElement):
        period = literal(interval if "#" in interval else f"T#{interval.upper().removeprefix('PT')}")
        if period.type is DURATION and 1000 <= period.value <= 10**6:
            return format_duration(int(period.value))
    return "20ms"

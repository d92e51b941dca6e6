"""Points as rows: the live view of `wayside io`, and the tag list of `wayside points`."""

from collections.abc import AsyncIterable, Callable, Sequence

from wayside.files.csv_output import Row, print_rows, text_cell
from wayside.files.quantities import format_duration
from wayside.files.values import Type
from wayside.logic.status import status_signal
from wayside.modbus.addresses import format_ref
from wayside.modbus.commands.monitor import PointReading
from wayside.modbus.commands.numbers import cell
from wayside.modbus.points import ModbusPoint, ModbusScadaPoint
from wayside.site.bindings import Binding
from wayside.site.points import InputPoint, OutputPoint, Point
from wayside.site.site import Site

_ADDRESS_COLUMNS = ("table", "address", "ref", "bit")
READING_COLUMNS = ("signal", "direction", "device", *_ADDRESS_COLUMNS, "raw", "value", "state")
TAG_COLUMNS = (
    *("signal", "type", *_ADDRESS_COLUMNS, "as", "words", "scale", "offset", "invert"),
    *("writable", "min", "max", "about"),
)


def _address(point: Point) -> Row:
    if not isinstance(point, ModbusPoint):
        return "", text_cell(point.where), "", ""
    bit = "" if point.bit is None else str(point.bit)
    return point.area, str(point.address), format_ref(point.area, point.address), bit


def reading_row(reading: PointReading) -> Row:
    binding = reading.binding
    direction = "in" if isinstance(binding.point, InputPoint) else "out"
    raw, value = cell(reading.raw, Type.REAL), cell(reading.value, binding.type)
    if value and isinstance(binding.point, OutputPoint) and binding.point.is_dynamic:
        value = "dynamic"  # one reading of its level does not tell its signal
    named = text_cell(binding.name), direction, binding.point.device
    return *named, *_address(binding.point), raw, value, reading.trouble or "ok"


def tag_row(binding: Binding[ModbusScadaPoint], site: Site) -> Row:
    point = binding.point
    form = "", "", "", "", str(int(point.invert))
    if not point.is_bool:
        words = point.words if point.encoding.registers > 1 else ""
        form = point.encoding, words, f"{point.scale:.15g}", f"{point.offset:.15g}", ""
    writable = ""
    if lasting := point.writable:
        writable = format_duration(lasting.lasts_us) if lasting.mode == "timed" else lasting.mode
    limited = (lasting and site.setpoints.get(binding.name.upper())) or binding
    limits = cell(limited.minimum, binding.type), cell(limited.maximum, binding.type)
    signal = status_signal(binding.name) or site.program.signal(binding.name)
    about = text_cell(point.about or (signal.about if signal else ""))
    return binding.name, binding.type, *_address(point), *form, writable, *limits, about


async def print_changes(views: AsyncIterable[Sequence[Row]]) -> None:
    """For a pipe: every row once, then each row again whenever it changes."""
    print_rows([READING_COLUMNS])
    shown: set[Row] = set()
    async for rows in views:
        print_rows(row for row in rows if row not in shown)
        shown = set(rows)


async def draw_live(views: AsyncIterable[Sequence[Row]], notes: Callable[[], list[str]]) -> None:
    """The notes stand under the table."""
    from rich.console import Group
    from rich.live import Live
    from rich.table import Table
    from rich.text import Text

    with Live(auto_refresh=False) as live:
        async for rows in views:
            table = Table(*READING_COLUMNS, box=None, pad_edge=False, padding=(0, 1, 0, 0))
            for column in table.columns[:-1]:
                column.no_wrap = True
            for row in rows:
                table.add_row(*map(Text, row), style="" if row[-1] == "ok" else "red")
            live.update(Group(table, *map(Text, notes())), refresh=True)

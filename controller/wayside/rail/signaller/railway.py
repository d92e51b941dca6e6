"""A layout as the panel needs it: its equipment and, if it is a track plan, its routes."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from wayside.files.diagnostics import InputError, Refused, Report
from wayside.rail.design.parts import NotDesignableError, Part, parts_of
from wayside.rail.plan.build import check_plan
from wayside.rail.plan.model import Plan
from wayside.rail.routes.derive import derive
from wayside_sim.plant.layout import Layout, read_layout


@dataclass(frozen=True, eq=False)
class Railway:
    """What came of reading a layout."""

    files: tuple[Path, ...]
    trouble: str = ""  # why there is no layout
    layout: Layout | None = None
    plan: Plan | None = None  # a crossing's layout need not be a track plan
    parts: tuple[Part, ...] = ()  # the routes, cut where they pass to another controller
    plan_trouble: str = ""  # why there is no plan


def read_railway(path: Path) -> Railway:
    report, layout = Report(), None
    with suppress(Refused, InputError):
        layout = read_layout(path, report)
    files = tuple(dict.fromkeys([path, *(Path(name).absolute() for name in report.texts)]))
    if layout is None or report.error_count:
        return Railway(files, _first_error(report))
    try:
        table = derive(check_plan(layout, report), report)
    except InputError:
        return Railway(files, layout=layout, plan_trouble=_first_error(report))
    try:
        parts = parts_of(table)
    except NotDesignableError:  # logic that was written by hand may have them all the same
        parts = [Part(route, (route.name,)) for route in table.routes]
    return Railway(files, layout=layout, plan=table.plan, parts=tuple(parts))


def _first_error(report: Report) -> str:
    error = next(each for each in report.diagnostics if each.code.severity == "error")
    return f"{error.place}: {error.message}"

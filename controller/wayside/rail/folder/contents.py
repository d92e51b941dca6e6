"""The names and the texts of the files that a design is made of, but for its ladders and maps."""

import os
from pathlib import Path, PurePosixPath

from wayside.files.diagnostics import Report
from wayside.rail.design.generate import Design
from wayside.rail.routes.drawing import plan_svg
from wayside.rail.routes.listing import as_csv
from wayside.rail.routes.page import table_page
from wayside.rail.routes.table import ControlTable
from wayside.rail.scenarios.generate import scenarios
from wayside.rail.scenarios.text import SiteFiles

SCENARIOS = "scenarios"
PAGE = "control_table.html"


def ladder_name(controller: str) -> str:
    return str(PurePosixPath(controller, "ladder.yaml"))


def map_name(controller: str) -> str:
    return str(PurePosixPath(controller, "io_map.yaml"))


def layout_from(folder: Path, table: ControlTable) -> str:
    """The path that leads from a folder to the table's layout."""
    layout = Path(table.plan.place.file)
    return os.path.relpath(layout.parent.resolve() / layout.name, folder.resolve())


def documents(
    table: ControlTable, designs: tuple[Design, ...], folder: Path, report: Report
) -> dict[str, str]:
    """The page lists the report's warnings."""
    site = SiteFiles(
        {
            each.controller: (f"../{ladder_name(each.controller)}", f"../{map_name(each.controller)}")
            for each in designs
        },
        layout_from(folder / SCENARIOS, table),
    )
    return {
        "control_table.csv": as_csv(table),
        PAGE: table_page(table, report.diagnostics),
        "plan.svg": plan_svg(table.plan),
        **{f"{SCENARIOS}/{name}": text for name, text in scenarios(table, site).items()},
    }

"""The control table and the plan as one page that needs no server. Choosing a route shows it on the plan."""

import json
from collections.abc import Iterable, Sequence
from pathlib import PurePath

from wayside.files.diagnostics import Diagnostic
from wayside.rail.plan.model import Way
from wayside.rail.routes.drawing import plain, plan_svg, resource
from wayside.rail.routes.listing import COLUMNS, cells
from wayside.rail.routes.table import ControlTable, Route
from wayside_sim.diagram.geometry.build import lay_out

_KEY = (
    '<b class="route">route</b> <b class="overlap">overlap</b> '
    '<b class="beside">also proved clear</b> <b class="lies">switches locked, and signals held</b>'
)


def table_page(table: ControlTable, warnings: Sequence[Diagnostic] = ()) -> str:
    plan, geometry = table.plan, lay_out(table.plan.layout)
    rails = {rail.piece: number for number, rail in enumerate(geometry.rails)}
    rows = [cells(route) for route in table.routes]
    shown = [column for column in range(len(COLUMNS)) if any(row[column] for row in rows)]
    title = plain(plan.layout.about or PurePath(plan.place.file).name)
    lines = [
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        '<link rel="icon" href="data:,">',
        f"<title>{title}</title>\n<style>{resource('page.css')}</style>",
        f"<header><h1>{title}</h1><p>Choose a route to see it: {_KEY}</p>",
        '<label>Find <input id="find" type="search"></label>',
        '<label><input id="fit" type="checkbox"> Whole plan</label></header>',
        f'<div id="plan">{plan_svg(plan, geometry=geometry)}</div>\n<main>',
    ]
    if warnings:
        lines.append(f"<details><summary>Warnings: {len(warnings)}</summary><ul>")
        lines += [f"<li>Line {each.place.line}: {plain(each.message)}</li>" for each in warnings]
        lines.append("</ul></details>")
    lines.append(
        f"<table><thead><tr>{''.join(f'<th>{COLUMNS[column]}</th>' for column in shown)}</tr></thead><tbody>"
    )
    for route, row in zip(table.routes, rows, strict=True):
        data = "".join(_cell(row[column]) for column in shown)
        lines.append(f'<tr tabindex="0" data-shows="{plain(json.dumps(_shows(route, rails)))}">{data}</tr>')
    return "\n".join([*lines, f"</tbody></table></main>\n<script>{resource('page.js')}</script>\n</html>\n"])


def _cell(text: str) -> str:
    if len(text) < 200:
        return f"<td>{plain(text)}</td>"
    return f"<td><details><summary>{plain(text[:40])}…</summary>{plain(text)}</details></td>"


def _shows(route: Route, rails: dict[tuple[str, float, float], int]) -> dict[str, object]:
    def numbers(ways: Iterable[Way]) -> list[int]:
        pieces = (piece for way in ways for piece in way.pieces)
        return [rails[track, min(ends_m), max(ends_m)] for track, *ends_m in pieces]

    overlaps = route.overlaps[:1]
    fouls = (*route.fouling, *(foul for each in overlaps for foul in each.fouling))
    lies = (*route.all_lies, *(lie for each in overlaps for lie in each.lies))
    return {
        "entry": route.entry,
        "route": numbers(route.ways),
        "overlap": numbers(way for each in overlaps for way in each.ways),
        "beside": [
            *(zone for zone in route.clear if zone not in route.zones),
            *route.flank.zones,
            *(foul.zone for foul in fouls),
        ],
        "lies": [f"{lie.switch} {lie.position}" for lie in lies],
        "held": route.flank.signals,
    }

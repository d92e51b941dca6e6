"""The schema of each kind of file, and the comment that points an editor at it."""

import json
import os
import re
from pathlib import Path

from wayside.files.schemas import Schema, file_schema
from wayside.language.ladder import ClaimsForm, LadderForm
from wayside.modbus.profiles import Profile
from wayside.rail.telegrams.reader import TelegramFile
from wayside.site.plugin_keys import schema_keys
from wayside_sim.plant.layout import Layout
from wayside_sim.trials.hazards_file import HAZARDS, HazardsFile
from wayside_sim.trials.scenario_form import ScenarioForm
from wayside_sim.trials.timetable_file import TimetableFile

# The nearest of these folders says what a site's file is.
FOLDERS = {
    "ladder": "ladder",
    "claims": "claims",
    "io_maps": "map",
    "profiles": "profile",
    "telegrams": "telegrams",
    "layouts": "layout",
    "scenarios": "scenario",
}


def schemas() -> dict[str, Schema]:
    return {
        "ladder": file_schema(LadderForm, "wayside ladder"),
        "map": file_schema(schema_keys(), "wayside I/O map"),
        "profile": file_schema(Profile, "wayside device profile"),
        "telegrams": file_schema(TelegramFile, "wayside balise telegrams", _as_in_etcs),
        "layout": file_schema(Layout, "wayside layout"),
        "scenario": file_schema(ScenarioForm, "wayside scenario", choice="one_of"),
        "hazards": file_schema(HazardsFile, "wayside accepted hazards"),
        "timetable": file_schema(TimetableFile, "wayside timetable"),
        "claims": file_schema(ClaimsForm, "wayside claims"),
    }


def _as_in_etcs(key: str) -> str:
    return key.upper() if re.match(r"(nid|[a-z])_", key) else key


def write_schemas(folder: Path) -> dict[str, Path]:
    folder.mkdir(parents=True, exist_ok=True)
    paths = {}
    for kind, schema in schemas().items():
        paths[kind] = folder / f"wayside-{kind}.json"
        paths[kind].write_text(json.dumps(schema, separators=(",", ":")) + "\n")
    return paths


def kind_of(within_site: Path) -> str:
    if within_site.name == HAZARDS:
        return "hazards"
    return next(FOLDERS[part] for part in reversed(within_site.parent.parts) if part in FOLDERS)


def point_at_schemas(site: Path, files: list[Path]) -> None:
    paths = write_schemas(site / "schemas")
    for file in files:
        if file.suffix == ".yaml":
            schema = os.path.relpath(paths[kind_of(file.relative_to(site))], file.parent)
            file.write_bytes(f"# yaml-language-server: $schema={schema}\n".encode() + file.read_bytes())

"""Saves a failed run of a campaign as a scenario file that reproduces it."""

import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path

import yaml

from wayside.files.diagnostics import Place, Refused, printable
from wayside.files.text import path_beside
from wayside.files.tree import Mapping, Node, Scalar
from wayside.language.parameters import command_line_settings
from wayside_sim.trials.sampling import is_path
from wayside_sim.trials.scenario import ScenarioTemplate

_PATHS = ("ladder", "map", "layout")


def campaign_name(template: ScenarioTemplate) -> str:
    """With its folder's, since every site has a campaign.yaml."""
    return f"{template.path.absolute().parent.name}-{template.path.stem}".lstrip(".-")


def save_run(template: ScenarioTemplate, seed: int, failures: list[str], folder: Path) -> Path:
    """It never writes over a file that differs, which may be one that the user has edited. Raises OSError."""
    notes = [f"Seed {seed} of {template.path}.", *failures]
    if template.engine:
        notes.append(f"It ran with --engine {template.engine.value}; give `wayside test` the same.")
    text = "".join(f"# {printable(note)}\n" for note in notes)
    with suppress(Refused):  # drawn ends of a range may cross. The notes then say so, and `test` fails it
        text += _as_yaml(_relocated_scenario(folder, template, seed))
    data = text.encode(errors="backslashreplace")
    for copy_number in count(1):
        path = folder / f"{campaign_name(template)}-{seed}{f'-{copy_number}' * (copy_number > 1)}.yaml"
        with suppress(FileExistsError), path.open("xb") as file:
            file.write(data)
        if path.is_file() and path.read_bytes() == data:
            break
    return path


def _relocated_scenario(folder: Path, template: ScenarioTemplate, seed: int) -> Mapping:
    def word(text: str) -> Scalar:
        return Scalar(Place(""), text)

    def relocated(path: Scalar) -> Scalar:
        target = path_beside(path.place.file, path.text)
        # A linked file keeps its own folder, from which the paths in it are found.
        return replace(path, text=os.path.relpath(target.parent.resolve() / target.name, folder.resolve()))

    top: dict[str, Node] = {"format": word("1"), "seed": word("")}
    top |= {key.text.casefold(): value for key, value in template.sample_tree(seed).pairs} | {
        "seed": word(str(seed))
    }
    top |= {
        key: relocated(value) for key, value in top.items() if key in _PATHS and isinstance(value, Scalar)
    }
    own = top.pop("parameters", None)
    pairs = [*(own.pairs if isinstance(own, Mapping) else ())]
    pairs += [(word(it.name), Scalar(it.place, it.text)) for it in command_line_settings(template.settings)]
    parameters = {
        name.text.casefold(): (name, relocated(it) if isinstance(it, Scalar) and is_path(it.text) else it)
        for name, it in pairs
    }
    if parameters:
        top["parameters"] = Mapping(Place(""), tuple(parameters.values()))
    return Mapping(Place(""), tuple((word(key), value) for key, value in top.items()))


def _as_yaml(top: Mapping) -> str:
    opening = [yaml.StreamStartEvent(), yaml.DocumentStartEvent()]
    events = [*opening, *_events(top), yaml.DocumentEndEvent(), yaml.StreamEndEvent()]
    return str(yaml.emit(events, width=110, allow_unicode=True))


def _events(node: Node, in_line: bool = False, in_list: bool = False) -> Iterator[yaml.Event]:
    """Each step stands on a line of its own."""
    if isinstance(node, Scalar):
        style = None if node.plain else "'"
        yield yaml.ScalarEvent(None, None, (True, True), node.text, style=style)
    elif isinstance(node, Mapping):
        in_line = in_line or (in_list and node.get("meanwhile") is None)
        yield yaml.MappingStartEvent(None, None, True, flow_style=in_line)
        for key, value in node.pairs:
            yield from _events(key)
            yield from _events(value, in_line)
        yield yaml.MappingEndEvent()
    else:
        yield yaml.SequenceStartEvent(None, None, True, flow_style=in_line)
        for item in node.items:
            yield from _events(item, in_line, in_list=True)
        yield yaml.SequenceEndEvent()

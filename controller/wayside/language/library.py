"""Reads a ladder file and every file that it uses as a block, each once, and sizes the whole."""

import os
import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from wayside import discovery
from wayside.discovery import Group, Plugin
from wayside.files import codes as file_codes
from wayside.files.diagnostics import Place, Refused, Report, quoted
from wayside.files.forms import read_file
from wayside.files.plugins import load_plugin, warn_of_hidden
from wayside.files.shipped import shipped_root
from wayside.files.text import path_beside
from wayside.files.tree import Scalar
from wayside.language import codes
from wayside.language.blocks import BUILT_IN, BlockType
from wayside.language.ladder import BlockForm, LadderForm
from wayside.language.parser import parse
from wayside.logic.python_block import PythonBlock
from wayside.logic.syntax import KEYWORDS, Syntax

MAX_RUNGS = 250_000
MAX_BLOCK_NESTING = 16


@dataclass(eq=False)
class LadderFile:
    """One ladder file, with its names and the types of its blocks."""

    path: Path
    form: LadderForm
    declared: dict[str, str] = field(default_factory=dict)  # spellings, by casefolded name
    block_types: dict[str, "LadderFile | BlockType | Plugin"] = field(default_factory=dict)  # by `type`
    rung_count: int = 0  # with blocks expanded
    nesting: int = 0
    _parsed: dict[Scalar, Syntax] = field(default_factory=dict)

    def syntax(self, source: Scalar, report: Report) -> Syntax:
        if (found := self._parsed.get(source)) is None:
            found = self._parsed[source] = parse(source, self.declared, report)
        return found


class Library:
    """The ladder files that one program is read from."""

    def __init__(self, report: Report) -> None:
        self.report = report
        self.files: dict[str, LadderFile | None] = {}
        self._open: list[str] = []

    def read(self, path: Path, named_at: Place | None = None) -> LadderFile:
        identity = self.report.leads.setdefault(str(path), os.path.realpath(str(path).replace("\0", "")))
        if named_at and identity in self._open:
            raise self.report.refuse(codes.BLOCK_TYPE, named_at, f"{path.name} would contain itself")
        if named_at and len(self._open) > MAX_BLOCK_NESTING:
            raise self._too_deep(named_at)
        if identity not in self.files:
            self.files[identity] = None
            self._open.append(identity)
            try:
                self.files[identity] = self._read_new(path, named_at)
            finally:
                self._open.pop()
        if (file := self.files[identity]) is None:
            raise Refused
        return file

    def _too_deep(self, place: Place) -> Refused:
        message = f"blocks are nested deeper than the limit of {MAX_BLOCK_NESTING}"
        return self.report.refuse(file_codes.LIMIT, place, message)

    def _read_new(self, path: Path, named_at: Place | None) -> LadderFile:
        file = LadderFile(path, read_file(LadderForm.read, path, self.report, named_at))
        self._declare_names(file)
        file.rung_count = len(file.form.alarms) + len(file.form.invariants)
        for rung in file.form.rungs:
            file.rung_count += 1
            if isinstance(rung, BlockForm):
                with suppress(Refused):
                    self._add_block(file, rung.type)
            if file.rung_count > MAX_RUNGS:
                message = f"with blocks expanded the ladder passes the limit of {MAX_RUNGS:,} rungs"
                raise self.report.refuse(file_codes.LIMIT, rung.place, message)
        return file

    def _add_block(self, file: LadderFile, written: Scalar) -> None:
        used = file.block_types.get(written.text) or self._block_type(written)
        if isinstance(used, LadderFile):
            if used.nesting >= MAX_BLOCK_NESTING:
                raise self._too_deep(written.place)
            file.rung_count += used.rung_count
            file.nesting = max(file.nesting, used.nesting + 1)
        file.block_types[written.text] = used

    def _block_type(self, written: Scalar) -> LadderFile | BlockType | Plugin:
        text = written.text.strip()
        if text.upper() in BUILT_IN:
            warn_of_hidden(Group.BLOCKS, text, written.place, self.report)
            return BUILT_IN[text.upper()]
        circuits = {
            f"wayside:{path.stem}": path for path in (shipped_root() / "ladder/circuits").glob("*.yaml")
        }
        name, leads = text.casefold(), self.report.leads
        if name in circuits:
            leads.setdefault(name, str(circuits[name]))
        if name.startswith("wayside:") and name in leads:
            return self.read(Path(leads[name]), written.place)
        if re.search(r"[./\\]", text) and not text.casefold().startswith("wayside:"):
            return self.read(path_beside(written.place.file, text), written.place)
        if found := load_plugin(Group.BLOCKS, text, PythonBlock, written.place, self.report):
            return found[0]
        advice = self.report.suggest(text, [*BUILT_IN, *discovery.names(Group.BLOCKS), *circuits])
        message = f"unknown block type {quoted(text)}"
        raise self.report.refuse(codes.BLOCK_TYPE, written.place, message, advice)

    def _declare_names(self, file: LadderFile) -> None:
        form, first_places = file.form, dict[str, Place]()
        names = [*form.inputs.places.items(), *form.parameters.places.items()]
        names += [(each.name.text, each.name.place) for each in form.rungs]
        names += [(each.name.text, each.name.place) for each in form.alarms]
        for name, place in names:
            folded = name.casefold()
            if folded in first_places:
                message = f"{file.declared[folded]} is already declared on line {first_places[folded].line}"
                self.report.add(codes.DECLARED_TWICE, place, message)
                continue
            first_places[folded], file.declared[folded] = place, name
            if folded in KEYWORDS or folded == "sys":
                self.report.add(codes.NAME, place, f"{quoted(name)} is reserved", "Choose another name.")
            elif not re.fullmatch(r"\w+", name):
                self.report.add(codes.NAME, place, f"{quoted(name)} is not a name")
            elif name.isdecimal():
                self.report.add(codes.NUMBER_NAME, place, f"in this file {name} is a signal, not a number")

"""Works out what a new design changes in its folder, and refuses to lose anything of the user's."""

import codecs
import os
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import Literal

from wayside.files.diagnostics import Place, Refused, Report
from wayside.files.text import read_text
from wayside.rail.design.generate import Design, design
from wayside.rail.folder import codes
from wayside.rail.folder.contents import documents, ladder_name, layout_from, map_name
from wayside.rail.folder.layout_key import with_layout
from wayside.rail.folder.manifest import MANIFEST, Manifest, digest, read_manifest
from wayside.rail.folder.map_update import MapUpdate, new_map, update_map
from wayside.rail.folder.own_rungs import with_own_rungs
from wayside.rail.routes.table import ControlTable

Change = Literal["created", "updated", "unchanged", "removed", "copied"]


@dataclass
class Update:
    """What is to be done. Each key is a path within the folder."""

    folder: Path
    controllers: list[str]  # the first is ""
    changes: dict[str, Change] = field(default_factory=dict)
    contents: dict[Path, bytes | None] = field(default_factory=dict)  # for `transaction.commit`
    maps: dict[str, MapUpdate] = field(default_factory=dict)


def plan_update(table: ControlTable, folder: Path, report: Report, *, force: bool = False) -> Update:
    """With `force`, an edited file is copied and then replaced or removed. Raises InputError."""
    designs = design(table, report)
    texts = documents(table, designs, folder, report)
    update = Update(folder, [each.controller for each in designs])
    with suppress(Refused):
        planner = _Planner(update, read_manifest(folder, report), report, force=force)
        for each in designs:
            with suppress(Refused):
                planner.add_controller(each, layout_from(folder / each.controller, table))
        for name, text in texts.items():
            planner.add(name, text)
        if planner.is_whole:  # or else its files would seem stale
            planner.finish()
    report.raise_errors()
    return update


class _Planner:
    def __init__(self, update: Update, old: Manifest, report: Report, *, force: bool) -> None:
        self._update, self._old, self._report, self._force = update, old, report, force
        self._folder, self._new = update.folder, Manifest()

    @property
    def is_whole(self) -> bool:
        return all(map_name(controller) in self._new.files for controller in self._update.controllers)

    def add_controller(self, designed: Design, layout: str) -> None:
        """Raises Refused."""
        name = ladder_name(designed.controller)
        designed = with_own_rungs(designed, self._folder / name, self._report)
        self.add(name, designed.ladder)
        name = map_name(designed.controller)
        if name in self._old.maps and (self._folder / name).is_file():
            update = update_map(self._folder / name, designed.wiring, self._old.maps[name], self._report)
            update = with_layout(update, layout, self._old.maps[name].layout)
            found = self._digest(name)
            self._new.files[name] = digest(update.text) if found == self._old.files.get(name) else ""
            self._write(name, update.text, found)
        else:
            update = with_layout(new_map(designed.wiring), layout, "")
            self.add(name, update.text)
        self._new.maps[name], self._update.maps[name] = update.history, update

    def add(self, name: str, text: str) -> None:
        """A file that already has this very text is taken as ours, whoever wrote it."""
        self._new.files[name] = wanted = digest(text)
        path, found = self._folder / name, self._digest(name)
        blocked = next((each for each in path.parents if os.path.lexists(each) and not each.is_dir()), None)
        if blocked:
            self._report.add(
                codes.IN_THE_WAY, Place(str(blocked)), "a folder of the design needs this file's name"
            )
        elif found not in (None, wanted) and not (name in self._old.files and path.is_file()):
            self._report.add(
                codes.IN_THE_WAY, Place(str(path)), "'wayside design' did not write this, and needs its name"
            )
        else:
            if found not in (None, wanted, self._old.files.get(name)):
                self._give_up_edit(name, "replace")
            self._write(name, text, found)

    def finish(self) -> None:
        """The manifest is moved into place last, so a design that is cut short can be run again."""
        for name, written in self._old.files.items():
            if name not in self._new.files and (self._folder / name).is_file():
                if self._digest(name) != written:
                    self._give_up_edit(name, "remove")
                self._update.changes[name], self._update.contents[self._folder / name] = "removed", None
        self._write(MANIFEST, self._new.text, self._digest(MANIFEST))

    def _digest(self, name: str) -> str | None:
        """None if nothing has that name. What is no text has a digest that no text has."""
        path = self._folder / name
        if not os.path.lexists(path):
            return None
        if not path.is_file():
            return "no file"
        path.open("rb").close()  # one that cannot be read is an error, and no edit
        try:
            return digest(read_text(path, Report()))
        except Refused:
            return "no text"

    def _give_up_edit(self, name: str, verb: str) -> None:
        path = self._folder / name
        if not self._force:
            message = f"this file has been edited, and the design would {verb} it. Nothing was changed"
            self._report.add(codes.EDITED, Place(str(path)), message)
            return
        copies = (f"{name}.edited" + f"-{number}" * (number > 1) for number in count(1))
        copy = next(each for each in copies if not os.path.lexists(self._folder / each))
        self._update.changes[copy], self._update.contents[self._folder / copy] = "copied", path.read_bytes()

    def _write(self, name: str, text: str, found: str | None) -> None:
        path = self._folder / name
        self._update.changes[name] = (
            "created" if found is None else "unchanged" if found == digest(text) else "updated"
        )
        if found != digest(text):
            self._update.contents[path] = _saved_like(text, path.read_bytes() if found else b"")


def _saved_like(text: str, old: bytes) -> bytes:
    """With the line ends and the byte-order mark that the user's editor gave the file."""
    if b"\r\n" in old:
        text = text.replace("\r\n", "\n").replace("\n", "\r\n")
    return text.encode("utf-8-sig" if old.startswith(codecs.BOM_UTF8) else "utf-8")

"""Writes a stored logic's files, and all that they name, into one folder that needs nothing outside it."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import fields, is_dataclass
from pathlib import Path

from wayside.discovery import PLUGIN_ERRORS
from wayside.files.budget import MAX_BYTES
from wayside.files.text import decode
from wayside.recovery import private_files
from wayside.recovery.errors import RecoveryError
from wayside.recovery.manifest import SHIPPED
from wayside.recovery.placing import full_path, named_by, new_path, places_of
from wayside.recovery.yaml_edits import Value, values_in, with_values, words_of
from wayside.runtime.stored_logic import StoredLogic
from wayside.site.secrets import Secret, opened_files, split_moved
from wayside.site.site import Site

_TABLES = (".csv", ".tsv", ".txt")
_SHIPPED_LEADS = {"wayside:": "circuits", "profile:wayside:": "profiles"}
_KEYS_OF_PROSE = ("about", "help", "message")
_KEYS_THAT_ARE_READ = ("like", "tables")  # these may name a layout too, and are in no checksum


class SiteCopy:
    """The logic's texts are the stored ones. What only a running controller opens is read from the disk."""

    def __init__(self, logic: StoredLogic, site: Site) -> None:
        assert site.sources
        self._cwd, leads = logic.cwd, site.sources.leads
        self._texts = {self._full(name): text for name, text in site.sources.texts.items()}
        self._shipped = {
            self._full(path): Path(SHIPPED, folder, f"{lead.removeprefix(start)}.yaml")
            for lead, path in leads.items()
            for start, folder in _SHIPPED_LEADS.items()
            if lead.startswith(start)
        }
        opened = {self._full(each.path): Path(each.path) for each in opened_files(leads)}
        self._named = {self._full(each.named): self._full(each.path) for each in opened_files(leads)}
        self._from_disk = {self._full(each): each for each in _files_of_services(site)} | opened
        self.left_out = [
            f"the secret in the environment variable {name} is not in the backup"
            for name in sorted({each.env for each in _secrets_in(site.io_map) if each.env})
        ]
        for file, path in list(self._from_disk.items()):
            if path.exists() and not path.is_file():
                self.left_out.append(
                    f"{path} is no plain file, so it is not in the backup, and keeps its path"
                )
                del self._from_disk[file]
        self._values = {file: _values_of(file, text) for file, text in self._texts.items()}
        for file, place in list(self._shipped.items()):  # a shipped circuit's own tables
            for value in self._values[file]:
                for table in named_by(file, value.text, self._texts):
                    self._shipped.setdefault(table, full_path(place.parent, value.text))
        ladder, io_map = self._full(logic.paths.ladder), self._full(logic.paths.io_map)
        self._places = places_of(ladder, io_map, self._own_texts() | self._from_disk.keys())
        self.settings = {name: self._setting(text) for name, text in logic.paths.settings.items()}

    def _full(self, path: Path | str) -> Path:
        return full_path(self._cwd, path)

    def _setting(self, text: str) -> str:
        return str(self._places[file]) if (file := self._full(text)) in self._places else text

    def _own_texts(self) -> set[Path]:
        """All but the shipped files that are named only as wayside:NAME."""
        own = list(self._texts.keys() - self._shipped.keys())
        for file in own:
            for value in self._values[file]:
                own += [each for each in named_by(file, value.text, self._shipped) if each not in own]
        return set(own)

    def write(self, folder: Path) -> None:
        """Raises RecoveryError or OSError."""
        for file, place in self._shipped.items():
            private_files.write(folder / place, self._texts[file].encode())
        for file, place in self._places.items():
            if file in self._texts:
                text = self._with_new_paths(file, self._texts[file], self._values[file])
                private_files.write(folder / place, text.encode())
            elif (data := self._read(file)) is not None:
                private_files.write(folder / place, data)

    def _read(self, file: Path) -> bytes | None:
        try:
            with self._from_disk[file].open("rb") as source:
                data = source.read(MAX_BYTES + 1)
            if len(data) > MAX_BYTES:
                raise OSError(0, "it is larger than the limit of 64 MB")
        except OSError as error:
            advice = f"The restored site seeks it at {self._places[file]}"
            self.left_out.append(f"{file} is not in the backup ({error.strerror}). {advice}")
            return None
        if file.suffix.casefold() in (".yaml", ".yml"):
            with suppress(UnicodeDecodeError):
                text = decode(data)
                if (moved := self._with_new_paths(file, text, list(values_in(text)))) != text:
                    return moved.encode()
        return data

    def _with_new_paths(self, file: Path, text: str, values: list[Value]) -> str:
        changes, known, opened = [], set(self._places), {}
        if file in self._texts:  # of the other files, a map names only those that `file_path` has seen
            opened = {named: path for named, path in self._named.items() if path in self._places}
            known = (known & self._texts.keys()) | opened.keys()
        for value in _whole_or_in_words(file, text, values, known):
            for named in named_by(file, value.text, known)[:1]:
                is_read = value.key in _KEYS_THAT_ARE_READ and named in self._places
                target = named if is_read else opened.get(named, named)
                if (new := new_path(file, value.text, target, self._places)) == value.text:
                    continue
                if named in opened and not is_read:
                    new = f"{new} (was {split_moved(value.text)[1].strip()})"
                changes.append((value, new))
        return with_values(text, changes)


def _whole_or_in_words(
    file: Path, text: str, values: list[Value], known: Collection[Path]
) -> Iterator[Value]:
    for value in values:
        if named_by(file, value.text, known):
            yield value
        elif "/" in value.text and value.key not in _KEYS_OF_PROSE:
            yield from words_of(value, text)


def _values_of(file: Path, text: str) -> list[Value]:
    return [] if file.suffix.casefold() in _TABLES else list(values_in(text))


def _files_of_services(site: Site) -> Iterator[Path]:
    for service in site.io_map.services.values():
        try:
            yield from map(Path, service.files())
        except PLUGIN_ERRORS as error:
            raise RecoveryError(service.plugin.failure(error)) from None


def _secrets_in(value: object) -> Iterator[Secret]:
    if isinstance(value, Secret):
        yield value
    elif is_dataclass(value) and not isinstance(value, type):
        yield from _secrets_in([getattr(value, each.name, None) for each in fields(value)])
    elif isinstance(value, Mapping | tuple | list):
        for each in value.values() if isinstance(value, Mapping) else value:
            yield from _secrets_in(each)

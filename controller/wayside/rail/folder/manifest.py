"""The file by which a design knows what it wrote, and which points a map once had."""

import hashlib
import json
from dataclasses import asdict, dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

from wayside.files.diagnostics import Place, Report
from wayside.files.text import read_text
from wayside.rail.folder import codes

MANIFEST = "designed.json"
FORMAT = 1


class Address(NamedTuple):
    """Where a point is. The device of a SCADA point is empty."""

    device: str
    table: str
    address: int


class Retired(NamedTuple):
    """An entry of a map that the plan has ceased to need. No other point is given its addresses."""

    designed: str
    text: str  # as the user left it
    addresses: tuple[Address, ...]


@dataclass(frozen=True)
class MapHistory:
    """A map's designed entries. Each key is a section and a name, as `inputs 1T`."""

    written: dict[str, str] = field(default_factory=dict)
    retired: dict[str, Retired] = field(default_factory=dict)
    layout: str = ""  # the line that names the layout


@dataclass(frozen=True)
class Manifest:
    """Each key is a path within the folder."""

    files: dict[str, str] = field(default_factory=dict)  # its digest, or "" for a map that has been edited
    maps: dict[str, MapHistory] = field(default_factory=dict)

    @property
    def text(self) -> str:
        about = "What 'wayside design' wrote in this folder. Keep it with those files, and do not edit it."
        return json.dumps({"format": FORMAT, "about": about, **asdict(self)}, indent=1, sort_keys=True) + "\n"


def digest(text: str) -> str:
    """It is the same whichever line ends the text has, and however many follow the last line."""
    return hashlib.sha256(text.replace("\r\n", "\n").rstrip("\n").encode()).hexdigest()


def read_manifest(folder: Path, report: Report) -> Manifest:
    """An empty one if the folder has none. Raises Refused."""
    path = folder / MANIFEST
    if not (path.exists() or path.is_symlink()):
        return Manifest()
    place, text = Place(str(path)), read_text(path, report)
    try:
        data = json.loads(text)
        if (found := data["format"]) != FORMAT:
            message = f"it has format {found}, and this release reads format {FORMAT} only"
            raise report.refuse(codes.MANIFEST, place, message, "A later format needs a later release.")
        files = {_inside(name): _text(each) for name, each in data["files"].items()}
        return Manifest(files, {_inside(name): _history(each) for name, each in data["maps"].items()})
    except json.JSONDecodeError as error:
        place, message = place._replace(line=error.lineno, column=error.colno), f"it is not JSON: {error.msg}"
    except (AttributeError, KeyError, RecursionError, TypeError, ValueError):
        message = "it is damaged, or 'wayside design' did not write it"
    raise report.refuse(codes.MANIFEST, place, message)


def _history(data: Any) -> MapHistory:
    retired = {
        key: Retired(
            _text(designed), _text(text), tuple(Address(_text(a), _text(b), int(c)) for a, b, c in at)
        )
        for key, (designed, text, at) in data["retired"].items()
    }
    written = {key: _text(each) for key, each in data["written"].items()}
    return MapHistory(written, retired, _text(data.get("layout", "")))


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(value)
    return value


def _inside(name: str) -> str:
    """A listed file may be removed, so none may lie outside the folder."""
    path = PurePosixPath(name)
    if path.is_absolute() or ".." in path.parts or not path.parts or "\0" in name:
        raise ValueError(name)
    return name

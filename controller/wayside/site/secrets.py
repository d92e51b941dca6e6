"""A password or token. A map only says where it is kept, so the map can be shared and recorded."""

import os
import re
from collections import abc
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PosixPath
from typing import NamedTuple, Self

from wayside.files import codes
from wayside.files.diagnostics import Refused, Report
from wayside.files.forms import Form, key
from wayside.files.kinds import TEXT, accepts, scalar
from wayside.files.text import path_beside, read_text
from wayside.files.tree import Mapping, Node

_ADVICE = "Write {file: PATH} or {env: NAME}."


class WrittenPath(PosixPath):
    """A full path that knows how the map wrote it, which is the same on every machine."""

    written = ""


@accepts(TEXT)
def file_path(node: Node, report: Report) -> Path:
    """A file that is opened only by the running controller. Its path is from the map's folder."""
    written = scalar(node, report)
    if not written.text.strip() or "\0" in written.text:
        raise report.refuse(codes.VALUE, node.place, "expected a file's path")
    text, was = split_moved(written.text)
    beside = path_beside(written.place.file, text)
    # A stored map that is read again in another working directory must lead to the same file.
    path = WrittenPath(report.leads.setdefault(f"file:{beside}", str(beside.absolute())))
    path.written = report.leads[f"written:{beside}"] = str(path_beside("", was))
    return path


def split_moved(text: str) -> tuple[str, str]:
    """The two paths of `NEW (was OLD)`, which a restore writes so that the map keeps its checksum."""
    moved = re.fullmatch(r"(.+?) \(was (.+)\)", text.strip())
    return (moved[1], moved[2]) if moved else (text, text)


class OpenedFile(NamedTuple):
    """What a report's leads hold of one `file_path`."""

    lead: str
    path: str
    written: str

    @property
    def named(self) -> str:
        """Where the map's text leads. It is not `path` if the site has moved since the map was stored."""
        return self.lead.removeprefix("file:")


def opened_files(leads: abc.Mapping[str, str]) -> list[OpenedFile]:
    return [
        OpenedFile(lead, path, leads.get(f"written:{lead.removeprefix('file:')}", path))
        for lead, path in leads.items()
        if lead.startswith("file:")
    ]


@dataclass(frozen=True, kw_only=True)
class Secret(Form):
    """Where a password or token is kept: a file or an environment variable."""

    file: Path | None = key(file_path, "The file that holds it.", default=None)
    env: str = key(TEXT, "The environment variable that holds it.", default="")

    @classmethod
    def read(cls, node: Node, report: Report) -> Self:
        if not isinstance(node, Mapping):  # and it is not quoted, since it may be the secret itself
            raise report.refuse(codes.VALUE, node.place, "a secret is never written in the map", _ADVICE)
        secret = super().read(node, report)
        if bool(secret.file) == bool(secret.env):
            raise report.refuse(codes.VALUE, node.place, "a secret needs either 'file' or 'env'", _ADVICE)
        return secret

    def reveal(self) -> str:
        """Read anew each time, so that it can be changed with no restart. Raises ValueError."""
        text, report = os.environ.get(self.env, ""), Report()
        if self.file:
            with suppress(Refused):
                text = read_text(self.file, report)
        if report.error_count:
            raise ValueError(report.diagnostics[0].message)
        if not text.strip():
            raise ValueError(
                f"{self.file} is empty" if self.file else f"the environment variable {self.env} is not set"
            )
        return text.strip()

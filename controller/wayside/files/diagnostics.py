"""Located errors and warnings, gathered so that one run reports them all."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Literal, NamedTuple

MAX_SHOWN = 200


class Place(NamedTuple):
    """A position in a file. Lines and columns count from 1."""

    file: str
    line: int = 1
    column: int = 1

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


@dataclass(frozen=True)
class Code:
    """One kind of diagnostic. The `codes` modules list them, and the diagnostics page is made from those."""

    id: str
    meaning: str
    advice: str
    severity: Literal["error", "warning"] = "error"


@dataclass(frozen=True)
class Diagnostic:
    """One error or warning, with its place and advice."""

    place: Place
    code: Code
    message: str
    advice: str

    def __str__(self) -> str:
        head = f"{self.place}: {self.code.severity} {self.code.id}: {self.message}"
        return f"{printable(head)}\n  {printable(self.advice)}"


class InputError(Exception):
    """A file or a setting has errors. `diagnostics` holds them all, with the warnings."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = tuple(diagnostics)
        super().__init__(render(self.diagnostics))


class Refused(Exception):
    """Abandons one item whose error is already in the report, so that reading goes on with the next."""


class Report:
    """Collects the diagnostics of one load, and the text of each file that it read."""

    def __init__(
        self, stored: Mapping[str, str] | None = None, leads: Mapping[str, str] | None = None
    ) -> None:
        """Given an earlier report's `texts` and `leads`, it reads the files as they then were."""
        # A circuit used twenty times has each of its errors reported once.
        self._found: dict[Diagnostic, None] = {}
        self.error_count = 0
        self.texts: dict[str, str] = {}  # every file that was read, by path
        self.stored = stored or {}
        self.leads = dict(leads or {})  # where each ladder's path and each shipped circuit's name led

    def add(self, code: Code, place: Place, message: str, advice: str = "") -> None:
        self._found[Diagnostic(place, code, message, advice or code.advice)] = None
        self.error_count += code.severity == "error"

    def refuse(self, code: Code, place: Place, message: str, advice: str = "") -> Refused:
        """For `raise report.refuse(...)`."""
        self.add(code, place, message, advice)
        return Refused()

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        return tuple(sorted(self._found, key=lambda found: found.place))

    def raise_errors(self) -> None:
        if self.error_count:
            raise InputError(self.diagnostics)

    def suggest(self, word: str, names: Iterable[str]) -> str:
        """Advice that offers the nearest name, or nothing."""
        if self.error_count > MAX_SHOWN // 4:  # the search is slow among thousands of names
            return ""
        spelled = {name.casefold(): name for name in names}
        nearest = get_close_matches(word.casefold()[:200], spelled, n=1, cutoff=0.5)
        return f"Did you mean {spelled[nearest[0]]}?" if nearest else ""


def render(diagnostics: tuple[Diagnostic, ...]) -> str:
    """The diagnostics as text. Past MAX_SHOWN, errors are kept before warnings and the rest is counted."""
    if len(diagnostics) <= MAX_SHOWN:
        return "\n".join(map(str, diagnostics))
    shown = sorted(diagnostics, key=lambda found: found.code.severity)[:MAX_SHOWN]
    return "\n".join([*map(str, shown), f"... and {len(diagnostics) - MAX_SHOWN} more"])


def printable(text: str) -> str:
    """Users' text with line breaks and terminal controls spelled out."""
    return text if text.isprintable() else "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def quoted(text: str) -> str:
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"

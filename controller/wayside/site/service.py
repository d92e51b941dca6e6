"""What a service is: the plug-in behind one top-level key of a map, which runs in the services process."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar, Self

from wayside.discovery import Group, Plugin
from wayside.files.diagnostics import Report
from wayside.files.forms import Form
from wayside.files.kinds import Names
from wayside.files.tree import Scalar


@dataclass(frozen=True, kw_only=True)
class Service(Form):
    """The class that an entry point in `wayside.services` names: the settings under its key, and its work.

    Every process imports its module, so that should import heavy libraries only within `serve`.
    """

    SHORT_FOR: ClassVar[str] = ""  # the key that is meant where a map gives one value in place of keys

    plugin: Plugin = Plugin(Group.SERVICES, "", "", "")  # the reader fills it in
    # The ScadaPoints of each signal. A service that has any declares this again, as a key.
    points: Names[tuple[Any, ...]] = field(default_factory=Names)

    def watched(self) -> Iterable[Scalar]:
        """The names of other signals that it reads. Each must be a bool or a number of the ladder."""
        return ()

    def check(self, report: Report) -> None:
        """Reports what is wrong between its keys."""

    def check_site(self, site: Any, report: Report) -> None:
        """Warns of what does not fit the whole Site. Only `wayside check` calls it, so it may be slow."""

    def files(self) -> Iterable[Path]:
        """The files that it opens, but for secrets, so that a backup can take them. Some may be missing."""
        return ()

    def cannot_start(self) -> str:
        """Why the controller must not start on this machine, in one line; empty if it may."""
        return ""

    def connections_needed(self) -> int:
        """The most that it keeps open at once. Open files are kept back for a service that states this."""
        return 0

    def on_loopback(self, port_for: Callable[[int], int]) -> Self | None:
        """The service for a simulation, in which it must reach nothing real. None leaves it out."""
        return None

    async def serve(self, controller: Any) -> None:
        """Does the work, given a ControllerView. It is called again after an exception, with an alarm."""
        raise NotImplementedError("a service needs a method 'serve'")

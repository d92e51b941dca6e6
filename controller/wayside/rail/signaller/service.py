"""The map's `layout` key. The scan process imports this, so all else is imported where it is used."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Self

from wayside.plugin import BOOL, Report, Service, file_path, key

if TYPE_CHECKING:
    from wayside.plugin import ControllerView, Site


@dataclass(frozen=True, kw_only=True)
class LayoutService(Service):
    """The site's layout, from which the panel draws a signaller's view."""

    file: Path = key(file_path, "The layout file.")
    shared: bool = key(BOOL, "Other controllers work some of its equipment.", default=False)

    SHORT_FOR = "file"

    def check_site(self, site: "Site", report: Report) -> None:
        from wayside.rail.signaller.fit import warn_of_misfits

        warn_of_misfits(self.file, self.shared, site, self.at("file"), report)

    def files(self) -> Iterable[Path]:
        from wayside.rail.signaller.railway import read_railway

        return read_railway(self.file).files

    def on_loopback(self, port_for: Callable[[int], int]) -> Self:
        return self

    async def serve(self, controller: "ControllerView") -> None:
        from wayside.rail.signaller.serving import serve

        await serve(self.file, self.shared, controller)

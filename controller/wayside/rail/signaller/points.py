"""The SCADA points that the panel may write, and how long a write to each lasts."""

from wayside.files.quantities import format_duration
from wayside.plugin import Site

# Ways of being `writable`.
LASTING = ("hold", "retain")
LEVEL = ("timed", *LASTING)
PASSING = ("pulse", "timed")
ANY = ("pulse", *LEVEL)


class Points:
    """Names may have any letter case."""

    def __init__(self, site: Site) -> None:
        self._writable = {
            each.name.upper(): each.point.writable for each in site.scada if each.point.writable
        }

    def takes(self, name: str, modes: tuple[str, ...] = ANY) -> bool:
        found = self._writable.get(name.upper())
        return found is not None and found.mode in modes

    def lapse(self, name: str, subject: str) -> str:
        """A sentence to append, if a write ends by itself."""
        lasts_us = self._writable[name.upper()].lasts_us
        return f" {subject} lapses after {format_duration(lasts_us)}." if lasts_us else ""

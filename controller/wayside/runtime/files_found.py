"""What a site's files held when they were last read, and a cheap way to tell that they have changed since."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from wayside.site.site import Site

FILES_DIFFER = "SYS.FILES_DIFFER"

Stamp = tuple[int, int, int, int] | None  # None for a file that is not there


def stamp_of(path: str) -> Stamp:
    """A copy can set the time of modification back, but not the time of change."""
    try:
        found = Path(path).stat()
    except (OSError, ValueError):
        return None
    return found.st_ino, found.st_size, found.st_mtime_ns, found.st_ctime_ns


def stamps_of(paths: Iterable[str]) -> dict[str, Stamp]:
    return {path: stamp_of(path) for path in paths}


class FilesFound(NamedTuple):
    """What the files hold for as long as their stamps stay the same."""

    stamps: Mapping[str, Stamp]  # of each file that was tried, by its full path, from before it was read
    checksum: str = ""
    map_checksum: str = ""
    problem: str = ""  # why there are no checksums
    unread: bool = False  # the problem is not the files' own, so they may hold any logic
    ladder_checksum: str = ""  # without the points, which `checksum` covers too

    @property
    def checksums(self) -> tuple[str, str, str]:
        return self.checksum, self.map_checksum, self.ladder_checksum

    def difference(self, running: Site) -> str:
        """The alarm's message. It is empty if the files hold what runs."""
        if self.problem:
            return self.problem
        if self.checksum != running.checksum:
            return f"the files hold other logic than runs: checksum {self.checksum}, map {self.map_checksum}"
        if self.map_checksum != running.map_checksum:
            return f"the files hold other settings than are in force: map {self.map_checksum}"
        return ""

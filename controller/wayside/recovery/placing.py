"""Where each of a site's files goes in one folder, and what the paths that name them become."""

import os
import re
from collections.abc import Collection, Mapping
from itertools import count
from pathlib import Path

from wayside.recovery.manifest import IO_MAP, LADDER, RESERVED
from wayside.site.secrets import split_moved

_PLACEHOLDER = re.compile(r"\$\([^)]*\)|\$\w+")


def full_path(folder: Path | str, written: Path | str) -> Path:
    return Path(os.path.normpath(Path(folder, str(written).strip().replace("\\", "/"))))


def places_of(ladder: Path, io_map: Path, files: Collection[Path]) -> dict[Path, Path]:
    """What lies beside the ladder or the map stays there. The rest keeps its shape in a folder of its own."""
    others = sorted({*files} - {ladder, io_map})
    homes = sorted(dict.fromkeys((ladder.parent, io_map.parent)), key=lambda home: -len(home.parts))
    near: dict[Path, Path] = {}
    for home in homes:
        near |= {file: file.relative_to(home) for file in others if file not in near and home in file.parents}
    used = {*map(Path, RESERVED), *(folder for each in near.values() for folder in each.parents)}
    places = {}
    for file, place in near.items():
        if place.parent.parts[:1] not in [(name,) for name in RESERVED]:
            # A clash changes its name, and not its folder, from which its own paths begin.
            names = (place.with_stem(f"{place.stem}-{n}") if n > 1 else place for n in count(1))
            places[file] = next(each for each in names if each not in used)
            used.add(places[file])
    if far := [file for file in others if file not in places]:
        taken = {place.parts[0] for place in places.values()}
        folder = next(name for n in count(1) if (name := f"files{n if n > 1 else ''}") not in taken)
        common = os.path.commonpath([file.parent for file in far])
        places |= {file: folder / file.relative_to(common) for file in far}
    return {ladder: Path(LADDER), io_map: Path(IO_MAP), **places}


def named_by(file: Path, text: str, known: Collection[Path]) -> list[Path]:
    """The known files to which a value in `file` may lead. With a placeholder it can be several."""
    if "$" not in text:
        return [path] if (path := full_path(file.parent, split_moved(text)[0])) in known else []
    if not re.search(r"^(\.\.)?[/\\]|\.\w+$", _PLACEHOLDER.sub("\0", text.strip())):
        return []
    parts = str(full_path(file.parent, _PLACEHOLDER.sub("\0", text))).split("\0")
    pattern = re.compile(".+".join(map(re.escape, parts)))
    return [path for path in known if pattern.fullmatch(str(path))]


def new_path(file: Path, text: str, target: Path, places: Mapping[Path, Path]) -> str:
    """What a value that led from `file` to `target` must be. It is the same if it still leads there."""
    old, home, place = split_moved(text)[0].strip().replace("\\", "/"), places[file].parent, places[target]
    rest = ""
    if "$" in old:  # only the folders before the first placeholder can change
        at = old.rfind("/", 0, old.index("$")) + 1
        old, rest = old[:at], old[at:]
        depth = len(target.parts) - len(full_path(file.parent, old).parts)
        place = Path(*place.parts[:-depth])
    # It must not pass through a folder that the archive does not have.
    new = os.path.relpath(Path("/", place), Path("/", home))
    if Path(old) == Path(new):
        return text
    return f"{new}/{rest}" if rest else new if re.search("[./]", new) else f"./{new}"

"""Finds the scenario that `wayside demo SITE` means: a file, a folder's own, or a shipped one."""

from pathlib import Path
from typing import NamedTuple

from wayside.files.diagnostics import InputError
from wayside.files.names import name_list
from wayside.files.shipped import shipped_root
from wayside_sim.trials.sites import DEMO, SCENARIOS, shipped_sites
from wayside_sim.trials.suite import find_scenarios

_STORIES = (DEMO, "sweep.yaml")  # the second is what `wayside design` writes


class NoSuchSite(Exception):
    """The text says what was looked for, and what could be named in its place."""


class FoundSite(NamedTuple):
    """A scenario that names a site's files, and the sentence that tells the user which it is."""

    path: Path
    words: str
    has_story: bool = True  # or else it is some test of the site, which is not for watching


def find_site(name: str) -> FoundSite:
    """The user's own site comes before a shipped one of that name. Raises NoSuchSite."""
    path, shipped = Path(name), shipped_sites().get(name.casefold())
    if path.is_file() and not shipped:
        return FoundSite(path, "")
    if path.is_dir() and (not shipped or _site_folders(path)):
        return _in_folder(path)
    if not shipped:
        for folder in _own_folders():
            if folder.name.casefold() == name.casefold():
                return _in_folder(folder)
        raise NoSuchSite(f"{name!r} is no file or folder, and not one of {', '.join(shipped_sites())}")
    own = [each for each in _own_folders() if not each.resolve().is_relative_to(shipped_root() / SCENARIOS)]
    if copy := next((each for each in own if each.name == shipped.name), None):
        return _in_folder(copy)
    hint = (
        ", not the one in this folder. For that, run: wayside demo ."
        if _site_folders(Path()) and own
        else "."
    )
    return FoundSite(shipped / DEMO, f"This is the shipped site {shipped.name}{hint}")


def _own_folders() -> list[Path]:
    """Those of the site that the user is in, at any depth."""
    tops = (Path(*[".."] * up) for up in range(len(Path.cwd().parts)))
    return next(filter(None, map(_site_folders, tops)), [])


def _site_folders(top: Path) -> list[Path]:
    """The folders of scenarios: as `wayside new` lays them out, as `wayside design` does, or this one."""
    if copied := sorted(each for each in (top / SCENARIOS).glob("*") if each.is_dir()):
        return copied
    if (top / "scenarios").is_dir() and (top / "ladder.yaml").is_file():
        return [top / "scenarios"]
    return [top] if any((top / each).is_file() for each in _STORIES) else []


def _in_folder(top: Path) -> FoundSite:
    folder, *others = folders = _site_folders(top) or [top]
    if others:
        raise NoSuchSite(
            f"{top} holds several sites. Name one: {name_list([each.name for each in folders], 200)}"
        )
    for story in (folder / each for each in _STORIES):
        if story.is_file():
            return FoundSite(story, f"This is your own site, from {story}.")
    try:
        first = find_scenarios([folder])[0]
    except InputError:
        raise NoSuchSite(
            f"{top} holds no scenario. Write a {DEMO} there, with 'format: 1' and the paths of your "
            "'ladder', 'map' and 'layout'"
        ) from None
    return FoundSite(first, f"This is your own site, as {first} names it.", has_story=False)

"""Keeps the signaller's view fitted to the logic that runs, with an alarm while it cannot be."""

import asyncio
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from wayside.plugin import ControllerView, Site
from wayside.rail.signaller.view import SignallerView

if TYPE_CHECKING:
    from wayside.rail.signaller.railway import Railway
    from wayside.rail.signaller.signal_box import SignalBox

_LOOK_S, _LOOK_FOR_FILE_S = 0.2, 2


async def serve(path: Path, shared: bool, controller: ControllerView) -> None:
    if controller.site.io_map.panel is None:
        await _watch_file(path, controller)
    view, keeper = SignallerView(controller), _Keeper(path, shared, controller)
    controller.add_view(view)
    while True:
        site = controller.site
        box, trouble = await asyncio.to_thread(keeper.fit, site)
        view.show(box, f"{trouble[:1].upper()}{trouble[1:]}.")
        controller.alarm(trouble)
        # An edit to a layout that fits waits for the reload of its logic.
        is_edited = False
        while controller.site is site and not is_edited:
            await asyncio.sleep(_LOOK_S)
            is_edited = bool(trouble) and await asyncio.to_thread(keeper.has_changed)


async def _watch_file(path: Path, controller: ControllerView) -> None:
    """With no panel nothing would be shown, so the layout is not read."""
    while not await asyncio.to_thread(path.is_file):
        controller.alarm(f"the layout {path} is missing")
        await asyncio.sleep(_LOOK_FOR_FILE_S)
    controller.alarm("")
    await asyncio.Event().wait()


class _Keeper:
    """Reads the layout again only if its files have changed. All of it runs in a thread."""

    def __init__(self, path: Path, shared: bool, controller: ControllerView) -> None:
        self._path, self._shared, self._controller = path, shared, controller
        self._railway: Railway | None = None
        self._stamps: list[object] = []

    def has_changed(self) -> bool:
        return self._railway is not None and _stamps(self._railway.files) != self._stamps

    def fit(self, site: Site) -> "tuple[SignalBox | None, str]":
        """With what is wrong, if anything is."""
        # These are slow to import, which must not hold up the event loop.
        from wayside.rail.signaller.railway import read_railway
        from wayside.rail.signaller.signal_box import SignalBox

        if self._railway is None or self.has_changed():
            first = _stamps([self._path])  # before it is read, so that an edit meanwhile is not missed
            self._railway = read_railway(self._path)
            self._stamps = first + _stamps(self._railway.files[1:])
        if self._railway.trouble:
            return None, f"there is no signaller's panel: {self._railway.trouble}"
        box = SignalBox(self._railway, self._shared, site, self._controller)
        return box, box.misfit and f"the layout does not fit the ladder: {box.misfit}"


def _stamps(paths: Iterable[Path]) -> list[object]:
    found: list[object] = []
    for path in paths:
        try:
            found.append((path.stat().st_mtime_ns, path.stat().st_size))
        except OSError:
            found.append(None)
    return found

"""What a demo needs of whatever runs its plant and controllers, and the panel that each of those gets."""

import asyncio
import secrets
from collections.abc import Callable
from contextlib import AbstractAsyncContextManager, ExitStack
from dataclasses import dataclass, replace
from importlib.util import find_spec
from pathlib import Path

from wayside.files.network import LOOPBACK, Endpoint
from wayside.runtime.deadlines import monotonic_us
from wayside.services.panel.simulation import PLANT_SOCKET
from wayside.site.panel import PANEL_PORT, PanelSettings
from wayside.site.secrets import Secret
from wayside.site.site import Site
from wayside_sim.plant.equipment.signal import Signal
from wayside_sim.training.exercise import Exercise
from wayside_sim.trials.controller_set import NamedSite
from wayside_sim.trials.live import claim_port

MAX_SPEED = 100
TOKEN_FILE = "token"
SIGNALLER = "layout"  # the service, by its key in a map
_WATCHED_US = 5_000_000


@dataclass(frozen=True)
class ServedController:
    """A controller as the outside finds it: all that listens is on loopback."""

    member: NamedSite
    site: Site
    state: Path


class Session:
    """Runs an exercise against the clock. A method that changes something may raise Declined."""

    exercise: Exercise
    folder: Path  # holds the state folders, while it runs
    HOW = ""  # how a controller runs, as the rest of a sentence that leads to its devices

    def __init__(self, speed: int) -> None:
        self.speed, self.paused, self.resetting = speed, False, False
        self.controllers: list[ServedController] = []
        self.lost = asyncio.Event()  # it cannot go on
        self.token = secrets.token_urlsafe(16)  # of all its panels
        self._seen_us: int | None = None

    def _add_controller(self, member: NamedSite, site: Site, state: Path, claims: ExitStack) -> Site:
        """Whatever panel the map has gives way to the demo's own. Gives the site with that."""
        own, panel = member.site.io_map.panel, None
        if find_spec("aiohttp"):
            (state / TOKEN_FILE).write_text(self.token)
            panel = PanelSettings(
                listen=Endpoint(LOOPBACK, claim_port(own.listen.port if own else PANEL_PORT, claims)),
                token=Secret(file=state / TOKEN_FILE),
                plant_socket=self.folder / PLANT_SOCKET,
                has_trainee=self._has_trainee,
            )
        site = replace(site, io_map=replace(site.io_map, panel=panel))
        self.controllers.append(ServedController(member, site, state))
        return site

    @property
    def _has_trainee(self) -> bool:
        """All its panels then hide the plant, since any of them could show it."""
        maps = (each.site.io_map for each in self.exercise.scenario.controllers)
        return bool(self.exercise.plant.parts(Signal)) and any(SIGNALLER in each.services for each in maps)

    def running(self, on_ready: Callable[[], None]) -> AbstractAsyncContextManager[None]:
        """`on_ready` is called once `controllers` is known, and before the story begins."""
        raise NotImplementedError

    def page_asks(self) -> None:
        """Before each of its questions and orders."""
        self._seen_us = monotonic_us()

    @property
    def is_watched(self) -> bool:
        return self._seen_us is not None and monotonic_us() - self._seen_us < _WATCHED_US

    def acted(self) -> None:
        """After an order, which may have changed what is due."""

    def change_speed(self, speed: int) -> None:
        self.speed = speed

    def stand_still(self) -> None:
        """The demo is over, so nothing more should happen while it stops."""

    def pause(self, paused: bool) -> None:
        raise NotImplementedError

    def reset(self) -> None:
        raise NotImplementedError

    def save(self, folder: Path) -> str:
        """Says where the run was saved."""
        raise NotImplementedError

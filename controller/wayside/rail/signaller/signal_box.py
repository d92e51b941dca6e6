"""One layout joined to one ladder: its board, its controls, and what the page is told once."""

import asyncio
from collections import defaultdict

from wayside.plugin import Caller, ControllerView, Declined, Site
from wayside.rail.signaller.board import Board
from wayside.rail.signaller.control_orders import work_control
from wayside.rail.signaller.controls import controls_of
from wayside.rail.signaller.desk import Desk
from wayside.rail.signaller.fit import logic_of, misfits
from wayside.rail.signaller.interlocking import Circuit, Interlocking, WiredRoute
from wayside.rail.signaller.points import ANY, LEVEL, Points
from wayside.rail.signaller.railway import Railway
from wayside.rail.signaller.relays import Json, given
from wayside.rail.signaller.route_orders import cancel_route, dismiss_refusal, set_route
from wayside_sim.diagram.picture import picture_of

_PLAYBACK = "wayside.rail.signaller.playback:Playback"
_ROUTE_ORDERS = {"set": set_route, "cancel": cancel_route, "dismiss": dismiss_refusal}


class SignalBox:
    """Making one is slow and touches nothing that runs, so it is done in a thread."""

    def __init__(self, railway: Railway, shared: bool, site: Site, controller: ControllerView) -> None:
        self._controller = controller
        interlocking = self._site = Interlocking(railway, logic_of(site))
        crossings = {name.casefold(): each.relay.text for name, each in site.io_map.record.crossings.items()}
        self._points = Points(site)
        self._controls = controls_of(interlocking, self._points)
        self.board = Board(interlocking, crossings)
        self._wiring = {"layout": str(railway.files[0]), "crossings": crossings, "devices": _groups(site)}
        self._turns: dict[str, asyncio.Lock] = defaultdict(asyncio.Lock)
        self.misfit = next(misfits(interlocking, shared), "")
        self.plan: Json = {
            "picture": picture_of(interlocking.layout),
            "routes": list(map(self._describe, interlocking.routes.values())),
            "controls": [
                {"on": each.on, "do": each.do, "label": each.label} | given(confirm=each.confirm)
                for each in self._controls.values()
            ],
        }

    def _describe(self, wired: WiredRoute) -> Json:
        route = wired.route
        return given(
            name=wired.name,
            title=wired.title,
            entry=route.entry,
            exit=f"end {route.exit}" if route.exit_kind == "open" else route.exit,
            over=" ".join(route.zones),
            settable=self._is_settable(wired),
        )

    def _is_settable(self, wired: WiredRoute) -> bool:
        """To a route block, the end of a pulse is a cancel."""
        return self._points.takes(wired.request, ANY if wired.circuit is Circuit.PLAIN else LEVEL)

    async def past(self, at_us: int, step: str) -> object:
        return await self._controller.ask_record(_PLAYBACK, "at", self._wiring, at_us, step)

    async def order(self, do: str, on: str, caller: Caller) -> str:
        """Gives a sentence, or raises Declined with one."""
        desk, wired = Desk(self._controller, self.board, self._points, caller), self._site.routes.get(on)
        if do in _ROUTE_ORDERS and wired and self._is_settable(wired):
            # Two browsers may ask for one route. Plain logic would not choose between two from one signal.
            async with self._turns[wired.route.entry if wired.circuit is Circuit.PLAIN else on]:
                return await _ROUTE_ORDERS[do](desk, wired)
        if control := self._controls.get((do, on)):
            async with self._turns[on]:
                return await work_control(desk, control)
        raise Declined("the panel has no order of that name")


def _groups(site: Site) -> list[tuple[list[str], list[str]]]:
    """The inputs and the outputs that are lost together: those of a group, or of a device that has none."""
    found: dict[tuple[str, str], tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    for name, wired in site.devices.items():
        group = site.io_map.devices[name].group
        inputs, outputs = found[group, "" if group else name]
        inputs += [each.name for each in wired.inputs]
        outputs += [each.name for each in wired.outputs]
    return list(found.values())

"""One layout joined to one ladder: its board, its controls, and what the page is told once."""

from collections.abc import Awaitable, Callable
from functools import partial

from wayside.plugin import Caller, ControllerView, Declined, Site, quoted
from wayside.rail.signaller.board import Board
from wayside.rail.signaller.control_orders import work_control
from wayside.rail.signaller.controls import controls_of
from wayside.rail.signaller.desk import Desk
from wayside.rail.signaller.fit import logic_of, misfits
from wayside.rail.signaller.interlocking import Interlocking, WiredRoute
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
        self._writable = {each.name.upper() for each in site.scada if each.point.writable}
        self._controls = controls_of(interlocking, self._writable)
        self.board = Board(interlocking, crossings)
        devices = [
            ([each.name for each in wired.inputs], [each.name for each in wired.outputs])
            for wired in site.devices.values()
        ]
        self._wiring = {"layout": str(railway.files[0]), "crossings": crossings, "devices": devices}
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
            settable=wired.request.upper() in self._writable,
        )

    async def past(self, at_us: int, step: str) -> object:
        return await self._controller.ask_record(_PLAYBACK, "at", self._wiring, at_us, step)

    def prepare(self, do: str, on: str, caller: Caller) -> Callable[[], Awaitable[str]]:
        """The work of an order. Raises Declined if there is no such order."""
        desk, wired = Desk(self._controller, self.board, caller), self._site.routes.get(on)
        if do in _ROUTE_ORDERS and wired and wired.request.upper() in self._writable:
            return partial(_ROUTE_ORDERS[do], desk, wired)
        if control := self._controls.get((do, on)):
            return partial(work_control, desk, control)
        raise Declined(f"the panel has no order {quoted(do)} for {quoted(on)}")

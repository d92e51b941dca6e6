"""Lets any Modbus master read the simulated devices of a demo. Only their controller writes to them."""

from collections.abc import Callable
from copy import copy
from dataclasses import replace
from functools import partial

from wayside.files.network import LOOPBACK
from wayside.modbus.addresses import Area
from wayside.modbus.devices import ModbusDevice
from wayside.modbus.server.tcp import Answer, ExtendedRequest, ModbusServer, ReceivedRequest, Refusal
from wayside.site.model import IoMap
from wayside_sim.plant.terminals import ModbusTerminals
from wayside_sim.trials.controller_set import ControllerSet, NamedSite
from wayside_sim.trials.runner import Runner


class DevicePorts:
    """One port on loopback for each link. They outlast a reset."""

    def __init__(self, controllers: ControllerSet, runner: Callable[[], Runner]) -> None:
        self._controllers, self._runner = controllers, runner
        self._servers: list[ModbusServer] = []

    async def serve(self, member: NamedSite) -> IoMap:
        """Gives its map, with those ports for its Modbus devices. No driver ever opens any of its devices."""
        io_map, links = member.site.io_map, dict[str, list[ModbusDevice]]()
        devices = copy(io_map.devices)
        for device in devices.values():
            if isinstance(device, ModbusDevice):
                links.setdefault(device.link, []).append(device)
        for sharing in links.values():
            units = {each.unit: self._controllers.device_name(member, each.name) for each in sharing}
            self._servers.append(server := ModbusServer(partial(self._answer, units)))
            await server.listen(LOOPBACK, 0)
            devices.update({each.name: each.on_loopback(server.port) for each in sharing})
        return replace(io_map, devices=devices)

    def close(self) -> None:
        for server in self._servers:
            server.close()

    def _answer(self, units: dict[int, str], request: ReceivedRequest | ExtendedRequest) -> Answer:
        if not isinstance(request, ReceivedRequest) or request.values is not None:
            return Refusal.ILLEGAL_FUNCTION
        runner = self._runner()
        device = runner.rack.devices.get(units.get(request.unit, ""))
        if not isinstance(device, ModbusTerminals):
            return Refusal.TARGET_SILENT
        if not device.linked:
            return None
        return device.module.read(Area(request.table), request.address, request.quantity, runner.plant.now_us)

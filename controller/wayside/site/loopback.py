"""A map that cannot reach real equipment, for all that is simulated."""

from collections.abc import Callable, Iterable
from copy import copy
from dataclasses import replace
from itertools import count

from wayside.files.network import LOOPBACK, Endpoint
from wayside.site.model import IoMap
from wayside.site.panel import PANEL_PORT
from wayside.site.service import Service

FIRST_PORT = 15020
SCADA_PORT = 15502
_FIRST_UNPRIVILEGED_PORT = 1024


def on_loopback(io_map: IoMap, ports: Iterable[int] | None = None) -> IoMap:
    """Each link moves to a loopback port, and units that shared a link still do. Raises PluginError.

    `ports` gives one for each link, then one for SCADA. Without it the links count up from FIRST_PORT, so
    that two programs given the same map find each other, and SCADA keeps its port unless that is privileged.
    A loopback host is moved too, since it may be a tunnel. A service that does not adapt itself is left out.
    """
    supply = count(FIRST_PORT) if ports is None else iter(ports)
    port_of = {link: next(supply, 0) for link in io_map.links}
    devices = copy(io_map.devices)
    for name, device in io_map.devices.items():
        with device.plugin.blamed():
            devices[name] = device.on_loopback(port_of[device.link])

    def port_for(own: int) -> int:
        if ports is not None:
            return next(supply, 0)
        return own if own >= _FIRST_UNPRIVILEGED_PORT and own not in port_of.values() else SCADA_PORT

    services = services_on_loopback(io_map, port_for)
    panel = io_map.panel if ports is None else None  # no port is given for it
    if panel:
        port = panel.listen.port if panel.listen.port >= _FIRST_UNPRIVILEGED_PORT else PANEL_PORT
        panel = replace(panel, listen=Endpoint(LOOPBACK, port), hosts=(), proxy=(), tls=None)
    return replace(io_map, devices=devices, services=services, panel=panel)


def services_on_loopback(io_map: IoMap, port_for: Callable[[int], int]) -> dict[str, Service]:
    """Those that adapt themselves. `port_for` gives a port in place of its own. Raises PluginError."""
    services = {}
    for name, service in sorted(io_map.services.items(), key=lambda each: each[0] != "scada"):
        with service.plugin.blamed():
            if moved := service.on_loopback(port_for):
                services[name] = moved
    return services

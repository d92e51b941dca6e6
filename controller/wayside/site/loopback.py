"""A map that cannot reach real equipment, for all that is simulated."""

from collections.abc import Iterable
from copy import copy
from dataclasses import replace
from itertools import count

from wayside.site.devices import LOOPBACK, Endpoint, Framing
from wayside.site.model import IoMap
from wayside.site.panel import PANEL_PORT

FIRST_PORT = 15020
SCADA_PORT = 15502


def ports_needed(io_map: IoMap) -> int:
    return len(io_map.links) + (io_map.scada is not None)


def on_loopback(io_map: IoMap, ports: Iterable[int] | None = None) -> IoMap:
    """Each link becomes Modbus TCP on a loopback port; units that shared a link still do.

    `ports` gives one for each link, then one for SCADA. Without it the links count up from FIRST_PORT, so
    that two programs given the same map find each other, and SCADA keeps its port unless that is privileged.
    A loopback host is moved too, since it may be a tunnel. Nothing is reported to a broker.
    """
    supply = count(FIRST_PORT) if ports is None else iter(ports)
    port_of = {link: next(supply) for link in io_map.links}
    devices = copy(io_map.devices)
    for name, device in io_map.devices.items():
        devices[name] = replace(
            device, host=LOOPBACK, port=port_of[device.link], serial="", framing=Framing.TCP
        )
    scada = io_map.scada
    if scada:
        own = scada.listen.port
        usable = own >= 1024 and own not in port_of.values()
        port = next(supply) if ports is not None else own if usable else SCADA_PORT
        scada = replace(scada, listen=Endpoint(LOOPBACK, port), write_from=None)
    panel = io_map.panel if ports is None else None  # no port is given for it
    if panel:
        port = panel.listen.port if panel.listen.port >= 1024 else PANEL_PORT
        panel = replace(panel, listen=Endpoint(LOOPBACK, port), hosts=())
    return replace(io_map, devices=devices, scada=scada, panel=panel, mqtt=None)

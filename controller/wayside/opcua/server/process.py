"""The server from start to stop. It lives as long as its line to the bridge."""

import asyncio
import gc
import logging
import os
import socket
from datetime import UTC, datetime
from importlib.metadata import version

from asyncua import Server, ua

from wayside.opcua import messages
from wayside.opcua.messages import Line, Setup
from wayside.opcua.server import limits
from wayside.opcua.server.connections import Connections
from wayside.opcua.server.controller import Controller
from wayside.opcua.server.nodes import NAMESPACE, Nodes
from wayside.opcua.server.security import Security
from wayside.opcua.server.values import Values


def main(end: socket.socket, port: socket.socket) -> None:
    # It would log whole requests, with their passwords, and a traceback for each that is malformed.
    logging.getLogger("asyncua").setLevel(logging.CRITICAL + 1)
    asyncio.run(_run(end, port))


async def _run(end: socket.socket, port: socket.socket) -> None:
    line = Line(*await asyncio.open_connection(sock=end))
    if not isinstance(setup := await line.receive(), Setup):
        return
    gc.disable()  # all that is loaded now stays
    server, security = await _standard_server(setup), Security(setup)
    server.iserver.endpoints = security.endpoints()
    await server.iserver.start()
    nodes = Nodes(server.iserver, setup.title, setup.scan_us)
    await nodes.offer(setup.variables)
    gc.freeze()
    gc.enable()
    values = Values(server.iserver.aspace, nodes)
    controller = Controller(line, setup, nodes, values)
    connections = Connections(server.iserver, security, controller)
    line.send(messages.Ready())
    async with asyncio.TaskGroup() as tasks:
        is_serving = False
        while (message := await line.receive()) is not None:
            if not isinstance(message, messages.Update):
                controller.receive(message)
                continue
            await values.show(message)
            line.send(messages.Ready())
            if not is_serving:  # clients have waited at the port until there are values
                is_serving = True
                tasks.create_task(values.keep_checking_age())
                tasks.create_task(connections.keep_serving(port))
        os._exit(0)  # there is nothing to save, and clients must hear of it at once


async def _standard_server(setup: Setup) -> Server:
    server = Server()
    await server.init()
    await server.set_application_uri(setup.identity.application_uri)
    await server.register_namespace(NAMESPACE)
    await server.set_build_info(NAMESPACE, "wayside", "wayside", version("wayside"), "", datetime.now(UTC))
    for name, limit in limits.STATED.items():
        node = server.get_node(getattr(ua.ObjectIds, f"Server_ServerCapabilities_{name}"))
        await node.write_value(limit, ua.VariantType.UInt32)
    return server

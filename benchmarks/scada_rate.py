"""Requests a second answered by a running controller, against a bare pymodbus server."""

import asyncio
import logging
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from pymodbus.server import ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice
from running.figures import poll_flat_out, seconds_option, verdict
from running.sites import one_device

from tests.bench import free_port
from tests.live import Master

MASTERS = (1, 32)
SPAWN = get_context("spawn")


def bare_server(port):
    logging.disable()  # it logs each master that leaves with a request unanswered

    async def serve():
        registers = SimData(0, count=100, values=0, datatype=DataType.REGISTERS)
        await ModbusTcpServer(SimDevice(1, simdata=[registers]), address=("127.0.0.1", port)).serve_forever()

    asyncio.run(serve())


def rates(port, seconds):
    Master(port).close()
    with ProcessPoolExecutor(1, SPAWN, max_tasks_per_child=1) as masters:
        return [masters.submit(poll_flat_out, port, count, seconds).result() for count in MASTERS]


def main():
    seconds, port = seconds_option(__doc__, 5).parse_args().seconds, free_port()
    server = SPAWN.Process(target=bare_server, args=(port,))
    server.start()
    try:
        bare = rates(port, seconds)
    finally:
        server.terminate()
    with one_device(rungs=1000) as site:
        ours = rates(site.port, seconds)
    ratios = [one / other for one, other in zip(ours, bare, strict=True)]
    for count, one, other, ratio in zip(MASTERS, ours, bare, ratios, strict=True):
        print(f"{count:2} masters: {one:.0f} a second; bare pymodbus {other:.0f}; ratio {ratio:.2f}")
    verdict({"at least 0.8 times a bare pymodbus server": min(ratios) >= 0.8})


if __name__ == "__main__":
    main()

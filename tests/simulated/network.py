"""Simulated links. A frame may be late, lost or cut in half, and those of one connection keep their order."""

import asyncio
import errno
import struct
from collections import defaultdict

from wayside.modbus.devices import Framing
from wayside.modbus.framing import rtu_frame
from wayside.modbus.plan import DevicePlan
from wayside.plugin import PollingDriver

MAX_LATENCY_US = 3000  # one way, with no fault


class Network:
    def __init__(self, stations, clock, rng, checker):
        self.clock, self.rng, self.checker = clock, rng, checker
        self.latency_us = rng.choice((100, 500, MAX_LATENCY_US))
        self.units, self.ports = defaultdict(dict), []
        for station in stations:
            self.units[station.device.link][station.device.unit] = station

    async def open_handle(self, device):
        await asyncio.sleep(2 * self.latency_us / 1e6)
        if not device.serial and all(each.fault == "drop" for each in self.units[device.link].values()):
            await asyncio.sleep(self.rng.choice((0, 0.3, 2)))
            raise OSError(errno.EHOSTUNREACH, "")
        return device

    def port(self, device, received, lost):
        self.ports = [*(each for each in self.ports if each.is_open), _Port(self, device, received, lost)]
        return self.ports[-1]

    def reset(self, link):
        for port in self.ports:
            if port.link == link:
                port.reset()


class _Port:
    def __init__(self, network, device, received, lost, is_rtu=None):
        self._network, self._clock, self._rng = network, network.clock, network.rng
        self.link, self._received, self._lost = device.link, received, lost
        self._is_rtu = device.framing is Framing.RTU if is_rtu is None else is_rtu
        self._loop = asyncio.get_running_loop()
        self._out_us = self._back_us = 0
        self._closed_us, self._out_of_step = None, False

    @property
    def is_open(self):
        return self._closed_us is None and not self._loop.dead

    def close(self):
        self._closed_us = self._clock.now_us if self._closed_us is None else self._closed_us

    def reset(self):
        self._out_of_step = True
        self._loop.arrive(lambda: self.is_open and self._lost("connection reset by peer"))

    def _way_us(self, station, most_us):
        slow = station.fault == "slow" and self._rng.random() < 0.5
        return self._rng.randint(1, most_us if slow else self._network.latency_us)

    def send(self, frame):
        if self._loop.dead:
            return
        unit, pdu = (frame[0], frame[1:-2]) if self._is_rtu else (frame[6], frame[7:])
        station, now_us = self._network.units[self.link][unit], self._clock.now_us
        if station.fault == "drop" or (station.fault == "lossy" and self._rng.random() < 0.15):
            return
        if station.fault == "half" and self._rng.random() < 0.3:
            # An RTU frame fails its CRC. On TCP the module waits for the rest, and can follow nothing more.
            self._out_of_step |= not self._is_rtu
            return
        # No request lives longer than its timeout, and on a line none is delayed at all.
        way_us = self._way_us(
            station, self._network.latency_us if self._is_rtu else station.device.timeout_us
        )
        self._out_us = max(self._out_us, now_us + way_us)
        if self._out_us - now_us <= station.device.timeout_us and not self._out_of_step:
            self._clock.at(self._out_us, self._deliver, station, frame, pdu, now_us)

    def _deliver(self, station, frame, pdu, sent_us):
        if not self.is_open and self._clock.now_us - sent_us > self._network.latency_us:
            return  # closing resets the connection
        reply = station.answer(pdu, sent_us)
        if self._is_rtu:
            data = rtu_frame(reply, frame[0])
        else:
            data = frame[:4] + struct.pack(">HB", len(reply) + 1, frame[6]) + reply
        lost = station.fault == "mute" or (station.fault == "lossy" and self._rng.random() < 0.15)
        if station.fault == "half" and self._rng.random() < 0.3:
            data, lost = data[: len(data) // 2], None
        way_us = self._way_us(station, station.device.timeout_us * 3 // 2)
        self._back_us = max(self._back_us, self._clock.now_us + way_us)
        if pdu[0] > 4 and (lost is not False or self._back_us - sent_us > station.device.timeout_us):
            self._network.checker.obeyed_unheard(station.name)
        elif pdu[0] > 4:
            self._clock.at(self._back_us, self._note_heard, station)
        if not lost:
            self._clock.at(self._back_us, self._loop.arrive, self._take, data)

    def _note_heard(self, station):
        checker = self._network.checker
        (checker.heard if self.is_open else checker.obeyed_unheard)(station.name)

    def _take(self, data):
        if self.is_open:
            self._received(data)


class PlainDriver(PollingDriver):
    """Stands for a plug-in's driver: a connection for each read or write, which takes several requests."""

    def __init__(self, network, devices):
        self._network, self._plans = network, {name: DevicePlan(each) for name, each in devices.items()}

    async def read(self, wired):
        plan, replies = self._plans[wired.device.name], []
        for block in plan.reads:  # all of discrete inputs
            reply = await self._ask(wired.device, struct.pack(">BHH", 2, block.address, block.size))
            replies.append([reply[2 + at // 8] >> at % 8 & 1 for at in range(block.size)])
        return plan.decode(replies)

    async def write(self, wired, values):
        plan = self._plans[wired.device.name]
        for block, items in zip(plan.writes, plan.encode(values), strict=True):
            data = sum(bit << at for at, bit in enumerate(items)).to_bytes((block.size + 7) // 8, "little")
            await self._ask(
                wired.device, struct.pack(">BHHB", 15, block.address, block.size, len(data)) + data
            )

    async def _ask(self, device, pdu):
        reply = asyncio.get_running_loop().create_future()
        port = _Port(self._network, device, lambda data: reply.done() or reply.set_result(data), None, False)
        try:
            port.send(struct.pack(">HHHB", 1, 0, len(pdu) + 1, device.unit) + pdu)
            data = await reply
        finally:
            port.close()
        if len(data) < 9 or len(data) != 6 + data[5] or data[7] & 0x80:
            raise OSError("a bad reply")
        return data[7:]

"""I/O modules as the wire and the terminals see them, watchdog included.

These follow the vendors' descriptions and read no profile, so that a mistake in one shows against the other.
Where a vendor is silent, a module does what is least forgiving.
"""

from collections.abc import Iterable, Sequence

from wayside.modbus.addresses import Area, Block
from wayside.modbus.devices import ModbusDevice
from wayside.modbus.functions import READ_FUNCTIONS, Refusal
from wayside_sim.plant.input_table import InputReader, InputTable


class RequestRefused(Exception):
    """A module answers with a Modbus exception."""

    def __init__(self, code: Refusal) -> None:
        super().__init__(f"Modbus exception {code:02X}")
        self.code = code


class Module:
    """Every address exists. With a watchdog its outputs drop when writes stop, and follow the next write."""

    def __init__(self, watchdog_us: int | None = None) -> None:
        self._watchdog_us = watchdog_us
        self._inputs = {area: InputTable() for area in Area}
        self._outputs: dict[tuple[Area, int], int] = {}
        self._kept_bits: dict[tuple[Area, int], int] = {}
        self.reboot()

    def reboot(self) -> None:
        self._drop_outputs()
        self.trips_at_us: int | None = None
        self.tripped = False

    def keep(self, area: Area, address: int, values: Sequence[int], bits: int) -> None:
        """Presets these outputs. Those bits of them outlast a trip and a reboot."""
        self._drive(area, address, values)
        self._kept_bits |= {(area, at): bits for at in range(address, address + len(values))}

    def _drop_outputs(self) -> None:
        self._outputs = {cell: self._outputs[cell] & bits for cell, bits in self._kept_bits.items()}

    # The terminals.

    def set_input(self, area: Area, address: int, items: Sequence[int]) -> None:
        self._inputs[area].set(address, items)

    def input_reader(self, blocks: Iterable[Block]) -> InputReader:
        """Reads these blocks as the terminals have them, for virtual time, where no requests pass."""
        return InputReader((self._inputs[block.area], block) for block in blocks)

    def output(self, area: Area, address: int, count: int, now_us: int) -> list[int]:
        self._pass_time(now_us)
        return _run_of(self._outputs, area, address, count)

    # The wire.

    def read(self, area: Area, address: int, count: int, now_us: int) -> list[int]:
        self._pass_time(now_us)
        return self._read(area, address, count, now_us)

    def write(self, area: Area, address: int, values: Sequence[int], now_us: int) -> None:
        self._pass_time(now_us)
        self._write(area, address, values, now_us)

    def _read(self, area: Area, address: int, count: int, now_us: int) -> list[int]:
        items = self._inputs[area].run(address, count)
        for at in self._inputs[area].unwired(address, count):
            items[at - address] = self._outputs.get((area, at), 0)
        return items

    def _write(self, area: Area, address: int, values: Sequence[int], now_us: int) -> None:
        self._drive(area, address, values)
        self.tripped = False
        self.trips_at_us = now_us + self._watchdog_us if self._watchdog_us else None

    def _drive(self, area: Area, address: int, values: Sequence[int]) -> None:
        outputs = self._outputs
        for at, value in enumerate(values, address):
            outputs[area, at] = int(value)

    def _pass_time(self, now_us: int) -> None:
        if self.trips_at_us is not None and now_us >= self.trips_at_us:
            self._drop_outputs()
            self.trips_at_us, self.tripped = None, True

    def _refuse_if_tripped(self) -> None:
        if self.tripped:
            raise RequestRefused(Refusal.DEVICE_FAILURE)


class Wago750(Module):
    """Outputs are read at 512 and up; reading their own addresses gives the inputs."""

    TIME, MASK, TRIGGER, STATE, RESTART, STOP = 0x1000, 0x1001, 0x1003, 0x1006, 0x1007, 0x1008
    MIRROR = 512

    def reboot(self) -> None:
        super().reboot()
        self._settings = {self.TIME: 100, self.MASK: 0xFFFF, self.TRIGGER: 0}

    def _read(self, area: Area, address: int, count: int, now_us: int) -> list[int]:
        if not area.holds_bits and address >= self.TIME:
            registers = {
                **self._settings,
                self.STATE: 2 if self.tripped else int(self.trips_at_us is not None),
            }
            _require(count == 1 and address in registers)
            return [registers[address]]
        self._serve(READ_FUNCTIONS[area], area, address, count, now_us)
        if address >= self.MIRROR:
            outputs = Area.COIL if area.holds_bits else Area.HOLDING_REGISTER
            return _run_of(self._outputs, outputs, address - self.MIRROR, count)
        return self._inputs[_input_area(area)].run(address, count)

    def set_input(self, area: Area, address: int, items: Sequence[int]) -> None:
        super().set_input(_input_area(Area(area)), address, items)

    def _write(self, area: Area, address: int, values: Sequence[int], now_us: int) -> None:
        if not area.holds_bits and address >= self.TIME:
            _require(len(values) == 1)
            self._set(address, values[0], now_us)
            return
        function = (5 if area.holds_bits else 6) + 10 * (len(values) > 1)
        self._serve(function, area, address, len(values), now_us)
        self._drive(area, address % self.MIRROR, values)

    def _serve(self, function: int, area: Area, address: int, count: int, now_us: int) -> None:
        self._refuse_if_tripped()
        size = 512 if area.holds_bits else 256
        _require(address < 2 * self.MIRROR and address % self.MIRROR + count <= size)
        if self.trips_at_us is not None and self._settings[self.MASK] >> (function - 1) & 1:
            self._start(now_us)

    def _set(self, register: int, value: int, now_us: int) -> None:
        if register == self.STOP and value == 0xAA55:
            self.trips_at_us, self.tripped = None, False
        elif register == self.RESTART and value == 1:
            if self.tripped:
                self._start(now_us)
        elif register == self.TRIGGER:
            self._refuse_if_tripped()
            if value and (self.trips_at_us is None or value != self._settings[register]):
                self._start(now_us)
            self._settings[register] = value
        else:
            _require(register in self._settings)
            _require(self.trips_at_us is None and not self.tripped, Refusal.ILLEGAL_VALUE)
            self._settings[register] = value

    def _start(self, now_us: int) -> None:
        time_us = self._settings[self.TIME] * 100_000
        self.trips_at_us, self.tripped = now_us + time_us if time_us else None, False


class BeckhoffBk9000(Module):
    """Its watchdog is on from the factory, starts at the first write, and keeps its settings unpowered."""

    TIME, RESET, ANY_REQUEST_FEEDS = 0x1120, 0x1121, 0x1122
    OUTPUT_WORDS = 0x0800

    def __init__(self) -> None:
        super().__init__()
        self._settings = {self.TIME: 1000, self.ANY_REQUEST_FEEDS: 1}

    def reboot(self) -> None:
        super().reboot()
        self._reset_begun = False

    def _read(self, area: Area, address: int, count: int, now_us: int) -> list[int]:
        if area is Area.HOLDING_REGISTER and count == 1 and address in self._settings:
            return [self._settings[address]]
        self._refuse_if_tripped()
        first = self.OUTPUT_WORDS if area is Area.HOLDING_REGISTER and address >= self.OUTPUT_WORDS else 0
        _require(area.holds_bits or address + count <= first + 256)
        if self.trips_at_us is not None and self._settings[self.ANY_REQUEST_FEEDS]:
            self._start(now_us)
        return super()._read(area, address, count, now_us)

    def _write(self, area: Area, address: int, values: Sequence[int], now_us: int) -> None:
        if area is Area.HOLDING_REGISTER and self.TIME <= address <= self.ANY_REQUEST_FEEDS:
            _require(len(values) == 1)
            self._set(address, values[0])
            return
        self._refuse_if_tripped()
        _require(area.holds_bits or self.OUTPUT_WORDS <= address <= self.OUTPUT_WORDS + 256 - len(values))
        self._drive(area, address, values)
        self._start(now_us)

    def _set(self, register: int, value: int) -> None:
        if register == self.RESET:
            if self._reset_begun and value == 0xAFFE:
                self.trips_at_us, self.tripped = None, False
            self._reset_begun = value == 0xBECF
        else:
            _require(self.trips_at_us is None and not self.tripped, Refusal.DEVICE_FAILURE)
            self._settings[register] = value

    def _start(self, now_us: int) -> None:
        time_us = self._settings[self.TIME] * 1000
        self.trips_at_us = now_us + time_us if time_us else None


class WaveshareRelay(Module):
    """Eight relays and no watchdog: they stay as they are when the master dies."""

    RELAYS, ALL, TOGGLE_ALL = 8, 0x00FF, 0x01FF

    def _read(self, area: Area, address: int, count: int, now_us: int) -> list[int]:
        _require(area is Area.COIL, Refusal.ILLEGAL_FUNCTION)
        _require((address, count) == (0, self.RELAYS))  # that it takes a part of them is not known
        return _run_of(self._outputs, area, address, count)

    def _write(self, area: Area, address: int, values: Sequence[int], now_us: int) -> None:
        _require(area is Area.COIL)
        if address == self.ALL and len(values) == 1:
            self._drive(area, 0, list(values) * self.RELAYS)
        elif address == self.TOGGLE_ALL and len(values) == 1:
            self._drive(
                area, 0, [relay ^ values[0] for relay in _run_of(self._outputs, area, 0, self.RELAYS)]
            )
        else:
            _require(address + len(values) <= self.RELAYS)
            self._drive(area, address, values)


_EMULATED: dict[str, type[Module]] = {
    "wayside:wago_750": Wago750,
    "wayside:beckhoff_bk9000": BeckhoffBk9000,
    "wayside:waveshare_relay": WaveshareRelay,
}


def module_for(device: ModbusDevice) -> Module:
    emulated = _EMULATED.get(device.profile_name.casefold())
    return emulated() if emulated else Module(device.watchdog_us)


def _input_area(area: Area) -> Area:
    return Area.DISCRETE_INPUT if area.holds_bits else Area.INPUT_REGISTER


def _run_of(cells: dict[tuple[Area, int], int], area: Area, address: int, count: int) -> list[int]:
    return [cells.get((area, at), 0) for at in range(address, address + count)]


def _require(condition: bool, code: Refusal = Refusal.ILLEGAL_ADDRESS) -> None:
    if not condition:
        raise RequestRefused(code)

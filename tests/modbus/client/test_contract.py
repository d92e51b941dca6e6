"""What holds for every transport and every profile."""

import pytest

from tests.runtime.scanner import eventually, now_us
from wayside.modbus.addresses import Area
from wayside.modbus.profiles import shipped_profiles

WATCHDOG_US = 30_000_000  # the tests move the module's clock, so that a loaded machine cannot trip it
PROFILES = ["", *shipped_profiles()]


class Case:
    def __init__(self, bus, scan, profile):
        self.bus = bus
        self.has_inputs = self.has_watchdog = "waveshare" not in profile
        keys = (f", profile: {profile}" if profile else "") + (", watchdog: 30s" if self.has_watchdog else "")
        inputs = "{A: {device: d, discrete_input: 3}, N: {device: d, input_register: 1, as: int32}}"
        self.scanner = scan(
            f"devices: {{d: {{LINK, timeout: 2s, read_back: true{keys}}}}}\n"
            f"inputs: {inputs if self.has_inputs else ''}\n"
            "outputs: {P: {device: d, coil: 1}, Q: {device: d, coil: 2}, R: {device: d, coil: 5}}\n"
        )
        self.module, self.skipped_us = bus.modules[1], 0
        bus.clock = lambda: now_us() + self.skipped_us

    def relays(self):
        return self.module.output(Area.COIL, 0, 8, self.bus.clock())

    async def energise(self):
        self.scanner.outputs = {"P": True, "R": True}
        await eventually(lambda: self.relays() == [0, 1, 0, 0, 0, 1, 0, 0])


@pytest.fixture(params=PROFILES, ids=[name or "plain" for name in PROFILES])
async def case(request, bus, scan):
    return Case(bus, scan, request.param)


class TestEveryDevice:
    async def test_values_pass_both_ways_and_read_back_as_written(self, case):
        case.module.set_input(Area.DISCRETE_INPUT, 3, [1])
        case.module.set_input(Area.INPUT_REGISTER, 1, [0xFFFF, 0xFFFE])
        await case.energise()
        await case.scanner.rounds("d", 4)
        assert case.scanner.inputs == ({"A": True, "N": -2} if case.has_inputs else {})
        assert not case.scanner.causes and not case.scanner.mismatches

    async def test_a_stop_leaves_the_outputs_safe(self, case):
        await case.energise()
        case.scanner.task.cancel()
        assert await case.scanner.field.stop(10) == []
        assert case.relays() == [0] * 8

    async def test_reads_alone_feed_no_watchdog_and_a_trip_heals(self, case):
        await case.energise()
        case.scanner.writing = False
        await case.scanner.idle(10)
        written = len(case.bus.writes())
        for _ in range(3):
            case.skipped_us += WATCHDOG_US // 2
            if not case.module.tripped and any(case.relays()):
                case.module.read(Area.COIL, 0, 8, case.bus.clock())  # another master looks on
        await case.scanner.idle(5)
        assert len(case.bus.writes()) == written
        assert any(case.relays()) != case.has_watchdog
        case.scanner.writing = True
        await case.energise()
        latches = case.scanner.devices["d"].device.profile.watchdog is not None
        assert any("may have tripped" in cause for cause in case.scanner.causes["d"]) == latches

    async def test_a_rebooted_module_is_armed_and_written_again(self, case):
        await case.energise()
        case.bus.unplug()
        case.module.reboot()
        await eventually(lambda: not case.scanner.healthy["d"])
        await case.bus.plug()
        await case.energise()
        case.skipped_us += WATCHDOG_US // 2
        assert any(case.relays())
        case.skipped_us += WATCHDOG_US
        assert any(case.relays()) != case.has_watchdog

    async def test_a_stuck_output_is_named_until_it_is_free(self, case):
        drive = case.module._drive
        case.module._drive = lambda *written: (drive(*written), drive(Area.COIL, 2, [1]))
        await eventually(lambda: case.scanner.mismatches.get("d") == ("Q",))
        assert case.scanner.healthy["d"]
        case.module._drive = drive
        await eventually(lambda: case.scanner.mismatches["d"] == ())

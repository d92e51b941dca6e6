"""What every driver must do. A driver joins by giving a far end: a real device that the tests can work."""

import asyncio

import pytest

from tests.modbus.client.rig import Bus
from tests.plugins.json_device import JsonDevice
from tests.runtime.scanner import Scanner, eventually, now_us
from wayside.files.diagnostics import Report
from wayside.modbus.addresses import Area
from wayside.site.load import load_site
from wayside_sim.plant.modules import Module

LADDER = """format: 1
inputs: {A: bool, N: int}
outputs: [P, Q]
rungs: [{coil: P, when: A}, {register: Q, type: int, value: N}]
"""
MAP = """format: 1
devices: {d: {%s, timeout: 1s}}
inputs: {A: {device: d, %s}, N: {device: d, %s, max: 100, safe: 99}}
outputs: {P: {device: d, %s}, Q: {device: d, %s, safe: 7}}
"""
SAFE = [False, 7]


class ModbusEnd:
    def __init__(self, transport, folder):
        self._bus = bus = Bus(transport, folder)
        self._module = bus.modules[1] = Module()
        self.plug, self.unplug, self.close = bus.plug, bus.unplug, bus.close
        link = bus.keys + ("" if transport == "tcp" else ", guard: 60ms")
        self.keys = link, "discrete_input: 0", "input_register: 0", "coil: 0", "holding_register: 0"

    def set_inputs(self, a, n):
        self._module.set_input(Area.DISCRETE_INPUT, 0, [int(a)])
        self._module.set_input(Area.INPUT_REGISTER, 0, [n])

    def outputs(self):
        return [self._module.output(area, 0, 1, now_us())[0] for area in (Area.COIL, Area.HOLDING_REGISTER)]

    def writes(self):
        return len(self._bus.writes())

    def silence(self, silent):
        self._bus.spoil[1] = lambda reply: None if silent else reply


class ExampleEnd:
    def __init__(self):
        self._device = device = JsonDevice()
        self.plug, self.unplug, self.close = device.plug, device.unplug, device.unplug
        link = f"driver: json_lines, host: 127.0.0.1, port: {device.port}"
        self.keys = link, *(f"channel: {name}" for name in "anpq")

    def set_inputs(self, a, n):
        self._device.channels |= {"a": a, "n": n}

    def outputs(self):
        return [self._device.channels.get(name, 0) for name in "pq"]

    def writes(self):
        return self._device.writes

    def silence(self, silent):
        self._device.silent = silent


class DriverContract:
    @pytest.fixture
    async def scanner(self, end, write):
        await end.plug()
        end.set_inputs(True, 42)
        site = load_site(write("l.yaml", LADDER), write("m.yaml", MAP % end.keys), {}, Report())
        scanner = Scanner(site.devices)
        yield scanner
        scanner.task.cancel()
        scanner.field.close()
        end.close()

    @pytest.fixture
    async def energised(self, end, scanner):
        scanner.outputs = {"P": True, "Q": 55}
        await eventually(lambda: end.outputs() == [True, 55] and scanner.healthy["d"])
        return scanner

    async def test_typed_values_pass_both_ways(self, end, energised):
        assert [(type(each), each) for each in energised.inputs.values()] == [(bool, True), (int, 42)]
        end.set_inputs(False, 43)
        await eventually(lambda: energised.inputs == {"A": False, "N": 43})

    async def test_one_value_that_is_not_valid_leaves_the_device_healthy(self, end, energised):
        end.set_inputs(True, 101)
        await eventually(lambda: energised.valid == {"A": True, "N": False})
        await energised.rounds("d")
        assert energised.inputs["N"] == 99

    async def test_every_good_round_has_written(self, end, energised):
        writes, rounds = end.writes(), energised.good["d"]
        await energised.rounds("d", 10)
        assert end.writes() - writes >= energised.good["d"] - rounds - 1

    async def test_nothing_is_written_and_no_round_is_good_while_no_scan_gives_outputs(self, end, energised):
        energised.writing = False
        await energised.idle(20)
        before = end.writes(), energised.good["d"]
        await energised.idle(20)
        assert (end.writes(), energised.good["d"]) == before

    async def test_each_write_that_was_taken_is_reported_and_no_other(self, end, energised):
        energised.task.cancel()
        energised.field.write("d", (True, 55), now_us() + 10**7)  # so that the round in hand can end
        await asyncio.sleep(0.2)
        energised.taken.clear()
        before_us = now_us()
        energised.field.write("d", (False, 56), before_us + 10**7)
        energised.field.hurry("d")
        await eventually(lambda: {k: v for e in energised.taken for k, v in e.items()} == {0: False, 1: 56})
        assert end.outputs() == [False, 56], "a hurried write needs no round"
        assert before_us <= energised.feeds_us[-1] + 1 <= now_us()
        end.silence(True)
        reports = len(energised.taken), len(energised.feeds_us)
        energised.field.write("d", (True, 57), now_us() + 10**7)
        energised.field.hurry("d")
        await eventually(lambda: not energised.healthy["d"])
        assert (len(energised.taken), len(energised.feeds_us)) == reports

    async def test_a_round_writes_the_scan_that_follows_its_reads(self, end, energised):
        energised.task.cancel()
        energised.field.write("d", (True, 55), now_us() + 10**7)
        await asyncio.sleep(0.2)
        energised.field.begin_reads(["d"], now_us())
        await asyncio.sleep(0.1)
        energised.field.write("d", (False, 56), now_us() + 10**7)
        await eventually(lambda: end.outputs() == [False, 56])

    async def test_values_are_not_written_once_their_time_is_up(self, end, energised):
        energised.task.cancel()
        energised.field.write("d", (False, 56), now_us() - 1)
        energised.field.hurry("d")
        await asyncio.sleep(0.2)
        assert end.outputs() == [True, 55]
        energised.field.write("d", (False, 57), now_us() + 10**7)
        await eventually(lambda: end.outputs() == [False, 57])

    async def test_a_silent_device_fails_with_a_cause_and_is_found_again(self, end, energised):
        end.silence(True)
        await eventually(lambda: not energised.healthy["d"])
        assert "within 1s" in energised.causes["d"][-1]
        end.set_inputs(True, 1)
        end.silence(False)
        await eventually(lambda: energised.healthy["d"] and energised.inputs["N"] == 1)

    async def test_a_device_that_comes_back_is_written_safe_before_it_is_healthy(self, end, energised):
        end.unplug()
        await eventually(lambda: not energised.healthy["d"])
        await energised.idle(3)
        seen, succeeded = [], energised.succeeded
        energised.succeeded = lambda *told: (seen.append(end.outputs()), succeeded(*told))
        await end.plug()
        await eventually(lambda: seen)
        assert seen[0] == SAFE

    async def test_the_order_to_write_safe_is_obeyed_and_is_the_last_write(self, end, energised):
        energised.task.cancel()
        assert await energised.field.stop(10) == []
        writes = end.writes()
        for _ in range(10):
            energised.field.begin_reads(["d"], now_us())
            energised.field.write("d", (True, 55))
            await asyncio.sleep(0.005)
        assert (end.outputs(), end.writes()) == (SAFE, writes)

    async def test_a_device_that_misses_its_safe_values_is_named(self, end, energised):
        energised.task.cancel()
        end.silence(True)
        assert await energised.field.stop(0.2) == ["d"]

    async def test_nothing_is_written_before_the_first_round_or_at_a_close(self, end, write):
        await end.plug()
        scanner = Scanner(
            load_site(write("l.yaml", LADDER), write("m.yaml", MAP % end.keys), {}, Report()).devices
        )
        scanner.task.cancel()
        scanner.field.write("d", (True, 55))
        await asyncio.sleep(0.05)
        scanner.field.close()
        await asyncio.sleep(0.05)
        end.close()
        assert end.writes() == 0


class TestModbus(DriverContract):
    @pytest.fixture(params=["tcp", "rtu", "serial"])
    def end(self, request, tmp_path):
        return ModbusEnd(request.param, tmp_path)


class TestExample(DriverContract):
    @pytest.fixture
    def end(self, example):
        return ExampleEnd()

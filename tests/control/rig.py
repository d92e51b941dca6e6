"""A controller on virtual time, with devices that are lists."""

from collections import defaultdict

from wayside.control import change
from wayside.control.controller import Controller
from wayside.engine.choice import compile_for
from wayside.files.diagnostics import Report
from wayside.modbus.plan import DevicePlan
from wayside.site.load import load_site

SCAN_US = 10_000


def site_of(write, ladder, io_map):
    files = write("ladder.yaml", "format: 1\n" + ladder), write("map.yaml", "format: 1\n" + io_map)
    return load_site(*files, {}, Report())


class Rig:
    def __init__(self, site, retained=None, **options):
        self.site, self.compiled = site, compile_for(site.program, site.io_map.engine)
        self.controller = Controller(site, retained or {}, self.compiled, **options)
        self.plans = {name: DevicePlan(wired) for name, wired in site.devices.items()}
        self.now_us = -SCAN_US
        self.cells = defaultdict(int)  # by device, table and address
        self.failing, self.silent = set(), set()

    def cycle(self, count=1):
        for _ in range(count):
            self.now_us += SCAN_US
            polled = {
                name: plan
                for name, plan in self.plans.items()
                if name not in self.failing | self.silent and self.now_us % plan.device.poll_us == 0
            }
            for name, plan in polled.items():
                blocks = [
                    [self.cells[name, b.area, at] for at in range(b.address, b.end)] for b in plan.reads
                ]
                self.controller.field.read(name, plan.decode(blocks))
            self.controller.cycle(self.now_us)
            for name in polled:
                self.take_write(name)
                self.controller.field.succeeded(name, self.now_us)
            self.controller.order.release()
            for name in self.failing:
                self.controller.field.failed(name, "no answer")
        return self

    def take_write(self, name):
        for together in self.plans[name].carried:
            self.controller.order.wrote(name, self.controller.outputs(name), together)
        self.controller.field.fed(name, self.now_us, self.now_us)

    def started(self):
        return self.cycle(2)

    def contact(self, device, address, level):
        self.cells[device, "discrete_input", address] = level

    def image(self, device):
        return [
            item for block in self.plans[device].encode(self.controller.outputs(device)) for item in block
        ]

    def trace(self, name, cycles):
        return [self.cycle()[name] for _ in range(cycles)]

    def alarms(self):
        return {each.name: (each.active, each.acknowledged) for each in self.controller.alarms.listed}

    def messages(self):
        return {each.name: each.message for each in self.controller.alarms.listed if each.active}

    def events(self):
        """Those since the last call."""
        return self.controller.take_cycle().events

    def propose(self, site):
        """A list, which is given what comes of it."""
        told, controller = [], self.controller
        change.require_same(change.fixed(self.site), change.fixed(site))
        compiled = compile_for(site.program, site.io_map.engine)
        logic = change.prepare(controller.site, site.program, site.checksum, compiled, controller.status)
        controller.propose(logic, told.append)
        return told

    def reload(self, site):
        """Why it was declined, or nothing."""
        told = self.propose(site)
        self.cycle()
        (why,) = told
        return why

    def __getitem__(self, name):
        return self.controller.read(name)

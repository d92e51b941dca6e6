"""A controller on virtual time, whose inputs are set by name, whatever their device's driver."""

from wayside.control.controller import Controller
from wayside.engine.choice import compile_for

STEP_US = 100_000


class Bench:
    def __init__(self, site, levels, retained=None):
        self.site, self.levels, self.failing, self.now_us = site, levels, set(), -STEP_US
        self.controller = Controller(site, retained or {}, compile_for(site.program, site.io_map.engine))

    def cycle(self):
        controller, self.now_us = self.controller, self.now_us + STEP_US
        polled = [name for name in self.site.devices if name not in self.failing]
        for name in polled:
            inputs = self.site.devices[name].inputs
            controller.field.read(name, [bool(self.levels.get(each.name)) for each in inputs])
        controller.cycle(self.now_us)
        for name in polled:
            controller.order.wrote(name, controller.outputs(name), None)
            controller.field.fed(name, self.now_us, self.now_us)
            controller.field.succeeded(name, self.now_us)
        controller.order.release()
        for name in self.failing:
            controller.field.failed(name, "no answer")
        return controller.take_cycle()

    def send_to(self, partner):
        """Over their link, if it works at both ends."""
        (own,), (far,) = (
            [name for name in each.site.devices if name.startswith("link")] for each in (self, partner)
        )
        outputs = zip(self.site.devices[own].outputs, self.controller.outputs(own), strict=True)
        sent = {each.point.channel: value for each, value in outputs}
        partner.levels |= {each.name: sent[each.point.channel] for each in partner.site.devices[far].inputs}

    def __getitem__(self, name):
        return self.controller.read(name)

"""The yard under `wayside run`, with a panel, and two modules whose inputs a test sets."""

import shutil
from contextlib import closing, contextmanager

from tests.bench import free_port, until
from tests.live import Device, Running
from tests.manual import ROOT
from tests.services.panel.small_panel import TOKEN

ZONES = "WT 1T 2T 3T 4T AT BT CT DT FT 8T 7T 6T 5T ET".split()  # noqa: SIM905


class LiveYard:
    def __init__(self, folder, hut, machines):
        self.folder, self._hut, self.port = folder, hut, free_port()
        self.ladder, self.io_map, self.layout = (
            folder / f"{name}.yaml" for name in ("yard", "map", "layout")
        )
        self.address = f"http://127.0.0.1:{self.port}/"
        hut.discrete_input[: len(ZONES)], machines.discrete_input[:8] = [1] * len(ZONES), [1] * 8
        shutil.copy(ROOT / "ladder/yard.yaml", self.ladder)
        shutil.copy(ROOT / "sim_plant/layouts/yard.yaml", self.layout)
        text = (ROOT / "io_maps/yard.yaml").read_text()
        for old, new in {
            "../ladder/": "",
            "../sim_plant/layouts/yard": "layout",
            "port: 5020,": f"port: {hut.port},",
            "port: 5021,": f"port: {machines.port},",
            "timeout: 300ms, watchdog: 1s": "timeout: 10s, watchdog: 1min",
            "scada:\n": f"scada:\n  listen: {free_port()}\n",
        }.items():
            text = text.replace(old, new)
        text += "watchdog: 1h\ntime_zone: Asia/Tokyo\nparameters: {T_LOCK: 1s, T_LOS: 1s}\n"
        self.io_map.write_text(f"{text}panel: {{listen: {self.port}, token: {{env: T}}}}\n")

    @contextmanager
    def running(self):
        options = "--services-priority", "normal"
        with Running(self.folder, self.ladder, self.io_map, *options, env={"T": TOKEN}).wait_for() as running:
            until(lambda: any(each["service"] == "panel" for each in running.logged("listening")), 60)
            yield running

    def occupy(self, *zones):
        self._hut.discrete_input[: len(ZONES)] = [int(zone not in zones) for zone in ZONES]


@contextmanager
def live_yard(folder):
    with closing(Device()) as hut, closing(Device()) as machines:
        yield LiveYard(folder, hut, machines)

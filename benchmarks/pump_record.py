"""The pump station on virtual time, with a noisy level transmitter, for `record.py`."""

import random
from pathlib import Path

from tests.record.bench import Recorded
from wayside.files.diagnostics import Report
from wayside.files.shipped import shipped_root
from wayside.site.load import load_site

NOISE_M = 0.002  # the standard deviation
INFLOW_M_S, PUMPED_M_S = 1.5 / 1200, 1.5 / 400  # so it fills for 20 minutes, and a pump empties it in 10
# What each choice changes in the shipped map.
DEADBANDS = {
    "no deadband": ("", ""),
    "1 cm at the input": ("safe: 0}", "safe: 0, deadband: 0.01}"),
    "1 cm in the record": ("scada:", "record: {deadband: {LEVEL: 0.01}}\nscada:"),
}


def pump_station(folder: Path, deadband: str, holds_level: bool, seconds: int) -> Recorded:
    root, dice = shipped_root(), random.Random(1)
    io_map = folder / "map.yaml"
    io_map.write_text((root / "io_maps/pumps.yaml").read_text().replace(*DEADBANDS[deadband], 1))
    site = load_site(root / "ladder/pumps.yaml", io_map, {"HOLD_LEVEL": str(holds_level).lower()}, Report())
    rig, level_m = Recorded(site, folder), 1.95 if holds_level else 0.5
    for address in (0, 1, 3):
        rig.contact("panel", address, 1)
    for scan in range(seconds * 10):
        rig.cells["panel", "input_register", 0] = round((dice.gauss(level_m, NOISE_M) + 1.25) / 0.0003125)
        rig.cycle().miss(9)
        rig.contact("panel", 2, int(rig["P1_RUN"]))
        rig.contact("panel", 4, int(rig["P2_RUN"]))
        level_m += (INFLOW_M_S - PUMPED_M_S * rig["SPEED"] / 100) / 10
        if scan % 600 == 0:
            rig.write()
    rig.stop()
    return rig

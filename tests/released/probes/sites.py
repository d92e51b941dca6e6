"""The shipped sites, and a user's copy of them as they were released."""

import os
import re

from tests.released.comparison import growing, masked

_MODULES = "adam_6060 beckhoff_bk9000 moxa_e1200 phoenix_axioline wago_750 waveshare_relay"
_VARIANTS = {
    "contact_monitor_one_contact": "contact_monitor",
    "contact_monitor_two_loops": "contact_monitor",
    "motion_crossing_commissioning": "motion_crossing",
    "multi_crossing_slow": "multi_crossing",
    "turnout_commissioning": "turnout",
} | dict.fromkeys(_MODULES.split(), "examples/lamp_and_horn")
# Between them they use every site, and most steps and equipment. All of them would take too long.
_SCENARIOS = """
    contact_monitor/bypass contact_monitor/in-band-tone contact_monitor/invalid-readings
    contact_monitor/stray-return-lost crossover/dalwhinnie-one-end-jams dax_corridor/fault-bidax-open
    dax_corridor/fault-restart-in-the-gap dax_corridor/fault-second-receiver-stuck-on
    dax_corridor/pso-at-island-track-speed dax_corridor/pso-joints-eastbound dax_corridor/switch-from-siding
    double_crossover/one-end-stalls motion_crossing/fault-poor-shunt motion_crossing/hole-3-no-false-proof
    motion_crossing/mclean motion_crossing/nine-steps-eastbound motion_crossing/through-eastbound
    multi_crossing/calibration-shunts multi_crossing/fault-register-bit multi_crossing/multi-track
    multi_crossing/power-up-and-reset multi_crossing/rain-while-a-train-stands predictor_crossing/bad-readings
    predictor_crossing/fox-river-grove predictor_crossing/poor-shunt-in-rain predictor_crossing/recalibrate
    pumps/lost-link stick_crossing/loss-of-shunt turnout/limit-niles-with-the-true-contact-lost turnout/penryn
    turnout/waterloo yard/every-route yard/route-locking
"""


def checksum(done):
    found = re.search(r"checksum ([0-9a-f]{16})$", done.out, re.MULTILINE)
    return found[1] if found and done.status == 0 else f"exit status {done.status}"


def checksums(wayside, folder):
    """The copy keeps its checksums on its own circuits. The shipped ones get mended, and must load it."""
    ladders = sorted(str(path.relative_to(folder)) for path in folder.glob("ladder/**/*.yaml"))
    checks = [[ladder] for ladder in ladders]
    for path in sorted(folder.glob("io_maps/*.yaml")):
        checks.append([f"ladder/{_VARIANTS.get(path.stem, path.stem)}.yaml", f"io_maps/{path.name}"])

    def check_all():
        return {" ".join(files): checksum(wayside.ask(folder, "check", *files)) for files in checks}

    loads = {files: not found.startswith("exit") for files, found in check_all().items()}
    for path in map(folder.joinpath, ladders):
        circuits = os.path.relpath(folder / "ladder/circuits", path.parent)
        path.write_text(re.sub(r"(\btype: +)wayside:(\w+)", rf"\1{circuits}/\2.yaml", path.read_text()))
    return {"on its own circuits": check_all(), "loads on the shipped circuits": loads}


def scenarios(wayside, folder):
    paths = [f"sim_plant/scenarios/{name}.yaml" for name in _SCENARIOS.split()]
    report = wayside.run(folder, "test", *paths, "--json", "--junit", "junit.xml").json()
    junit = re.findall(r"<(\w+)", (folder / "junit.xml").read_text())
    return {"json": masked(report, "file"), "junit": growing(junit)}


def new_sites(wayside, folder):
    found = {}
    for site in sorted(path.name for path in (folder / "sim_plant/scenarios").iterdir()):
        copy = folder / "new" / site
        wayside.ask(folder, "new", copy, "--site", site).text()
        found[site] = {
            "checks": wayside.ask(copy, "check", f"ladder/{site}.yaml", f"io_maps/{site}.yaml").status == 0,
            "has a demo": (copy / f"sim_plant/scenarios/{site}/demo.yaml").exists(),
        }
    return found

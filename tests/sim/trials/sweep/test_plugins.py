import json

from tests.bench import wayside
from tests.sim.trials.sweep.toy import LAYOUT, toy_site

DETECTOR = """
from dataclasses import dataclass

from wayside.plugin import NAME, Equipment, EquipmentPlan, FaultMode, Stretch, Wire, input_wire, key, stretch


class Detector(Equipment["DetectorPlan"]):
    FAULTS = {"surge": FaultMode("It welds the contact.")}
    WATCHES_TRAINS = True

    def setup(self):
        self.welded = False

    def update(self, now_us):
        self.welded |= "surge" in self.faults
        occupied, due_us = self.is_shunted([self.plan.covers])
        self.drive(self.plan.contact, self.welded or not occupied)
        return due_us


@dataclass(frozen=True, kw_only=True)
class DetectorPlan(EquipmentPlan):
    PART = Detector
    name: str = key(NAME, "Its name.", name="detector")
    covers: Stretch = key(stretch, "Where it lies.")
    contact: Wire = key(input_wire, "The input that is off under a train.")


PLUGIN = DetectorPlan
"""


def test_what_a_brief_fault_leaves_hidden_in_a_plug_ins_equipment_is_found(install, tmp_path):
    install("acme", "equipment", "detector", DETECTOR)
    toy_site(tmp_path, layout=LAYOUT.replace("track_circuit: WT", "detector: D, contact: WT"))
    done = wayside("sweep", "sweep.yaml", "--only", "surge", "--sample", "9", "--json", cwd=tmp_path)
    brief = [case for case in json.loads(done.stdout)["cases"] if case["faults"][0]["lasts_s"]]
    assert brief and {case["verdict"] for case in brief} == {"dangerous"}
    assert "from_west reached road after 0." in wayside("test", brief[0]["file"], cwd=tmp_path).stdout

"""What can stand in a layout. A kind of equipment is one module, with a Plan and a Part, and a line here."""

from wayside_sim.plant.equipment.bell import BellPlan
from wayside_sim.plant.equipment.gates import GatesPlan
from wayside_sim.plant.equipment.lights import LightsPlan
from wayside_sim.plant.equipment.motion_detector import MotionDetectorPlan
from wayside_sim.plant.equipment.plan import Plan
from wayside_sim.plant.equipment.road import RoadPlan
from wayside_sim.plant.equipment.track_circuit import TrackCircuitPlan

# By the key that names one. If an entry has two of these keys, the one listed first decides.
EQUIPMENT: dict[str, type[Plan]] = {
    "road": RoadPlan,
    "track_circuit": TrackCircuitPlan,
    "motion_detector": MotionDetectorPlan,
    "lights": LightsPlan,
    "bell": BellPlan,
    "gates": GatesPlan,
}

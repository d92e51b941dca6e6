"""What can stand in a layout. A kind of equipment is one module, with a Plan and a Part, and a line here."""

from wayside_sim.plant.equipment.balise import BalisePlan
from wayside_sim.plant.equipment.bell import BellPlan
from wayside_sim.plant.equipment.contact_loop import ContactLoopPlan
from wayside_sim.plant.equipment.converter import ConverterPlan
from wayside_sim.plant.equipment.coupler import CouplerPlan
from wayside_sim.plant.equipment.decoder import AlarmLinePlan, DecoderPlan, DecoderRelayPlan
from wayside_sim.plant.equipment.feed import FeedPlan
from wayside_sim.plant.equipment.gates import GatesPlan
from wayside_sim.plant.equipment.identity_reader import IdentityReaderPlan
from wayside_sim.plant.equipment.lights import LightsPlan
from wayside_sim.plant.equipment.line_wire import LineWirePlan
from wayside_sim.plant.equipment.meter import MeterPlan
from wayside_sim.plant.equipment.motion_detector import MotionDetectorPlan
from wayside_sim.plant.equipment.plan import Plan
from wayside_sim.plant.equipment.pso import CentreFedSwitchPlan, PsoPlan
from wayside_sim.plant.equipment.road import RoadPlan
from wayside_sim.plant.equipment.safety_relay import SafetyRelayPlan
from wayside_sim.plant.equipment.second_receiver import SecondReceiverPlan
from wayside_sim.plant.equipment.signal import SignalPlan
from wayside_sim.plant.equipment.switch import SwitchPlan
from wayside_sim.plant.equipment.track_bed import TrackBedPlan
from wayside_sim.plant.equipment.track_circuit import TrackCircuitPlan
from wayside_sim.plant.equipment.traffic_signal import TrafficSignalPlan
from wayside_sim.plant.equipment.zone import ZonePlan

# By the key that names one. If an entry has two of these keys, the one listed first decides.
EQUIPMENT: dict[str, type[Plan]] = {
    "road": RoadPlan,
    "track_circuit": TrackCircuitPlan,
    "motion_detector": MotionDetectorPlan,
    "track_bed": TrackBedPlan,
    "feed": FeedPlan,
    "second_receiver": SecondReceiverPlan,
    "pso": PsoPlan,
    "centre_fed_switch": CentreFedSwitchPlan,
    "line_wire": LineWirePlan,
    "traffic_signal": TrafficSignalPlan,
    "coupler": CouplerPlan,
    "converter": ConverterPlan,
    "decoder": DecoderPlan,
    "decoder_relay": DecoderRelayPlan,
    "safety_relay": SafetyRelayPlan,
    "alarm_line": AlarmLinePlan,
    "identity_reader": IdentityReaderPlan,
    "lights": LightsPlan,
    "bell": BellPlan,
    "gates": GatesPlan,
    "contact_loop": ContactLoopPlan,
    "meter": MeterPlan,
    "balise": BalisePlan,
    "zone": ZonePlan,
    "switch": SwitchPlan,
    "signal": SignalPlan,
}

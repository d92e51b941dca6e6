"""What a piece of equipment senses, and the rows under the track in which such stretches are drawn."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from wayside_sim.plant.equipment.coupler import CouplerPlan
from wayside_sim.plant.equipment.feed import FeedPlan
from wayside_sim.plant.equipment.motion_transceiver import MotionTransceiverPlan
from wayside_sim.plant.equipment.plan import EquipmentPlan
from wayside_sim.plant.track import BOTH_WAYS, Direction, Graph, Stretch, Track, to_mm


def reach_of(plan: EquipmentPlan, graph: Graph) -> list[Stretch]:
    """The track whose impedance a feed, a transceiver or a coupler measures."""
    ways: Sequence[Direction] = BOTH_WAYS
    if isinstance(plan, FeedPlan):
        at, reach_m, ways = plan.feed, plan.approach_m, plan.sides(graph)
    elif isinstance(plan, MotionTransceiverPlan):
        at, reach_m = plan.site, plan.approach_m
    elif isinstance(plan, CouplerPlan):
        at, reach_m = plan.site, plan.reach_m
    else:
        return []
    own = graph.track_of(at)
    spans = {own: (at.low_m - reach_m * (-1 in ways), at.low_m + reach_m * (1 in ways))}
    for way in ways:
        for step, distance_m in graph.reached(own, at.low_m, way).items():
            if distance_m < reach_m:
                track, entry_m = step.track, step.entry_m
                spans.setdefault(track, (entry_m - reach_m + distance_m, entry_m + reach_m - distance_m))
    return [
        Stretch(track.name, max(low_m, track.low_m), min(high_m, track.high_m), at.place)
        for track, (low_m, high_m) in spans.items()
    ]


def stack(bands: Mapping[str, list[Stretch]], graph: Graph) -> dict[str, int]:
    """The row of each. The shortest first, each takes the first row in which it overlaps nothing."""
    taken: defaultdict[tuple[Track, int], list[Stretch]] = defaultdict(list)
    rows = {}
    for name in sorted(bands, key=lambda name: sum(each.high_m - each.low_m for each in bands[name])):
        covered, row = [(graph.track_of(each), each) for each in bands[name]], 0
        while any(overlap(each, other) for track, each in covered for other in taken[track, row]):
            row += 1
        rows[name] = row
        for track, each in covered:
            taken[track, row].append(each)
    return rows


def overlap(one: Stretch, other: Stretch) -> bool:
    return to_mm(one.low_m) < to_mm(other.high_m) and to_mm(other.low_m) < to_mm(one.high_m)

"""What stands where, which is asked once, and how it all is now, which is asked for every frame."""

from collections import defaultdict
from typing import Any

from wayside.files.values import Value
from wayside_sim.diagram.schematic import LANE, Schematic, stretches_of
from wayside_sim.plant.equipment import EQUIPMENT
from wayside_sim.plant.equipment.gates import Gates
from wayside_sim.plant.equipment.plan import Plan
from wayside_sim.plant.equipment.road import GuardPlan, RoadPlan
from wayside_sim.plant.equipment.signal import SignalPlan
from wayside_sim.plant.equipment.switch import SwitchPlan
from wayside_sim.plant.layout import Layout
from wayside_sim.plant.part import Part
from wayside_sim.plant.railway import Plant
from wayside_sim.plant.track import BOTH_WAYS, Stretch, Track, opposite
from wayside_sim.plant.train import Train

Json = dict[str, Any]
ROW = 22  # between the bands of stretches that overlap
_BLADES = 26
_KINDS = {plan: kind for kind, plan in EQUIPMENT.items()}


def faults_of(kind: type[Part]) -> list[Json]:
    return [
        {"name": name, "about": fault.about, "takes_value": fault.value is not None}
        for name, fault in kind.FAULTS.items()
    ]


class Picture:
    def __init__(self, layout: Layout) -> None:
        self._layout, self._graph = layout, layout.graph
        self._rows = self._band_rows()
        self._deepest_row = max(self._rows.values(), default=0)
        self._schematic = Schematic(layout, LANE + ROW * self._deepest_row + 20 * self._lanes_have_labels())

    def plan(self) -> Json:
        schematic = self._schematic
        tracks = [
            {"name": track.name, "path": schematic.path(track, track.low_m, track.high_m)}
            for track in self._graph.tracks.values()
        ]
        return {
            "about": self._layout.about,
            "width": schematic.width,
            "height": schematic.height,
            "row": ROW,
            "rows": self._deepest_row + 1,
            "tracks": tracks,
            "ends": self._ends(),
            "equipment": [self._placed(plan) for plan in self._layout.equipment],
            "train_faults": faults_of(Train),
        }

    def view(self, plant: Plant) -> Json:
        return {
            "trains": [self._train(train, plant.now_us) for train in plant.trains],
            "equipment": [_state(plan, plant) for plan in self._layout.equipment],
        }

    def _lanes_have_labels(self) -> bool:
        """Parallel tracks need room between them for the names of what stands at one place."""
        spots = [plan for plan in self._layout.equipment if not isinstance(plan, SignalPlan)]
        return any(each.low_m == each.high_m for plan in spots for each in stretches_of(plan))

    def _band_rows(self) -> dict[str, int]:
        """By name. The shortest first, each takes the first row in which it overlaps nothing."""
        rows: dict[str, int] = {}
        taken: defaultdict[tuple[Track, int], list[Stretch]] = defaultdict(list)
        for plan in sorted(self._layout.equipment, key=_length_m):
            covered = [
                (self._graph.track_of(each), each) for each in stretches_of(plan) if each.low_m < each.high_m
            ]
            if covered and not isinstance(plan, RoadPlan):
                row = 0
                while any(_overlap(each, other) for track, each in covered for other in taken[track, row]):
                    row += 1
                rows[plan.name] = row
                for track, each in covered:
                    taken[track, row].append(each)
        return rows

    def _ends(self) -> list[Json]:
        tracks, ends = self._layout.tracks, []
        for track in self._graph.tracks.values():
            for way in BOTH_WAYS:
                loops = way == 1 and self._schematic.laid[track].loops
                if loops or not self._graph.onward(track, way):
                    node = tracks[track.name].high_node if way == 1 else tracks[track.name].low_node
                    at = self._schematic.point(track, track.end_m(way))
                    ends.append({"name": f"to {node}" if loops else node, "at": at, "way": way})
        return ends

    def _placed(self, plan: Plan) -> Json:
        graph, schematic = self._graph, self._schematic
        places = [(graph.track_of(each), each) for each in stretches_of(plan)]
        placed = {
            "name": plan.name,
            "kind": _KINDS.get(type(plan), "equipment"),
            "faults": faults_of(plan.PART),
            "paths": [schematic.path(on, at.low_m, at.high_m) for on, at in places if at.low_m < at.high_m],
            "spots": [schematic.point(on, at.low_m) for on, at in places if at.low_m == at.high_m],
            "row": self._rows.get(plan.name, 0),
        }
        if isinstance(plan, GuardPlan):
            placed["guards"] = self._layout.plans[plan.guards.casefold()].name
        if isinstance(plan, SignalPlan):
            placed["way"] = graph.directions_to(graph.track_of(plan.site), plan.toward)[0]
        return placed | self._blades(plan) if isinstance(plan, SwitchPlan) else placed

    def _blades(self, plan: SwitchPlan) -> Json:
        facing, schematic = plan.facing(self._graph) or 1, self._schematic
        legs = [self._graph.tracks[name.casefold()] for name in (plan.normal, plan.reverse)]
        toe = schematic.point(legs[0], legs[0].end_m(opposite(facing)))
        return {
            "way": facing,
            "toe": toe,
            "legs": [schematic.point_at(leg, toe[0] + facing * _BLADES) for leg in legs],
        }

    def _train(self, train: Train, now_us: int) -> Json:
        low_m, high_m = train.end_m(-1, now_us), train.end_m(1, now_us)
        path = [
            point
            for track, offset_m in train.legs
            for point in self._schematic.path(track, low_m - offset_m, high_m - offset_m)
        ]
        return {
            "name": train.name,
            "path": list(dict.fromkeys(path))[:: train.phase.direction],  # from tail to head
            "way": train.phase.direction,
            "speed_km_h": round(train.speed_m_s(now_us) * 3.6),
            "stopped": train.stopped,
            "faults": list(train.faults),
        }


def _length_m(plan: Plan) -> float:
    return sum(each.high_m - each.low_m for each in stretches_of(plan))


def _overlap(one: Stretch, other: Stretch) -> bool:
    return one.low_m < other.high_m and other.low_m < one.high_m


def _state(plan: Plan, plant: Plant) -> Json:
    part = plant.part(plan.name, Part)
    figures = {name: getattr(part, name) for name in part.FIGURES}
    if isinstance(part, Gates):
        figures["raised"] = part.raised(plant.now_us)
    return {
        "facts": [fact for fact in part.FACTS if getattr(part, fact)],
        "figures": {name: f"{value:.4g}" for name, value in figures.items()},
        "faults": list(part.faults),
        "drives": {wire.spelled: in_words(plant.wires.get(wire.name, False)) for wire in plan.drives()},
    }


def in_words(value: Value | tuple[float, ...]) -> str:
    if isinstance(value, tuple):
        return f"{len(value)} samples"
    return ("up" if value else "down") if isinstance(value, bool) else f"{value:.4g}"

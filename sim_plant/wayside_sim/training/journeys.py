"""The ways in which a train can be sent into a layout, from one of its edges or else at a signal."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from wayside_sim.plant.equipment.signal import SignalPlan
from wayside_sim.plant.layout import Layout
from wayside_sim.plant.track import BOTH_WAYS, Graph, Heading

_MAX_FROM_ONE_EDGE = 8
_SHORT_OF_SIGNAL_M = 2.0
SignalPlaces = dict[Heading, list[tuple[float, str]]]  # in running order: each one's distance, and its name


@dataclass(frozen=True)
class Journey:
    """One way in. Where signals and switches alone decide the way on, it has no `end` and no `via`."""

    name: str
    start: str
    end: str
    via: tuple[str, ...]
    head: tuple[Heading, float]  # where the train is put, on `approach`
    approach: tuple[Heading, ...]  # as far as the first signal, or all the way if there is none
    signal_m: float | None  # where that signal stands, on the last track of `approach`
    stands: bool = False  # it is put down at that signal, which `start` names

    @property
    def place(self) -> dict[str, object]:
        """As keys of a scenario's `train` step."""
        step, head_m = self.head
        keys = {"at": f"{step.track.name} {head_m!r}m", "toward": step.node}
        return {**keys, "via": list(self.via)} if self.via else {**keys}

    @property
    def stretches(self) -> list[tuple[Heading, float, float]]:
        """The approach, each track with the lower and the higher distance that belong to it."""
        ends_m = [[step.entry_m, step.exit_m] for step in self.approach]
        if self.signal_m is not None:
            ends_m[-1][1] = self.signal_m
        return [(step, min(each), max(each)) for step, each in zip(self.approach, ends_m, strict=True)]


def signal_places(layout: Layout) -> SignalPlaces:
    graph, places = layout.graph, defaultdict(list)
    for plan in layout.equipment:
        if isinstance(plan, SignalPlan):
            places[Heading(graph.track_of(plan.site), plan.way(graph))].append((plan.site.low_m, plan.name))
    return {step: sorted(along, reverse=step.direction == -1) for step, along in places.items()}


def journeys(layout: Layout) -> list[Journey]:
    """None runs against the direction of the line. With no edge, a train starts at each signal or track."""
    graph, signals = layout.graph, signal_places(layout)
    edges = [Heading(graph.track_of(end), way) for end, way in graph.entrances()]
    starts = [Heading(track, way) for way in BOTH_WAYS for track in graph.tracks.values()]
    asks = any(isinstance(plan, SignalPlan) and plan.requests for plan in layout.equipment)
    is_routed = layout.format > 1 and not asks
    if is_routed and signals and not edges:
        return [_at_signal(graph, signals, step, *each) for step, along in signals.items() for each in along]
    found: dict[str, tuple[Journey, bool]] = {}
    for first in [each for each in starts if each in edges] or starts:
        routes = list(islice(_routes(graph, first), _MAX_FROM_ONE_EDGE))
        for route in routes:
            journey = _journey(layout, signals, route, routes, is_routed)
            found.setdefault(journey.name, (journey, _is_signalled_for(graph, signals, route)))
    return [each for each, is_right in found.values() if is_right] or [each for each, _ in found.values()]


def _at_signal(graph: Graph, signals: SignalPlaces, step: Heading, signal_m: float, name: str) -> Journey:
    """Its approach reaches back to a switch, a buffer or the track of another signal."""
    approach, front_m = [step], signal_m
    if signal_m == step.entry_m and (behind := graph.beyond(*step.back)):
        approach, front_m = [behind[0].back, step], behind[0].entry_m
    on = approach[0]
    head_m = front_m - on.direction * min(_SHORT_OF_SIGNAL_M, abs(front_m - on.entry_m) / 2)
    while approach[0].back.node not in graph.forks and (behind := graph.beyond(*approach[0].back)):
        if behind[0].back in signals or behind[0].back in approach:
            break
        approach.insert(0, behind[0].back)
    return Journey(f"at {name}", name, "", (), (on, head_m), tuple(approach), signal_m, stands=True)


def _is_signalled_for(graph: Graph, signals: SignalPlaces, route: list[Heading]) -> bool:
    """On a line with signals, a train must meet one before it comes to a switch."""
    if not any(step in signals or step.back in signals for step in route):
        return True
    for step in route:
        if step in signals or step.node in graph.forks:
            return step in signals
    return False


def _journey(
    layout: Layout, signals: SignalPlaces, route: list[Heading], routes: list[list[Heading]], is_routed: bool
) -> Journey:
    def spelled(step: Heading) -> str:
        plan = layout.tracks[step.track.name]
        return plan.high_node if step.direction == 1 else plan.low_node

    first, start, end = route[0], spelled(route[0].back), spelled(route[-1])
    head_m = first.exit_m if first.back.node in layout.graph.dead_ends else first.entry_m  # room for its tail
    signalled = next((index for index, step in enumerate(route) if step in signals), None)
    approach = tuple(route if signalled is None else route[: signalled + 1])
    signal_m = None if signalled is None else signals[approach[-1]][0][0]
    if is_routed and signalled is not None:
        return Journey(f"from {start}", start, "", (), (first, head_m), approach, signal_m)
    rivals = [other for other in routes if other is not route and other[-1] == route[-1]]
    own = [step.track for step in route if not any(step in other for other in rivals)]
    by = f" by {max(own, key=lambda track: track.length_m).name}" if rivals and own else ""
    via = tuple(dict.fromkeys(step.track.name for step in route))
    return Journey(f"{start} to {end}{by}", start, end, via, (first, head_m), approach, signal_m)


def _routes(graph: Graph, first: Heading) -> Iterator[list[Heading]]:
    pending = [[first]]
    while pending:
        route = pending.pop()
        if onward := [step for step in graph.beyond(*route[-1]) if step not in route]:
            pending += [[*route, step] for step in reversed(onward)]
        else:
            yield route

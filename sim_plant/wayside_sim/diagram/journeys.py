"""The ways in which a train can be sent through a layout, from one edge to another."""

from collections.abc import Iterator
from itertools import islice

from wayside_sim.plant.layout import Layout
from wayside_sim.plant.track import BOTH_WAYS, Direction, Graph, Track, opposite

_MAX_FROM_ONE_EDGE = 8


def journeys(layout: Layout) -> Iterator[dict[str, object]]:
    """Each has a name, and the keys of a scenario's `train` step. On a loop, a train starts on each track."""
    graph = layout.graph
    starts = [(track, way) for way in BOTH_WAYS for track in graph.tracks.values()]
    edges = [(track, way) for track, way in starts if not graph.onward(track, opposite(way))]

    def spelled(track: Track, way: Direction) -> str:
        plan = layout.tracks[track.name]
        return plan.high_node if way == 1 else plan.low_node

    for first, way in edges or starts:
        routes = list(islice(_routes(graph, first, way), _MAX_FROM_ONE_EDGE))
        for route in routes:
            name = f"{spelled(first, opposite(way))} to {spelled(route[-1], way)}"
            rivals = [other for other in routes if other is not route and other[-1] is route[-1]]
            own = [track for track in route if not any(track in other for other in rivals)]
            if rivals and own:
                name += f" by {max(own, key=lambda track: track.high_m - track.low_m).name}"
            step = {"at": f"{first.name} {first.end_m(opposite(way))!r}m", "toward": first.node(way)}
            yield {"name": name, "step": step | {"via": [track.name for track in route]}}


def _routes(graph: Graph, first: Track, way: Direction) -> Iterator[list[Track]]:
    pending = [[first]]
    while pending:
        route = pending.pop()
        if onward := [track for track in graph.onward(route[-1], way) if track not in route]:
            pending += [[*route, track] for track in reversed(onward)]
        else:
            yield route

"""One ruler in metres for all the tracks, which runs the way that they are drawn. Plots use it."""

from graphlib import TopologicalSorter

from wayside_sim.diagram.geometry.network import Network, Point
from wayside_sim.plant.layout import Layout
from wayside_sim.plant.track import Track
from wayside_sim.plant.train import Leg


def along_the_line(layout: Layout) -> dict[Track, Leg]:
    """A track that turns back in the drawing runs straight on."""
    network = Network(layout, {})
    along_m: dict[Point, float] = {}
    before = {point: [edge.left for edge in point.left] for point in network.points}
    for point in TopologicalSorter(before).static_order():
        reached_m = [along_m[edge.left] + edge.length_m for edge in point.left]
        along_m[point] = max(reached_m or [point.right[0].track.low_m])
    return {
        edge.track: Leg(edge.track, along_m[edge.left] - edge.from_m * edge.sense, edge.sense)
        for edge in reversed(network.edges)
    }

"""Makes the geometry of a layout: room on each track for what stands there, then the symbols and names."""

from collections.abc import Iterator, Mapping

from wayside_sim.diagram.geometry import symbols as placing
from wayside_sim.diagram.geometry.bands import stack
from wayside_sim.diagram.geometry.labels import Labels
from wayside_sim.diagram.geometry.network import plainest_network
from wayside_sim.diagram.geometry.room import holding
from wayside_sim.diagram.geometry.shapes import SIGNALS, Band, Geometry, Rail
from wayside_sim.diagram.geometry.sites import Sites
from wayside_sim.diagram.geometry.tanks import tanks
from wayside_sim.diagram.geometry.tracks import LANE, Tracks
from wayside_sim.diagram.geometry.widths import make_room
from wayside_sim.plant.layout import Layout

_MARGIN = 10
_ABOUT_A_TRACK = 36  # is kept in view, for the names of trains
_BAND_ROW = 22


def lay_out(layout: Layout) -> Geometry:
    """Of any layout that was read with no error. It is the same every time."""
    sites = Sites(layout)
    network = plainest_network(layout, sites.marks())
    homes = make_room(network, sites)
    drops = _drops(sites)
    depth = max(drops.values(), default=0)
    tracks = Tracks(network, LANE + depth)
    rails = [
        Rail(zone, (track.name, low_m, high_m), tracks.outline(track, low_m, high_m))
        for track, low_m, high_m, zone in sites.spans
    ]
    corners = [(x, y + way * _ABOUT_A_TRACK) for rail in rails for x, y in rail.corners for way in (1, -1)]
    vessels, pipes = tanks(layout, max((y for _, y in corners), default=0) + depth + LANE)
    symbols = [
        *placing.roads(sites, tracks, depth),
        *placing.joints(sites, network, tracks),
        *placing.equipment_symbols(sites, network, tracks),
        *placing.line_ends(layout, tracks),
        *vessels,
    ]
    blades = list(placing.blades(layout, tracks, symbols))
    bands = [*_bands(sites, tracks, drops), *pipes]
    named_at = {zone: tracks.corners[edge] for zone, edge in homes.items()}
    labels = list(Labels(layout, rails, blades, symbols, bands).placed(named_at))
    for box in (*(each.box for each in symbols), *(each.box for each in labels)):
        corners += [box[:2], box[2:]]
    corners += [corner for band in bands for path in band.paths for corner in path]
    courses = {track.name: course for track, course in tracks.courses.items()}
    bounds = holding(corners or [(0, 0)], _MARGIN)
    return Geometry(bounds, courses, tuple(rails), tuple(blades), tuple(symbols), tuple(bands), tuple(labels))


def _drops(sites: Sites) -> dict[str, float]:
    """How far below the track each band is drawn."""
    first = 32 if any(site.kind in SIGNALS for site in sites.spots) else 18
    rows = stack(sites.covers | sites.reaches, sites.layout.graph)
    return {name: first + row * _BAND_ROW for name, row in rows.items()}


def _bands(sites: Sites, tracks: Tracks, drops: Mapping[str, float]) -> Iterator[Band]:
    for name, stretches in (sites.covers | sites.reaches).items():
        lines = (tracks.outline(sites.layout.graph.track_of(each), *sites.ends_m(each)) for each in stretches)
        paths = tuple(tuple((x, y + drops[name]) for x, y in line) for line in lines)
        yield Band("reach" if name in sites.reaches else "cover", name, paths)

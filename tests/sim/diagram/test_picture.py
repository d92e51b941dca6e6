from wayside.files.diagnostics import Report
from wayside_sim.diagram.geometry.bands import reach_of
from wayside_sim.plant.layout import read_layout


def test_a_feeds_reach_runs_on_to_the_next_track_and_stops_at_its_joints(write):
    text = """\
        format: 1
        tracks: {a: {from: x, to: y, length: 500m}, b: {from: y, to: z, length: 500m}}
        equipment:
          - {track_bed: bed}
          - {feed: F, at: a 400m, toward: z, frequency: 86Hz, approach: 300m, on: bed, real: R, imaginary: I}
    """
    layout = read_layout(write("layout.yaml", text), Report())
    reach = reach_of(layout.plans["f"], layout.graph)
    assert [(each.track, each.low_m, each.high_m) for each in reach] == [("a", 400, 500), ("b", 0, 200)]

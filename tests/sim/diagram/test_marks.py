from tests.sim.diagram.drawn import LAYOUTS, layout_at
from wayside_sim.diagram.marks import train_mark
from wayside_sim.diagram.plant_view import PlantView
from wayside_sim.plant.railway import Plant
from wayside_sim.plant.track import Stretch
from wayside_sim.plant.train import Stock, Train

BACKWARD = "format: 2\ntracks: {a: {from: W, to: M, length: 900m}, b: {from: E, to: M, length: 100m}}"


def test_a_train_is_marked_from_its_tail_to_its_head_whichever_way_its_tracks_are_written(write):
    plant = Plant(layout_at(write("plan.yaml", BACKWARD)))

    def pieces(track, at_m, way):
        head = Stretch.at(plant.graph.tracks[track], at_m)
        return train_mark(Train("T", plant, Stock(50, 1, 1), head, way, 0), 0)["on"]

    assert pieces("b", 80, -1) == [["a", 870, 900], ["b", 100, 80]]
    assert pieces("a", 880, -1) == [["b", 70, 100], ["a", 900, 880]]
    assert pieces("a", 0, 1) == [["a", -50, 0]]


def test_the_plants_marks_follow_what_it_is_told():
    layout = layout_at(LAYOUTS / "station.yaml")
    view, plant = PlantView(layout), Plant(layout)

    def states_after(seconds, **outputs):
        plant.command({name.casefold(): value for name, value in outputs.items()})
        plant.advance(plant.now_us + seconds * 1_000_000)
        things = view.view(plant)["marks"]["things"]
        return [things[name]["state"] for name in ("S1", "P1", "WT", "ROAD")]

    assert states_after(20) == ["stop", "normal", "clear", "closed"]
    lifting = {"GATES_RAISE": True, "LAMP_L_OFF": True, "LAMP_R_OFF": True}
    assert states_after(1, S1_GO=True, **{"P1.ALIGN_X": True}, **lifting) == [
        "caution",
        "moving",
        "clear",
        "warning",
    ]
    assert states_after(20) == ["caution", "reverse", "clear", "open"]

"""Random railways, with loops, wyes, slips and diamonds, and random trains that are shunted about on them."""

import json
from collections import Counter
from itertools import combinations, count
from random import Random

import pytest

from tests.sim.ground import S, spot
from wayside.files.diagnostics import Report
from wayside_sim.diagram.plant_view import PlantView
from wayside_sim.judges.panel import JudgePanel
from wayside_sim.plant.coupling import can_divide, divide
from wayside_sim.plant.layout import read_layout
from wayside_sim.plant.railway import Plant
from wayside_sim.plant.train import Stock, Train
from wayside_sim.training.journeys import journeys


class Railway:
    """The seed gives the railway and its story. `flips` gives only the way in which each track is drawn."""

    def __init__(self, seed, flips, write):
        self.random = random = Random(seed)
        degrees = [3] * random.randint(1, 4) + [4] * random.randint(0, 1) + [2, 2, 1, 1]
        degrees += [1] * (sum(degrees) % 2)
        ends = [f"n{node}" for node, degree in enumerate(degrees) for _ in range(degree)]
        while any(ends[at] == ends[at + 1] for at in range(0, len(ends), 2)):
            random.shuffle(ends)
        self.nodes = {f"t{at}": ends[2 * at : 2 * at + 2] for at in range(len(ends) // 2)}
        self.lengths = {name: random.randint(60, 400) for name in self.nodes}
        self.senses = {name: flips.choice((1, -1)) if flips else 1 for name in self.nodes}
        self.levers = []
        equipment = [*self._at_nodes(degrees), *self._on_tracks()]
        tracks = {
            name: dict(
                zip(("from", "to"), nodes[:: self.senses[name]], strict=True), length=f"{self.lengths[name]}m"
            )
            for name, nodes in self.nodes.items()
        }
        text = json.dumps({"format": 2, "tracks": tracks, "equipment": equipment})
        self.layout = read_layout(write("layout.yaml", text), report := Report())
        report.raise_errors()
        self.plant = Plant(self.layout)

    def _marked_m(self, track, at_m):
        return at_m if self.senses[track] == 1 else self.lengths[track] - at_m

    def _place(self, track, marks):
        places = sorted(self.random.sample(range(1, self.lengths[track]), marks))
        return f"{track} " + " to ".join(f"{self._marked_m(track, each)}m" for each in places)

    def _at_nodes(self, degrees):
        for number, degree in enumerate(degrees):
            node = f"n{number}"
            there = [name for name, nodes in self.nodes.items() if node in nodes]
            self.random.shuffle(there)
            if degree == 1 and self.random.random() < 0.5:
                yield {"buffer": f"B{number}", "at": node}
            for at in range(0, degree - 1, 2) if degree > 2 else ():
                self.levers.append((f"p{number}_{at}.align_n", f"p{number}_{at}.align_x"))
                yield {"switch": f"P{number}_{at}", "at": node, "normal": there[at], "reverse": there[at + 1]}

    def _on_tracks(self):
        random, names = self.random, list(self.nodes)
        yield {"diamond": "X", "covers": [self._place(each, 2) for each in random.sample(names, 2)]}
        for name in names:
            yield {"zone": f"Z{name}", "covers": self._place(name, 2)}
        for name in random.sample(names, 2):
            self.levers.append((f"s{name}_go", "nothing"))
            yield {
                "signal": f"S{name}",
                "at": self._place(name, 1),
                "toward": random.choice(self.nodes[name]),
            }
        name = random.choice(names)
        at = self._place(name, 1)
        yield {"track_circuit": "I", "covers": f"{at} to {at.split()[1]}"}
        yield {"motion_detector": "M", "at": at, "island": "I", "threshold": "0.02/s", "reach": "300m"}
        yield {"track_bed": "bed"}
        measures = {"real": "R", "imaginary": "Q", "noise": 0, "sample": "10s"}
        yield {"feed": "F", "at": at, "on": "bed", "frequency": "86Hz", "approach": "55m"} | measures

    def act(self, names):
        random, plant = self.random, self.plant
        train, other = (random.choice(plant.trains or [None]) for _ in range(2))
        act = random.choice(["train", "lever", "lever", "drive", "reverse", "couple", "divide"])
        if act == "lever":
            plant.command(dict(zip(random.choice(self.levers), random.sample([True, False], 2), strict=True)))
        elif train is None or (act == "train" and len(plant.trains) < 3):
            self._add_train(next(names))
        elif act == "couple" and other is not train:
            train.couples_to = other
            train.drive(1.2, train.phase.direction)
        elif (
            act == "divide"
            and train.stopped
            and not train.wrecked
            and can_divide(train, train.stock.length_m / 3)
        ):
            rear = divide(train, next(names), train.stock.length_m / 3)
            train.drive(1.0, train.phase.direction)
            rear.couples_to = train
            plant.call_at(plant.now_us + 3 * S, lambda: rear.gone or rear.drive(2.0, rear.phase.direction))
        elif act in ("drive", "reverse"):
            speed_m_s = random.choice([0, random.uniform(3, 15)])
            train.drive(speed_m_s, train.phase.direction * (1 if act == "drive" else -1))

    def _add_train(self, name):
        """It stands on one track, and its tail may reach on to those behind, as long as they are empty."""
        random, plant = self.random, self.plant
        track = random.choice(list(self.nodes))
        at_m, way = self._marked_m(track, random.uniform(1, 59)), random.choice((1, -1)) * self.senses[track]
        stock = Stock(random.uniform(20, 150), 0.5, 1.0)
        train = Train(name, plant, stock, spot(at_m, track), way, random.choice([0, random.uniform(3, 15)]))
        tracks = [leg.track for each in (train, *plant.trains) for leg in each.legs]
        if all(tracks.count(leg.track) == 1 for leg in train.legs):
            plant.add(train)

    def pieces(self):
        """Each part of each train: its track and its ends, as if no track were flipped."""
        for train in self.plant.trains:
            ends_m = [train.end_m(side, self.plant.now_us) for side in (1, -1)]
            for leg in train.legs:
                name = leg.track.name
                low_m, high_m = sorted(self._marked_m(name, leg.marked_m(each)) for each in ends_m)
                yield train.name, name, max(low_m, 0), min(high_m, self.lengths[name])

    def story(self):
        """All that can be seen after each of its acts, as words and as figures."""
        plant, names = self.plant, (f"T{number}" for number in count())
        panel = JudgePanel(plant)
        for _ in range(40):
            self.act(names)
            plant.advance(plant.now_us + self.random.randint(1, 12 * S))
            pieces = sorted(each for each in self.pieces() if each[3] - each[2] > 0.01)
            for one, other in combinations(pieces, 2):
                assert one[1] != other[1] or min(one[3], other[3]) - max(one[2], other[2]) < 0.002
            wires = dict(sorted(plant.wires.items()))
            figures = [wires.pop("r"), wires.pop("q"), *(m for each in pieces for m in each[2:])]
            yield (wires, [each[:2] for each in pieces]), figures
        readings = sorted(panel.finish().violations)
        yield [each.name for each in readings], [x for each in readings for x in (each.value, each.at_us / S)]


def check_seeds(seeds, write):
    happened = Counter()
    for seed in seeds:
        plain, flipped = Railway(seed, None, write), Railway(seed, Random(seed), write)
        for (words, figures), (flipped_words, flipped_figures) in zip(
            plain.story(), flipped.story(), strict=True
        ):
            assert flipped_words == words, seed
            assert flipped_figures == pytest.approx(figures, abs=0.005), seed
        happened.update(
            each.where if each.kind == "collision" else each.kind for each in plain.plant.accidents
        )
        happened["coupled"] += any(each.gone and each.legs for each in plain.plant.parts(Train))
    return +happened


@pytest.mark.long
def test_a_railway_with_tracks_flipped_tells_the_same_story_and_no_trains_overlap(write):
    assert check_seeds(range(30), write).keys() >= {
        "head_on",
        "from_behind",
        "flank",
        "run_through",
        "coupled",
    }


@pytest.mark.long
def test_many_more_railways_do(write):
    assert check_seeds(range(30, 300), write).keys() >= {"buffer_hit", "passed_at_stop"}


@pytest.mark.parametrize("seed", range(10))
def test_any_railway_can_be_drawn_with_its_trains(write, seed):
    railway = Railway(seed, Random(seed), write)
    picture = PlantView(railway.layout)
    plan = json.loads(json.dumps(picture.plan(), allow_nan=False))
    assert plan["picture"]["tracks"].keys() == railway.layout.tracks.keys()
    assert list(journeys(railway.layout))
    for _ in railway.story():
        assert len(picture.view(railway.plant)["trains"]) == len(railway.plant.trains)

"""What the instructor's page shows: `plan` once, and `frame` again and again. A trainee's gets `clock`."""

from collections.abc import Iterator
from itertools import islice

from wayside.files.diagnostics import Report
from wayside.files.quantities import SECOND_US
from wayside.files.values import ZERO, Type
from wayside_sim.diagram.plant_view import PlantView, faults_of
from wayside_sim.diagram.readings import Json, in_words
from wayside_sim.plant.equipment.lights import Lights
from wayside_sim.plant.equipment.road import RoadPlan
from wayside_sim.plant.simulation import Part
from wayside_sim.plant.train import Train
from wayside_sim.training.dispatcher import Arrival
from wayside_sim.training.journeys import Journey
from wayside_sim.training.session import Session
from wayside_sim.training.timetable import line_speed_m_s, usual_length_m
from wayside_sim.trials.radio.channel import RadioChannel
from wayside_sim.trials.scope import ScenarioScope

_SHOWN_WAITING, _SHOWN_COMING = 20, 5


class InstructorView:
    """Builds that as JSON."""

    def __init__(self, session: Session, journeys: list[Journey]) -> None:
        self._session, self._journeys = session, journeys
        self._scenario = scenario = session.exercise.scenario
        self._plant_view = PlantView(scenario.layout)
        self._roads = [each.name for each in scenario.layout.equipment if isinstance(each, RoadPlan)]
        scope = ScenarioScope(scenario.controllers, scenario.layout, 0, Report())
        undriven = (each for wire, each in scope.inputs.items() if wire not in scope.driven)
        self._free_inputs = [each for each in undriven if each.type is not Type.ARRAY]

    def plan(self) -> Json:
        members = self._scenario.controllers
        requests = [(member, each) for member in members for each in member.site.scada if each.point.writable]
        types = {member.qualified(each.name): each.type for member, each in requests}
        return self._plant_view.plan() | {
            "journeys": [each.name for each in self._journeys],
            "line_speed_km_h": round(line_speed_m_s(self._scenario) * 3.6),
            "length_m": max(1, int(usual_length_m(self._scenario))),
            "has_roads": bool(self._roads),
            "has_timetable": bool(self._session.exercise.timetable.arrivals),
            "inputs": [{"name": each.name, "type": each.type} for each in self._free_inputs],
            "requests": [{"name": name, "type": type} for name, type in types.items()],
            "devices": list(members.devices),
            "radio": [{"name": name, "faults": faults_of(RadioChannel)} for name in members.channels],
            "controllers": [
                {"name": each.member.name, "port": panel.listen.port}
                for each in self._session.controllers
                if (panel := each.site.io_map.panel)
            ],
        }

    def clock(self) -> Json:
        """The time, and the trains that the next signal boxes have told of."""
        session, exercise = self._session, self._session.exercise
        dispatcher = exercise.dispatcher
        return {
            "time_s": self._time_s(exercise.plant.now_us),
            "speed": session.speed,
            "paused": session.paused,
            "starting": exercise.judges is None or session.resetting,
            "playing": exercise.playing,
            "entered": list(map(self._arrival, dispatcher.entered)),
            "waiting": list(map(self._arrival, islice(dispatcher.waiting, _SHOWN_WAITING))),
            "coming": list(map(self._arrival, islice(dispatcher.coming, _SHOWN_COMING))),
        }

    def frame(self) -> Json:
        exercise = self._session.exercise
        plant, runner = exercise.plant, exercise.runner
        frame, warning_times = self._plant_view.view(plant) | self.clock(), list(self._warning_times())
        for road in self._roads:
            frame["marks"]["things"][road] |= self._road_note(road, warning_times)
        for shown, why in zip(frame["waiting"], exercise.dispatcher.waiting.values(), strict=False):
            shown["why"] = why
        inputs = (plant.wires.get(each.name.casefold(), ZERO[each.type]) for each in self._free_inputs)
        return frame | {
            "trains": list(map(self._train, plant.trains)),
            "caption": exercise.caption,
            "linked": [device.linked for device in runner.rack.devices.values()],
            "alive": [each.is_alive for each in runner.controllers],
            "radio": [list(plant.part(name, Part).faults) for name in self._scenario.controllers.channels],
            "inputs": list(map(in_words, inputs)),
            "warning_times": warning_times,
            "news": [[self._time_s(at_us), words, is_bad] for at_us, words, is_bad in exercise.news],
        }

    def _time_s(self, plant_us: int) -> int:
        exercise = self._session.exercise
        return (max(0, plant_us - exercise.zero_us) + (exercise.timetable.start_us or 0)) // SECOND_US

    def _arrival(self, arrival: Arrival) -> Json:
        journey = arrival.journey
        bound = f" for {arrival.bound_for}" if arrival.bound_for and not journey.end else ""
        return {"name": arrival.name, "way": journey.name + bound, "time_s": self._time_s(arrival.due_us)}

    def _train(self, train: Train) -> Json:
        return {
            "name": train.name,
            "speed_km_h": round(train.speed_m_s(train.plant.now_us) * 3.6),
            "top_speed_km_h": round(train.top_speed_m_s * 3.6),
            "is_driven": bool(train.order.speed_m_s) and train.order.stop_m is None,
            "stopped": train.stopped,
            "held_at": train.held_by and train.held_by.name,
            "wrecked": train.wrecked,
            "faults": list(train.faults),
        }

    def _warning_times(self) -> Iterator[Json]:
        for name, seconds, _, violation in self._session.exercise.warning_times:
            _, road, train = name.split(".")
            yield {"train": train, "road": road, "seconds": round(seconds, 1), "is_short": bool(violation)}

    def _road_note(self, road: str, warning_times: list[Json]) -> Json:
        """How long the lights have been on, or once a train has come, how long they had been."""
        exercise = self._session.exercise
        plant, lights = exercise.plant, Lights.at(road, exercise.plant)
        pairs = zip(warning_times, exercise.warning_times, strict=True)
        last, came_us = ([(None, -1)] + [(each, it.at_us) for each, it in pairs if each["road"] == road])[-1]
        lit_us = max(each.since_us for each in lights) if lights and all(each.on for each in lights) else None
        if lit_us is not None and lit_us > came_us:
            return {"note": f"warning for {(plant.now_us - lit_us) // SECOND_US} s"}
        return {"note": f"{last['train']} had {last['seconds']} s of warning"} if last else {}

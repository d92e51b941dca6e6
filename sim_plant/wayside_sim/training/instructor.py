"""The instructor's side of a demo: what the page is told of the plant, and the orders that it may give."""

from pathlib import Path
from typing import Any

from wayside.control.declined import Declined
from wayside.files.diagnostics import quoted
from wayside_sim.training.dispatcher import Arrival
from wayside_sim.training.instructor_view import InstructorView
from wayside_sim.training.journeys import journeys
from wayside_sim.training.session import MAX_SPEED, Session

MAX_WAITING = 20
MAX_SPEED_KM_H, MAX_LENGTH_M = 400, 5000
# The steps that may be ordered, each with how it is told. A train comes only by a journey.
_STEPS = {
    "drive": "{drive} is told to run at {speed}",
    "stop": "{stop} is told to stop",
    "reverse": "{reverse} is told to reverse",
    "remove": "{remove} is taken off the layout",
    "fault": "{on} has the fault {fault}",
    "repair": "{repair} is repaired",
    "lose_link": "The link to {lose_link} is cut",
    "restore_link": "The link to {restore_link} is restored",
    "controller": "The controller's power: {controller}",
    **dict.fromkeys(("set", "request", "weather", "inflow", "turn", "throw", "swept", "contacts"), ""),
}


class Instructor:
    """Answers the panel's questions about a demo."""

    def __init__(self, session: Session, runs: Path) -> None:
        self._session, self._runs = session, runs
        self._journeys = journeys(session.exercise.scenario.layout)
        self._view = InstructorView(session, self._journeys)

    def answer(self, question: str, order: Any = None) -> object:
        """Raises Declined."""
        self._session.page_asks()
        if question == "order":
            if self._session.resetting:
                raise Declined("the site is being reset")
            if order == {"save": True}:
                self._session.exercise.tell(said := self._session.save(self._runs))
                return {"said": said}
            self._execute(order)
            self._session.acted()
            return {}
        return {"plan": self._view.plan, "clock": self._view.clock}.get(question, self._view.frame)()

    def _execute(self, order: Any) -> None:
        session, exercise = self._session, self._session.exercise
        match order:
            case {"pace": int(speed)} if 1 <= speed <= MAX_SPEED:
                session.change_speed(speed)
            case {"pace": _}:
                raise Declined(f"the speed is a whole number from 1 to {MAX_SPEED}")
            case {"pause": bool(paused)}:
                session.pause(paused)
                exercise.tell("Paused" if paused else "Running again")
            case {"reset": True}:
                session.reset()
            case {"send": journey, "speed_km_h": speed_km_h, "length_m": length_m}:
                self._send(journey, speed_km_h, length_m)
            case {"let_in": name}:
                exercise.dispatcher.let_in(self._waiting(name))
                exercise.take_over()
            case {"withdraw": name}:
                del exercise.dispatcher.waiting[self._waiting(name)]
                exercise.tell(f"{name} is withdrawn")
            case _:
                self._play(order)

    def _send(self, name: object, speed_km_h: object, length_m: object) -> None:
        exercise = self._session.exercise
        journey = next((each for each in self._journeys if each.name == name), None)
        if journey is None:
            raise Declined(f"there is no journey named {quoted(str(name))}")
        if not (isinstance(speed_km_h, int | float) and 1 <= speed_km_h <= MAX_SPEED_KM_H):
            raise Declined(f"a train's speed is from 1 to {MAX_SPEED_KM_H} km/h")
        if not (isinstance(length_m, int | float) and 1 <= length_m <= MAX_LENGTH_M):
            raise Declined(f"a train's length is from 1 to {MAX_LENGTH_M} m")
        if len(exercise.dispatcher.waiting) >= MAX_WAITING:
            raise Declined(f"{MAX_WAITING} trains are waiting already")
        exercise.send(
            Arrival(exercise.new_train_name(), journey, speed_km_h / 3.6, length_m, exercise.plant.now_us)
        )

    def _waiting(self, name: object) -> Arrival:
        for arrival in self._session.exercise.dispatcher.waiting:
            if arrival.name == name:
                return arrival
        raise Declined(f"{quoted(str(name))} is not waiting to come in")

    def _play(self, order: object) -> None:
        exercise = self._session.exercise
        if not isinstance(order, dict) or (word := next(iter(order), "")) not in _STEPS:
            raise Declined(f"an order begins with one of the keys {', '.join(_STEPS)}")
        exercise.act(order)
        exercise.take_over()
        if _STEPS[word]:
            exercise.tell(_STEPS[word].format_map({key.casefold(): value for key, value in order.items()}))

"""Steps that reverse, couple, divide and remove trains."""

from dataclasses import dataclass

from wayside.files.forms import key
from wayside_sim.plant.coupling import can_divide, divide
from wayside_sim.plant.track import LENGTH, NAME, opposite
from wayside_sim.trials import codes
from wayside_sim.trials.runner import Runner, StepAction, StepFailed
from wayside_sim.trials.scope import ScenarioScope
from wayside_sim.trials.steps.step import Step
from wayside_sim.trials.steps.trains import SPEED, declare_train, train_on_layout


@dataclass(frozen=True, kw_only=True)
class Reverse(Step):
    """The `reverse` step: stops a train, and sends it back the way that it came."""

    name: str = key(NAME, "The train.", name="reverse")
    speed_m_s: float | None = key(
        SPEED, "The speed to make for. Left out, the last that it was given.", name="speed", default=None
    )

    def declare(self, scope: ScenarioScope) -> None:
        scope.turning.add(self.name.casefold())

    def prepare(self, scope: ScenarioScope) -> StepAction:
        scope.train(self.name, self.place)

        def play(runner: Runner) -> None:
            train = train_on_layout(self.name, runner)
            speed_m_s = train.top_speed_m_s if self.speed_m_s is None else self.speed_m_s
            train.drive(speed_m_s, opposite(train.phase.direction))

        return play


@dataclass(frozen=True, kw_only=True)
class Couple(Step):
    """The `couple` step: drives a train on until it touches another, which then becomes part of it."""

    name: str = key(NAME, "The train that moves, and whose name the two keep.", name="couple")
    other: str = key(NAME, "The train that it couples to.", name="to")
    speed_m_s: float = key(SPEED, "The speed to make for.", name="speed", default=3 / 3.6)

    def declare(self, scope: ScenarioScope) -> None:
        scope.turning |= {self.name.casefold(), self.other.casefold()}  # each takes on the other's `via`

    def prepare(self, scope: ScenarioScope) -> StepAction:
        scope.train(self.name, self.place)
        scope.train(self.other, self.at("to"))
        if self.name.casefold() == self.other.casefold():
            message = f"{self.name} cannot couple to itself"
            raise scope.report.refuse(codes.STEP, self.at("to"), message, "Name another train.")

        def play(runner: Runner) -> None:
            train = train_on_layout(self.name, runner)
            train.couples_to = train_on_layout(self.other, runner)
            train.drive(self.speed_m_s, train.phase.direction)

        return play


@dataclass(frozen=True, kw_only=True)
class Divide(Step):
    """The `divide` step: makes the rear of a standing train a train of its own."""

    name: str = key(NAME, "The train. Its front portion keeps the name.", name="divide")
    rear: str = key(NAME, "The name of the rear portion.")
    length_m: float = key(LENGTH, "The length of the rear portion.", name="length")

    def declare(self, scope: ScenarioScope) -> None:
        declare_train(self.rear, self.at("rear"), scope)
        scope.turning.add(self.name.casefold())  # the rear portion has its `via`

    def prepare(self, scope: ScenarioScope) -> StepAction:
        scope.train(self.name, self.place)

        def play(runner: Runner) -> None:
            train = train_on_layout(self.name, runner)
            if not train.stopped or train.wrecked:
                raise StepFailed(
                    f"{self.name} is {'wrecked' if train.wrecked else 'moving'}, and cannot divide"
                )
            if self.length_m > train.stock.length_m - 0.1:
                raise StepFailed(f"{self.name} is only {train.stock.length_m:.0f} m long")
            if not can_divide(train, self.length_m):
                raise StepFailed(f"one portion of {self.name} would be outside the layout")
            divide(train, self.rear, self.length_m)

        return play


@dataclass(frozen=True, kw_only=True)
class Remove(Step):
    """The `remove` step: lifts a train off the rails. To the logic, it vanishes."""

    name: str = key(NAME, "The train, which may be wrecked.", name="remove")

    def prepare(self, scope: ScenarioScope) -> StepAction:
        scope.train(self.name, self.place)

        def play(runner: Runner) -> None:
            train = train_on_layout(self.name, runner)
            train.stand()
            train.leave()
            runner.plant.wake(train)

        return play

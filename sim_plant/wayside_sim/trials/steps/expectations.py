"""Steps that watch: for a condition at a moment, within a time or throughout one, and for an order."""

from dataclasses import dataclass

from wayside.files.forms import key
from wayside.files.kinds import ListOf, scalar
from wayside.files.quantities import format_duration
from wayside.files.tree import Scalar
from wayside_sim.trials import codes
from wayside_sim.trials.conditions import Condition
from wayside_sim.trials.scope import Scope
from wayside_sim.trials.stage import Action, Failure, Stage, Waiting
from wayside_sim.trials.steps.step import PATIENCE_US, TIME, Step


def _since(stage: Stage, began_us: int) -> str:
    return f"{(stage.plant.now_us - began_us) / 1e6:.2f} s"


@dataclass(frozen=True, kw_only=True)
class Expect(Step):
    EXPECTS, ACTS = True, False
    condition: Scalar = key(scalar, "What must be true.", name="expect")
    after_us: int = key(TIME, "It must not be true sooner than this.", name="after", default=0)
    within_us: int = key(TIME, "It must be true by then. Left out, at once.", name="within", default=0)
    for_us: int = key(TIME, "It must then stay true for this long.", name="for", default=0)

    def prepare(self, scope: Scope) -> Action:
        condition = Condition(self.condition, scope)
        if self.after_us > self.within_us:
            advice = "Both count from the start of the step: after: 40s, within: 42s."
            raise scope.report.refuse(codes.STEP, self.at("after"), "'after' needs a later 'within'", advice)

        def play(stage: Stage) -> Waiting:
            began_us = stage.plant.now_us
            yield from stage.caught_up()
            yield from self._comes(condition, stage, began_us)
            yield from self._stays(condition, stage, stage.plant.now_us if self.within_us else began_us)

        return play

    def _comes(self, condition: Condition, stage: Stage, began_us: int) -> Waiting:
        last_us = began_us + self.within_us + stage.slack_us
        while not condition.holds(stage):
            if stage.plant.now_us >= last_us:
                within = f" within {format_duration(self.within_us)}" if self.within_us else ""
                raise Failure(f"expected {condition}{within}, but {condition.values(stage)}")
            yield last_us
        if stage.plant.now_us < began_us + self.after_us - stage.slack_us:
            least = format_duration(self.after_us)
            raise Failure(f"expected {condition} only after {least}, but it took {_since(stage, began_us)}")

    def _stays(self, condition: Condition, stage: Stage, began_us: int) -> Waiting:
        ends_us = began_us + self.for_us
        while stage.plant.now_us < ends_us:
            yield ends_us
            if not condition.holds(stage) and stage.plant.now_us <= ends_us - stage.slack_us:
                raise Failure(
                    f"expected {condition} for {format_duration(self.for_us)}, "
                    f"but after {_since(stage, began_us)} {condition.values(stage)}"
                )


@dataclass(frozen=True, kw_only=True)
class Until(Expect):
    condition: Scalar = key(scalar, "What to wait for.", name="until")
    within_us: int = key(TIME, "The longest wait.", name="within", default=PATIENCE_US)


@dataclass(frozen=True, kw_only=True)
class Order(Step):
    EXPECTS, ACTS = True, False
    conditions: tuple[Scalar, ...] = key(
        ListOf(scalar), "Each must come true, and none before the one ahead of it has.", name="order"
    )
    within_us: int = key(TIME, "The longest wait for all.", name="within", default=PATIENCE_US)

    def prepare(self, scope: Scope) -> Action:
        conditions = [Condition(each, scope) for each in self.conditions]
        if len(conditions) < 2:
            raise scope.report.refuse(codes.STEP, self.at("order"), "an order needs two conditions or more")

        def play(stage: Stage) -> Waiting:
            last_us, awaited = stage.plant.now_us + self.within_us + stage.slack_us, list(conditions)
            yield from stage.caught_up()
            while True:
                while awaited and awaited[0].holds(stage):
                    del awaited[0]
                if not awaited:
                    return
                if early := next((each for each in awaited if each.holds(stage)), None):
                    raise Failure(f"{early} came true before {awaited[0]}")
                if stage.plant.now_us >= last_us:
                    raise Failure(f"{awaited[0]} did not come true within {format_duration(self.within_us)}")
                yield last_us

        return play

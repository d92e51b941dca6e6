"""Steps that check conditions: at a moment, within a time, throughout one, or in an order."""

from dataclasses import dataclass

from wayside.files.forms import key
from wayside.files.kinds import ListOf, scalar
from wayside.files.quantities import format_duration
from wayside.files.tree import Scalar
from wayside_sim.trials import codes
from wayside_sim.trials.conditions import Condition
from wayside_sim.trials.runner import Runner, StepAction, StepFailed, WakeTimes
from wayside_sim.trials.scope import ScenarioScope
from wayside_sim.trials.steps.step import DEFAULT_TIMEOUT_US, TIME, Step


def _since(runner: Runner, began_us: int) -> str:
    return f"{(runner.plant.now_us - began_us) / 1e6:.2f} s"


@dataclass(frozen=True, kw_only=True)
class Expect(Step):
    """The `expect` step: a condition must be true now, or within a time, and may have to stay so."""

    EXPECTS, ACTS = True, False
    condition: Scalar = key(scalar, "What must be true.", name="expect")
    after_us: int = key(TIME, "It must not be true sooner than this.", name="after", default=0)
    within_us: int = key(TIME, "It must be true by then. Left out, at once.", name="within", default=0)
    for_us: int = key(TIME, "It must then stay true for this long.", name="for", default=0)

    def prepare(self, scope: ScenarioScope) -> StepAction:
        condition = Condition(self.condition, scope)
        if self.after_us > self.within_us:
            advice = "Both count from the start of the step: after: 40s, within: 42s."
            raise scope.report.refuse(codes.STEP, self.at("after"), "'after' needs a later 'within'", advice)

        def play(runner: Runner) -> WakeTimes:
            began_us = runner.plant.now_us
            yield from runner.wait_for_scan()
            yield from self._wait_until_true(condition, runner, began_us)
            yield from self._check_stays_true(
                condition, runner, runner.plant.now_us if self.within_us else began_us
            )

        return play

    def _wait_until_true(self, condition: Condition, runner: Runner, began_us: int) -> WakeTimes:
        last_us = began_us + self.within_us + runner.tolerance_us
        while not condition.holds(runner):
            if runner.plant.now_us >= last_us:
                within = f" within {format_duration(self.within_us)}" if self.within_us else ""
                raise StepFailed(f"expected {condition}{within}, but {condition.values(runner)}")
            yield last_us
        if runner.plant.now_us < began_us + self.after_us - runner.tolerance_us:
            minimum = format_duration(self.after_us)
            raise StepFailed(
                f"expected {condition} only after {minimum}, but it took {_since(runner, began_us)}"
            )

    def _check_stays_true(self, condition: Condition, runner: Runner, began_us: int) -> WakeTimes:
        ends_us = began_us + self.for_us
        while runner.plant.now_us < ends_us:
            yield ends_us
            if not condition.holds(runner) and runner.plant.now_us <= ends_us - runner.tolerance_us:
                raise StepFailed(
                    f"expected {condition} for {format_duration(self.for_us)}, "
                    f"but after {_since(runner, began_us)} {condition.values(runner)}"
                )


@dataclass(frozen=True, kw_only=True)
class Until(Expect):
    """The `until` step: waits for a condition."""

    condition: Scalar = key(scalar, "What to wait for.", name="until")
    within_us: int = key(TIME, "The longest wait.", name="within", default=DEFAULT_TIMEOUT_US)


@dataclass(frozen=True, kw_only=True)
class Order(Step):
    """The `order` step: conditions must come true in the order given."""

    EXPECTS, ACTS = True, False
    conditions: tuple[Scalar, ...] = key(
        ListOf(scalar), "Each must come true, and none before the one ahead of it has.", name="order"
    )
    within_us: int = key(TIME, "The longest wait for all.", name="within", default=DEFAULT_TIMEOUT_US)

    def prepare(self, scope: ScenarioScope) -> StepAction:
        conditions = [Condition(each, scope) for each in self.conditions]
        if len(conditions) < 2:
            raise scope.report.refuse(codes.STEP, self.at("order"), "an order needs two conditions or more")

        def play(runner: Runner) -> WakeTimes:
            last_us, awaited = runner.plant.now_us + self.within_us + runner.tolerance_us, list(conditions)
            yield from runner.wait_for_scan()
            while True:
                while awaited and awaited[0].holds(runner):
                    del awaited[0]
                if not awaited:
                    return
                if early := next((each for each in awaited if each.holds(runner)), None):
                    raise StepFailed(f"{early} came true before {awaited[0]}")
                if runner.plant.now_us >= last_us:
                    raise StepFailed(
                        f"{awaited[0]} did not come true within {format_duration(self.within_us)}"
                    )
                yield last_us

        return play

"""The long waits before and after the story, in which a fault has time to be mistaken for something else."""

from wayside.files.quantities import HOUR_US, SECOND_US
from wayside_sim.trials.sweep.passages import Passage, Point, Stage
from wayside_sim.trials.sweep.probes import Probes
from wayside_sim.trials.sweep.run import SweepRun
from wayside_sim.trials.sweep.states import StateReader

LEAD_US = 300 * SECOND_US
REST_US = 60 * SECOND_US
TAIL_US = 30 * SECOND_US  # from when the last train has gone or stopped, to the end of a passage
SECOND_TAIL_US = 10 * SECOND_US  # the same, where nothing follows
MAX_TIMER_US = 2 * HOUR_US  # a timer with longer to run is not waited for
_MARGIN_US = 20 * SECOND_US  # for what a timer starts, such as gates that rise


def _wait(stage: Stage) -> Passage:
    """The least wait. `outwait_timers` follows it."""
    times_us = [10 * SECOND_US, 30 * SECOND_US, LEAD_US if stage is Stage.LEAD else REST_US]
    return Passage(stage.name, stage, [Point(at_us, compares=True, rests=True) for at_us in times_us])


LEAD, REST = _wait(Stage.LEAD), _wait(Stage.REST)


def outwait_timers(run: SweepRun, probes: Probes, state: StateReader | None = None) -> None:
    """Runs until each timer that is found running has had its time, once. `state` knows which matter."""
    waited: set[int] = set()
    while True:
        values, now_us = probes.read(run), run.now_us
        remainder, clocks = state and state.remainder(run, values), probes.timers.keys() - waited
        ends_us = {
            at: probes.timer_ends_us(at, values) for at in (clocks & remainder.slots if remainder else clocks)
        }
        due_us = {
            clock: at_us for clock, at_us in ends_us.items() if at_us and at_us <= now_us + MAX_TIMER_US
        }
        if not due_us:
            return
        waited |= due_us.keys()
        if (last_us := max(due_us.values())) > now_us + SECOND_US:  # a shorter one only paces something
            run.until(last_us + _MARGIN_US)

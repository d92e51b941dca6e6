"""The scenario of a demo: its site, and its steps as they were written. It need have none."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import takewhile
from pathlib import Path

from wayside.files import tree
from wayside.files.diagnostics import Report
from wayside.files.tree import Node, Scalar, is_empty
from wayside_sim.trials.runner import Runner, WakeTimes
from wayside_sim.trials.scenario import PreparedStep, Scenario, ScenarioTemplate
from wayside_sim.trials.steps.lineside import Swept
from wayside_sim.trials.steps.signals import Follow
from wayside_sim.trials.steps.step import Step


class _Template(ScenarioTemplate):
    """A scenario must have steps and expect something, which a demo need not."""

    has_steps = True

    @cached_property
    def _top(self) -> tree.Mapping:
        top = super()._top
        steps = top.get("steps")
        if steps is not None and not is_empty(steps) and getattr(steps, "items", True):
            return top
        self.has_steps = False
        key, word, value = (Scalar(top.place, each) for each in ("steps", "expect", "true"))
        only = tree.Sequence(top.place, (tree.Mapping(top.place, ((word, value),)),))
        return tree.Mapping(top.place, (*top.without("steps").pairs, (key, only)))


class Story:
    """Raises InputError. Of a file with `each` it takes only the site."""

    def __init__(self, path: Path, settings: Mapping[str, str] | None = None) -> None:
        whole = _Template(path, Report(), settings)
        self.template = template = whole.of_row(whole.rows[0])
        self.scenario = template.checked()
        self.scenario.require_engines()
        self.has_steps = isinstance(template, _Template) and template.has_steps and not template.row
        steps = template.sample_tree(self.scenario.form.seed).get("steps")
        self._written = dict(_as_written(self.scenario.form.steps, steps))

    def telling(self, acted: Callable[[Node], None]) -> Scenario:
        """The scenario, with each step that changes something passed on once it has been played."""

        def told(prepared: PreparedStep) -> PreparedStep:
            step, action, parallel = prepared

            def play(runner: Runner) -> WakeTimes:
                yield from action(runner) or ()
                acted(self._written[id(step)])

            return PreparedStep(step, play if step.ACTS else action, tuple(map(told, parallel)))

        return replace(self.scenario, steps=tuple(map(told, self.scenario.steps)))

    def opening(self) -> list[tuple[PreparedStep, Node]]:
        """The first steps, if they only wire the plant up or put it in service, as any run needs."""
        steps = takewhile(lambda each: isinstance(each.step, Follow | Swept), self.scenario.steps)
        return [(each, self._written[id(each.step)]) for each in steps]


def _as_written(steps: Sequence[Step], written: Node | None) -> Iterator[tuple[int, Node]]:
    """Each step's id, with the node that it was read from."""
    nodes = written.items if isinstance(written, tree.Sequence) else (written,)
    for step, node in zip(steps, nodes, strict=True):
        assert isinstance(node, tree.Mapping)
        yield id(step), node
        if step.parallel_steps:
            yield from _as_written(step.parallel_steps, node.get("meanwhile"))

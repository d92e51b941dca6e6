"""Writes an exercise as a scenario, which `wayside test` plays to the same end."""

import shlex
import textwrap
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from math import ceil, floor
from pathlib import Path

from wayside.control.declined import Declined
from wayside.files.diagnostics import Place
from wayside.files.quantities import format_duration, format_seconds
from wayside.files.tree import Mapping, Node, Scalar, Sequence
from wayside.files.values import Type
from wayside_sim.judges.judge import Findings, Measurement
from wayside_sim.judges.leads import WarningTime
from wayside_sim.training.exercise import MAX_ACTS, Exercise
from wayside_sim.trials.saved_scenario import as_comments, as_yaml, relocated_scenario, save_new

_OF_THE_STORY = ("about", "steps", "always", "measures", "violations", "show")
_MAX_EXPECTED = 200  # outputs
_NOWHERE = Place("")


def save_run(exercise: Exercise, folder: Path) -> str:
    """The logic must have seen the last act. Gives a sentence that says where it is. Raises Declined."""
    if exercise.judges is None:
        raise Declined("the site is still starting")
    if len(exercise.acts) > MAX_ACTS:
        raise Declined(f"a run of more than {MAX_ACTS:,} orders and requests cannot be saved")
    findings = exercise.judges.so_far()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        path = save_new(folder, "run", _as_text(exercise, findings, folder))
    except OSError as error:
        raise Declined(f"the run cannot be saved in {folder}: {error.strerror}") from None
    said = ["The run is saved.", *_cautions(exercise, findings)]
    return f"{' '.join(said)} To replay it: wayside test {shlex.quote(str(path))}"


def _cautions(exercise: Exercise, findings: Findings) -> Iterator[str]:
    if exercise.fault:
        yield "It ends where a controller faulted, and fails."
    elif wrong := _wrongs(findings):
        more = f", and {len(wrong) - 1} more" * (len(wrong) > 1)
        yield f"It passes although the judges objected: {wrong[0].violation}{more}."
    if exercise.unsaved:
        yield "Its first lines say how it may differ."


def _wrongs(findings: Findings) -> list[Measurement]:
    """With the accidents that fail no layout of format 1."""
    return sorted([*findings.violations, *findings.warnings], key=lambda each: each.at_us)


def _as_text(exercise: Exercise, findings: Findings, folder: Path) -> str:
    """A run in which a controller faulted ends there and fails, as any scenario does."""
    template, fault = exercise.story.template, exercise.fault
    end_us = fault.at_us if fault else exercise.plant.now_us
    site = relocated_scenario(folder, template, exercise.scenario.form.seed)
    lasted = format_seconds(max(0, end_us - exercise.zero_us))
    top: dict[str, object] = {key.text: value for key, value in site.pairs if key.text not in _OF_THE_STORY}
    top |= {"about": f"A run of {lasted} s, saved from a demo.", "steps": list(_steps(exercise, end_us))}
    objections = [each for each in findings.violations if each.at_us <= end_us]
    if not fault and (limits := _warning_times(findings)):
        top["measures"] = limits
    if objections:
        top["violations"] = list(dict.fromkeys(each.name for each in objections))

    def at(time_us: int) -> str:
        return f"At {(time_us - exercise.zero_us) / 1e6:.2f} s"

    notes = [f"{at(each.at_us)} {each.violation}." for each in _wrongs(findings) if each.at_us <= end_us]
    notes += ["It passes while that still happens. Take out 'violations' to make it fail."] * bool(objections)
    notes += [f"{at(fault.at_us)} {fault.words}. So it ends there, and fails."] if fault else []
    notes += [f"{at(each.at_us)} {each.words}, which no step can do." for each in exercise.unsaved]
    lines = [line for note in notes for line in textwrap.wrap(note, 108)]
    written = _node(top)
    assert isinstance(written, Mapping)
    return as_comments(template, lines) + as_yaml(written)


def _steps(exercise: Exercise, end_us: int) -> Iterator[object]:
    last_us = exercise.zero_us
    for at_us, step in [*(each for each in exercise.acts if each[0] <= end_us), (end_us, None)]:
        if at_us > last_us:
            yield {"at": format_duration(at_us - exercise.zero_us)}
            last_us = at_us
        if isinstance(step, Mapping):
            yield step.without("timed")
    ended = [] if exercise.fault else list(_outputs(exercise))[:_MAX_EXPECTED]
    yield {"expect": " and ".join(ended) or "true", "about": "The outputs as the run left them."}


def _outputs(exercise: Exercise) -> Iterator[str]:
    for member, running in zip(exercise.scenario.controllers, exercise.runner.controllers, strict=True):
        for slot in member.site.program.outputs:
            if slot.type is Type.BOOL:
                yield f"{'' if running.signal(slot.index) else 'not '}{member.qualified(slot.key)}"


def _warning_times(findings: Findings) -> dict[str, object]:
    times_s = defaultdict(list)
    for reading in findings.under(WarningTime.NAME):
        times_s[reading.name].append(reading.value)
    return {
        name: {
            "min": f"{floor(min(each) * 10 - 1e-6) / 10:g}s",
            "max": f"{ceil(max(each) * 10 + 1e-6) / 10:g}s",
        }
        for name, each in times_s.items()
    }


def _node(value: object) -> Node:
    """What came from the panel was JSON, and loses its needless quotes here."""
    match value:
        case Scalar():
            return replace(value, plain=value.plain or value.text not in ("", "~", "null"))
        case Mapping(pairs=pairs):
            return _node({key.text: each for key, each in pairs})
        case dict():
            return Mapping(
                _NOWHERE, tuple((Scalar(_NOWHERE, key), _node(each)) for key, each in value.items())
            )
        case Sequence(items=items):
            return _node(list(items))
        case list():
            return Sequence(_NOWHERE, tuple(map(_node, value)))
    return Scalar(_NOWHERE, str(value))

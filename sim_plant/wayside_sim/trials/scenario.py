"""The scenario file, read and checked together with the ladder, the map and the layout that it names."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from wayside.files.diagnostics import InputError, Refused, Report
from wayside.files.forms import ByKey, Form, key, read_file
from wayside.files.kinds import TEXT, ListOf, Names, NamesOf, integer, scalar
from wayside.files.text import path_beside
from wayside.files.tree import Scalar
from wayside.files.values import Value
from wayside.iomap.site import Site, load_site
from wayside.language.parameters import Setting
from wayside_sim.plant.layout import Layout, read_layout
from wayside_sim.plant.rack import check_wiring
from wayside_sim.plant.railway import Plant
from wayside_sim.trials import codes
from wayside_sim.trials.conditions import Condition
from wayside_sim.trials.scope import Scope, Term
from wayside_sim.trials.stage import Action, Stage
from wayside_sim.trials.steps import STEPS
from wayside_sim.trials.steps.step import TIME, Step
from wayside_sim.trials.verdict import Bound, Limits, check_heading


@dataclass(frozen=True, kw_only=True)
class ScenarioForm(Form):
    about: str = key(TEXT, "What the scenario shows.", default="")
    ladder: Scalar = key(scalar, "The ladder's path, from this file's folder.")
    io_map: Scalar = key(scalar, "The I/O map's path.", name="map")
    layout: Scalar | None = key(scalar, "The layout's path.", default=None)
    parameters: Names[Scalar] = key(NamesOf(scalar), "Settings, over the map's.", factory=Names)
    seed: int = key(integer(0), "Decides all that is random.", default=0)
    initial: Names[Scalar] = key(NamesOf(scalar), "What inputs read from the start, if not 0.", factory=Names)
    settle_us: int = key(TIME, "How long all runs before the first step.", name="settle", default=0)
    always: tuple[Scalar, ...] = key(
        ListOf(scalar, or_one=True), "Conditions that must hold from the first step to the last.", default=()
    )
    show: tuple[Scalar, ...] = key(
        ListOf(scalar, or_one=True), "What the demo shows. Left out, the inputs and outputs.", default=()
    )
    steps: tuple[Step, ...] = key(
        ListOf(ByKey({word: step.read for word, step in STEPS.items()})), "What happens, in order."
    )
    measures: Names[Limits] = key(NamesOf(Limits.read), "Limits on the judges' measures.", factory=Names)
    violations: tuple[Scalar, ...] = key(
        ListOf(scalar, or_one=True), "The judges that must object. Any other that does fails it.", default=()
    )


class Cue(NamedTuple):
    step: Step
    action: Action


@dataclass(frozen=True)
class Scenario:
    path: Path
    form: ScenarioForm
    site: Site
    layout: Layout
    cues: tuple[Cue, ...]
    always: tuple[Condition, ...]
    bounds: tuple[Bound, ...]
    shown: dict[str, Term]
    initial: dict[str, Value]
    watch: Callable[[Stage], None] | None = None  # called whenever anything may have changed

    def build_plant(self) -> Plant:
        plant = Plant(self.layout, self.form.seed)
        for wire, value in self.initial.items():
            plant.drive(wire, value)
        return plant


def load_scenario(path: Path, report: Report, settings: Mapping[str, str] | None = None) -> Scenario:
    """`settings` go over the scenario's own. Raises InputError on any error."""
    try:
        form = read_file(ScenarioForm.read, path, report)
        layout = Layout()
        if form.layout:
            layout = read_layout(_beside(form.layout), report, form.layout.place)
        site = _site(form, report, settings or {})
    except Refused:
        raise InputError(report.diagnostics) from None
    check_wiring(layout, site.io_map, report)
    scenario = _prepare(path, form, Scope(site, layout, form.settle_us, report))
    report.raise_errors()
    return scenario


def _beside(written: Scalar) -> Path:
    return path_beside(written.place.file, written.text.strip())


def _site(form: ScenarioForm, report: Report, settings: Mapping[str, str]) -> Site:
    own = [Setting(name, written.text, written.place) for name, written in form.parameters.items()]
    return load_site(_beside(form.ladder), _beside(form.io_map), settings, report, own)


def _prepare(path: Path, form: ScenarioForm, scope: Scope) -> Scenario:
    report, cues, always, bounds = scope.report, [], [], []
    for step in form.steps:
        step.declare(scope)
    for step in form.steps:
        with suppress(Refused):
            cues.append(Cue(step, step.prepare(scope)))
    for written in form.always:
        with suppress(Refused):
            always.append(Condition(written, scope))
    for name, limits in form.measures.items():
        with suppress(Refused):
            bounds.append(limits.bound(name, form.measures.places[name], report))
    for written in form.violations:
        with suppress(Refused):
            check_heading(written.text, written.place, report)
    watched = form.layout or form.always or any(step.EXPECTS for step in form.steps)
    if not (report.error_count or (watched and form.steps)):
        report.add(codes.NOTHING_EXPECTED, form.at("steps"), "the scenario expects nothing")
    shown, initial = _shown(form, scope), scope.input_values(form.initial)
    return Scenario(
        path, form, scope.site, scope.layout, tuple(cues), tuple(always), tuple(bounds), shown, initial
    )


def _shown(form: ScenarioForm, scope: Scope) -> dict[str, Term]:
    program, shown = scope.site.program, {}
    wired = [*(each.name for each in program.inputs), *(slot.key for slot in program.outputs)]
    for written in form.show or [Scalar(form.place, name) for name in wired]:
        with suppress(Refused):
            shown[written.text] = scope.term(written.text, written.place)
    return shown

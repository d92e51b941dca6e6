"""Finds scenarios, runs them one after another, and writes the results for people and for programs."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from xml.etree import ElementTree

from wayside.engine.kinds import EngineKind
from wayside.files.diagnostics import Diagnostic, InputError, Place, Report, printable
from wayside.files.forms import keys_of
from wayside.files.top_keys import top_keys
from wayside.language.ladder import LadderForm
from wayside.modbus.profiles import Profile
from wayside.rail.telegrams.reader import TelegramFile
from wayside.site.model import IoMap
from wayside_sim.judges.panel import JUDGES, judge_of
from wayside_sim.plant.layout import Layout
from wayside_sim.trials import codes
from wayside_sim.trials.hazards_file import HazardsFile
from wayside_sim.trials.loaded_sites import LoadedSites
from wayside_sim.trials.results import ScenarioResult
from wayside_sim.trials.scenario import Scenario, ScenarioTemplate, scenario_name
from wayside_sim.trials.scenario_form import ScenarioForm
from wayside_sim.trials.timetable_file import TimetableFile

SWEPT_MARK = ".sweep-cases"  # a file in each folder that a sweep has saved cases in
_SCENARIO_KEYS = {"ladder", "controllers", "steps"}
_OTHER_FORMS = (LadderForm, IoMap, Profile, TelegramFile, Layout, HazardsFile, TimetableFile)
_OTHER_KEYS = {name for form in _OTHER_FORMS for name in keys_of(form)} - set(keys_of(ScenarioForm))


def find_scenarios(paths: Iterable[Path]) -> list[Path]:
    """The files named, and the scenarios anywhere under the folders named. Raises InputError."""
    found: dict[Path, Path] = {}
    report = Report()
    for path in paths:
        files = [each for each in _yaml_under(path) if not _is_other(each)] if path.is_dir() else [path]
        if not files:
            advice = "A scenario is a .yaml file with 'ladder', 'map' and 'steps'."
            report.add(codes.NOTHING_EXPECTED, Place(str(path)), "the folder holds no scenario", advice)
        found |= {each.resolve(): each for each in files}
    report.raise_errors()
    return list(found.values())


def _yaml_under(folder: Path) -> Iterator[Path]:
    for path in sorted(folder.rglob("*")):
        hidden = any(part.startswith(".") for part in path.relative_to(folder).parts)
        # A sweep's cases fail by design, so a site's tests leave them out.
        swept = folder not in path.parents[:2] and path.with_name(SWEPT_MARK).exists()
        if path.suffix.lower() in (".yaml", ".yml") and path.is_file() and not (hidden or swept):
            yield path


def _is_other(path: Path) -> bool:
    """Only what is plainly another kind of file is passed over, so a broken scenario still fails."""
    keys = top_keys(path, Report())
    return bool(keys & _OTHER_KEYS) and not keys & _SCENARIO_KEYS


def run_file(
    path: Path,
    run: Callable[[Scenario], ScenarioResult],
    settings: dict[str, str] | None = None,
    engine: EngineKind | None = None,
    shared: LoadedSites | None = None,
    only: Sequence[str] = (),
) -> Iterator[tuple[ScenarioResult, tuple[Diagnostic, ...]]]:
    """A result for the file, or for each of its rows. `only` holds patterns for the rows' names.

    A scenario with errors in its files has failed. Raises EngineUnavailable.
    """
    try:
        template = ScenarioTemplate(path, Report(), settings, shared=shared)
    except InputError as error:
        yield failed_to_load(path, error), error.diagnostics
        return
    for row in template.rows:
        if only and not (row and any(fnmatchcase(row.casefold(), each.casefold()) for each in only)):
            continue
        one = template.of_row(row)
        try:
            scenario = one.checked()
        except InputError as error:
            if template.source.fails_every_row(error):
                yield failed_to_load(path, error), error.diagnostics
                return
            yield failed_to_load(path, error, row), error.diagnostics
            continue
        if engine:
            scenario = scenario.with_sites(lambda site: site.with_engine(engine))
        scenario.require_engines()
        yield run(scenario), one.report.diagnostics


def failed_to_load(path: Path, error: InputError, row: str = "") -> ScenarioResult:
    errors = [each for each in error.diagnostics if each.code.severity == "error"]
    return ScenarioResult(scenario_name(path, row), str(path), [str(each).split("\n")[0] for each in errors])


def as_lines(result: ScenarioResult) -> str:
    path = Path(result.file).absolute()
    head = f"{'pass' if result.passed else 'FAIL'}  {path.parent.name}/{result.name}"
    if result.passed and result.violations:
        judges = dict.fromkeys(violation.partition(".")[0] for violation in result.violations)
        head += f"  (a known limit: {', '.join(judges)})"
    lines = [*result.failures, *(f"warning: {each}" for each in result.warnings)]
    return "\n".join(map(printable, [head, *(f"      {line}" for line in lines)]))


def measures_table(result: ScenarioResult) -> Iterator[str]:
    for name, judge in JUDGES.items():
        if name in result.measures:
            yield f"  {judge.ABOUT:<32}{result.measures[name]:7.1f} {judge.UNIT}"
    for name, seconds in result.measures.items():
        if not judge_of(name):
            yield f"  {name:<32}{seconds:7.1f} s"


def as_json(results: Iterable[ScenarioResult]) -> str:
    keys = ("name", "passed", "failures", "measures", "file", "violations", "simulated_s", "warnings")
    return json.dumps(
        {"scenarios": [{key: getattr(each, key) for key in keys} for each in results]}, indent=2
    )


def as_junit(results: Sequence[tuple[ScenarioResult, float]]) -> bytes:
    """Each result comes with the real seconds that it took."""
    counts = {"tests": str(len(results)), "failures": str(sum(not result.passed for result, _ in results))}
    root = ElementTree.Element("testsuites", counts)
    suite = ElementTree.SubElement(root, "testsuite", {"name": "wayside", **counts})
    for result, seconds in results:
        folder = Path(result.file).absolute().parent.name
        names = {"classname": printable(folder), "name": printable(result.name), "time": f"{seconds:.3f}"}
        case = ElementTree.SubElement(suite, "testcase", names)
        if failures := [printable(failure) for failure in result.failures]:
            ElementTree.SubElement(case, "failure", message=failures[0]).text = "\n".join(failures)
    ElementTree.indent(root)
    xml: bytes = ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)
    return xml + b"\n"

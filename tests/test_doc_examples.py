"""The manual's examples, tried against the product. The tutorial has a test of its own."""

import re
import shlex
import shutil

import pytest
import typer.main

from tests.bench import wayside
from tests.files.test_schemas import VALIDATORS, complaints
from tests.manual import PAGES, ROOT, blocks
from wayside.cli.app import build
from wayside.files.diagnostics import Place, Report
from wayside.files.forms import read_file
from wayside.language.load import load_program
from wayside.modbus.profiles import read_profile
from wayside.rail.telegrams.reader import read_telegrams
from wayside.site.reader import load_map
from wayside_sim.plant.layout import read_layout
from wayside_sim.training.timetable import runs_of
from wayside_sim.trials.hazards_file import HazardsFile
from wayside_sim.trials.lockstep import run_lockstep
from wayside_sim.trials.scenario import load_rows
from wayside_sim.trials.timetable_file import TimetableFile

COMMANDS = typer.main.get_command(build()).commands
# These run for long or for ever. Other tests start them; here only their files and options are checked.
LONG = {"calibrate", "campaign", "demo", "io", "plant", "prove", "run", "sweep", "test"}


def pages_with(language):
    pages = [page for page in PAGES if page.name != "tutorial.md" and blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture
def clone(tmp_path):
    for folder in ("ladder", "io_maps", "sim_plant/layouts", "sim_plant/scenarios"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    return tmp_path


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_command_and_option_that_is_named_exists(page):
    for name, rest in re.findall(
        r"(?:^|`|\$ )wayside ([a-z-]+)([^`\n#]*)[`\n#]", page.read_text(), re.MULTILINE
    ):
        if name in ("is", "--help", "--version"):
            continue
        known = {option for each in COMMANDS[name].params for option in (*each.opts, *each.secondary_opts)}
        assert set(re.findall(r"--[a-z-]+", rest)) <= known | {"--help"}, name


def test_the_manual_names_every_command_and_option():
    manual = "\n".join(page.read_text() for page in PAGES)
    options = {option for command in COMMANDS.values() for each in command.params for option in each.opts}
    wanted = [f"wayside {name}" for name in COMMANDS] + [each for each in options if each.startswith("--")]
    assert [each for each in wanted if each not in manual] == []


@pages_with("sh")
def test_the_commands_run(page, clone):
    for text in blocks(page, "csv"):
        (clone / "train.csv").write_text(text)
    for line in "".join(blocks(page, "sh")).replace("\\\n", "").splitlines():
        program, *words = shlex.split(line, comments=True) or [""]
        if program == "cd":
            clone /= words[0]
        elif program == "wayside" and words[0] in LONG and "# fails" not in line:
            assert [word for word in words if word.endswith(".yaml") and not (clone / word).exists()] == []
        elif program == "wayside":
            words, output = (words[:-2], words[-1]) if ">" in words else (words, "output")
            done = wayside(*words, cwd=clone, timeout=300)
            assert done.returncode == ("# fails" in line), (line, done.stderr)
            (clone / output).write_text(done.stdout)


def _play(path, report):
    assert [each.failures for each in map(run_lockstep, load_rows(path, report)) if each.failures] == []


READERS = {
    "ladder": load_program,
    "scenario": _play,
    "map": load_map,
    "layout": read_layout,
    "hazards": lambda path, report: read_file(HazardsFile.read, path, report),
    "timetable": lambda path, report: runs_of(read_file(TimetableFile.read, path, report), report),
    "telegrams": read_telegrams,
    "profile": lambda path, report: read_profile(path.name, Place(str(path)), report),
}


@pages_with("yaml")
def test_whole_files_load_and_parts_fit_a_schema(page, clone):
    for text in blocks(page, "yaml"):
        whole = "format: 1" in text or "format: 2" in text
        keys = text if not text.startswith("- ") else None
        tries = (
            [keys] if keys else [f"{key}:\n{text}" for key in ("rungs", "steps", "equipment", "invariants")]
        )
        head = "" if whole else "format: 1\nlike: the rest\n"
        fits = [kind for kind in READERS for each in tries if not complaints(VALIDATORS[kind], head + each)]
        assert fits, text
        if whole:
            path, report = clone / "sim_plant/scenarios/motion_crossing/example.yaml", Report()
            path.write_text(text)
            READERS[fits[0]](path, report)
            report.raise_errors()

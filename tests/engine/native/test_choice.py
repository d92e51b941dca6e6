"""Who asks for the native engine, and what they are told if it is missing."""

import os
import subprocess
import sys

import pytest

import wayside as api
from tests.bench import wayside
from wayside.files.shipped import shipped_root

LADDER = "format: 1\ninputs: [A]\noutputs: [Q]\nrungs: [{coil: Q, when: A, pickup: 25ms}]\n"
MAP = """format: 1
engine: Native
scada: {listen: 5502, points: {A: {coil: 0, writable: hold}, Q: {coil: 1}}}
"""
SCENARIO = shipped_root() / "sim_plant" / "scenarios" / "pumps"
MISSING = "wayside: the native engine needs llvmlite: pip install 'wayside[native]'\n"


@pytest.fixture
def files(write):
    return write("l.yaml", LADDER), write("m.yaml", MAP), write("s.csv", "time,A\n0,1\n1,0\n")


@pytest.fixture
def without_llvmlite(write):
    hidden = write("hidden/llvmlite.py", "raise ModuleNotFoundError('llvmlite')")
    return os.environ | {"PYTHONPATH": str(hidden.parent)}


def test_trace_is_native_only_when_the_option_or_the_map_asks(files, tmp_path):
    ladder, io_map, stimulus = files
    choices = {
        (): False,
        ("--engine", "NATIVE"): True,
        ("--map", io_map): True,
        ("--map", io_map, "--engine", "python"): False,
    }
    for index, (words, native) in enumerate(choices.items()):
        cache = tmp_path / str(index)
        env = os.environ | {"XDG_CACHE_HOME": str(cache)}
        done = wayside("trace", ladder, stimulus, "--every", "10ms", *words, env=env)
        assert (done.stdout, cache.exists()) == ("time,Q\n0,0\n0.03,1\n1,0\n", native)


@pytest.mark.long
def test_scenarios_give_the_same_measures_on_both(tmp_path):
    env = os.environ | {"XDG_CACHE_HOME": str(tmp_path)}
    python, native = (
        wayside("test", SCENARIO, "--json", "--engine", each, env=env) for each in ("python", "native")
    )
    assert (native.returncode, native.stdout) == (0, python.stdout)
    assert list(tmp_path.glob("wayside/*"))


@pytest.mark.long
def test_without_llvmlite_asking_for_it_is_one_line_and_all_else_works(files, without_llvmlite):
    ladder, io_map, stimulus = files
    for words in (
        ["trace", ladder, stimulus, "--engine", "native"],
        ["run", ladder, io_map],
        ["test", SCENARIO, "--live", "--engine", "native"],
    ):
        done = wayside(*words, env=without_llvmlite)
        assert (done.returncode, done.stdout, done.stderr) == (2, "", MISSING)
    assert wayside("trace", ladder, stimulus, env=without_llvmlite).returncode == 0
    code = f"import wayside\ntry: wayside.load({str(ladder)!r}, {str(io_map)!r})\n"
    code += "except wayside.EngineUnavailable as why: print('wayside:', why)"
    assert subprocess.check_output([sys.executable, "-c", code], env=without_llvmlite, text=True) == MISSING


def test_an_unknown_engine_is_refused(files, write):
    with pytest.raises(ValueError, match="'fast' is not one of python, native"):
        api.load(files[0], engine="fast")
    with pytest.raises(api.InputError, match=r"m.yaml:2:9: .*'nativ' is not one of python, native"):
        api.load(files[0], write("m.yaml", MAP.replace("Native", "nativ")))

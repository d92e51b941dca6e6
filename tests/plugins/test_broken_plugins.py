"""A plug-in that cannot be loaded, clashes or raises costs only what uses it, and its package is named."""

import pytest

from tests.bench import free_port, until, wayside
from tests.live import Running

HEAD = "from dataclasses import dataclass\nfrom typing import NamedTuple\nfrom wayside.plugin import *\n"
LADDER = "format: 1\ninputs: {A: {default: false}}\noutputs: [Q]\nrungs: [{coil: Q, when: not A}%s]\n"
USES = {
    "blocks": (", {block: B, type: odd}", ""),
    "drivers": ("", "devices: {d: {driver: odd}}\ninputs: {A: {device: d}}"),
    "services": ("", "odd: {}"),
}
BLOCK = """
class Nothing(NamedTuple): pass
class Out(NamedTuple): Y: bool
PLUGIN = PythonBlock(%s, Nothing, Out, Nothing, {}, lambda settings: %s)
"""
DRIVER = """
class PLUGIN(PollingDriver):
    async def read(self, wired): return [True]
    async def write(self, wired, values): pass
"""
SERVICE = """
@dataclass(frozen=True, kw_only=True)
class PLUGIN(Service):
"""
GOOD_STEP = "lambda inputs, state, now: (Out(True), state)"


@pytest.fixture
def site(write):
    def site(rungs="", keys=""):
        return write("ladder.yaml", LADDER % rungs), write("map.yaml", f"format: 1\n{keys}\n")

    return site


@pytest.mark.parametrize("group", USES)
@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("import no_such_module", "cannot be loaded: ModuleNotFoundError"),
        ("raise SystemExit(3)", "cannot be loaded: SystemExit"),
        ("PLUGIN = 7", "is not a"),
    ],
)
def test_one_that_cannot_be_loaded_costs_only_the_site_that_names_it(
    install, site, tmp_path, group, source, cause
):
    install("acme", group, "odd", source)
    assert wayside("check", *site()).returncode == 0
    done = wayside("check", *site(*USES[group]))
    assert (done.returncode, done.stderr.count(" error ")) == (1, 1)
    assert f"error F020: the {group[:-1]} odd of the package acme {cause}" in done.stderr


def test_schemas_leave_out_what_cannot_be_loaded(install, tmp_path):
    for group in ("drivers", "services"):
        install(f"acme-{group}", group, "odd", "import no_such_module")
    assert wayside("schemas", tmp_path).returncode == 0


@pytest.mark.parametrize("group", USES)
def test_two_packages_with_one_name_are_both_named(install, site, group):
    install("acme", group, "odd", "")
    install("rival", group, "ODD", "")
    assert wayside("check", *site()).returncode == 0
    done = wayside("check", *site(*USES[group]))
    assert (
        done.returncode == 1 and "package acme has the same name as" in done.stderr and "rival" in done.stderr
    )


@pytest.mark.parametrize(
    ("group", "name", "rungs", "keys"),
    [
        ("blocks", "R_TRIG", ", {block: B, type: R_TRIG, with: {CLK: A}}", ""),
        ("drivers", "modbus", "", "devices: {d: {host: 127.0.0.1}}"),
        ("services", "scada", "", "scada: {}"),
        ("services", "scan", "", "scan: 20ms"),
    ],
)
def test_wayside_keeps_its_own_names_with_a_warning(install, site, group, name, rungs, keys):
    before = wayside("check", *site(rungs, keys)).stdout.split()[-1]
    install("acme", group, name, "import no_such_module")
    done = wayside("check", *site(rungs, keys))
    assert (done.returncode, done.stdout.split()[-1]) == (0, before)
    assert f"warning F120: the {group[:-1]} {name} of the package acme is not used" in done.stderr


@pytest.mark.parametrize(
    ("group", "source"),
    [
        ("blocks", BLOCK % (1, "1 / 0")),
        ("drivers", DRIVER + "    def check_map(self, *_): 1 / 0"),
        ("drivers", DRIVER + "    def check_site(self, *_): 1 / 0"),
        ("drivers", DRIVER + "    def round_times(self, *_, **__): 1 / 0"),
        ("drivers", DRIVER + "    class INPUT(InputPoint):\n        def check_type(self, *_): 1 / 0"),
        ("drivers", DRIVER + "    class INPUT(InputPoint):\n        def meaning(self, *_): 1 / 0"),
        ("services", SERVICE + "    def check(self, report): 1 / 0"),
        ("services", SERVICE + "    def watched(self): 1 / 0"),
    ],
)
def test_one_that_raises_while_a_site_is_checked_is_named(install, site, group, source):
    install("acme", group, "odd", HEAD + source)
    done = wayside("check", *site(*USES[group]))
    assert done.returncode and "odd of the package acme failed: ZeroDivisionError" in done.stderr


def test_a_blocks_version_enters_the_checksum(install, site):
    checksums = set()
    for version in (1, 22):
        install("acme", "blocks", "odd", HEAD + BLOCK % (version, GOOD_STEP))
        checksums.add(wayside("check", *site(*USES["blocks"])).stdout.split()[-1])
    assert len(checksums) == 2


@pytest.mark.parametrize(
    ("group", "source", "state", "alarm"),
    [
        ("blocks", BLOCK % (1, "lambda *_: 1 / 0"), "fault", "SYS.FAULT"),
        ("drivers", DRIVER.replace("[True]", "1 / 0"), "running", "SYS.d.LOST"),
        ("drivers", DRIVER.replace("[True]", "[True, True]"), "running", "SYS.d.LOST"),
        ("drivers", DRIVER + "    def connect(self, *_): 1 / 0", "running", "SYS.d.LOST"),
        ("drivers", DRIVER + "    def connect(self, *_): return object()", "running", "SYS.d.LOST"),
        ("services", SERVICE + "    async def serve(self, controller): 1 / 0", "running", "SYS.SERVICES.ODD"),
    ],
)
def test_one_that_raises_in_a_controller_is_an_alarm_and_the_rest_is_served(
    install, site, tmp_path, group, source, state, alarm
):
    install("acme", group, "odd", HEAD + source)
    rungs, keys = USES[group]
    with Running(
        tmp_path, *site(rungs, f"{keys}\nstartup: 200ms\nscada: {{listen: {free_port()}}}")
    ) as running:
        running.wait_for(state)
        until(lambda: "package acme" in running.active_alarms().get(alarm, ""))
        assert "scada" in running.status()["listening"]
        assert len(running.logged("services started")) == 1


def test_a_command_is_listed_and_run(install):
    install("acme", "commands", "greet", 'def PLUGIN(name: str):\n    "Say hello."\n    print("hello", name)')
    assert "Say hello." in wayside("--help").stdout.partition("From plug-ins")[2]
    assert wayside("greet", "you").stdout == "hello you\n"


@pytest.mark.parametrize(
    "source", ["import no_such_module", "def PLUGIN(): 1 / 0", "def PLUGIN(x: 'Unknown'): pass"]
)
def test_a_broken_command_fails_alone(install, source):
    install("acme", "commands", "odd", source)
    assert wayside("--help").returncode == wayside("points", "--help").returncode == 0
    done = wayside("odd")
    assert done.returncode == 2 and "the command odd of the package acme" in done.stderr

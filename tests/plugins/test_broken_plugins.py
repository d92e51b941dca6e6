"""A plug-in that cannot be loaded, clashes or raises costs only what uses it, and its package is named."""

import pytest

from tests.bench import free_port, until, wayside
from tests.live import Running

HEAD = """import asyncio
from dataclasses import dataclass
from sys import exit
from typing import NamedTuple
from wayside.plugin import *
"""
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


@pytest.mark.parametrize(
    ("driver", "service"),
    [
        ("import no_such_module", "import no_such_module"),
        (DRIVER + "    OUTPUT = None", SERVICE + "    port: int = key(int, 'Its port.')"),
    ],
)
def test_schemas_leave_out_what_cannot_be_loaded_or_described(install, tmp_path, driver, service):
    install("acme", "drivers", "odd", HEAD + driver)
    install("rival", "services", "odd", HEAD + service)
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


def driver_with(side, field):
    form = {"DEVICE": "Device", "INPUT": "InputPoint"}[side]
    return f"{DRIVER}    {side} = Own".replace(
        "class PLUGIN",
        f"@dataclass(frozen=True, kw_only=True)\nclass Own({form}):\n    {field}\nclass PLUGIN",
    )


def block_with_state(field):
    return f"class State(NamedTuple): {field}" + BLOCK.replace("Out, Nothing", "Out, State") % (1, GOOD_STEP)


@pytest.mark.parametrize(
    ("group", "source", "cause"),
    [
        (
            "drivers",
            driver_with("INPUT", "min: int = key(integer(), '', default=0)"),
            "already has the key 'min'",
        ),
        ("drivers", driver_with("DEVICE", "timeout: int = key(integer(), '', default=0)"), "key 'timeout'"),
        (
            "drivers",
            driver_with("DEVICE", "name: str = key(TEXT, '', default='')"),
            "attribute name is taken",
        ),
        ("drivers", driver_with("DEVICE", "f: object = key(TEXT, '', factory=lambda: lambda: 1)"), "pickle"),
        ("drivers", driver_with("DEVICE", "def completed(self, report): pass"), "'completed' returned None"),
        ("drivers", driver_with("INPUT", "f: object = key(TEXT, '', factory=object)"), "must be plain data"),
        ("drivers", DRIVER + "    def round_times(self, *_, **__): return [7]", "must give a RoundTime"),
        ("drivers", DRIVER + "    def check_map(self, *_): exit(0)", "SystemExit"),
        ("blocks", block_with_state("note: str = ''"), "note must be a bool, int"),
        ("blocks", block_with_state("low: float = float('inf')"), "low, inf, is not a finite real"),
        ("blocks", block_with_state("n: int = None"), "n, None, is not a finite int"),
    ],
)
def test_what_it_declares_wrongly_is_an_error_of_check(install, site, group, source, cause):
    install("acme", group, "odd", HEAD + source)
    done = wayside("check", *site(*USES[group]))
    assert done.returncode == 1 and "Traceback" not in done.stderr
    assert "odd of the package acme failed" in done.stderr and cause in " ".join(done.stderr.split())


def test_a_whole_number_is_a_good_default_for_a_real_that_is_retained(install, site, tmp_path):
    source = block_with_state("low: float = 0").replace("state))", "state), frozenset({'low'}))")
    install("acme", "blocks", "odd", HEAD + source)
    for _ in range(2):
        with Running(tmp_path, *site(", {block: B, type: odd, retain: true}", "watchdog: 1min")) as running:
            assert until(running.status)["state"] == "running"
    assert "low" in (running.state / "retained.json").read_text()


def test_a_block_that_exits_does_not_pass_a_scenario(install, site, write):
    install("acme", "blocks", "odd", HEAD + BLOCK % (1, "lambda *_: exit(0)"))
    site(*USES["blocks"])
    done = wayside(
        "test", write("s.yaml", "format: 1\nladder: ladder.yaml\nmap: map.yaml\nsteps: [{expect: Q}]")
    )
    assert done.returncode == 1 and "package acme" in done.stdout


def test_a_service_that_cannot_be_simulated_is_named(install, site):
    install("acme", "services", "odd", HEAD + SERVICE + "    def on_loopback(self, port_for): 1 / 0")
    done = wayside("run", *site(*USES["services"]), "--simulate")
    assert done.returncode == 2 and "odd of the package acme failed: ZeroDivisionError" in done.stderr


def test_a_points_own_keys_enter_the_checksum_exactly_and_alike_in_every_process(install, site, monkeypatch):
    letters = "letters: frozenset = key(Parsed(frozenset), '')"
    install("acme", "drivers", "odd", HEAD + driver_with("INPUT", letters))

    def checksum(text, hash_seed):
        monkeypatch.setenv("PYTHONHASHSEED", hash_seed)
        done = wayside(
            "check", *site("", USES["drivers"][1].replace("device: d", f"device: d, letters: {text}"))
        )
        assert done.returncode == 0, done.stderr
        return done.stdout.split()[-1]

    assert checksum("abcdefg", "1") == checksum("gfedcba", "2") != checksum("abcdefG", "1")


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
        ("blocks", BLOCK % (1, "lambda *_: exit(0)"), "fault", "SYS.FAULT"),
        ("drivers", DRIVER.replace("[True]", "exit(0)"), "running", "SYS.d.LOST"),
        ("drivers", DRIVER.replace("return [True]", "raise asyncio.CancelledError"), "running", "SYS.d.LOST"),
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


def test_no_other_command_is_imported_to_run_one(install, site):
    install("acme", "commands", "odd", "print('imported')\ndef PLUGIN(): pass")
    assert wayside("points", *site()).stdout.startswith("signal,")


@pytest.mark.parametrize("name", ["check", "points"])
def test_help_warns_of_a_command_that_has_a_name_of_waysides(install, site, name):
    install("acme", "commands", name, "def PLUGIN(): 1 / 0")
    assert f"the command {name} of the package acme is not used" in wayside("--help").stderr
    assert wayside(name, *site()).returncode == 0

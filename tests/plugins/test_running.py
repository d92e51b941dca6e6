"""Plug-ins that are changed under a running controller, or that are careless within it."""

import os
import signal

import pytest

from tests.bench import until, wayside
from tests.live import Running
from tests.plugins.test_broken_plugins import BLOCK, GOOD_STEP, HEAD, SERVICE, USES, site  # noqa: F401

WATCHDOG = "watchdog: 1min\n"
ONE_LIST = """
class Link:
    def __init__(self, listener): self.listener, self.values, self.rounds = listener, [False], 0
    def begin_round(self, name, now_us):
        self.rounds += 1
        self.values[0] = self.rounds > 20
        self.listener.read(name, self.values)
        self.listener.succeeded(name, now_us)
        return False
    def write(self, name, values, until_us): pass
    async def write_safe(self, timeout_s): return []
    def close(self): pass
class PLUGIN(Driver):
    def connect(self, devices, listener): return Link(listener)
"""


@pytest.fixture
def run(install, site, tmp_path):  # noqa: F811
    def run(group, source):
        install("acme", group, "odd", HEAD + source)
        rungs, keys = USES[group]
        return Running(tmp_path, *site(rungs, WATCHDOG + keys))

    return run


@pytest.mark.parametrize(
    "changed",
    [BLOCK % (22, GOOD_STEP), BLOCK.replace("Y: bool", "Z: bool; Y: bool") % (1, GOOD_STEP)],
    ids=["version", "outputs"],
)
def test_a_reload_refuses_a_block_that_the_controller_does_not_have_loaded(run, install, changed):
    with run("blocks", BLOCK % (1, GOOD_STEP)) as running:
        before = running.wait_for().status()["checksum"]
        install("acme", "blocks", "odd", HEAD + changed)
        done = wayside("reload", running.state)
        assert done.returncode == 1 and "odd of the package acme has changed" in done.stderr
        assert running.status()["checksum"] == before


def test_what_a_block_prints_does_not_spoil_a_reload(run, site):  # noqa: F811
    with run("blocks", BLOCK % (1, f"print('building') or ({GOOD_STEP})")) as running:
        running.wait_for()
        site(USES["blocks"][0] + ", {coil: NEW, when: Q}", WATCHDOG)
        assert wayside("reload", running.state).returncode == 0
        assert "NEW = true" in wayside("status", running.state, "NEW").stdout


def test_a_driver_may_report_the_same_list_with_new_values(run):
    with run("drivers", ONE_LIST) as running:
        running.wait_for()
        until(lambda: "A = true" in wayside("status", running.state, "A").stdout)


def test_a_service_that_is_uninstalled_is_named_and_serves_again_once_it_is_back(run, site, tmp_path):  # noqa: F811
    with run("services", SERVICE + "    async def serve(self, controller): pass") as running:
        running.wait_for()
        module = (tmp_path / "acme/acme.py").rename(tmp_path / "removed")
        site("", WATCHDOG)
        assert "odd of the package acme cannot be loaded" in wayside("reload", running.state).stderr
        os.kill(running.services_pid, signal.SIGKILL)
        told = until(lambda: running.logged("the services cannot start"))
        assert "odd of the package acme" in told[0]["cause"]
        module.rename(tmp_path / "acme/acme.py")
        running.wait_for()


@pytest.mark.long
def test_a_service_that_blocks_from_its_start_and_cannot_be_interrupted_is_found_hung(run):
    deaf = "import signal, time; signal.signal(signal.SIGALRM, signal.SIG_IGN); time.sleep(3600)"
    with run("services", f"{SERVICE}    async def serve(self, controller): {deaf}") as running:
        until(lambda: [each for each in running.logged("alarm") if "hung" in each["message"]], 60)


def test_a_service_cannot_clear_an_alarm_of_the_controllers(install, site, tmp_path):  # noqa: F811
    clears = "controller.follow(lambda cycle: (controller.alarm(''), controller.alarm('seen', 'after')))"
    install("acme", "services", "fault", f"{HEAD}{SERVICE}    async def serve(self, controller): {clears}")
    with Running(tmp_path, *site(", {register: R, value: 1 / R}", WATCHDOG + "fault: {}")) as running:
        until(lambda: "SYS.SERVICES.FAULT.AFTER" in running.wait_for("fault").active_alarms())
        assert "SYS.FAULT" in running.active_alarms()

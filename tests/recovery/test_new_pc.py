"""A running site is backed up, lost and restored, with real processes and kills."""

import shlex
import shutil
import subprocess
from contextlib import closing

import pytest

from tests.bench import WAYSIDE, free_port, until, wayside
from tests.live import Device, Running
from tests.record.bench import values
from tests.runtime.test_files_differ import alarm, cut_power
from tests.services.people.crew import add_crew
from tests.sim.ground import ROOT

pytestmark = pytest.mark.long


def restore(archive, folder):
    """The ladder, the map and the options of the command that it prints."""
    done = wayside("restore", archive, folder)
    assert done.returncode == 0, done.stderr
    _, _, ladder, io_map, _, state, *options = shlex.split(done.stdout.splitlines()[-1])
    assert state == str(folder / "state")
    return folder, ladder, io_map, *options


def test_the_logic_that_runs_comes_back_with_its_values_users_record_and_earlier_logic(
    small, tmp_path_factory
):
    elsewhere = tmp_path_factory.mktemp("elsewhere")
    (small.folder / "token").write_text("a long enough token for the panel")
    small.edit("scada:", f"panel: {{listen: '127.0.0.1:{free_port()}', token: {{file: token}}}}\nscada:")
    running = small.start("--set", "WAIT=2h")
    add_crew(running.state)
    first = running.status()["checksum"]
    small.edit("COUNT + 1", "COUNT + 5")
    assert running.command("reload").returncode == 0
    small.press(0)
    assert running.command("retain", "SETPOINT=77").returncode == 0
    was = running.status()
    small.edit("COUNT + 5", "COUNT + 9")
    done = running.command("backup", elsewhere / "live")
    assert done.returncode == 0 and "differs from the files" in done.stderr
    cut_power(small, running)
    assert running.command("backup", elsewhere / "dead").returncode == 0
    users = (running.state / "users.json").read_bytes()
    shutil.rmtree(running.state)
    for each in (small.ladder, small.io_map, small.folder / "token"):
        each.unlink()
    for name in ("live", "dead"):
        with Running(*restore(elsewhere / name, elsewhere / f"{name} pc")) as new:
            now = new.wait_for().status("COUNT", "SETPOINT", "SYS.RETAINED_STALE")
            assert (now["checksum"], now["map_checksum"]) == (was["checksum"], was["map_checksum"])
            assert [*now["signals"].values()] == [5, 77, True] and not alarm(new)
            assert (new.state / "users.json").read_bytes() == users
            assert any(": backup " in each for each in values(new.state, "SYS.USER"))
            assert first in new.command("rollback").stdout
        assert new.command("verify").returncode == 0


def test_a_killed_backup_leaves_the_last_one_whole_and_nothing_that_others_can_read(small):
    running = small.start()
    (folder := small.folder / "backups").mkdir()
    assert running.command("backup", folder / "a").returncode == 0
    sound = (folder / "a").read_bytes()
    with subprocess.Popen([*WAYSIDE, "backup", running.state, folder / "a"]) as backup:
        until(lambda: list(folder.glob(".*/archive")))
        backup.kill()
    assert (folder / "a").read_bytes() == sound
    assert not any(each.stat().st_mode & 0o077 for each in folder.rglob("*"))
    assert running.command("backup", folder / "a").returncode == 0
    assert list(folder.iterdir()) == [folder / "a"]


YARD_MAP = """format: 1
tables: LADDER
scan: 50ms
watchdog: 30s
devices: {d: {host: 127.0.0.1, port: PORT, timeout: 10s, watchdog: 1min}}
inputs:
  $ZONES: {device: d, discrete_input: 0}
  $(SWITCHES.switch)_N: {device: d, discrete_input: 15}
  $(SWITCHES.switch)_X: {device: d, discrete_input: 23}
  W_A_REQ, W_B_REQ, RESET: {device: d, discrete_input: 31}
outputs:
  $(SIGNALS)_GO: {device: d, coil: 0}
  $(SWITCHES.switch).ALIGN_N: {device: d, coil: 12}
  $(SWITCHES.switch).ALIGN_X: {device: d, coil: 20}
  $(OPEN_ENDS.zone)_ACCEPT: {device: d, coil: 28}
  HEALTH_OK: {device: d, coil: 30}
"""
APPROACH, TO_A, TO_B, W_GO, THROW_SW1 = 0, 31, 32, 0, 20


def test_a_backup_from_before_a_route_was_set_frees_no_switch_in_front_of_its_train(tmp_path):
    ladder, io_map = ROOT / "ladder/yard.yaml", tmp_path / "map.yaml"
    with closing(Device()) as yard:
        io_map.write_text(YARD_MAP.replace("LADDER", str(ladder)).replace("PORT", str(yard.port)))
        yard.discrete_input[:23] = [1] * 23
        with Running(tmp_path, ladder, io_map, "--set", "T_LOCK=1s", "--set", "T_LOS=1s") as old:
            assert old.wait_for().command("backup", tmp_path / "a").returncode == 0
            yard.discrete_input[TO_A] = 1
            until(lambda: yard.coil[W_GO])
            yard.discrete_input[APPROACH] = 0
        yard.discrete_input[TO_A], yard.discrete_input[TO_B] = 0, 1
        yard.written.clear()
        with Running(*restore(tmp_path / "a", tmp_path / "new")) as new:
            new.wait_for()
            yard.wait_for_rounds(80)  # four times the time lock
            assert "SYS.RETAINED_STALE" in new.active_alarms()
        assert not any(map(any, yard.written))
        # The same backup, taken for fresh, throws the switch.
        words = restore(tmp_path / "a", tmp_path / "trusted")
        (tmp_path / "trusted/state/retained.stale").unlink()
        with Running(*words):
            until(lambda: yard.coil[THROW_SW1], 60)

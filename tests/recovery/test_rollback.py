"""`wayside rollback`, with real processes and kills."""

import json
import os
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import pytest

from tests.bench import until
from tests.live import children_of
from tests.record.bench import values
from tests.runtime.test_files_differ import ENERGISES, SOUND, alarm, cut_power, kill_services

pytestmark = pytest.mark.long


def checksum(running):
    return until(running.status)["checksum"]


def compilers(running):
    """Only once they are that: to stop one sooner would stop the services too."""
    with suppress(OSError):
        children = children_of(running.services_pid)
        return [each for each in children if b"compiler" in Path(f"/proc/{each}/cmdline").read_bytes()]
    return []


def reloaded(small, running, old, new):
    small.edit(old, new)
    assert running.command("reload").returncode == 0
    return checksum(running)


def refusal(running, *words):
    done = running.command(*words)
    assert done.returncode == 1, done.stdout
    return done.stderr


def test_a_rollback_stands_through_restarts_and_refusals_until_a_reload_is_accepted(small):
    running = small.start()
    first = checksum(running)
    assert "no earlier logic" in refusal(running, "rollback")
    second = reloaded(small, running, "COUNT + 1", "COUNT + 2")
    third = reloaded(small, running, "COUNT + 2", "COUNT + 3")
    assert f"from checksum {third} to {second}" in running.command("rollback").stdout
    assert running.command("rollback").returncode == 0
    assert checksum(running) == first and "other logic" in alarm(running)
    assert values(running.state, "SYS.USER")[-1].endswith(" from the command line: rollback")
    cut_power(small, running)
    running = small.start()
    assert checksum(running) == first and "other logic" in alarm(running)
    small.edit(SOUND, ENERGISES)
    assert "it would energise STICK" in refusal(running, "reload")
    assert "a reload ends its rollback" in refusal(running, "rollback", "--cancel")
    assert running.stop() == 0
    assert "no controller answers" in refusal(running, "rollback")
    running = small.start()
    assert checksum(running) == first and "rollback  by " in running.command("status").stdout
    assert running.command("rollback", second[:6]).returncode == 0
    assert reloaded(small, running, ENERGISES, SOUND) == third and not alarm(running)
    cut_power(small, running)
    listed = json.loads(running.command("rollback", "--list", "--json").stdout)
    assert [each["checksum"] for each in listed["changes"]] == [
        first,
        second,
        third,
        second,
        first,
        second,
        third,
    ]
    assert all(each["by"] for each in listed["changes"]) and not listed["rollback"]
    assert checksum(small.start()) == third and not any(coils[1] for coils in small.device.written)


def test_a_rollback_has_the_trial_and_refusals_of_a_reload_and_a_refused_one_never_starts(small):
    small.edit(SOUND, ENERGISES)
    running = small.start()
    second = reloaded(small, running, ENERGISES, "when: A")
    assert "it would energise STICK" in refusal(running, "rollback")
    cut_power(small, running)
    small.write_map(timeout="9s")
    running = small.start()
    assert checksum(running) == second and not alarm(running)
    assert "only a restart can change the device d" in refusal(running, "rollback")
    before = running.status()["map_checksum"]
    reloaded(small, running, "heartbeat: 50ms", "heartbeat: 50ms\nalarms: {SYS.RECORD: {priority: low}}")
    assert running.command("rollback", second).returncode == 0
    assert running.status()["map_checksum"] == before and "other settings" in alarm(running)
    running.stop()
    assert running.command("rollback", "--cancel").returncode == 0
    assert small.start().status()["map_checksum"] != before


def test_a_rollback_that_outlives_its_services_or_meets_a_bad_disk_is_stored_later(small):
    running = small.start()
    first = checksum(running)
    reloaded(small, running, "COUNT + 1", "COUNT + 2")
    (blocked := running.state / "rollback.new").mkdir()
    with ThreadPoolExecutor() as pool:
        until(lambda: not compilers(running))
        asked = pool.submit(running.command, "rollback")
        os.kill(compiler := until(lambda: compilers(running))[0], signal.SIGSTOP)
        try:
            assert "another change is under way" in refusal(running, "rollback")
        finally:
            os.kill(compiler, signal.SIGCONT)
    assert "the earlier logic may start after a restart" in asked.result().stderr
    assert "could not be written" in refusal(running, "backup", small.folder / "a.tar.gz")
    blocked.rmdir()
    kill_services(running)
    until((running.state / "rollback.json").exists)
    cut_power(small, running)
    assert checksum(small.start()) == first

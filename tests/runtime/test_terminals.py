"""What a real controller does at a device's terminals when its disk fails, or it is stalled or killed."""

import os
import signal
import time
from collections import Counter

import pytest

from tests.bench import until
from tests.live import is_running
from wayside.control.alarms import AlarmList
from wayside.control.events import Events
from wayside.runtime import retained_file
from wayside.runtime.wear import WearWatch

ALIVE, STICK, GO, WARNED = range(4)


@pytest.fixture
def locking(small):
    """A sets a retained lock that GO needs, and an alarm that latches. STICK needs nothing retained."""
    small.ladder.write_text("""format: 1
inputs: {A: bool, DIVIDE: bool, ASK: bool, SETPOINT: int}
outputs: [ALIVE, STICK, ASKED, LATE]
rungs:
  - {coil: ALIVE, when: true}
  - {coil: STICK, when: A or STICK}
  - {coil: LOCK, when: A or LOCK, retain: true}
  - {coil: ASKED, when: LOCK}
  - {coil: LATE, when: SYS.RETAINED_STALE}
  - {coil: CHATTER, when: DIVIDE and not CHATTER, retain: true}
  - {register: COUNT, type: int, value: SETPOINT}
  - {register: TICKS, type: int, value: '0'}
  - {register: TWIN, type: int, value: '0'}
alarms: [{name: TRIP, when: A, latch: true}]
""")
    return small


def kill(running):
    running.process.kill()
    running.process.wait()
    until(lambda: not is_running(running.services_pid))


def stored(small):
    return {name: value for name, (_, value) in retained_file.read(small.retained).items()}


def test_a_lock_is_on_the_disk_when_its_signal_reaches_the_device(locking):
    locking.start()
    device, seen = locking.device, []
    device.written = type(
        "Watched", (list,), {"append": lambda _, coils: coils[GO] and seen.append(stored(locking))}
    )()
    device.discrete_input[0] = 1
    assert until(lambda: seen)[0]["LOCK"] is True


def test_a_stalled_disk_holds_only_the_outputs_that_wait_for_it(locking):
    running = locking.start()
    until(locking.retained.exists)
    os.mkfifo(draft := locking.retained.with_suffix(".new"))  # opening it waits for a reader
    locking.press(0)
    assert "outputs wait" in until(lambda: running.active_alarms().get("SYS.RETAINED"))
    locking.device.wait_for_rounds(3)
    assert locking.device.coil[:3] == [1, 1, 0]
    draft.rename(locking.folder / "old").read_bytes()
    until(lambda: locking.device.coil[GO] and "SYS.RETAINED" not in running.active_alarms())
    until(lambda: stored(locking)["LOCK"] and not locking.retained.with_suffix(".stale").exists())


@pytest.mark.parametrize("trouble", ["full", "stalled"])
@pytest.mark.long
def test_a_start_after_a_failed_store_says_so_until_it_is_acknowledged(locking, trouble):
    running = locking.start()
    until(locking.retained.exists)
    draft, mark = locking.retained.with_suffix(".new"), locking.retained.with_suffix(".stale")
    draft.symlink_to("/dev/full") if trouble == "full" else os.mkfifo(draft)
    locking.press(0)
    until(lambda: mark.exists() and "SYS.RETAINED" in running.active_alarms())
    until(lambda: locking.device.coil[GO] == (trouble == "full"))
    for _ in range(2):
        kill(running)
        draft.unlink(missing_ok=True)
        running = locking.start()
        until(lambda: locking.device.coil[WARNED])
        assert "may be old" in running.active_alarms()["SYS.RETAINED_STALE"]
    running.command("acknowledge")
    until(lambda: not locking.device.coil[WARNED] and not mark.exists())
    kill(running)
    assert locking.start().status("SYS.RETAINED_STALE")["signals"] == {"SYS.RETAINED_STALE": False}


def test_outputs_wait_if_not_even_the_mark_can_be_stored(locking):
    running = locking.start()
    until(locking.retained.exists)
    blocked = [locking.retained.with_suffix(each) for each in (".stale", ".new")]
    for path in blocked:
        path.symlink_to("no/such/folder")
    locking.press(0)
    assert "so outputs wait" in until(lambda: running.active_alarms().get("SYS.RETAINED"))
    locking.device.wait_for_rounds(3)
    assert locking.device.coil[:3] == [1, 1, 0]
    blocked[1].unlink()
    until(lambda: locking.device.coil[GO])


def test_a_latched_alarm_stands_after_a_kill_until_it_is_acknowledged(locking):
    running = locking.start()
    locking.press(0)
    until(lambda: stored(locking).get("TRIP"))
    kill(running)
    running = locking.start()
    assert "TRIP" in running.active_alarms() and "TRIP" not in running.command("retain").stdout
    running.command("acknowledge")
    until(lambda: not stored(locking)["TRIP"])


def test_a_quiet_site_leaves_its_retained_values_alone_and_a_chattering_coil_is_named(locking):
    running = locking.start()
    until(locking.retained.exists)
    locking.device.wait_for_rounds(70)  # the first scan's setpoint may follow, within half a second
    written = locking.retained.stat().st_mtime_ns
    locking.device.wait_for_rounds(120)
    assert locking.retained.stat().st_mtime_ns == written and not running.active_alarms()
    locking.device.discrete_input[1] = 1
    assert until(lambda: running.active_alarms().get("SYS.RETAINED_WEAR")).endswith(": CHATTER")


def test_the_wear_alarm_counts_many_coils_together_and_ends_with_a_calm_minute():
    changes, alarms = Counter(), AlarmList(Counter(), Events())
    watch = WearWatch(changes, alarms)

    def minute(number, writes, coils):
        watch.check(number * 60_000_000)
        for write in range(writes):
            changes[f"C{write % coils}"] += 1
            watch.count_write()
        return any(each.active for each in alarms.listed)

    minutes = [(60, 1), (300, 10), (301, 10), (0, 1), (0, 1), (61, 1)]
    assert [minute(n, *each) for n, each in enumerate(minutes)] == [False, False, True, True, False, True]


def test_the_logic_learns_of_a_stall_that_was_longer_than_the_modules_watchdog(small):
    small.edit("watchdog: 1min", "watchdog: 2s")
    small.edit("when: A or STICK", "when: valid(A) and (A or STICK)")
    running = small.start()
    small.press(0)
    until(lambda: small.device.coil[STICK])
    running.signal(signal.SIGSTOP)
    time.sleep(2.1)
    running.signal(signal.SIGCONT)
    until(lambda: not small.device.coil[STICK] and small.device.coil[ALIVE])
    assert "watchdog may have tripped" in running.logged("alarm")[-1]["message"]

import gc
import os
import signal
from pathlib import Path

import pytest

from tests.bench import until
from tests.control.rig import site_of
from tests.record.bench import Recorded
from tests.record.sites import LADDER, MAP
from wayside.logic.program import Slot
from wayside.services import mirror


@pytest.mark.parametrize("engine", ["python", "native"])
def test_a_reload_swaps_the_logic_with_no_blink_and_outlives_the_services(small, engine):
    running, master = small.start("--set", "WAIT=2h", "--engine", engine), small.master()
    assert ("libllvmlite" in Path(f"/proc/{running.process.pid}/maps").read_text()) == (engine == "native")
    small.press(0)
    was, written = running.status()["checksum"], len(small.device.written)
    assert running.command("reload").stdout == f"reloaded; the logic is as it was, checksum {was}\n"
    small.edit("rungs:", "rungs:\n" + "".join(f"  - {{coil: R{n}, when: A}}\n" for n in range(300)))
    small.edit("COUNT + 1", "COUNT + 10")
    assert running.command("reload").stdout.startswith(f"changed online from checksum {was} to ")
    small.press(0)
    until(lambda: master.registers(0, 2) == [11, 50])
    assert {coils[:4] for coils in small.device.written[written:]} == {(1, 1, 0, 0)}
    first = running.services_pid
    os.kill(first, signal.SIGKILL)
    until(lambda: running.services_pid != first)
    status = running.wait_for().status("R299", "COUNT")
    assert (status["changed_online"], status["signals"]) == (True, {"R299": False, "COUNT": 11})


def test_the_services_hold_one_program_when_they_give_memory_back_after_a_reload(
    write, tmp_path, monkeypatch
):
    """With the collector off, as the scan process has it for all that it has loaded."""

    def slots():
        return sum(type(each) is Slot for each in gc.get_objects())

    site, held = site_of(write, LADDER, MAP), []
    gc.collect()
    gc.disable()
    try:
        before, rig = slots(), Recorded(site, tmp_path).cycle(3)
        monkeypatch.setattr(mirror, "return_free_memory", lambda: held.append(slots() - before))
        assert [rig.reload(site) for _ in range(3)] == ["", "", ""]
        rig.stop()
    finally:
        gc.enable()
    assert held == [len(site.program.slots)] * 3


def test_a_refused_reload_says_why_and_the_old_logic_runs_on(small):
    running = small.start()
    was, written = running.status()["checksum"], len(small.device.written)
    for old, new, why in [
        ("when: A or STICK", "when: AA or STICK", "ladder.yaml:7:"),
        ("when: A or STICK", "when: not A", "it would energise STICK"),
        ("DIVIDE, 0, SETPOINT", "DIVIDE, SETPOINT, 0", "division by zero"),
        ("heartbeat: 50ms", "heartbeat: 50ms\nengine: native", "only a restart can change 'engine'"),
        ("coil: 4}", "coil: 9}", "only a restart can change the point of SYS.HEARTBEAT"),
    ]:
        small.edit(old, new)
        done = running.command("reload")
        assert done.returncode == 1 and why in done.stderr and "reload is refused" in done.stderr
        small.edit(new, old)
    small.ladder.unlink()
    assert running.command("reload").returncode == 1
    status = running.status()
    assert (status["state"], status["checksum"], status["changed_online"]) == ("running", was, False)
    assert {coils[:4] for coils in small.device.written[written:]} == {(1, 0, 0, 0)}

"""Memory of a controller with 20 devices and 5,000 points, through random faults."""

import argparse
import os
import random
import signal
import time
from statistics import median

from running.figures import MAX_MEGABYTES, megabytes, verdict
from running.sites import many_devices

from tests.bench import until
from tests.live import Master

MAX_GROWTH_MB = 3


def for_a_while(flag):
    def fault(site, chance):
        devices = chance.sample(site.devices, chance.randint(1, 5))
        for level in (True, False):
            for device in devices:
                setattr(device, flag, level)
            time.sleep(chance.uniform(0.1, 1))

    return fault


def hang_up(site, chance):
    device = chance.choice(site.devices)
    device.loop.call_soon_threadsafe(device.server.hang_up)


def garbage(site, chance):
    for _ in range(50):
        with Master(site.port) as master:
            master.link.sendall(chance.randbytes(chance.randrange(300)))


def scada(site, chance):
    with Master(site.port) as master:
        for _ in range(200):
            master.registers(0, 125)
        master.ask(6, 1000, chance.randrange(100))


def stall(site, chance):
    """The longer ones trip the scan watchdog."""
    site.running.signal(signal.SIGSTOP)
    time.sleep(chance.uniform(0.1, 1.4))
    site.running.signal(signal.SIGCONT)
    time.sleep(0.3)


def reload(site, chance):
    kept = site.ladder.read_text().partition("alarms:")[0]
    site.ladder.write_text(f"{kept}alarms: [{{name: AT, when: TICKS == {chance.randrange(10**6)}}}]\n")
    done = site.running.command("reload")
    assert done.returncode == 0 or site.running.status().get("fault"), done.stderr


def kill_services(site, chance):
    os.kill(site.running.services_pid, signal.SIGKILL)
    time.sleep(0.2)


FAULTS = {
    for_a_while("silent"): 8,
    for_a_while("refusing"): 8,
    hang_up: 8,
    garbage: 8,
    scada: 8,
    stall: 4,
    reload: 1,
}


def healed(site):
    """A busy machine can trip the scan watchdog too. Any other fault stays, and fails the run."""
    status = site.running.status()
    if "the scan watchdog" in (status.get("fault") or ""):
        site.running.command("reset")
    time.sleep(0.05)
    return status.get("state") == "running" and all(each["healthy"] for each in status["devices"].values())


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=30)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    chance, quarters, peak = random.Random(options.seed), [], 0
    with many_devices() as site:
        for _ in range(2):  # these make room for a second program, which later reloads use again
            reload(site, chance)
        for quarter in range(4):
            # A new services process would hide a leak of the old, so they are killed only early on.
            faults = FAULTS | ({} if quarter else {kill_services: 2})
            samples, end = [], time.monotonic() + options.minutes * 15
            while time.monotonic() < end:
                chance.choices(list(faults), list(faults.values()))[0](site, chance)
                until(lambda: healed(site), 120)
                samples.append(megabytes(site.running))
                peak = max(peak, sum(megabytes(site.running, "VmHWM")))
                for device in site.devices:
                    del device.polled[:], device.written[:]
            scan, services = map(median, zip(*samples, strict=True))
            quarters.append(scan + services)
            held = f"scan {scan:.1f} + services {services:.1f} MB, peak so far {peak:.1f} MB"
            print(f"quarter {quarter + 1}: {len(samples)} faults, {held}", flush=True)
        reloads = len(site.running.logged("logic changed online"))
    growth = quarters[3] - quarters[1]
    print(f"peak {peak:.1f} MB; {growth:+.1f} MB from the second quarter to the last")
    print(f"every fault healed; {reloads} online changes")
    verdict(
        {
            f"both processes together stay under {MAX_MEGABYTES} MB": peak < MAX_MEGABYTES,
            f"memory is flat, to within {MAX_GROWTH_MB} MB": growth < MAX_GROWTH_MB,
        }
    )


if __name__ == "__main__":
    main()

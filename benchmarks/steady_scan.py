"""A 10 ms scan of 1,000 rungs under 32 SCADA masters, as the device sees it, beside a bare sleeping loop."""

import os
import signal
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from multiprocessing import get_context

from running.figures import percentile, period_errors_ms, poll_flat_out, seconds_option, verdict
from running.sites import one_device

from tests.live import Device, Master

PERIOD_S = 0.01


def bare_loop(port, seconds):
    with Master(port) as master:
        first = time.monotonic()
        for tick in range(round(seconds / PERIOD_S)):
            time.sleep(max(0, first + tick * PERIOD_S - time.monotonic()))
            master.ask(2, 0, 1)


def never_keep_waiting(*devices):
    """A real device does not queue for this processor. One that did would note a punctual poll late."""
    try:
        for device in devices:
            os.sched_setscheduler(device.thread.native_id, os.SCHED_FIFO, os.sched_param(1))
    except PermissionError:
        print("The devices have no real-time priority (ulimit -r 1), so the errors include their own waits")


def drift_ms(times):
    """How far the polls have moved along the grid, from the first second to the last."""

    def phase(polls):
        return percentile([(at - start + PERIOD_S / 2) % PERIOD_S for at in polls], 50)

    start = times[50]
    return (phase(times[-100:]) - phase(times[:100])) * 1000


def timing_targets(times, bare_times):
    """Prints the figures, and gives the verdicts."""
    ours, bare = (percentile(period_errors_ms(each, PERIOD_S), 99) for each in (times, bare_times))
    rate, drift = (len(times) - 1) / (times[-1] - times[0]), drift_ms(times)
    print(f"99th percentile of the period error: {ours:.2f} ms; the bare loop's: {bare:.2f} ms")
    print(f"{rate:.2f} scans a second, drift {drift:+.2f} ms")
    return {
        "the period error is within twice the bare loop's plus 0.5 ms": ours <= 2 * bare + 0.5,
        "no drift": abs(drift) < 1 and abs(rate * PERIOD_S - 1) < 0.01,
    }


def polls_after_a_stall(site):
    """In the ten periods after one of half a second."""
    site.running.signal(signal.SIGSTOP)
    time.sleep(0.5)
    woken = time.monotonic()
    site.running.signal(signal.SIGCONT)
    time.sleep(0.3)
    return sum(woken <= at < woken + 10 * PERIOD_S for at in site.devices[0].polled)


def main():
    parser = seconds_option(__doc__, 30)
    parser.add_argument("--services-priority", default="low")
    options = parser.parse_args()
    with (
        one_device(1000, ["--services-priority", options.services_priority]) as site,
        closing(Device()) as beside,
        ProcessPoolExecutor(2, get_context("spawn")) as others,
    ):
        never_keep_waiting(*site.devices, beside)
        replies = others.submit(poll_flat_out, site.port, 32, options.seconds)
        others.submit(bare_loop, beside.port, options.seconds).result()
        times = [at for at in site.devices[0].polled if beside.polled[0] <= at <= beside.polled[-1]]
        replies, burst = replies.result(), polls_after_a_stall(site)
    targets = timing_targets(times, beside.polled)
    print(f"{replies:.0f} SCADA replies a second; {burst} polls in the ten periods after a stall")
    verdict(targets | {"no burst of scans after a stall": 0 < burst <= 12})


if __name__ == "__main__":
    main()

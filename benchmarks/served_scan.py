"""A 10 ms scan with 5,000 OPC UA items, /metrics and five browsers, against the same site with none."""

import os
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from itertools import pairwise
from multiprocessing import get_context
from pathlib import Path
from urllib.request import urlopen

import psutil
from running.browsers import panel_address, watch
from running.figures import percentile, period_errors_ms, seconds_option, verdict
from running.sites import one_device
from steady_scan import PERIOD_S, bare_loop, never_keep_waiting

from tests.bench import free_port
from tests.live import Device
from tests.opcua import open62541
from tests.opcua.pairs import make_pair
from tests.opcua.small_site import PASSWORD, ROLES, set_users
from tests.record.bench import values

ITEMS, PHASES = 5000, 100  # each item changes once in PHASES scans, which is once a second
NAMES = [f"V{n}" for n in range(ITEMS)]
RUNGS = [f"  - {{register: PHASE, type: int, value: 'mod(TICKS, {PHASES})'}}"]
RUNGS += [
    f"  - {{register: V{n}, type: int, value: TICKS, when: PHASE == {n % PHASES}}}" for n in range(ITEMS)
]


def monitor(url, options, listening, measuring, done):
    """The changes heard each second, and how often one was lost or bad."""
    os.nice(10)  # a real client is on another machine
    heard = [[] for _ in NAMES]
    with open62541.client(url, **options) as peer:
        subscription = peer.createSubscription(100, maxNotificationsPerPublish=0)
        prefix = open62541.node(peer, "")
        for name, its in zip(NAMES, heard, strict=True):
            peer.monitor(prefix + name, keeping_in(its), subscription=subscription, queueSize=10)
        listening.set()
        measuring.wait()
        starts, began = [len(its) for its in heard], time.monotonic()
        done.wait()
        heard, seconds = (
            [its[start:] for its, start in zip(heard, starts, strict=True)],
            time.monotonic() - began,
        )
    wrong = sum(None in pair or pair[1] - pair[0] != PHASES for its in heard for pair in pairwise(its))
    return sum(map(len, heard)) / seconds, wrong


def keeping_in(heard):
    return lambda value: heard.append(None if value is None else int(value))


def scrape(address, done):
    count = 0
    while not done.wait(1):
        with urlopen(f"{address}metrics", timeout=10) as reply:
            count += b"wayside_" in reply.read()
    return count


def period_errors(site, seconds, others):
    """The 99th percentile of the scan's period error, and of a bare loop's beside it."""
    with closing(Device()) as beside:
        never_keep_waiting(*site.devices, beside)
        others.submit(bare_loop, beside.port, seconds).result()
    times = [at for at in site.devices[0].polled if beside.polled[0] <= at <= beside.polled[-1]]
    return [percentile(period_errors_ms(each, PERIOD_S), 99) for each in (times, beside.polled)]


def processor_s(site):
    """Of the services process, and of the OPC UA server."""
    services = psutil.Process(site.running.services_pid)
    server = next(each for each in services.children() if "wayside.opcua.server" in each.cmdline())
    return [sum(each.cpu_times()[:2]) for each in (services, server)]


def served(seconds, run_options, others, shared, folder):
    port = free_port()
    services = [f"panel: {{listen: {free_port()}}}", "opcua:", f"  listen: {port}", "  points:"]
    services += [f"    {name}: {{}}" for name in NAMES]
    with one_device(1000, run_options, more_map=services, more_rungs=RUNGS) as site:
        state, address = site.running.state, panel_address(site)
        set_users(state, ROLES)
        options = {"policy": "Aes256_Sha256_RsaPss", "pair": make_pair(folder, "client")}
        options |= {"trusted": state / "opcua-certificate.pem", "username": "vera", "password": PASSWORD}
        listening, looking, done = (shared.Event() for _ in range(3))
        try:
            monitoring = others.submit(
                monitor, f"opc.tcp://127.0.0.1:{port}", options, listening, looking, done
            )
            wait_for(listening, monitoring)
            watching = others.submit(watch, address, looking, seconds + 1)
            wait_for(looking, watching)
            scraping, before_s = others.submit(scrape, address, done), processor_s(site)
            errors = period_errors(site, seconds, others)
            shares = [(now - then) / seconds for now, then in zip(processor_s(site), before_s, strict=True)]
            frame_rate = watching.result()
        finally:
            looking.set()
            done.set()
        (rate, lost), scrapes = monitoring.result(), scraping.result()
        site.running.stop()
        gaps = len(values(state, "SYS.GAP"))
    print(f"{rate:,.0f} changes a second over OPC UA, {lost} lost or bad")
    print(f"{scrapes} scrapes; {gaps} gaps in the record")
    print(f"{frame_rate:.1f} frames a second in the slowest of five browsers")
    print(f"Of a core, the services took {shares[0]:.0%} and the OPC UA server {shares[1]:.0%}")
    return errors, lost == gaps == 0 and rate > 0.9 * ITEMS and scrapes >= seconds // 2 and frame_rate >= 1


def wait_for(event, work):
    while not event.wait(1):
        if work.done():
            work.result()


def main():
    parser = seconds_option(__doc__, 30)
    parser.add_argument("--priority", help="the scan's real-time priority, as `wayside run` takes it")
    asked, spawn = parser.parse_args(), get_context("spawn")
    seconds, run_options = asked.seconds, ("--priority", asked.priority) if asked.priority else ()
    with (
        tempfile.TemporaryDirectory() as folder,
        spawn.Manager() as shared,
        ProcessPoolExecutor(4, spawn) as others,
    ):
        # One after the other: side by side, the load on the machine would trouble both alike.
        with one_device(1000, run_options, more_rungs=RUNGS) as site:
            alone, bare_alone = period_errors(site, seconds, others)
        (loaded, bare_loaded), were_served = served(seconds, run_options, others, shared, Path(folder))
    print(f"99th percentile of the period error: {loaded:.2f} ms, and {alone:.2f} ms with none of them")
    print(f"A ratio of {loaded / alone:.2f}. A bare loop had {bare_loaded:.2f} and {bare_alone:.2f} ms")
    verdict(
        {
            "the period error is within twice that with none of them, plus 0.5 ms": loaded <= 2 * alone + 0.5,
            "OPC UA, the metrics, the record and every browser were served throughout": were_served,
        }
    )


if __name__ == "__main__":
    main()

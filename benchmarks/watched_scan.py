"""A 10 ms scan of 1,000 rungs with the recorder, MQTT and five browsers, beside a bare sleeping loop."""

import tempfile
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from multiprocessing import get_context
from pathlib import Path

from running.browsers import panel_address, watch
from running.figures import seconds_option, verdict
from running.sites import one_device
from steady_scan import bare_loop, never_keep_waiting, timing_targets

from tests.bench import free_port
from tests.live import Device
from tests.mqtt.broker import Broker, Subscriber
from tests.record.bench import values


def measure(site, seconds):
    """The times of the controller's polls and of the bare loop's, and the slowest browser's frame rate."""
    spawn = get_context("spawn")
    with closing(Device()) as beside, spawn.Manager() as shared, ProcessPoolExecutor(2, spawn) as others:
        never_keep_waiting(*site.devices, beside)
        looking = shared.Event()
        watching = others.submit(watch, panel_address(site), looking, seconds + 1)
        while not (looking.wait(1) or watching.done()):
            pass
        others.submit(bare_loop, beside.port, seconds).result()
        times = [at for at in site.devices[0].polled if beside.polled[0] <= at <= beside.polled[-1]]
        return times, beside.polled, watching.result()


def main():
    seconds = seconds_option(__doc__, 30).parse_args().seconds
    with tempfile.TemporaryDirectory() as folder, Broker(Path(folder)) as broker, Subscriber(broker) as heard:
        services = [f"panel: {{listen: {free_port()}}}"]
        services += [f"mqtt: {{host: 127.0.0.1, port: {broker.port}, node: hut, signals: [TICKS, R0]}}"]
        with one_device(1000, more_map=services) as site:
            times, bare_times, frame_rate = measure(site, seconds)
            site.running.stop()
            gaps, recorded = (len(values(site.running.state, name)) for name in ("SYS.GAP", "TICKS"))
        messages = len(heard.on(".*/TICKS"))
    targets = timing_targets(times, bare_times)
    print(f"{recorded:,} scans recorded with {gaps} gaps; {messages} MQTT reports")
    print(f"{frame_rate:.1f} frames a second in the slowest of five browsers")
    served = gaps == 0 and recorded >= len(times) and messages >= seconds and frame_rate >= 1
    verdict(targets | {"the record, the broker and every browser were served throughout": served})


if __name__ == "__main__":
    main()

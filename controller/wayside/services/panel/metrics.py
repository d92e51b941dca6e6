"""The controller's figures in Prometheus's format. The names are public."""

import math
from collections.abc import Iterable, Iterator, Mapping
from itertools import accumulate
from pathlib import Path

from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4 as CONTENT_TYPE
from prometheus_client import generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.registry import Collector

from wayside.control.status import State, of_device
from wayside.files.quantities import SECOND_US
from wayside.logic.status import ALARMS_BY_PRIORITY
from wayside.record.file_format import size_on_disk
from wayside.record.growth import DAY_US, Growth
from wayside.runtime.durations import BOUNDS_US, Durations
from wayside.services.mirror import Mirror

__all__ = ["CONTENT_TYPE", "Scrape"]

_BOUNDS = (*(str(bound_us / SECOND_US) for bound_us in BOUNDS_US), "+Inf")


class Scrape(Collector):
    """The figures of one moment. Making their text takes longest, and may be left to a thread."""

    def __init__(self, mirror: Mirror, scan_times: Durations, state: Path | None) -> None:
        self._metrics = [
            *_controller(mirror),
            *_scans(mirror, scan_times),
            *_devices(mirror),
            *_alarms(mirror),
        ]
        self._record = (state, mirror.site.io_map.record.size_bytes) if state else None
        self._growth = mirror.record_growth

    def collect(self) -> Iterator[Metric]:
        yield from self._metrics
        if self._record:
            state, limit_bytes = self._record
            yield _gauge("record_bytes", "The size of the record's files.", size_on_disk(state))
            yield _gauge("record_limit_bytes", "Past this the record's oldest part is dropped.", limit_bytes)
            yield from _growth(self._growth, limit_bytes)

    def text(self) -> bytes:
        return generate_latest(self)


def _gauge(name: str, about: str, value: float) -> Metric:
    return GaugeMetricFamily(f"wayside_{name}", about, value)


def _labelled(
    family: type[GaugeMetricFamily | CounterMetricFamily],
    name: str,
    about: str,
    label: str,
    values: Mapping[str, float],
) -> Metric:
    metric = family(f"wayside_{name}", about, labels=[label])
    for key, value in values.items():
        metric.add_metric([key], value)
    return metric


def _histogram(
    name: str, about: str, labels: list[str], rows: Iterable[tuple[list[str], Durations]]
) -> Metric:
    metric = HistogramMetricFamily(f"wayside_{name}", about, labels=labels)
    for keys, times in rows:
        metric.add_metric(
            keys, list(zip(_BOUNDS, accumulate(times.counts), strict=True)), times.total_us / SECOND_US
        )
    return metric


def _growth(growth: Growth | None, limit_bytes: int) -> Iterator[Metric]:
    span_us = max(0, growth.end_us - growth.begin_us) if growth and growth.begin_us is not None else math.nan
    yield _gauge("record_span_seconds", "How far back the record goes.", span_us / SECOND_US)
    days = (growth and growth.days_that_fit(limit_bytes)) or math.nan
    about = "The time that its limit holds, at the measured rate of growth."
    yield _gauge("record_capacity_seconds", about, days * DAY_US / SECOND_US)


def _controller(mirror: Mirror) -> Iterator[Metric]:
    site, status = mirror.site, mirror.status
    logic = GaugeMetricFamily(
        "wayside_logic_info", "What is running.", labels=["ladder", "checksum", "map_checksum"]
    )
    logic.add_metric([Path(site.program.file).stem, site.checksum, site.map_checksum], 1)
    yield logic
    states = {each.name.lower(): each == status["SYS.STATE"] for each in State}
    yield _labelled(GaugeMetricFamily, "state", "1 for the controller's state.", "state", states)
    yield _gauge("forces", "Inputs and outputs that are forced.", len(mirror.cycle.forces))


def _scans(mirror: Mirror, times: Durations) -> Iterator[Metric]:
    status = mirror.status
    yield CounterMetricFamily("wayside_scans", "Scans since the start.", int(status["SYS.SCANS"]))
    yield CounterMetricFamily(
        "wayside_overruns", "Deadlines missed since the start.", int(status["SYS.OVERRUNS"])
    )
    yield _histogram("scan_seconds", "How long the scans took.", [], [([], times)])
    yield _gauge("scan_worst_seconds", "The longest scan.", int(status["SYS.WORST_SCAN_TIME"]) / SECOND_US)
    yield _gauge("scan_period_seconds", "The map's scan period.", mirror.site.io_map.scan_us / SECOND_US)


def _devices(mirror: Mirror) -> Iterator[Metric]:
    status, names = mirror.status, mirror.site.io_map.devices
    healthy = {name: int(status[of_device(name, "HEALTHY")]) for name in names}
    errors = {name: int(status[of_device(name, "ERRORS")]) for name in names}
    yield _labelled(GaugeMetricFamily, "device_healthy", "1 while the device answers.", "device", healthy)
    yield _labelled(CounterMetricFamily, "device_errors", "Rounds that failed.", "device", errors)
    rows = (([name], mirror.latencies.get(name, Durations())) for name in names)
    yield _histogram("device_latency_seconds", "How long its good rounds took.", ["device"], rows)


def _alarms(mirror: Mirror) -> Iterator[Metric]:
    status = mirror.status
    yield _gauge("alarms_active", "Alarms that are active.", int(status["SYS.ALARMS"]))
    yield _gauge(
        "alarms_unacknowledged", "Alarms that wait to be acknowledged.", int(status["SYS.UNACKNOWLEDGED"])
    )
    active = {each.name: 1 for each in mirror.alarms if each.active}
    yield _labelled(GaugeMetricFamily, "alarm", "1 for each alarm that is active.", "alarm", active)
    counts = {str(priority): int(status[name]) for priority, name in ALARMS_BY_PRIORITY.items()}
    about = "Alarms that are active and not shelved."
    yield _labelled(GaugeMetricFamily, "alarms_by_priority", about, "priority", counts)
    yield _gauge("alarms_shelved", "Alarms that are shelved.", int(status["SYS.SHELVED"]))

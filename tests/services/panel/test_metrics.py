import re
import signal
import time
from pathlib import Path

import pytest
from prometheus_client.parser import text_string_to_metric_families

from tests.bench import until
from tests.services.panel.small_panel import TOKEN, WITH_TOKEN, small_panel

MANUAL = (Path(__file__).parents[3] / "docs" / "panel.md").read_text()


@pytest.fixture(scope="module")
def panel(tmp_path_factory):
    with small_panel(tmp_path_factory.mktemp("metrics"), f"{WITH_TOKEN}, hosts: [hut.example]") as it:
        yield it


def scrape(panel):
    """Each sample, by its name and the values of its labels."""
    status, text = panel.call("/metrics", token=TOKEN)
    assert status == 200
    samples = (each for family in text_string_to_metric_families(text) for each in family.samples)
    return {" ".join([each.name, *each.labels.values()]): each.value for each in samples}


def test_every_name_starts_with_wayside_and_is_in_the_manual(panel):
    panel.device.discrete_input[1] = 1
    until(lambda: scrape(panel).get("wayside_alarm B_UP"))
    names = {re.sub("_(bucket|count|sum)$", "", key.split()[0]) for key in scrape(panel)}
    assert names == set(re.findall(r"`(wayside_\w+)`", MANUAL))
    panel.device.discrete_input[1] = 0
    until(lambda: "wayside_alarm B_UP" not in scrape(panel))
    assert (scrape(panel)["wayside_alarms_active"], scrape(panel)["wayside_alarms_unacknowledged"]) == (0, 1)


def test_it_is_only_for_those_who_may_read_the_panel(panel):
    assert panel.call("/metrics")[0] == 401
    assert panel.call("/metrics", token=TOKEN, Sec_Fetch_Site="cross-site")[0] == 403


def test_scans_forces_and_the_record_are_counted(panel):
    panel.running.command("force", "A=1", "--for", "1min")
    before = scrape(panel)
    until(lambda: scrape(panel)["wayside_scans_total"] >= before["wayside_scans_total"] + 5)
    after = scrape(panel)
    grown = {name: after[name] - before[name] for name in before if name in after}
    assert grown["wayside_scan_seconds_count"] == grown["wayside_scans_total"]
    assert (
        0
        < after["wayside_scan_seconds_sum"]
        <= after["wayside_scan_worst_seconds"] * after["wayside_scans_total"]
    )
    assert (after["wayside_forces"], after["wayside_scan_period_seconds"]) == (1, 0.02)
    assert 0 < after["wayside_record_bytes"] < after["wayside_record_limit_bytes"]
    status = panel.running.status()
    recorded_s = (status["record"]["end_us"] - status["record"]["begin_us"]) / 1e6
    assert 0 <= after["wayside_record_span_seconds"] <= recorded_s
    assert after[f"wayside_logic_info {status['checksum']} site {status['map_checksum']}"] == 1


def test_a_slow_round_shows_in_the_devices_latency(panel):
    def slow_rounds():
        now = scrape(panel)
        return (
            now["wayside_device_latency_seconds_count d"] - now["wayside_device_latency_seconds_bucket d 0.2"]
        )

    before = slow_rounds()
    panel.device.loop.call_soon_threadsafe(time.sleep, 0.3)
    until(lambda: slow_rounds() > before)


def test_a_stalled_controller_shows_no_device_as_healthy(panel):
    assert scrape(panel)["wayside_device_healthy d"] == scrape(panel)["wayside_state running"] == 1
    panel.running.signal(signal.SIGSTOP)
    try:
        until(lambda: scrape(panel)["wayside_state stalled"])
        assert scrape(panel)["wayside_device_healthy d"] == scrape(panel)["wayside_state running"] == 0
    finally:
        panel.running.signal(signal.SIGCONT)
    until(lambda: scrape(panel)["wayside_device_healthy d"] and scrape(panel)["wayside_overruns_total"])


def test_a_lost_device_has_errors(tmp_path):
    with small_panel(tmp_path) as panel:
        assert scrape(panel)["wayside_device_errors_total d"] == 0
        panel.device.loop.call_soon_threadsafe(panel.device.server.close)
        until(
            lambda: (
                scrape(panel)["wayside_device_errors_total d"]
                and not scrape(panel)["wayside_device_healthy d"]
            )
        )

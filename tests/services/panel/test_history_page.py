"""The chart and `why` in a real browser, on a real controller whose record began last Tuesday."""

import os
import re
import signal
from contextlib import closing
from datetime import datetime, timedelta
from types import SimpleNamespace
from zoneinfo import ZoneInfo

import pytest
from playwright.sync_api import expect

from tests.bench import free_port, until
from tests.browser import chromium, opened
from tests.control.rig import site_of
from tests.live import Device, Running
from tests.record.bench import Recorded
from tests.record.sites import pulse, set_level

pytestmark = pytest.mark.long

LADDER = """
inputs: {A: bool, B: bool, C: bool, LEVEL: real}
outputs: [Q]
parameters: {LIMIT: {value: 2m, min: 0m, max: 5m, settable: true}}
rungs:
  - {coil: Q, when: A and LIMIT > 1}
  - {block: T, type: TON, with: {IN: A, PT: 8s}}
  - {register: RATIO, value: 1 / (LEVEL - 13)}
"""
MAP = """
scan: {scan}
watchdog: 1h
time_zone: Europe/Berlin
devices: {{d: {{host: 127.0.0.1, port: {device}, timeout: 10s, watchdog: 1min}}}}
inputs:
  A: {{device: d, discrete_input: 0}}
  B: {{device: d, discrete_input: 1}}
  C: {{device: d, discrete_input: 2}}
  LEVEL: {{device: d, input_register: 0, safe: 0}}
outputs: {{Q: {{device: d, coil: 0}}}}
forces: {{longest: 1h}}
panel: {{listen: {panel}}}
"""
_TODAY = datetime.now(ZoneInfo("Europe/Berlin")).replace(hour=3, minute=10, second=0, microsecond=0)
TUESDAY = _TODAY - timedelta(days=(_TODAY.weekday() - 2) % 7 + 1)
DATE, TUESDAY_S = f"Tue {TUESDAY:%Y-%m-%d}", int(TUESDAY.timestamp())


def record_last_tuesday(site, state):
    """The comments give seconds from 03:10."""
    rig = Recorded(site, state, epoch_us=(TUESDAY_S - 10) * 10**6)

    def run_to(seconds):
        rig.cycle((seconds + 10) * 100 - rig.now_us // 10_000 - 1)

    set_level(rig, 20)
    run_to(-5)
    rig.contact("d", 0, 1)  # A is up from -5 on
    run_to(5)
    rig.failing.add("d")  # from 5 to 10
    run_to(10)
    rig.failing.clear()
    run_to(15)
    rig.controller.force({"LEVEL": "50", "Q": "false"}, 5 * 10**6)  # from 15 to 20
    run_to(25)
    set_level(rig, 900)  # for one scan, and so is C
    rig.contact("d", 2, 1)
    rig.cycle().contact("d", 2, 0)
    for number in range(1500):  # to 55
        set_level(rig, 20 + number % 3)
        pulse(rig, address=1, scans=1)
    rig.cycle().kill_services()
    rig = Recorded(site, state, epoch_us=(TUESDAY_S + 115) * 10**6)
    rig.contact("d", 0, 1)
    rig.cycle(500).epoch_us += 30 * 10**6  # from 120 to 150
    set_level(rig.cycle(500), 13)  # a fault from 155 to 160
    rig.cycle(500).stop()


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("history"), free_port()

    def write(name, text):
        (folder / name).write_text(text)
        return folder / name

    def start():
        site.running = Running(folder, folder / "ladder.yaml", folder / "map.yaml").wait_for()

    with closing(Device()) as device, chromium() as browser:
        (folder / "state").mkdir()
        past = site_of(write, LADDER, MAP.format(scan="10ms", device=device.port, panel=port))
        record_last_tuesday(past, folder / "state")
        site_of(write, LADDER, MAP.format(scan="50ms", device=device.port, panel=port))
        device.discrete_input[0] = 1
        site = SimpleNamespace(device=device, start=start)
        site.open = lambda place, *size: opened(browser, f"http://127.0.0.1:{port}/#{place}", *size)
        start()
        try:
            yield site
        finally:
            site.running.stop()


def chart_of(signals, from_s, to_s):
    return f"chart?signals={signals}&span={to_s - from_s}&to={TUESDAY_S + to_s}"


def part(page, name, kind):
    return page.locator(f'.trace[data-name="{name}"] .{kind}')


def go_to(page, text):
    page.get_by_label("A date and time").fill(text)
    page.keyboard.press("Enter")


def expect_readings(page, name, by_time):
    for time, words in by_time.items():
        go_to(page, f"{TUESDAY:%Y-%m-%d} {time}")
        expect(page.locator(".moment")).to_contain_text(time)
        expect(part(page, name, "reading")).to_have_text(words)


def corners(page, name, kind="line"):
    """Each corner's command, its place as a share of the width, and its height."""
    expect(part(page, name, kind)).to_have_attribute("d", re.compile("M"))
    width = page.locator(".chart-paper").evaluate("(paper) => paper.clientWidth")
    found = re.findall(r"([ML])([\d.]+) ([\d.]+)", part(page, name, kind).get_attribute("d"))
    return [(command, round(float(x) / width, 2), float(y)) for command, x, y in found]


def test_a_kill_a_step_of_the_clock_and_a_fault_are_gaps_in_the_line(site):
    with site.open(chart_of("A", 50, 160)) as page:
        line = corners(page, "A")
        assert [x for command, x, _ in line if command == "M"] == [0, 0.59, 0.91]
        assert not [x for _, x, _ in line if 0.05 < x < 0.59 or 0.64 < x < 0.91 or x > 0.96]
        expect(page.locator(".remarks")).to_contain_text("The clock was set forward by 30 s")
        gaps = {"03:11:30": "no record", "03:12:10": "no record", "03:12:37": "logic not running"}
        expect_readings(page, "A", {"03:10:54": "up", **gaps})


def test_values_are_marked_while_not_valid_or_forced(site):
    with site.open(chart_of("LEVEL,Q", 0, 25)) as page:
        assert [x for _, x, _ in corners(page, "LEVEL", "not-valid")] == [0.2]
        assert [x for _, x, _ in corners(page, "LEVEL", "forced")] == [0.6]
        expect(part(page, "LEVEL", "remark")).to_have_text(["not valid", "forced"])
        expect_readings(
            page, "LEVEL", {"03:10:07": "0, not valid", "03:10:12": "20", "03:10:17": "50, forced"}
        )
        expect(part(page, "Q", "reading")).to_have_text("down, forced")


def test_thousands_of_changes_are_all_drawn_and_one_scan_still_shows_in_a_month(site):
    with site.open(chart_of("B,C,LEVEL", 20, 55)) as page:
        band = [x for _, x, _ in corners(page, "B", "band")]
        assert (band[0], band[-1]) == (0.14, 1) and part(page, "B", "gap").count() == 0
        page.get_by_label("Span").select_option(label="31 days")
        expect(page.locator(".trace[data-name=LEVEL] small")).to_have_text("scale 0 to 900")
        until(lambda: (site.running.state / "summaries.sqlite").exists(), 60)
        page.wait_for_url(re.compile("span=2678400"))
        page.reload()
        expect(page.locator(".trace[data-name=LEVEL] small")).to_have_text("scale 0 to 900")
        expect(part(page, "C", "band")).to_have_attribute("d", re.compile(r"V4\.0H"))
        expect_readings(page, "LEVEL", {"03:10:25.005": "900", "03:10:25.015": "20"})


def test_a_running_timer_is_a_ramp_and_a_setpoint_has_its_unit(site):
    with site.open(chart_of("T.ET,LIMIT", -6, 4)) as page:
        heights = {x: y for _, x, y in corners(page, "T.ET")}
        assert list(heights) == [0, 0.1, 0.9, 1] and heights[0.1] > heights[0.9] + 60
        expect_readings(
            page,
            "T.ET",
            {"03:09:55.02": "20 ms", "03:09:57": "2 s", "03:10:01.5": "6.5 s", "03:10:03.5": "8 s"},
        )
        expect(part(page, "LIMIT", "reading")).to_have_text("2 m")


def test_a_cursor_in_the_future_is_read_once_its_time_has_come(site):
    with site.open(f"chart?signals=A&span=60&cursor={datetime.now().timestamp() + 5:.0f}") as page:
        expect(part(page, "A", "reading")).to_have_text("up", timeout=30_000)


def test_last_tuesday_can_be_found_and_asked_about_and_a_reload_leads_back(site):
    with site.open("chart?signals=T.Q") as page:
        expect(part(page, "T.Q", "reading")).not_to_be_empty()
        go_to(page, "Tuesday 25:00")
        expect(page.locator("#notice")).to_contain_text("no time in Europe/Berlin")
        go_to(page, "last Tuesday, 03:10")
        page.get_by_role("button", name="Why T.Q").click()
        page.wait_for_url(re.compile("(?=.*cursor=)(?=.*why_at=)"))
        for _ in ("asked", "reloaded"):
            expect(page.locator(".moment")).to_have_text(f"{DATE} 03:10:00.000 Europe/Berlin")
            expect(page.locator("#why h2")).to_have_text("Why was T.Q down?")
            expect(page.locator("#why")).to_contain_text("timing: 5s of 8s")
            expect(page.locator("#why time").last).to_have_text(f"since {DATE} 03:09:55.00")
            page.reload()
        page.get_by_label("Time zone").select_option("UTC")
        in_utc = f"{TUESDAY.astimezone(ZoneInfo('UTC')):%H:%M}:00.000 UTC"
        expect(page.locator(".moment")).to_contain_text(in_utc)


def test_the_chart_moves_by_keys_pointer_and_fingers_on_a_phone(site):
    def expect_place(span_s, to_s):
        def place():
            found = dict(re.findall(r"(span|to)=([\d.]+)", page.url))
            return float(found["span"]), float(found["to"]) - TUESDAY_S

        until(lambda: page.wait_for_timeout(20) or place() == pytest.approx((span_s, to_s), abs=0.3))

    with site.open(chart_of("C,LEVEL", 0, 20), 360, 740) as page:
        corners(page, "C")
        assert page.locator("main").evaluate("(main) => main.scrollWidth <= main.clientWidth")
        box = part(page, "LEVEL", "grid").locator("..").bounding_box()
        y, at = box["y"] + 9, lambda share: box["x"] + share * box["width"]
        page.mouse.move(at(0.25), y)
        page.mouse.down()
        page.mouse.move(at(0.75), y, steps=3)
        page.mouse.up()
        expect_place(20, 10)
        fingers = page.context.new_cdp_session(page)
        for kind, shares in (("Start", (0.5, 0.7)), ("Move", (0.5, 0.9)), ("End", ())):
            points = [{"x": at(share), "y": y, "id": number} for number, share in enumerate(shares)]
            fingers.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
        expect_place(10, 5)
        page.mouse.move(0, 0)
        for key, place in (("PageDown", (10, 10)), ("-", (20, 15))):
            page.locator(".chart-paper").press(key)
            expect_place(*place)
        page.keyboard.press("ArrowRight")  # the drag may have ended just before the change at 15 s
        for _ in range(2):  # past the force at 15, which the edge may lie just before
            page.keyboard.press("ArrowRight")
        for time in ("03:10:19.990", "03:10:25.000"):
            page.keyboard.press("Shift+ArrowRight")
            expect(page.locator(".moment")).to_contain_text(time)
        expect(part(page, "C", "reading")).to_have_text("up")
        expect(page.locator(".chart-paper")).to_be_focused()


def test_typed_times_are_read_in_the_zone_through_its_changes(site):
    now = "2031-10-28T12:00:00Z"  # a Tuesday, two days after summer time ended
    expected = {
        "3:10": "Tue 2031-10-28 03:10:00",
        "23:00": "Mon 2031-10-27 23:00:00",
        "yesterday": "Mon 2031-10-27 00:00:00",
        "Last Tuesday at 03:10": "Tue 2031-10-21 03:10:00",
        "sun 02:30": "Sun 2031-10-26 02:30:00 +01:00",
        "Sun 2031-10-26 02:30:00 +02:00": "Sun 2031-10-26 02:30:00 +02:00",
        "2031-05-04T03:12:30.250Z": "Sun 2031-05-04 05:12:30",
    } | dict.fromkeys(["2031-03-30 02:30", "2031-02-30", "2031-13-01", "soon", "24:00", ""])
    script = """async ([texts, now]) => {
        const { dateAndTime, parseTime } = await import("./clock.js");
        const times = texts.map((text) => parseTime(text, Date.parse(now) * 1000));
        return times.map((us) => us && dateAndTime(us));
    }"""
    with site.open("chart?signals=A") as page:
        corners(page, "A")
        assert dict(zip(expected, page.evaluate(script, [list(expected), now]), strict=True)) == expected


def test_after_a_real_kill_there_is_a_gap_and_since_claims_no_more_than_is_known(site):
    dated = r"since \w{3} \d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d\d"
    with site.open("chart?signals=C&span=30&why=C") as page:
        expect(page.locator("#why time")).to_have_text(re.compile(f"^at least {dated}"))
        site.device.discrete_input[2] = 1
        expect(page.locator("#why time")).to_have_text(re.compile(f"^{dated}"))
        true_time = page.locator("#why time").inner_text().removeprefix("since ")
        expect(part(page, "C", "reading")).to_have_text("up")  # so it is in the record
        os.kill(site.running.services_pid, signal.SIGKILL)
        site.running.signal(signal.SIGKILL)
        site.running.process.wait()
        site.start()
        expect(page.locator("#why time")).to_have_text(re.compile(f"^at least {dated}"))
        expect(page.locator("#why")).to_contain_text(f"the same before the gap, back to {true_time}")
        page.get_by_label("Previous change").click()
        expect(page.locator(".moment")).not_to_contain_text("(now)")
        for _ in range(2):  # before the first scan, and before the start
            shown = page.locator(".moment").inner_text()
            page.get_by_label("Previous change").click()
            expect(page.locator(".moment")).not_to_have_text(shown)
        expect(part(page, "C", "reading")).to_have_text("no record")

"""The demo as a newcomer, an instructor and a trainee find it in a browser."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.bench import wayside
from tests.browser import chromium, opened
from tests.sim.training.running_demo import running_demo
from wayside.files.quantities import parse_duration

pytestmark = pytest.mark.long


@pytest.fixture(scope="module")
def browser():
    with chromium() as started:
        yield started


def press(page, words, row=None):
    within = page.locator(f'main [data-name="{row}"]') if row else page
    within.get_by_role("button", name=words, exact=True).click()


def state(page, row):
    return page.locator(f'main [data-name="{row}"] .state')


def drawn(page, name):
    return page.locator(f'#demo [data-id="{name}"]')


def pace(page, speed):
    page.get_by_label("Clock speed").select_option(str(speed))


def send(page, journey):
    page.get_by_label("Journey").select_option(journey)
    press(page, "Send a train")


def saved(page, demo):
    """What `wayside test` makes of the run."""
    press(page, "Save the run")
    done = wayside("test", demo.printed(r"To replay it: wayside test (\S+)\n")[1], "--json", cwd=demo.folder)
    (result,) = json.loads(done.stdout)["scenarios"]
    assert result["passed"], result
    return result


def test_a_train_sent_in_the_story_gets_its_warning_and_all_goes_on_being_told(browser, tmp_path):
    with running_demo(tmp_path, "--speed", 1) as demo, opened(browser, demo.address) as page:
        expect(drawn(page, "train T1")).to_be_visible()
        expect(page.get_by_role("timer")).to_have_text(re.compile(r"00:0[01]:\d\d"))
        send(page, "west to east")
        expect(drawn(page, "train T2")).to_be_attached()
        expect(drawn(page, "train T1")).to_have_count(0)
        pace(page, 20)
        seconds = float(demo.printed(r"T2 reached road after ([\d.]+) s of warning\n")[1])
        assert seconds > 50 and "VIOLATION" not in demo.text
        expect(page.locator(".warnings tbody tr")).to_have_text(
            [f"T2 at road{seconds} s ", "T1 at road28.6 s "]
        )
        expect(page.locator("#demo")).to_contain_text(f"T2 had {seconds} s of warning")
        demo.printed(r"(?s)Ctrl-C stops them.*T2 .* gates down")
        assert saved(page, demo)["measures"]["warning_time.road.T2"] == pytest.approx(seconds, abs=0.05)
        assert "token" not in page.url


def test_a_cut_link_closes_the_crossing_as_soon_as_in_a_test_at_any_speed(browser, tmp_path):
    with (
        running_demo(tmp_path, "stick_crossing", "--speed", 1) as demo,
        opened(browser, demo.address) as page,
    ):
        press(page, "Reset")
        demo.printed(r"(?s)taken over.*Ctrl-C stops them.*has been reset")
        expect(page.locator(".news")).to_contain_text("has been reset")
        expect(page.locator(".caption")).to_contain_text("controls are yours")
        expect(drawn(page, "gates")).to_have_attribute("data-state", "up")
        pace(page, 50)
        press(page, "Cut", "hut")
        lit_s = float(demo.printed(r"(?s)link to hut is cut.*? ([\d.]+) s  [^\n]*lights on")[1])
        expect(drawn(page, "gates")).to_have_attribute("data-state", "down")
        press(page, "Restore", "hut")
        expect(drawn(page, "gates")).to_have_attribute("data-state", "up")

        # A pause that is longer than every timeout is not taken for a failure.
        press(page, "Pause")
        expect(page.locator(".caption")).to_contain_text("Paused")
        paused_at = page.get_by_role("timer").inner_text()
        page.wait_for_timeout(1500)
        expect(page.locator("#chips")).to_contain_text("Running")
        assert page.get_by_role("timer").inner_text() == paused_at
        assert "paused" in wayside("acknowledge", demo.state).stderr
        press(page, "Go on")

        press(page, "Cut the power", "controller")
        expect(drawn(page, "gates")).to_have_attribute("data-state", "down")
        press(page, "Start", "controller")
        expect(drawn(page, "gates")).to_have_attribute("data-state", "up")
        assert wayside("acknowledge", demo.state).returncode == 0
        press(page, "Pause")
        saved(page, demo)
        cut = re.search(r"at: (\S+)}\n- {lose_link", (tmp_path / "runs/run.yaml").read_text())
        assert 0 < lit_s - parse_duration(cut[1]) / 1e6 < 1.1  # the module's watchdog
        assert "every signal is as recorded" in wayside("replay", demo.state).stdout


def test_the_yards_deadlock_has_a_way_out_and_no_row_moves_under_the_pointer(browser, tmp_path):
    with (
        running_demo(tmp_path, "yard", "--no-story", "--speed", 50) as demo,
        opened(browser, demo.address) as page,
    ):

        def places():
            rows = ('[data-name="1T"]', '[data-name="SW1"] button')
            return [page.locator(f"main {each}").first.bounding_box() for each in rows]

        expect(page.locator(".caption")).to_contain_text("controls are yours")
        before = places()
        send(page, "from W")
        send(page, "from E")
        expect(state(page, "T1")).to_have_text("waits at W")
        expect(state(page, "T2")).to_have_text("waits at E")
        assert places() == before
        press(page, "Reverse", "T1")
        second = page.locator('main [data-name="T2"]').bounding_box()
        expect(state(page, "T1")).to_have_text("gone")
        assert page.locator('main [data-name="T2"]').bounding_box() == second
        press(page, "Remove", "T2")
        for zone in ("WT", "ET"):
            expect(drawn(page, zone)).to_have_attribute("data-state", "clear")

        page.locator('main [data-name="1T"]').scroll_into_view_if_needed()
        page.locator('main [data-name="SW1"]').scroll_into_view_if_needed()
        press(page, "Inject", "WT")
        before = places()
        expect(state(page, "WT")).to_contain_text("▲")
        assert places() == before
        page.set_viewport_size({"width": 360, "height": 740})
        assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_an_edited_copy_is_played_and_offers_only_signalled_journeys(browser, tmp_path):
    assert wayside("new", tmp_path, "--site", "crossover").returncode == 0
    io_map = tmp_path / "io_maps/crossover.yaml"
    io_map.write_text(re.sub(r"(?m)^about: .*", "about: Edited at the mill.", io_map.read_text(), count=1))
    with running_demo(tmp_path, "crossover", "--speed", 1) as demo, opened(browser, demo.address) as page:
        expect(page.locator("#identity")).to_contain_text("Edited at the mill.")
        expect(page.get_by_label("Journey").locator("option")).to_have_text(["A to B", "A to C", "D to C"])
        assert demo.text.startswith("This is your own site")


def test_a_trainee_signals_a_timetables_train_and_sees_no_fault(browser, tmp_path):
    (tmp_path / "day.yaml").write_text(
        "format: 1\nstart: 08:00\ntrains: [{time: 08:00:05, train: UP, from: W, to: E}]"
    )
    with running_demo(tmp_path, "station", "--timetable", "day.yaml", "--speed", 10) as demo:
        address = demo.printed(r"For a trainee.*: (\S+)\n")[1]
        with opened(browser, demo.address) as instructor, opened(browser, address) as trainee:
            expect(state(instructor, "UP")).to_have_text("waits at S1")
            instructor.locator('main [data-name="main_and_next"]').get_by_label("Fault").select_option(
                "delete"
            )
            press(instructor, "Inject", "main_and_next")
            expect(state(instructor, "main_and_next")).to_contain_text("▲ delete")

            expect(trainee.get_by_role("timer")).to_contain_text("08:")
            expect(trainee.locator(".caption")).to_have_text("UP from W for E has come in")
            expect(trainee.locator('[data-id="WT"]')).to_have_attribute("data-state", "occupied")
            for signal in ("S1", "S3"):
                trainee.locator(f'[data-id="{signal}"]').press("Enter")
            trainee.locator('.offers [data-on="S1_S3"]').click()
            expect(state(instructor, "UP")).to_have_text("waits at S3")
            trainee.reload()
            expect(trainee.locator('[data-id="MT"]')).to_have_attribute("data-state", "occupied")
            assert trainee.locator('[data-kind="train"], .instructor').count() == 0
            assert "Instructor" not in trainee.locator("nav").inner_text()

            for key in (address.partition("#token=")[2], ""):
                api, headers = address.replace("#token", "api/{}#"), {"Authorization": f"Bearer {key}"}
                frame = trainee.request.get(api.format("frame?lists=plant"), headers=headers).json()
                assert frame["plant"]["time_s"] and not frame["plant"].keys() & {"marks", "trains", "radio"}
                assert trainee.request.get(api.format("plant"), headers=headers).status == 403
                refused = trainee.request.post(api.format("plant"), headers=headers, data={"reset": True})
                assert refused.status in (401, 403)
            assert "trainee from 127.0.0.1" in wayside("events", demo.state).stdout

            with instructor.expect_popup() as popup:
                instructor.get_by_role("link", name="Open the panel of next").click()
            expect(popup.value.get_by_role("button", name="Pause")).to_be_enabled()
            saved(instructor, demo)
            assert "{main.S1_S3_REQ: true}" in (tmp_path / "runs/run.yaml").read_text()

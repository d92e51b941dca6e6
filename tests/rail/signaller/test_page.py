"""The signaller's tab in a real browser, on a real controller."""

import signal
from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.bench import until
from tests.browser import chromium, opened, tab
from tests.rail.signaller.live_yard import live_yard
from tests.services.panel.small_panel import TOKEN

pytestmark = pytest.mark.long

# Someone else cancels the first route, just as a finger comes down on its button.
CLICK_AS_THE_ROW_ABOVE_GOES = """async () => {
    const { ask, post } = await import("./link.js");
    const row = document.querySelector('.routes [data-route="W_A"]');
    const { x, y } = row.querySelector('[data-do="cancel"]').getBoundingClientRect();
    const at = { clientX: x + 9, clientY: y + 9, detail: 1 };
    new MutationObserver((_, watcher) => {
        watcher.disconnect();
        document.elementFromPoint(at.clientX, at.clientY).dispatchEvent(new MouseEvent("click", at));
    }).observe(row.parentNode, { childList: true });
    const { edition, asked_ms } = await ask("views/signaller/marks");
    await post("views/signaller", { do: "cancel", on: "W_A", edition, sent_ms: asked_ms });
}"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as it:
        yield it


def thing(page, name):
    return page.locator(f'#signaller [data-id="{name}"]')


def shows(page, **states):
    for name, state in states.items():
        expect(thing(page, name.lstrip("_"))).to_have_attribute("data-state", state)


def ask_for(page, entry, leaving):
    for name in (entry, leaving):
        thing(page, name).locator("> .name").click()


def is_proved(running, *names):
    until(lambda: all(running.status(*names)["signals"][name] for name in names), 60)


def test_the_yard_sets_refuses_with_the_reason_and_sets_again_after_the_train(browser, tmp_path):
    with (
        live_yard(tmp_path) as yard,
        yard.running() as running,
        opened(browser, f"{yard.address}#token={TOKEN}") as page,
    ):
        tab(page, "Signaller")
        answer, row = page.locator(".answer"), page.locator('.routes [data-route="W_A"]')
        is_proved(running, "SETTLED", "ATP")
        ask_for(page, "W", "D1")
        expect(answer).to_contain_text("W to D1 is set.")
        expect(row).to_contain_text("W has cleared")
        shows(page, W="clear", SW1="normal")

        ask_for(page, "E", "U1")
        expect(answer).to_have_text("E to U1 is refused: zone 5T is in the overlap of route W to D1.")
        assert running.status("E_A_REQ")["signals"] == {"E_A_REQ": False}

        for zones in (["WT"], ["WT", "1T"], ["1T"], ["1T", "AT"], ["AT"]):
            yard.occupy(*zones)
            shows(page, **{zone: "occupied" if zone in zones else "clear" for zone in ("WT", "1T", "AT")})
        expect(row).to_contain_text("overlap release")
        yard.occupy()
        is_proved(running, "AT_SEQUENCE.LOST")
        expect(thing(page, "AT")).to_have_attribute(
            "aria-label", "zone AT: occupied, in a route, lost a train"
        )
        page.get_by_role("button", name="Declare zones empty").click()
        expect(row).to_have_count(0)
        shows(page, W="stop", E="stop")

        thing(page, "W").focus()  # this time by the keyboard
        page.keyboard.press("Enter")
        page.get_by_role("button", name="Set W to D1").press("Enter")
        shows(page, W="clear")

        running.signal(signal.SIGSTOP)
        shows(page, W="unknown", AT="unknown")
        running.signal(signal.SIGCONT)
        shows(page, AT="clear")
        recorded = until(lambda: "W_A_REQ=false" in (text := running.command("events").stdout) and text)
        assert "token from 127.0.0.1: write W_A_REQ=true (signaller's panel)" in recorded
        assert "token from 127.0.0.1: order 'set E_A', refused: E to U1 is refused: zone 5T" in recorded


def test_a_click_gives_no_order_that_was_not_meant(browser, tmp_path):
    with (
        live_yard(tmp_path) as yard,
        yard.running() as running,
        opened(browser, f"{yard.address}#token={TOKEN}") as page,
    ):
        answer, heading = page.locator(".answer"), page.locator(".selection h2")
        is_proved(running, "SETTLED", "ATP")
        for entry, leaving in (("W", "D1"), ("D1", "end E")):
            ask_for(page, entry, leaving)
            shows(page, **{entry: "clear"})
        page.evaluate(CLICK_AS_THE_ROW_ABOVE_GOES)
        expect(answer).to_contain_text("The buttons moved")

        ask_for(page, "W", "D1")
        shows(page, W="clear", D1="clear")
        thing(page, "W").locator("> .name").click()
        page.get_by_role("button", name="Cancel W to D1").click()
        shows(page, W="stop")
        thing(page, "D1").locator("> .name").click()
        expect(heading).to_have_text("D1 (signal)")
        thing(page, "W").locator("> .name").click()
        thing(page, "D1").locator("> .name").click(button="right")
        expect(heading).to_have_text("D1 (signal)")
        assert running.status("W_A_REQ", "A_E_REQ")["signals"] == {"W_A_REQ": False, "A_E_REQ": True}


def test_the_record_plays_back_across_a_reload_and_a_stop_and_takes_no_order(browser, tmp_path):
    with live_yard(tmp_path) as yard, opened(browser, "about:blank") as page:
        with yard.running() as running:
            page.goto(f"{yard.address}#token={TOKEN}")
            tab(page, "Signaller")
            shows(page, WT="clear")
            yard.occupy("WT")
            shows(page, WT="occupied")
            yard.ladder.write_text(
                yard.ladder.read_text().replace("rungs:\n", "rungs:\n  - {coil: N, when: WT}\n")
            )
            assert running.command("reload").returncode == 0
            yard.occupy("WT", "ET")
            shows(page, ET="occupied")
            page.wait_for_timeout(300)  # what the very last scan shows lasts no time in the record
        shows(page, WT="unknown")
        yard.occupy("WT", "ET", "CT")
        with yard.running() as running:
            shows(page, CT="occupied")
            page.get_by_role("button", name="Play back the record").click()
            expect(page.locator(".player")).to_contain_text("This is not live")
            page.get_by_label("Time in the record").press("Home")
            seen, clock = [], page.locator(".player time")
            expect(clock).not_to_be_empty()
            while seen[-1:] != [["occupied"] * 3]:
                was = clock.inner_text()
                page.get_by_role("button", name="Next change").click()
                expect(clock).not_to_have_text(was)
                now = [thing(page, zone).get_attribute("data-state")[:8] for zone in ("WT", "ET", "CT")]
                seen += [now] * (seen[-1:] != [now])
            assert [each.count("occupied") for each in seen[-4:]] == [1, 2, 0, 3]
            assert seen[-2] == ["unknown"] * 3
            day, time, zone = clock.inner_text().split()[1:]
            assert zone == "Asia/Tokyo"
            assert abs(datetime.fromisoformat(f"{day} {time}+09:00") - datetime.now(UTC)) < timedelta(
                minutes=20
            )
            page.get_by_role("button", name="Last change").click()
            shows(page, CT="unknown")
            page.reload()
            expect(page.locator(".player")).to_contain_text("The record has nothing at this time")
            page.get_by_label("Time", exact=True).fill("soon")
            page.keyboard.press("Enter")
            expect(page.locator(".player")).to_contain_text("That is no time in Asia/Tokyo")
            page.get_by_label("Speed").select_option("16")
            page.get_by_role("button", name="Play", exact=True).click()
            shows(page, CT="occupied")
            page.get_by_label("Time", exact=True).fill(f"{day} {time}")
            page.keyboard.press("Enter")
            expect(clock).to_contain_text(time)
            ask_for(page, "W", "D2")
            expect(page.locator("#signaller [data-do]:visible, .offers button")).to_have_count(0)
            assert "W_B_REQ=true" not in running.command("events").stdout
            page.get_by_role("button", name="Back to live").click()
            expect(page.get_by_role("button", name="Reset switch faults")).to_be_visible()


def test_the_logic_runs_with_an_alarm_until_its_layout_is_there_and_a_viewer_only_looks(browser, tmp_path):
    with live_yard(tmp_path) as yard:
        yard.layout.rename(tmp_path / "elsewhere.yaml")
        with yard.running() as running, opened(browser, f"{yard.address}#signaller", 360, 700) as page:
            expect(page.locator("#signaller")).to_contain_text("There is no signaller's panel")
            assert "layout.yaml" in until(lambda: running.active_alarms().get("SYS.LAYOUT"))
            is_proved(running, "HEALTH_OK")
            (tmp_path / "elsewhere.yaml").rename(yard.layout)
            shows(page, W="stop")
            until(lambda: "SYS.LAYOUT" not in running.active_alarms())
            thing(page, "W").press("Enter")
            expect(page.locator(".standing")).to_have_text("stop")
            expect(page.locator("#signaller [data-do]:visible, .offers button")).to_have_count(0)
            assert page.evaluate("document.querySelector('main').scrollWidth") <= 360

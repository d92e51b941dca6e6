"""The page in a real browser, on a real controller."""

import os
import re
import signal

import pytest
from playwright.sync_api import expect

from tests.bench import until
from tests.browser import named, opened, tab
from tests.services.panel.small_panel import LADDER, MARKUP, TOKEN, WITH_TOKEN, small_panel

MADE, STALE = re.compile(r"\bmade\b"), re.compile(r"\bstale\b")


@pytest.fixture(scope="module")
def controller(tmp_path_factory):
    with small_panel(tmp_path_factory.mktemp("page")) as started:
        yield started


@pytest.fixture
def panel(controller):
    controller.device.discrete_input[:2] = [0, 0]
    return controller


def unlock(page, token):
    page.get_by_label("Token").fill(token)
    page.locator("dialog").get_by_role("button", name="Unlock").click()


def test_power_flows_timers_count_blocks_open_and_why_follows_the_contacts(browser, panel):
    with opened(browser, panel.address) as page:
        rung = named(page, "Q")
        expect(rung.locator(".contact.made")).to_have_count(1)  # the normally closed one
        dead = rung.locator(".wire.hot").count()
        panel.device.discrete_input[0] = 1
        expect(rung.locator(".coil")).to_have_class(MADE)
        assert rung.locator(".wire.hot").count() == rung.locator(".wire").count() - 1 > dead
        expect(named(page, "SLOW").locator(".reading")).to_have_text(re.compile(r"\d\.[1-9]s of 1h"))

        page.get_by_role("button", name="Open 1 rung").click()
        expect(named(page, "INNER.OUT").locator(".wire.hot")).to_have_count(1)
        page.get_by_role("searchbox").fill("slow")
        expect(page.locator(".rung .heading b")).to_have_text(["SLOW", "LAST"])

        named(page, "LAST").locator(".coil").click()
        expect(page.locator("#why h2")).to_have_text("Why is LAST down?")
        expect(page.locator("#why .signal").nth(1)).to_have_text("SLOW")
        page.locator("#why").get_by_role("button", name="Chart").click()
        expect(named(page, "LAST").locator(".reading")).to_have_text("down")
        expect(named(page, "Q").locator(".line")).to_have_attribute("d", re.compile("L"))  # it has an edge


def test_alarms_and_forces_need_the_token_and_text_stays_text(browser, panel):
    with opened(browser, panel.address, 820, 1100) as page:
        panel.device.discrete_input[1] = 1
        for view in ("Ladder", "I/O", "Alarms"):
            tab(page, view)
            expect(page.locator("main").get_by_text(MARKUP, exact=True).first).to_be_visible()
            assert page.locator("[onerror]").count() == 0
            assert page.evaluate("document.documentElement.scrollWidth") <= 820
        expect(page.get_by_role("button", name="Acknowledge all")).to_be_disabled()
        page.locator("#lock").click()
        unlock(page, "not-the-token")
        expect(page.locator("dialog")).to_contain_text("not accepted")
        unlock(page, TOKEN)
        page.get_by_role("button", name="Acknowledge all").click()
        until(lambda: all(each["acknowledged"] for each in panel.running.status()["alarms"]))

        tab(page, "Forces")
        page.get_by_label("Signal").fill("Q")
        page.get_by_label("Value").fill("up")
        page.get_by_role("button", name="Force", exact=True).click()
        expect(page.locator("#chips")).to_contain_text("1 force")
        until(lambda: panel.device.coil[0] == 1)
        tab(page, "I/O")
        expect(named(page, "Q")).to_contain_text(re.compile("down.*forced up.*d coil 0"))
        tab(page, "Forces")
        page.get_by_role("button", name="End", exact=True).click()
        expect(page.locator("main")).to_contain_text("Nothing is forced")
        tab(page, "Devices")
        expect(page.locator("main")).to_contain_text("healthy")
        tab(page, "Scan")
        expect(page.locator(".plot .mean")).to_have_attribute("d", re.compile("M"))
        expect(page.locator(".record-days")).to_contain_text("The record goes back")


def test_all_goes_grey_while_either_process_is_silent(browser, panel):
    with opened(browser, panel.address) as page:
        for pid in (panel.running.process.pid, panel.running.services_pid):
            expect(page.locator("body")).not_to_have_class(STALE)
            os.kill(pid, signal.SIGSTOP)
            try:
                expect(page.locator("#work")).to_have_css("filter", "grayscale(1)")
                expect(page.get_by_role("alert")).to_contain_text("out of date")
            finally:
                os.kill(pid, signal.SIGCONT)
        expect(page.locator("#work")).to_have_css("filter", "none")


def test_a_guarded_panel_asks_for_the_token_and_follows_a_reload(browser, tmp_path):
    keys = f"{WITH_TOKEN}, hosts: hut.example"
    with small_panel(tmp_path, keys) as panel, opened(browser, panel.address) as page:
        expect(page.locator("dialog")).to_be_visible()
        expect(page.locator("main")).to_be_empty()
        unlock(page, TOKEN)
        expect(named(page, "LAST")).to_be_visible()
        panel.ladder.write_text(LADDER.replace("coil: LAST", "coil: FINAL"))
        assert panel.running.command("reload").returncode == 0
        expect(named(page, "FINAL").locator(".coil")).to_have_class(MADE)

"""A lost device, each kind of fault, and durations, in a real browser."""

import os
import re
import signal
import time

import pytest
from playwright.sync_api import expect

from tests.bench import until
from tests.browser import named, opened, tab
from tests.services.panel.hut import LADDER, hut
from wayside.runtime.state_folder import RETAINED

pytestmark = pytest.mark.long


@pytest.fixture
def faulty(site):
    yield site
    site.apart.discrete_input[1:3], site.apart.input_register[0] = [0, 0], 0
    site.apart.wait_for_rounds(3)
    site.running.command("reset")
    site.running.wait_for()


def line_of(text):
    return f"hut.yaml:{LADDER[: LADDER.index(text)].count(chr(10)) + 1}"


def test_durations_read_in_hours_and_numbers_have_their_units(browser, site):
    with opened(browser, f"{site.address}#ladder") as page:
        expect(named(page, "RUN_TIME").locator(".reading")).to_have_text("1234h 5min")
        expect(named(page, "LATE").locator(".reading")).to_have_text(re.compile(r"s of 22h$"))
        tab(page, "I/O")
        page.get_by_label("Show").select_option("all")
        for name, text in {"RUN_TIME": "1234h 5min", "NIGHT": "22h", "DEPTH": "2 m"}.items():
            expect(named(page, name).locator(".figure")).to_have_text(text)
            named(page, name).get_by_role("button").click()
            expect(page.locator("#why h2")).to_have_text(f"Why is {name} {text}?")
    assert site.running.status("RUN_TIME")["signals"] == {"RUN_TIME": "4442707s"}


def test_the_outputs_of_a_lost_device_and_its_group_are_not_live_and_the_cause_is_the_present_one(
    browser, site
):
    with opened(browser, f"{site.address}#io") as page:
        expect(named(page, "NEAR").locator(".badge")).to_have_text("●up")
        site.near.silent = True
        expect(named(page, "NEAR")).to_contain_text("unknownNot known, since device near is lost")
        expect(named(page, "MATE")).to_contain_text("its group has lost near. The logic wants it up.")
        expect(page.locator("tr:has(.badge.unknown) .badge.good")).to_have_count(0)
        expect(named(page, "APART").locator(".badge")).to_have_text("●up")
        assert until(lambda: site.mate.coil[0] == 0)

        tab(page, "Ladder")
        for name in ("NEAR", "MATE"):
            expect(named(page, name).locator(".coil")).to_have_class("coil unknown")
        expect(named(page, "APART").locator(".coil")).to_have_class("coil made")
        named(page, "MATE").locator(".coil").click()
        expect(page.locator("#why h2")).to_have_text("Why does the logic want MATE up?")
        expect(page.locator("#why .badge").first).to_contain_text("held safe")

        tab(page, "Devices")
        first = site.running.active_alarms()["SYS.near.LOST"]
        expect(named(page, "near")).to_contain_text(first)
        expect(named(page, "mate")).to_contain_text("its group has lost near")
        site.near.refuses, site.near.silent = True, False
        present = until(lambda: (it := site.running.active_alarms()["SYS.near.LOST"]) != first and it, 60)
        expect(named(page, "near")).to_contain_text(present)
        tab(page, "Alarms")
        expect(named(page, "SYS.near.LOST")).to_contain_text(present)
        assert [each["alarm"] for each in site.running.logged("alarm")].count("SYS.near.LOST") == 1

        site.near.refuses = False
        tab(page, "I/O")
        expect(named(page, "MATE").locator(".value")).to_have_text("●up")


def test_an_arithmetic_fault_shows_its_rung_with_the_values_of_that_scan(browser, faulty):
    with opened(browser, faulty.unlocked) as page:
        expect(named(page, "NEAR")).to_be_visible()
        expect(page.locator("nav").get_by_text("Fault")).to_be_hidden()
        faulty.apart.input_register[0] = 1
        page.get_by_role("link", name="Cause and way out").click()
        expect(page.locator("main .cause")).to_contain_text("division by zero")
        expect(named(page, "SHARE").locator(".place")).to_contain_text(line_of("SHARE"))
        expect(named(page, "SHARE").locator(".reading")).to_have_text("?")
        expect(page.locator(".reads")).to_contain_text("DEPTH 2 mROOM 0")  # the last whole scan left it at 1
        page.locator(".reads").get_by_role("button", name="ROOM").click()
        expect(page.locator("#why h2")).to_have_text("Why was ROOM 0?")
        expect(page.locator("#why li li")).to_contain_text("EMPTY1")

        faulty.apart.input_register[0] = 0
        faulty.apart.wait_for_rounds(3)
        page.locator("main").get_by_role("button", name="Reset").click()
        expect(page.locator("main")).to_contain_text("not in the fault state")
        expect(page.locator("#why h2")).to_have_text("Why is ROOM 1?")


def test_a_broken_invariant_is_shown_to_a_viewer_who_comes_after_the_services_restart(browser, faulty):
    faulty.apart.discrete_input[1] = 1
    old = faulty.running.wait_for("fault").services_pid
    faulty.apart.discrete_input[1] = 0
    os.kill(old, signal.SIGKILL)
    until(lambda: faulty.running.services_pid != old, 60)
    faulty.running.wait_for("fault")
    with opened(browser, faulty.address) as page:
        rung = named(page, "never-broken")
        expect(rung.locator(".place")).to_contain_text(line_of("never-broken"))
        expect(rung.locator(".reads")).to_contain_text("BREAK up")
        expect(rung.locator(".made")).to_have_count(0)
        expect(page.locator("main")).to_contain_text("You cannot reset from here. This needs the token.")
        expect(page.locator("main code")).to_have_text(f"wayside reset {faulty.running.state}")
        rung.get_by_role("button", name="BREAK").first.click()
        expect(page.locator("#why h2")).to_have_text("Why was BREAK up?")


def test_rungs_that_buzz_are_all_drawn_until_other_logic_is_loaded(browser, faulty):
    faulty.apart.discrete_input[2] = 1
    with opened(browser, f"{faulty.address}#fault") as page:
        expect(page.locator("main .rung .heading b")).to_have_text(["TICK", "TOCK"])
        expect(named(page, "TICK").locator(".reads")).to_contain_text("BUZZ up")
        faulty.ladder.write_text(
            LADDER.replace("  - {coil: TICK", "  - {coil: NEW, when: A}\n  - {coil: TICK")
        )
        assert faulty.running.command("reload").returncode == 0
        expect(page.locator("main")).to_contain_text("Logic has been loaded since")
        expect(page.locator("main .rung")).to_have_count(0)


def test_damaged_retained_values_and_the_watchdog_each_have_their_way_out(browser, tmp_path):
    (tmp_path / "state").mkdir(0o700)
    (tmp_path / "state" / RETAINED).write_text("{")
    with hut(tmp_path, "3s", "fault") as site, opened(browser, site.unlocked) as page:
        expect(page.locator("main")).to_contain_text(re.compile("retained.json is damaged.*wayside retain"))
        page.locator("main").get_by_role("button", name="Reset").click()
        until(lambda: site.apart.coil[0], 60)
        site.running.signal(signal.SIGSTOP)
        time.sleep(3.2)
        site.running.signal(signal.SIGCONT)
        expect(page.locator("main")).to_contain_text(re.compile("scan watchdog is 3s.*No rung is at fault"))
        tab(page, "I/O")
        named(page, "APART").get_by_role("button").click()
        expect(page.locator("#why h2")).to_have_text("Why was APART up?")

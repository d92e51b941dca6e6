"""Each tab that the page offers, on a phone and with the keyboard alone; and one's place after a reload."""

import pytest
from playwright.sync_api import expect

from tests.browser import named, opened, tab
from tests.services.panel import walk
from tests.services.panel.hut import LADDER
from tests.sim.training.running_demo import running_demo

pytestmark = pytest.mark.long


def faults_of_each_view(page):
    found = {}
    for title in walk.each_view(page):
        found[title] = [*walk.cut_off(page), *walk.keyboard_faults(page)]
        before, after = walk.focus_through_a_rebuild(page)
        found[title] += [f"the focus went from {before} to {after}"] * (before != after)
    return found


def test_a_reload_of_the_page_comes_back_to_the_same_place(browser, site):
    def reloaded_at(row):
        row.evaluate("it => it.scrollIntoView({block: 'center'})")
        page.wait_for_url("**top=*")
        top = row.bounding_box()["y"]
        page.reload()
        expect(row).to_be_in_viewport()
        assert row.bounding_box()["y"] == pytest.approx(top, abs=3)

    with opened(browser, site.address) as page:
        expect(page.locator("nav [aria-current]")).to_have_text("I/O")  # since it has setpoints
        page.get_by_label("Show").select_option("all")
        page.get_by_role("searchbox").fill("spare")
        expect(named(page, "A")).to_have_count(0)
        named(page, "SPARE_70").get_by_role("button").click()
        expect(page.locator("#why h2")).to_have_text("Why is SPARE_70 up?")
        page.wait_for_url("**why=*")
        reloaded_at(named(page, "SPARE_70"))
        expect(page.locator("#why h2")).to_have_text("Why is SPARE_70 up?")

        tab(page, "Ladder")
        page.get_by_role("button", name="Open 1 rung").click()
        expect(named(page, "INNER.OUT")).to_be_attached()
        while not named(page, "SPARE_60").count():  # on its third page
            page.locator(".sheet > :last-child").scroll_into_view_if_needed()
        page.locator("main").evaluate("it => it.scrollTop = 0")
        page.wait_for_url(lambda address: "top=" not in address)
        reloaded_at(named(page, "SPARE_60"))
        expect(named(page, "INNER.OUT")).to_be_attached()

        tab(page, "I/O")
        expect(page.get_by_role("searchbox")).to_have_value("spare")
        expect(named(page, "SPARE_70")).to_be_in_viewport()


def test_the_keyboard_asks_why_and_keeps_its_place_through_new_logic_and_dialogs(browser, site):
    with opened(browser, f"{site.address}#ladder") as page:
        coil = named(page, "SPARE_40").get_by_role("button", name="SPARE_40")
        named(page, "NEAR").get_by_role("button", name="A", exact=True).focus()
        for _ in range(100):  # into the second page of rungs
            if page.locator('[data-name="SPARE_40"] :focus').count():
                break
            page.keyboard.press("Tab")
        page.keyboard.press("ArrowRight")
        page.keyboard.press("Enter")
        expect(page.locator("#why h2:focus")).to_have_text("Why is SPARE_40 up?")
        page.keyboard.press("Escape")
        expect(coil).to_be_focused()

        page.wait_for_url("**top=*")
        site.ladder.write_text(LADDER.replace("SPARE_41,", "RENAMED,"))
        assert site.running.command("reload").returncode == 0
        expect(named(page, "RENAMED")).to_be_attached()
        expect(coil).to_be_focused()
        expect(coil).to_be_in_viewport()

        page.locator("#lock").press("Enter")
        expect(page.get_by_label("Token")).to_be_focused()
        page.keyboard.press("Escape")
        walk.await_frames(page, 3)
        expect(page.locator("#lock")).to_be_focused()


def test_every_view_of_a_run_in_trouble_fits_a_phone_and_takes_the_keyboard(browser, site):
    assert site.running.command("force", "MATE=true", "--for", "1h").returncode == 0
    site.near.refuses = True
    with opened(browser, site.unlocked, **walk.PHONE) as page:
        expect(page.locator("#chips")).to_contain_text("1 device lost")
        found = faults_of_each_view(page)
        site.apart.input_register[0] = 1
        page.get_by_role("link", name="Cause and way out").press("Enter")
        expect(named(page, "SHARE")).to_be_attached()
        page.locator(".reads button").first.press("Enter")
        expect(page.locator("#why li").first).to_be_visible()
        found["Fault"] = [*walk.cut_off(page), *walk.keyboard_faults(page)]
    assert {"Alarms", "Setpoints", "Chart", "Ladder"} < set(found)
    assert {title: faults for title, faults in found.items() if faults} == {}


def test_every_view_of_a_demo_fits_a_phone_and_takes_the_keyboard(browser, tmp_path):
    with (
        running_demo(tmp_path, "yard", "--no-story") as demo,
        opened(browser, demo.address, **walk.PHONE) as page,
    ):
        found = faults_of_each_view(page)
    assert list(found)[:2] == ["Instructor", "Signaller"]
    assert {title: faults for title, faults in found.items() if faults} == {}

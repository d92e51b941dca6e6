"""Alarms on a real controller: by its commands, and in a browser."""

import json

import pytest
from playwright.sync_api import expect

from tests.bench import until
from tests.browser import chromium, opened
from tests.services.panel.small_panel import MARKUP, TOKEN, small_panel

pytestmark = pytest.mark.long
ALARMS = f"""\
  - {{name: A_UP, when: A, about: A is up, latch: true, priority: critical, help: "{MARKUP} helps"}}
"""


@pytest.fixture(scope="module")
def controller(tmp_path_factory):
    with small_panel(tmp_path_factory.mktemp("alarms")) as panel:
        rungs = panel.ladder.read_text().partition("alarms:")[0]
        panel.ladder.write_text(
            f"{rungs}alarms:\n{ALARMS}  - {{name: B_UP, when: B, about: B is up, priority: low}}\n"
        )
        assert panel.running.command("reload").returncode == 0
        yield panel


@pytest.fixture
def panel(controller):
    controller.device.discrete_input[:2] = [0, 0]
    controller.device.wait_for_rounds(3)
    until(lambda: order(controller, "acknowledge") and not controller.running.status()["alarms"])
    return controller


@pytest.fixture(scope="module")
def browser():
    with chromium() as started:
        yield started


def order(panel, name, *words):
    return panel.call("/api/order", {"order": name, "words": words}, TOKEN)


def listed(panel):
    return {each["name"]: each for each in panel.running.status()["alarms"]}


def switch(panel, address, level):
    panel.device.discrete_input[address] = level
    panel.device.wait_for_rounds(3)


def row(page, name):
    return page.locator(f'.alarms [data-name="{name}"]')


def test_the_commands_list_acknowledge_and_shelve(panel):
    command = panel.running.command
    switch(panel, 1, 1)
    switch(panel, 0, 1)
    assert "helps" in command("alarms").stdout.splitlines()[1]
    (seen,) = json.loads(command("alarms", "--json", "--name", "b*").stdout)["alarms"]
    switch(panel, 1, 0)
    switch(panel, 1, 1)
    assert "has come again" in command("acknowledge", "B_UP", "--occurrence", str(seen["occurrence"])).stderr
    assert "B_UP" in command("acknowledge", "BUP").stderr
    assert command("acknowledge", "b_up").returncode == 0
    assert [listed(panel)[name]["acknowledged"] for name in ("A_UP", "B_UP")] == [False, True]

    assert "may not be shelved" in command("shelve", "A_UP", "--for", "1h", "--reason", "noisy").stderr
    assert "more, by " in command("shelve", "B_UP", "--for", "1h", "--reason", "noisy").stdout
    assert "shelved   B_UP" in command("status").stdout
    assert panel.running.status()["alarm_counts"] == {"low": 0, "medium": 0, "high": 0, "critical": 1}
    assert command("shelve", "B_UP", "--lift").stdout == "nothing is shelved\n"
    command("acknowledge")
    events = json.loads(command("alarms", "--history", "--json", "--limit", "4").stdout)["events"]
    signed = [each["event"] for each in events if each["by"]]
    assert signed == ["acknowledged", "unshelved", "shelved", "acknowledged"]


@pytest.mark.parametrize(
    "words",
    [
        ("shelve", "B_UP", "1h", " "),
        ("shelve", "B_UP", "1h", "x" * 201),
        ("shelve", "B_UP", "1h", "\x1b[2J"),
        ("shelve", "B_UP", "-1h", "why"),
        ("shelve", "B_UP", "25h", "why"),
        ("shelve", "B_UP"),
        ("unshelve", "B_UP"),
        ("acknowledge-one", "B_UP"),
        ("acknowledge-one", "B_UP", "x"),
        ("acknowledge-seen",),
    ],
)
def test_a_bad_order_is_refused(panel, words):
    assert order(panel, *words)[0] == 409
    assert panel.running.status()["shelved"] == []


def test_an_operator_works_the_list_with_the_keyboard_on_a_phone(browser, panel):
    with opened(browser, f"{panel.address}#token={TOKEN}", 360, 740) as page:
        page.locator("nav").get_by_text("Alarms").click()
        switch(panel, 1, 1)
        button = page.get_by_role("button", name="Acknowledge B_UP")
        button.focus()
        switch(panel, 0, 1)
        expect(row(page, "A_UP")).to_contain_text(f"{MARKUP} helps")
        assert [each.get_attribute("data-name") for each in page.locator(".alarms [data-name]").all()] == [
            "A_UP",
            "B_UP",
        ]
        expect(page.locator("#chips")).to_contain_text("2 alarms, up to critical")
        expect(row(page, "A_UP").get_by_role("button", name="Shelve")).to_have_count(0)
        assert page.evaluate("document.querySelector('main').scrollWidth") <= 360

        page.keyboard.press("Enter")
        expect(row(page, "B_UP")).to_be_focused()
        assert [listed(panel)[name]["acknowledged"] for name in ("A_UP", "B_UP")] == [False, True]

        page.keyboard.press("Tab")
        page.keyboard.press("Enter")
        page.keyboard.type(MARKUP)
        page.keyboard.press("Enter")
        expect(page.locator(".shelf")).to_contain_text(f"Shelved by token from 127.0.0.1: {MARKUP}")
        expect(page.locator("#chips")).to_contain_text("1 shelved")
        assert page.locator("[onerror]").count() == 0
        page.get_by_role("button", name="Unshelve B_UP").click()
        expect(page.locator(".shelf")).to_be_hidden()


def test_the_page_acknowledges_only_what_it_showed(browser, panel):
    with opened(browser, f"{panel.address}#token={TOKEN}") as page:
        page.locator("nav").get_by_text("Alarms").click()
        switch(panel, 1, 1)
        expect(row(page, "B_UP")).to_contain_text("unacknowledged")
        page.route("**/api/frame*", lambda route: route.abort())
        expect(page.locator("#chips")).to_contain_text("No data")
        switch(panel, 1, 0)
        switch(panel, 1, 1)
        page.get_by_role("button", name="Acknowledge B_UP").click()
        expect(page.locator("#notice")).to_contain_text("has come again")
        with page.expect_response("**/api/order"):
            page.get_by_role("button", name="Acknowledge all").click()
        assert not listed(panel)["B_UP"]["acknowledged"]


def test_the_history_is_filtered_and_comes_back_after_a_reload_of_the_page(browser, panel):
    for address in 1, 0:
        switch(panel, address, 1)
    with opened(browser, f"{panel.address}#alarms") as page:
        page.get_by_role("button", name="History").click()
        expect(page.locator(".events li").first).to_contain_text("A_UP raised")
        expect(page.locator(".frequent")).to_contain_text("B_UP")
        page.get_by_label("At least").select_option("critical")
        page.reload()
        expect(page.locator(".frequent b")).to_have_text(["A_UP"])
        expect(page.get_by_label("At least")).to_have_value("critical")
        page.get_by_label("Up to").fill("2001-01-01 00:00")
        page.keyboard.press("Enter")
        expect(page.locator(".events")).to_have_text("Nothing was found.")
        page.get_by_role("button", name="Latest").click()
        expect(page.locator(".events li").first).to_contain_text("A_UP raised")

"""The Setpoints view in a real browser."""

import pytest
from playwright.sync_api import expect

from tests.browser import chromium, opened, tab
from tests.services.panel.small_panel import LADDER, MARKUP, TOKEN, small_panel

SETTABLE = f"""parameters:
  DELAY: {{value: 1h, min: 1s, max: 2h, settable: true, about: "{MARKUP}"}}
  LEVEL: {{value: 2m, min: 1m, max: 4m, settable: true}}
  AUTO: {{value: false, settable: true}}
"""


@pytest.mark.long
def test_an_operator_sets_a_value_on_a_phone_and_what_is_typed_stays(tmp_path):
    with small_panel(tmp_path) as panel, chromium() as browser:
        panel.ladder.write_text(LADDER.replace("pickup: 1h", "pickup: DELAY") + SETTABLE)
        assert panel.running.command("reload").returncode == 0
        assert panel.call("/api/order", {"order": "set", "words": ["LEVEL=3"]})[0] in (401, 403)
        with opened(browser, f"{panel.address}#token={TOKEN}", width=360) as page:
            tab(page, "Setpoints")
            level, typed = page.locator("[data-setpoint=LEVEL]"), page.get_by_label("New value of LEVEL")
            expect(page.locator("[data-setpoint=DELAY]")).to_contain_text(MARKUP)
            typed.fill("4.5")
            panel.running.command("set", "LEVEL=3")
            expect(level.locator(".figure")).to_have_text("3 m")
            expect(typed).to_have_value("4.5")
            expect(typed).to_be_focused()
            typed.press("Enter")
            expect(level).to_contain_text("LEVEL is at most 4 m, not 4.5 m")
            typed.fill("10ft")
            typed.press("Enter")
            expect(level.locator(".figure")).to_have_text("3.048 m")
            expect(level).to_contain_text("Set by token from 127.0.0.1")
            expect(typed).to_have_value("")
            page.get_by_label("New value of AUTO").select_option("true")
            page.get_by_label("Set AUTO").click()
            expect(page.locator("[data-setpoint=AUTO] .figure")).to_have_text("true")
            assert page.locator(".setpoints").evaluate("it => it.scrollWidth <= it.clientWidth")

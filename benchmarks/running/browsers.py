"""Real browsers on a running controller's panel."""

import os
import time
from contextlib import ExitStack

from playwright.sync_api import expect

from tests.bench import until
from tests.browser import chromium, opened, tab

VIEWS = ("Ladder", "Ladder", "I/O", "Chart", "Scan")


def panel_address(site):
    def listening():
        return [each["at"] for each in site.running.logged("listening") if each["service"] == "panel"]

    return f"http://{until(listening, 60)[0]}/"


def watch(address, looking, seconds):
    """Opens a browser on each of VIEWS, and sets `looking`. Gives the frames a second of the slowest."""
    os.nice(10)  # real browsers are on other machines, and take none of this one's time
    with chromium() as browser, ExitStack() as stack:
        pages = []
        for view in VIEWS:
            page = stack.enter_context(opened(browser, address))
            tab(page, view)
            expect(page.locator("#chips")).to_contain_text("Running")
            pages.append(page)
        for page in pages:
            page.evaluate(_COUNT_FRAMES)
        looking.set()
        time.sleep(seconds)
        return min(page.evaluate("framesASecond()") for page in pages)


_COUNT_FRAMES = """() => {
    let count = 0;
    const began = performance.now();
    const isFrame = (each) => each.name.includes("/api/frame") && each.responseStatus === 200;
    new PerformanceObserver((list) => (count += list.getEntries().filter(isFrame).length))
        .observe({ type: "resource" });
    window.framesASecond = () => (1000 * count) / (performance.now() - began);
}"""

"""From a device's input to its coil drawn in a browser, with 2,000 rungs loaded."""

import random
import time

from playwright.sync_api import expect
from running.browsers import panel_address
from running.figures import percentile, seconds_option, verdict
from running.sites import one_device

from tests.bench import free_port
from tests.browser import chromium, opened

RUNGS = 2000
# `drawn` is kept until the frame that shows the coil's next change has been painted, and gives that time.
AWAIT_CHANGE = """(coil) => {
    const was = coil.classList.contains("made");
    window.drawn = new Promise((done) => {
        const watcher = new MutationObserver(() => {
            if (coil.classList.contains("made") === was) return;
            watcher.disconnect();
            requestAnimationFrame(() => setTimeout(() => done(Date.now())));
        });
        watcher.observe(coil, { attributes: true });
    });
}"""
LOAD_EVERY_RUNG = """async (rungs) => {
    const main = document.querySelector("main");
    while (main.getElementsByClassName("rung").length < rungs) {
        main.scrollTop = main.scrollHeight;
        await new Promise((resume) => setTimeout(resume, 50));
    }
    main.scrollTop = 0;
}"""


def delays_ms(page, device, seconds):
    coil, dice, found = page.locator('[data-name="Q"] .coil').element_handle(), random.Random(1), []
    expect(page.locator('[data-name="Q"] .waiting')).to_have_count(0)
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        page.evaluate(AWAIT_CHANGE, coil)
        time.sleep(dice.uniform(0, 0.1))  # out of step with the page's asking
        changed_ms = time.time() * 1000
        device.discrete_input[0] ^= 1
        found.append(page.evaluate("drawn") - changed_ms)
    return found


def main():
    seconds = seconds_option(__doc__, 20).parse_args().seconds
    with (
        one_device(RUNGS, more_map=[f"panel: {{listen: {free_port()}}}"]) as site,
        chromium() as browser,
        opened(browser, panel_address(site)) as page,
    ):
        page.evaluate(LOAD_EVERY_RUNG, RUNGS)
        delays = delays_ms(page, site.devices[0], seconds)
    median, worst = percentile(delays, 50), max(delays)
    print(
        f"{len(delays)} changes were drawn after {median:.0f} ms at the median, and {worst:.0f} ms at worst"
    )
    verdict({"every change shows within 200 ms": worst <= 200})


if __name__ == "__main__":
    main()

"""From a click to its request in the scan, and from an input to the diagram: 100 switches, five browsers."""

import os
import random
import tempfile
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

from plans import line_of_stations
from playwright.sync_api import expect
from running.browsers import panel_address
from running.figures import percentile, seconds_option, verdict
from running.sites import started

from tests.bench import free_port, until
from tests.browser import chromium, opened, tab
from tests.live import Device
from wayside.files.diagnostics import Report
from wayside.rail.design.generate import design
from wayside.rail.routes.derive import read_table
from wayside.record.history import Change, history
from wayside.record.reading import open_record

BROWSERS, TARGET_MS, TOKEN = 5, 100, "a-token-for-the-benchmark"
NOTE_CLICKS = """() => {
    window.clicks = [];
    addEventListener("click", (event) => clicks.push(performance.timeOrigin + event.timeStamp), true);
}"""
# `drawn` gives the time at which the frame with the thing's next state has been painted.
AWAIT_CHANGE = """(id) => {
    const thing = document.querySelector(`[data-id="${id}"]`);
    const was = thing.dataset.state;
    window.drawn = new Promise((done) => {
        const watcher = new MutationObserver(() => {
            if (thing.dataset.state === was) return;
            watcher.disconnect();
            requestAnimationFrame(() => setTimeout(() => done(Date.now())));
        });
        watcher.observe(thing, { attributes: true });
    });
}"""


@contextmanager
def designed_site(scan):
    """Zones are clear and switches normal. Gives the site, its table, and a way to change an input."""
    with tempfile.TemporaryDirectory() as folder:
        layout, token, report = Path(folder, "layout.yaml"), Path(folder, "token.txt"), Report()
        layout.write_text(line_of_stations())
        token.write_text(TOKEN)
        table = read_table(layout, report)
        (designed,) = design(table, report)
        devices = {"hut": Device(), "machines": Device()}
        points = {each.signal: each for each in designed.wiring.points if each.section == "inputs"}

        def toggle(name):
            devices[points[name].device].discrete_input[points[name].address] ^= 1

        for name in points:
            if not name.endswith("_X"):
                toggle(name)
        io_map = designed.io_map.replace("scan: 100ms", f"scan: {scan}").replace(":5502", f":{free_port()}")
        io_map = io_map.replace("timeout: 300ms, watchdog: 1s", "timeout: 5s, watchdog: 30s")
        for port, device in zip((5020, 5021), devices.values(), strict=True):
            io_map = io_map.replace(f"port: {port},", f"port: {device.port},")
        io_map += (
            f"watchdog: 30s\nlayout: {layout}\npanel: {{listen: {free_port()}, token: {{file: {token}}}}}"
        )
        texts = (text.splitlines()[1:] for text in (designed.ladder, io_map))
        with started(*texts, list(devices.values()), 0, ()) as site:
            yield site, table, toggle


def bring_into_view(page, name):
    page.get_by_placeholder("Find a name").fill(name)


def click_delays_ms(page, site, route, seconds):
    """The route is set and cancelled in turn. The record has the time of the scan that took each request."""
    dice, clicks_ms, end = random.Random(1), [], time.monotonic() + seconds
    row = page.locator(f'.routes [data-route="{route.name}"]')
    until(lambda: site.running.status(f"{route.zones[0]}_PROVED")["signals"].popitem()[1], 60)
    page.evaluate(NOTE_CLICKS)
    bring_into_view(page, route.entry)

    def click(target, answer):
        time.sleep(dice.uniform(0.1, 0.3))  # out of step with the scan
        target.click()
        clicks_ms.append(page.evaluate("clicks.at(-1)"))
        expect(page.locator(".answer")).to_contain_text(answer)

    while time.monotonic() < end:
        page.locator(f'[data-id="{route.entry}"]').press("Enter")
        click(page.locator(f'.offers [data-on="{route.name}"]'), "is set")
        time.sleep(0.8)  # a button that has just taken another's place takes no click
        click(row.get_by_role("button", name="Cancel"), "is cancelled")
    site.running.command("events", "--signal", route.request)  # which has the record written up to now
    with open_record(site.running.state) as record:
        changes = [each for each in history(record, route.request.__eq__) if isinstance(each, Change)][1:]
    return [each.time_us / 1000 - at_ms for each, at_ms in zip(changes, clicks_ms, strict=True)]


def input_delays_ms(pages, switch, toggle, seconds):
    """A switch's detection comes and goes. Every browser's delay counts."""
    dice, found, end = random.Random(1), [], time.monotonic() + seconds
    for page in pages:
        bring_into_view(page, switch.name)
    while time.monotonic() < end:
        for page in pages:
            page.evaluate(AWAIT_CHANGE, switch.name)
        time.sleep(dice.uniform(0.1, 0.3))
        changed_ms = time.time() * 1000
        toggle(switch.lies_normal)
        found += [page.evaluate("drawn") - changed_ms for page in pages]
    return found


def main():
    parser = seconds_option(__doc__, 20)
    parser.add_argument("--scan", default="100ms", help="the map's scan; by default that of a designed map")
    options = parser.parse_args()
    with designed_site(options.scan) as (site, table, toggle), ExitStack() as stack:
        os.nice(10)  # real browsers are on other machines, and take none of this one's time
        browser = stack.enter_context(chromium())
        address, switch = f"{panel_address(site)}#token={TOKEN}", list(table.plan.switches.values())[-1]
        pages = [stack.enter_context(opened(browser, address)) for _ in range(BROWSERS)]
        for page in pages:
            tab(page, "Signaller")
            expect(page.locator(f'[data-id="{switch.name}"]')).to_have_attribute("data-state", "normal")
        route = next(each for each in table.routes if not each.diverges and each.exit_kind == "signal")
        delays = {
            "a click is in the scan": click_delays_ms(pages[0], site, route, options.seconds),
            "an input is on the diagram": input_delays_ms(pages, switch, toggle, options.seconds),
        }
    print(f"{len(table.plan.switches)} switches, {len(table.routes)} routes, a scan of {options.scan}")
    for what, each in delays.items():
        print(f"{what} after {percentile(each, 50):.0f} ms (median of {len(each)}), {max(each):.0f} at worst")
    verdict(
        {
            f"{what} within {TARGET_MS} ms at the median": percentile(each, 50) < TARGET_MS
            for what, each in delays.items()
        }
    )


if __name__ == "__main__":
    main()

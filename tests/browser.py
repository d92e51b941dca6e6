"""The chromium on PATH, driven by playwright. Also for benchmarks."""

from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

from tests.bench import system_program

TIMEOUT_MS = 60_000
_QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
_QUIET += ["--disable-component-update", "--disable-sync"]

expect.set_options(timeout=TIMEOUT_MS)


@contextmanager
def chromium(*options):
    path, args = system_program("chromium"), [*_QUIET, *options]
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=path, args=args) as it:
        yield it


@contextmanager
def opened(browser, address, width=1280, height=800):
    """An error in the page's scripts fails the test."""
    with browser.new_page(viewport={"width": width, "height": height}) as page:
        errors = []
        page.on("pageerror", lambda error: errors.append(error.stack))
        page.on("dialog", lambda dialog: dialog.accept())
        page.set_default_timeout(TIMEOUT_MS)
        page.goto(address)
        yield page
        assert errors == []


def tab(page, name):
    page.locator("nav").get_by_text(name, exact=True).click()


def named(page, name):
    """A rung or a row of the view on screen."""
    return page.locator(f'main [data-name="{name}"]')

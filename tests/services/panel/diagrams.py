"""A page that holds the track diagram alone, so that a test gives it whatever marks it likes."""

import json
from contextlib import contextmanager
from importlib.resources import files

from tests.browser import TIMEOUT_MS

ADDRESS = "http://127.0.0.1/"  # never asked: the test answers each request itself
_STATIC = files("wayside.services.panel") / "static"
_PAGE = """<!doctype html><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<link rel="stylesheet" href="panel.css"><link rel="stylesheet" href="drawings.css">
<link rel="stylesheet" href="track.css"><body></body>"""
_DRAW = """async (text) => {
    const [picture, marks] = JSON.parse(text);
    window.picks = [];
    const pick = (thing) => picks.push(thing?.id ?? null);
    window.diagram = (await import("./track.js")).trackDiagram(picture, { pick });
    document.body.replaceChildren(diagram.element);
    diagram.show(marks);
    await new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)));
}"""


def _answer(route):
    name = route.request.url.removeprefix(ADDRESS)
    if (_STATIC / name).is_file():
        route.fulfill(path=str(_STATIC / name))
    else:
        route.fulfill(body=_PAGE, content_type="text/html")


@contextmanager
def blank_page(browser, width=1280, height=800, **options):
    """An error in the page's scripts fails the test."""
    with browser.new_page(viewport={"width": width, "height": height}, **options) as page:
        errors = []
        page.on("pageerror", lambda error: errors.append(error.stack))
        page.set_default_timeout(TIMEOUT_MS)
        page.route("**/*", _answer)
        page.goto(ADDRESS)
        yield page
        assert errors == []


def draw(page, picture, marks=None):
    page.evaluate(_DRAW, json.dumps([picture, marks], allow_nan=False))


def show(page, marks):
    page.evaluate("(text) => diagram.show(JSON.parse(text))", json.dumps(marks))


def thing(page, name):
    return page.locator(f'[data-id="{name}"]')

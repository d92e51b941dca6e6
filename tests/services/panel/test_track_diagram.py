"""The track diagram in a real browser."""

import re
from itertools import combinations, product

import pytest
from playwright.sync_api import expect

from benchmarks.plans import line_of_stations, terminus
from tests.browser import chromium
from tests.services.panel.diagrams import blank_page, draw, show, thing
from tests.sim.diagram.drawn import LAYOUTS, layout_at
from wayside_sim.diagram.geometry.room import Box
from wayside_sim.diagram.picture import picture_of
from wayside_sim.diagram.plant_view import PlantView
from wayside_sim.plant.railway import Plant

pytestmark = pytest.mark.long

BOXES = """(selector) => [...document.querySelectorAll(`.paper :is(${selector})`)].map((each) => {
    const { left, top, right, bottom } = each.getBoundingClientRect();
    const owner = each.closest("[data-id], [data-of]").dataset;
    return [owner.id ?? owner.of, [left, top, right, bottom]];
}).filter(([, box]) => box[0] < box[2])"""
WORDS, SIGNS = ".name, .tag rect", ".post, .lamp, .board"
# All that is seen of a thing but its colours.
FORM = """(element) => JSON.stringify([...element.querySelectorAll(":not(title)")].map((each) => {
    const { stroke, fill, strokeWidth, strokeDasharray, display } = getComputedStyle(each);
    const words = each.matches("text") && each.textContent;
    const inks = [stroke, fill].map((ink) => ink === "none");
    return [each.getAttribute("d"), words, inks, strokeWidth, strokeDasharray, display];
}))"""
TOUCHED = """(marks) => {
    const watch = new MutationObserver(() => {});
    watch.observe(document.querySelector(".paper"), { subtree: true, attributes: true, childList: true });
    diagram.show(marks);
    return [...new Set(watch.takeRecords().map(({ target }) => target.closest("[data-id]")?.dataset.id))];
}"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as it:
        yield it


@pytest.fixture
def page(browser):
    with blank_page(browser) as it:
        yield it


def drawn(page, layout):
    """Gives the marks of its plant at rest."""
    layout = layout_at(LAYOUTS / f"{layout}.yaml" if isinstance(layout, str) else layout)
    marks = PlantView(layout).view(Plant(layout))["marks"]
    draw(page, picture_of(layout), marks)
    return marks


def boxes(page, selector):
    return [(name, Box(*box)) for name, box in page.evaluate(BOXES, selector)]


def hidden_words(page):
    """A letter's box is a little larger than its ink."""
    words = [(name, Box(b.left, b.top + 1, b.right, b.bottom - 1)) for name, b in boxes(page, WORDS)]
    pairs = (*combinations(words, 2), *product(words, boxes(page, SIGNS)))
    return [(one, other) for (one, its), (other, theirs) in pairs if its.overlaps(theirs)]


def seen(page):
    return [float(each) for each in page.locator(".paper > svg").get_attribute("viewBox").split()]


def is_in_view(page, name):
    paper, (x, y) = page.locator(".paper").bounding_box(), dict(boxes(page, ".name"))[name].centre
    return 0 < x - paper["x"] < paper["width"] and 0 < y - paper["y"] < paper["height"]


def focused(page):
    return page.evaluate("document.activeElement.dataset.id")


def train(name, *on, **more):
    return {"name": name, "on": on, "speed_km_h": 30, **more}


def test_every_shipped_layout_is_drawn_whole_with_no_words_over_a_signal_and_shows_any_fault(page):
    for path in sorted(LAYOUTS.glob("*.yaml")):
        marks = drawn(page, path)
        assert page.locator('[data-state="unknown"]').count() == 0, path
        assert hidden_words(page) == [], path
        guards = [each for each in picture_of(layout_at(path))["things"] if "guards" in each]
        assert page.locator(".paper .device").count() == len(guards), path
        show(page, {"things": {name: mark | {"faults": ["any"]} for name, mark in marks["things"].items()}})
        assert not re.search("NaN|undefined|Infinity", page.content()), path
        told = page.locator(".tag text, .huts button:visible").all_text_contents()
        assert sum("▲ any" in each for each in told) == len(marks["things"]), path
        assert hidden_words(page) == [], path


@pytest.mark.parametrize("layout", ["crossover", "double_crossover"])
def test_a_crossover_leads_down_from_the_upper_track(page, layout):
    drawn(page, layout)
    (a_x, a_y), (b_x, b_y), (c_x, c_y), (d_x, d_y) = (
        dict(boxes(page, ".onward"))[f"end {name}"].centre for name in "ABCD"
    )
    assert a_y == b_y < c_y == d_y and a_x < b_x and d_x < c_x
    blades = dict(boxes(page, ".gap.reverse"))
    assert a_y < blades["SW1"].centre[1] < blades["SW2"].centre[1] < c_y
    assert blades["SW1"].right < blades["SW2"].left


def test_the_trains_of_a_busy_yard_stay_apart_and_show_their_heading(page):
    marks = drawn(page, "yard")
    queue = [train(f"Q{n}", ["west", -100 * n, 95 - 100 * n], stopped=True) for n in (1, 2, 3)]
    together = [train("A1", ["a", 100, 200]), train("A2", ["a", 250, 150]), train("A3", ["a", 120, 220])]
    beside = [train(f"{track}1".upper(), [track, 435, 335]) for track in "bcdf"]
    tiny = [train("M1", ["east", 100, 101]), train("M2", ["east", 102, 103])]
    for shift_m in (0, 3, 30):
        moving = train("R1", ["w12", shift_m, 50], ["b", 0, 50 + shift_m])
        show(page, marks | {"trains": [*queue, *together, *beside, *tiny, moving]})
        assert hidden_words(page) == []
    assert page.locator(".tag.runs").count() == 13
    noses, bodies = dict(boxes(page, ".nose")), boxes(page, ".nose")
    for name, body in page.evaluate(BOXES.replace("box[0] < box[2]", "true"), ".train .body"):
        nose = noses[name]
        bodies.append((name, Box(body[0], nose.top, body[2], nose.bottom)))
        is_leftward = name.split()[1] in ("A2", "B1", "C1", "D1", "F1")
        assert (nose.centre[0] < body[0]) == is_leftward
        assert ("◀" in page.locator(f'[data-of="{name}"]').text_content()) == is_leftward
    assert [
        (a, b) for (a, its), (b, theirs) in combinations(bodies, 2) if a != b and its.overlaps(theirs)
    ] == []
    show(page, marks)
    assert page.locator(".train, .tag").count() == 0


def test_no_two_states_differ_by_colour_alone(page):
    drawn(page, "station")
    along, aspects = [["main", 40, 300]], ("stop", "caution", "advance", "clear", "shunt", "dark", None)
    uses = {}, {"route": along}, {"overlap": along}, {"blocked": True}
    lies = "normal", "reverse", "moving", "lost", None
    for name, marks in {
        "MT": [{"state": state} | more for state in ("clear", "occupied", None) for more in uses],
        "S1": [{"state": state} for state in aspects],
        "P1": [{"state": state, "locked": locked} for state in lies for locked in (False, True)],
        "ROAD": [{"state": state} for state in ("open", "warning", "closed", None)],
        "bell": [{"state": state} for state in ("ringing", "silent", None)],
    }.items():
        forms = set()
        for mark in marks:
            show(page, {"things": {name: mark}})
            forms.add(thing(page, name).evaluate(FORM))
        assert len(forms) == len(marks), name


def test_what_has_no_mark_or_an_odd_one_is_unknown_and_so_is_all_on_a_stale_page(page):
    marks = drawn(page, "station") | {"trains": [train("T1", ["main", 50, 150])]}
    show(
        page, {"things": {"WT": {"state": "free"}, "MT": {"state": "clear"}, "S1": {"state": "constructor"}}}
    )
    known = page.locator('.paper .thing:not([data-state="unknown"], [data-state=""])')
    assert [each.get_attribute("data-id") for each in known.all()] == ["MT"]
    show(page, marks)
    page.evaluate("document.body.classList.add('stale')")
    expect(known).to_have_count(0)
    expect(thing(page, "GF")).to_have_text("GF ?")
    show(page, marks)
    assert known.count() == 0
    page.evaluate("document.body.classList.remove('stale')")
    show(page, marks)
    expect(thing(page, "S1")).to_have_accessible_name("signal S1: stop")
    page.evaluate("diagram.element.remove()")
    page.wait_for_function("!diagram.element.querySelector('[data-state=clear]')")


def test_a_route_lights_only_its_own_leg_and_words_tell_the_rest(page):
    drawn(page, "station")
    for leg, bends in ("main", False), ("spur", True):
        show(page, {"things": {"1T": {"state": "clear", "route": [["west", 0, 30], [leg, 0, 40]]}}})
        assert thing(page, "1T").locator(".route").evaluate("(it) => it.getBBox().height > 0") == bends
    timer = {"left_s": 41.2, "of_s": 60, "words": "<b>time lock"}
    things = {
        "S1": {"state": "stop", "timer": timer},
        "P1": {"state": "normal", "keyed": "normal", "locked": True},
    }
    show(page, {"things": things})
    assert sorted(page.locator(".tag text").all_text_contents()) == ["<b>time lock 42 s", "keyed normal"]
    expect(page.get_by_role("button", name="switch P1: normal, locked, keyed normal")).to_be_visible()
    page.get_by_role("button", name="Legend").click()
    expect(page.locator(".legend")).to_contain_text("In a route")
    assert page.locator(".legend [data-id]").count() == 0


def test_the_pointer_picks_but_not_at_the_end_of_a_drag(page):
    drawn(page, "yard")
    thing(page, "W").click()
    thing(page, "end W").click()
    thing(page, "SW2").click(button="right")
    page.locator(".paper").click(position={"x": 20, "y": 250})
    thing(page, "D1").hover()
    page.mouse.down()
    page.mouse.move(300, 100, steps=3)
    page.mouse.up()
    thing(page, "BT").locator(".name").click()
    assert page.evaluate("picks") == ["W", "end W", "SW2", None, "BT"]


def test_the_keyboard_reaches_every_signal_and_switch_and_tabs_to_the_exits(page):
    marks = drawn(page, "station")
    page.keyboard.press("Tab")
    page.keyboard.press("Tab")
    assert focused(page) == "S1"
    page.keyboard.press("Enter")
    page.evaluate("diagram.offer('S1', ['S3', 'S4'])")
    show(page, marks | {"things": {}})
    for key in ("Tab", "Tab", "Space", "Escape"):
        page.keyboard.press(key)
    assert page.evaluate("picks") == ["S1", "S4", None]
    page.keyboard.press("ArrowUp")
    assert focused(page) not in ("S4", None)
    reached = set()
    while focused(page) not in reached:
        reached.add(focused(page))
        page.keyboard.press("PageDown")
    assert len(reached) == page.locator(".paper .thing").count() and {"P3", "TRAP", "N3"} <= reached


@pytest.mark.parametrize("plan", [line_of_stations, terminus])
def test_100_switches_open_readable_and_only_what_changes_is_touched(page, write, plan):
    marks = drawn(page, write("plan.yaml", plan()))
    assert page.locator(".paper").bounding_box()["width"] / seen(page)[2] > 0.79
    expect(page.locator(".overview")).to_be_visible()
    assert hidden_words(page) == []
    assert page.evaluate(TOUCHED, marks) == []
    marks["things"]["T9"] = {"state": "occupied"}
    assert page.evaluate(TOUCHED, marks) == ["T9"]
    assert not is_in_view(page, "P50")
    page.get_by_label("Find a name").fill("p50")
    page.keyboard.press("Enter")
    assert is_in_view(page, "P50") and focused(page) == "P50"
    page.get_by_label("Find a name").fill("nowhere")
    expect(page.get_by_role("status")).to_have_text("No such name")
    page.get_by_role("button", name="Fit", exact=True).click()
    assert is_in_view(page, "P1") and is_in_view(page, "P100")
    expect(page.locator(".overview")).to_be_hidden()


def test_it_pans_and_zooms_and_a_reload_comes_back_to_the_place(page, write):
    path = write("plan.yaml", line_of_stations(20))
    drawn(page, path)
    before = dict(boxes(page, ".name"))["P2"].centre
    page.mouse.move(*before)
    page.mouse.wheel(0, -200)
    page.wait_for_function("location.hash.includes('at=')")
    assert dict(boxes(page, ".name"))["P2"].centre == pytest.approx(before, abs=1.5) and seen(page)[2] < 1000
    page.mouse.down()
    page.mouse.move(before[0] - 100, before[1], steps=2)
    page.mouse.up()
    assert dict(boxes(page, ".name"))["P2"].centre[0] == pytest.approx(before[0] - 100, abs=1.5)
    left, _, width, _ = seen(page)
    page.locator(".paper").press("ArrowRight")
    assert seen(page)[0] > left
    page.locator(".paper").press("+")
    assert seen(page)[2] < width
    address = page.url
    page.locator(".overview").click()
    left = seen(page)
    assert left[0] > 1500
    page.wait_for_function(
        "([old, x]) => location.href !== old && Number(location.hash.match(/=(\\d+)/)[1]) > x",
        arg=[address, 1500],
    )
    page.reload()
    drawn(page, path)
    assert seen(page) == pytest.approx(left, abs=1)


def test_a_phone_opens_on_the_road_and_two_fingers_zoom(browser):
    with blank_page(browser, 360, 740, has_touch=True) as page:
        drawn(page, "stick_crossing")
        assert is_in_view(page, "road") and page.evaluate("document.documentElement.scrollWidth") == 360
        width, touch = seen(page)[2], page.context.new_cdp_session(page)
        for kind, apart in ("touchStart", 30), ("touchMove", 45), ("touchMove", 60), ("touchEnd", 0):
            fingers = [{"x": 180 + way * apart, "y": 60, "id": way + 1} for way in (-1, 1) if apart]
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
        assert seen(page)[2] == pytest.approx(width / 2, rel=0.05)
        assert page.evaluate("picks") == []

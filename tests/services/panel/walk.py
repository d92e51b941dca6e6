"""What must hold in every view, checked in each tab that a page offers."""

from playwright.sync_api import expect

PHONE = {"width": 360, "height": 740}
_TAB_STOPS = 14  # that are tried in each view

# What reaches past the screen's edge, is clipped, or must be scrolled sideways. A map or a plot is panned.
_CUT_OFF = """() => [...document.querySelectorAll("body, body *:not(svg *, option, #skip)")].filter((it) => {
  const [box, style] = [it.getBoundingClientRect(), getComputedStyle(it)];
  if (!it.checkVisibility({ visibilityProperty: true }) || box.width < 2) return false;
  if (it.closest(".track-diagram .paper")) return false;
  const isClipped = style.overflowX !== "visible" && it.scrollWidth > it.clientWidth + 1;
  return box.left < -1 || box.right > innerWidth + 1 || (isClipped && !it.matches("input, select, svg"));
}).map((it) => it.outerHTML.slice(0, 120))"""

_ONLY_FOR_A_POINTER = """() => [...document.querySelectorAll("body *")].filter((it) => {
  if (getComputedStyle(it).cursor !== "pointer" || it.closest("[aria-hidden]")) return false;
  if (it.closest("button, a[href], summary, [tabindex='0'], [role][tabindex]")) return false;
  const slot = it.closest("[data-slot]")?.dataset.slot;
  const twin = slot && it.closest("svg").querySelector(`[tabindex][data-slot="${slot}"]`);
  return it.checkVisibility() && !twin && !it.closest("label")?.control;
}).map((it) => it.outerHTML.slice(0, 120))"""

# The focused element, and what is wrong with it.
_FOCUS = """() => {
  const it = document.activeElement;
  const { left, right, top, bottom } = it.getBoundingClientRect();
  const look = () => [it, ...it.querySelectorAll("*")].slice(0, 30).map((each) => {
    const { outlineStyle, stroke, display, opacity } = getComputedStyle(each);
    return [outlineStyle, stroke, display, opacity];
  }).join();
  const focused = look();
  it.blur();
  const shows = look() !== focused;
  it.focus({ preventScroll: true });
  const inSight = right > 0 && bottom > 0 && left < innerWidth && top < innerHeight;
  const name = it.dataset.id ?? it.ariaLabel ?? it.textContent.slice(0, 30);
  return { name: `${it.localName} ${name}`, inView: Boolean(it.closest("main")), shows, inSight };
}"""


def each_view(page):
    """Goes to each by the keyboard, and gives its title."""
    expect(page.locator("body")).not_to_have_class("stale")
    for tab in page.locator("nav a:visible").all():
        tab.press("Enter")
        expect(tab).to_have_attribute("aria-current", "page")
        await_frames(page, 4)
        yield tab.text_content()


def await_frames(page, count):
    expect(page.locator("main > .waiting")).to_have_count(0)
    for _ in range(count):
        page.wait_for_event("requestfinished", lambda request: "/api/frame" in request.url)


def cut_off(page):
    return page.evaluate(_CUT_OFF)


def keyboard_faults(page):
    """From the top of the page, by the skip button into the view, and on through its controls."""
    faults = [f"only for a pointer: {each}" for each in page.evaluate(_ONLY_FOR_A_POINTER)]
    page.locator("#skip").press("Enter")
    for _ in range(_TAB_STOPS):
        page.keyboard.press("Tab")
        if not (focus := page.evaluate(_FOCUS))["inView"]:
            break
        if not (focus["shows"] and focus["inSight"]):
            faults.append(f"the focus cannot be seen: {focus}")
    return faults


def focus_through_a_rebuild(page):
    """What has the focus before and after the page builds itself again, as it does for new logic."""
    page.locator("#skip").press("Enter")
    page.keyboard.press("Tab")
    if not (before := page.evaluate(_FOCUS))["inView"]:
        page.locator("nav [aria-current]").focus()
        before = page.evaluate(_FOCUS)
    old = page.locator("main > *").element_handle()
    page.route("**/api/frame*", lambda route: route.fulfill(json={"edition": "another"}), times=1)
    page.wait_for_function("it => !it.isConnected", arg=old)
    expect(page.locator(":focus:not(main)")).to_have_count(1)
    return before["name"], page.evaluate(_FOCUS)["name"]

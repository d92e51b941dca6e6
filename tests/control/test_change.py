import pytest

from tests.control.rig import Rig, site_of
from wayside.control import change
from wayside.control.declined import Declined

LADDER = """
inputs: [A, B, ASK]
outputs: [STICK, LATE, OFF]
parameters: {WAIT: 200ms}
rungs:
  - {coil: STICK, when: A or STICK}
  - {coil: LATE, when: B, pickup: WAIT}
  - {coil: OFF, when: false}
  - {register: COUNT, type: int, value: COUNT + 1, when: rose(A), retain: true}
alarms:
  - {name: STUCK, when: STICK}
"""
MAP = """
devices:
  d: {host: 127.0.0.1, port: 1}
inputs:
  A: {device: d, discrete_input: 0}
  B: {device: d, discrete_input: 1}
outputs:
  STICK: {device: d, coil: 0}
  LATE: {device: d, coil: 1}
  OFF: {device: d, coil: 2}
scada:
  points:
    ASK: {coil: 0, writable: 100ms}
"""


@pytest.fixture
def rig(write):
    rig = Rig(site_of(write, LADDER, MAP)).started()
    rig.contact("d", 0, 1)
    rig.cycle().contact("d", 0, 0)
    return rig.cycle()


@pytest.fixture
def edited(write):
    def edited(old, new):
        assert old in LADDER + MAP
        return site_of(write, LADDER.replace(old, new), MAP.replace(old, new))

    return edited


def test_state_inputs_and_requests_carry_over_with_no_blink(rig, edited):
    rig.contact("d", 1, 1)
    rig.cycle(30).controller.request({"ASK": True})
    rig.cycle()
    new = edited("inputs: [A, B, ASK]", "inputs: {NEW: {default: true}, ASK: bool, B: bool, A: bool}")
    assert rig.reload(new) == ""
    assert (rig.image("d"), rig["NEW"], rig.controller.retained.values) == ([1, 1, 0], True, {"COUNT": 1})
    assert (rig["SYS.CHANGED_ONLINE"], rig["SYS.CHECKSUM"]) == (True, int(new.checksum[:8], 16))
    assert rig.trace("ASK", 10) == [True] * 8 + [False] * 2
    assert rig.image("d") == [1, 1, 0]


@pytest.mark.parametrize(("wait", "cycles"), [("100ms", 20), ("300ms", 30)])
def test_a_running_timer_ends_at_the_later_of_its_old_and_new_times(rig, edited, wait, cycles):
    rig.contact("d", 1, 1)
    assert rig.cycle(15).reload(edited("200ms", wait)) == ""
    assert 16 + rig.trace("LATE", 20).index(True) == cycles


@pytest.mark.parametrize(
    ("old", "new", "why"),
    [
        ("when: false", "when: true", "it would energise OFF, which the running logic does not"),
        ("alarms:", "  - {register: X, value: 1 / (COUNT - 1)}\nalarms:", "fault in X: division by zero"),
        ("alarms:", "invariants: [{name: free, holds: not STICK}]\nalarms:", "invariant free is broken"),
    ],
)
def test_a_change_that_fails_its_trial_is_refused_and_the_old_logic_runs_on(rig, edited, old, new, why):
    assert rig.reload(edited(old, new)).endswith(why)
    assert rig.image("d") == rig.cycle().image("d") == [1, 0, 0]
    assert (rig.controller.site.checksum, rig["SYS.CHANGED_ONLINE"]) == (rig.site.checksum, False)


@pytest.mark.parametrize(
    ("old", "new", "what"),
    [
        ("port: 1", "port: 2", "the device d"),
        ("coil: 2", "coil: 3", "the point of OFF"),
        ("discrete_input: 1", "discrete_input: 1, invert: true", "the point of B"),
        ("writable: 100ms", "writable: hold", "the SCADA point of ASK"),
        ("devices:", "scan: 20ms\ndevices:", "'scan', the device d"),
        ("devices:", "engine: native\ndevices:", "'engine'"),
        ("devices:", "startup: 7s\ndevices:", "'startup'"),
        ("devices:", "watchdog: 7s\ndevices:", "'watchdog'"),
        ("devices:", "heartbeat: 7s\ndevices:", "'heartbeat'"),
        ("devices:", "panel: {listen: 8502}\ndevices:", "'panel'"),
        ("devices:", "record: {size: 7MB}\ndevices:", "'record'"),
        ("scada:", "scada:\n  connections: 3", "'scada'"),
    ],
)
def test_devices_points_and_timing_cannot_change_online(rig, edited, old, new, what):
    with pytest.raises(Declined, match=f"^only a restart can change {what}$"):
        rig.reload(edited(old, new))


def test_descriptions_and_the_order_of_points_are_no_change(rig, edited):
    lines = "  STICK: {device: d, coil: 0}\n", "  LATE: {device: d, coil: 1}\n"
    assert rig.reload(edited(lines[0] + lines[1], lines[1] + lines[0].replace("}", ", about: lamp}"))) == ""
    assert (rig.image("d"), rig["SYS.CHANGED_ONLINE"]) == ([1, 0, 0], False)


def test_an_alarm_that_the_new_logic_lacks_clears(rig, edited):
    assert rig.reload(edited("name: STUCK", "name: HELD")) == ""
    assert rig.alarms() == {"STUCK": (False, False), "HELD": (True, False)}


def test_logic_mended_in_the_fault_state_runs_only_after_a_reset(rig, edited):
    rig.controller.fail("a fault")
    assert rig.reload(edited("when: false", "when: true")) == ""
    assert rig.image("d") == [0, 0, 0]
    rig.controller.reset()
    assert (rig.cycle().image("d"), rig["COUNT"], rig["SYS.CHANGED_ONLINE"]) == ([0, 0, 1], 1, True)


def test_a_devices_description_is_no_change(rig, edited):
    assert rig.reload(edited("port: 1", "port: 1, about: The hut")) == ""


def test_the_signals_that_may_be_forced_can_be_reordered_but_not_changed(edited):
    def allowing(names):
        return edited("devices:", f"forces: {{longest: 1min, signals: {names}}}\ndevices:")

    rig = Rig(allowing("[A, B]")).started()
    assert rig.reload(allowing("[b, a]")) == ""
    with pytest.raises(Declined, match="'forces'"):
        rig.reload(allowing("[A, OFF]"))


@pytest.mark.parametrize(("count", "ending"), [(8, "6, 7"), (9, "6, 7 and 1 more")])
def test_a_refusal_names_eight_changes_and_counts_the_rest(count, ending):
    with pytest.raises(Declined, match=f"{ending}$"):
        change.require_same({}, {str(number): 1 for number in range(count)})


def test_a_change_is_logged_and_leaves_the_controllers_own_alarms_standing(rig, edited):
    rig.controller.alarms.set("SYS.RECORD", "the disk is full")
    rig.events()
    assert rig.reload(new := edited("200ms", "300ms")) == ""
    assert rig.events() == [("info", "logic changed online", {"checksum": new.checksum})]
    assert rig.alarms() == {"STUCK": (True, False), "SYS.RECORD": (True, False)}


def test_points_that_are_only_read_and_status_points_do_not_hinder_a_change(edited):
    points = "STICK: {coil: 1}", "SYS.ACKNOWLEDGE: {coil: 2, writable: pulse}"
    rig = Rig(edited("  points:", "\n    ".join(("  points:", *points)))).started()
    assert rig.reload(rig.site) == ""


def test_a_waiting_change_refuses_another_and_is_declined_by_a_fault(rig, edited):
    told = rig.propose(edited("200ms", "300ms"))
    with pytest.raises(Declined, match=r"^another change is under way$"):
        rig.propose(rig.site)
    rig.controller.fail("a fault")
    rig.controller.reset()
    assert rig.cycle(2).controller.site.checksum == rig.site.checksum
    assert told == ["the logic is not running: the controller's state is fault"]

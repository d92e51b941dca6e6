"""The circuits alone, to two scans, with a switch that takes 4 s. The sites' scenarios add real trains."""

import pytest

import wayside
from tests.sim.ground import ROOT

OUTPUTS = ("GATE_A", "GATE_B", "ALIGN_N", "ALIGN_X", "FAULT")
ZONES = ("Z1U", "Z2U", "Z3U", "Z6U", "Z7U", "Z8U")
CANCEL = {0: "-Z2U NORMAL", 10: "-NORMAL CROSS"}

# By second: the inputs that pick up or (-) drop, and then every output that is on.
TURNOUT = {
    "normal-lined": ({0: "NORMAL", 5: "-Z1U", 40: "-Z3U"}, {5: "GATE_A", 40: ""}),
    "normal-throw": ({-40: "at-crossing", 0: "-Z1U NORMAL"}, {0: "ALIGN_N", 4: "GATE_A"}),
    "cross-lined": ({-40: "at-crossing", 0: "-Z1U CROSS"}, {0: "GATE_A"}),
    "cross-throw": ({0: "-Z1U CROSS"}, {0: "ALIGN_X", 4: "GATE_A"}),
    "both-requests": ({0: "-Z1U NORMAL CROSS", 5: "-NORMAL"}, {5: "ALIGN_X", 9: "GATE_A"}),
    "cancel-time-lock": (CANCEL, {0: "GATE_A", 10: "", 40: "ALIGN_X", 44: "GATE_A"}),
    "cancel-overrun": (CANCEL | {20: "-Z3U"}, {0: "GATE_A", 10: ""}),
    "double-detection": (
        {0: "-Z1U NORMAL", 5: "bridged", 10: "-bridged", 15: "RESET"},
        {0: "GATE_A", 5: "FAULT", 15: "GATE_A"},
    ),
    "wrong-position": ({0: "-Z2U NORMAL", 5: "strays"}, {0: "GATE_A", 5: "FAULT"}),
    "lost-shunt": (
        {0: "-Z3U -Z1U CROSS", 10: "Z3U", 15: "-Z3U", 30: "Z3U"},
        {36: "ALIGN_X", 40: "GATE_A"},
    ),
    "held-throw": (
        {0: "-Z1U NORMAL", 10: "-NORMAL CROSS", 12: "-Z2U -CROSS"},
        {0: "GATE_A", 10: "ALIGN_X", 14: ""},
    ),
    "stalled-throw": ({0: "-Z1U CROSS", 2: "jammed"}, {0: "ALIGN_X", 10: "FAULT"}),
}
CROSSOVER = TURNOUT | {
    "parallel-moves": ({0: "-Z1U -Z6U NORMAL", 20: "-Z8U"}, {0: "GATE_A GATE_B", 20: "GATE_A"}),
    "b-restores-normal": ({-40: "at-crossing", 0: "-Z6U"}, {0: "ALIGN_N", 4: "GATE_B"}),
    "cross-then-b": (
        {0: "-Z1U CROSS", 2: "-Z6U", 20: "-Z3U -CROSS", 25: "-Z8U", 30: "Z3U", 35: "Z8U"},
        {0: "ALIGN_X", 4: "GATE_A", 20: "", 41: "ALIGN_N", 45: "GATE_B"},
    ),
    "b-then-cross": (
        {0: "-Z6U", 2: "-Z1U CROSS", 20: "-Z8U Z6U", 30: "Z8U"},
        {0: "GATE_B", 20: "", 36: "ALIGN_X", 40: "GATE_A"},
    ),
}


def play(circuit, events):
    """The outputs that are on, by the scan of 0.1 s in which they change."""
    logic = wayside.load(ROOT / "ladder" / "circuits" / f"{circuit}.yaml")
    zones = ZONES[:3] if circuit == "turnout" else ZONES
    outputs = [name for name in OUTPUTS if name != "GATE_B" or circuit != "turnout"]
    up, stroke, on, changes = set(zones), 0, "", {}
    for scan in range(-400, 600):
        for word in events.get(scan / 10, "").split():
            up = up - {word[1:]} if word[0] == "-" else up | {word}
        if scan == -400 and "at-crossing" in up:
            stroke = 40
        if "jammed" not in up:
            stroke = min(40, stroke + ("ALIGN_X" in on or "strays" in up) - ("ALIGN_N" in on))
        inputs = {name: name in up for name in (*zones, "NORMAL", "CROSS", "RESET")}
        logic.step(inputs | {"SWN": stroke == 0, "SWX": stroke == 40 or "bridged" in up}, after="100ms")
        if (now_on := " ".join(name for name in outputs if logic[name])) != on:
            on = changes[scan] = now_on
    return {scan: on for scan, on in changes.items() if scan + 1 not in changes}  # not a break before a make


@pytest.mark.parametrize(
    ("circuit", "name"),
    [*(("turnout", name) for name in TURNOUT), *(("crossover", name) for name in CROSSOVER)],
)
def test_the_outputs_change_when_they_should_and_at_no_other_time(circuit, name):
    events, expected = CROSSOVER[name]
    changes = play(circuit, events)
    assert list(changes.values()) == list(expected.values())
    assert all(0 <= scan - 10 * second <= 2 for scan, second in zip(changes, expected, strict=True))

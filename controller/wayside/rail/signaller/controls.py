"""The signaller's controls other than routes. Each is offered only if SCADA may write its points."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from wayside.rail.plan.model import POSITIONS, Plan
from wayside.rail.signaller.interlocking import Interlocking
from wayside.rail.signaller.points import ANY, LASTING, LEVEL, PASSING, Points

SITE = ""  # stands for a name where a control belongs to no equipment
PULSES = ("reset", "zones-empty", "reset-counter")
# A block must not lapse while someone trusts it, and a pulse that stayed up would work only once.
_MODES: dict[str, tuple[str, ...]] = {"block": LASTING, **dict.fromkeys(PULSES, PASSING)}


class Control(NamedTuple):
    """One button."""

    on: str
    do: str
    label: str
    done: str  # a sentence for afterwards
    writes: Mapping[str, bool]
    confirm: str = ""


def controls_of(site: Interlocking, points: Points) -> dict[tuple[str, str], Control]:
    """By `do` and `on`."""
    found = (*_of_site(site.plan), *_of_plan(site)) if site.railway.plan else ()
    return {(each.do, each.on): each for each in found if _suits(each, points)}


def _suits(control: Control, points: Points) -> bool:
    modes = _MODES.get(control.do, LEVEL)
    return all(points.takes(name, modes if value else ANY) for name, value in control.writes.items())


def _of_site(plan: Plan) -> Iterator[Control]:
    ask = "Reset the faults of all switches? A switch that a route or a key calls may move."
    if plan.switches:  # elsewhere RESET has another meaning
        yield Control(SITE, "reset", "Reset switch faults", "The reset was given.", {"RESET": True}, ask)
    ask = "Has someone seen that every zone which has lost a train is empty? Their locking will be released."
    done = "The zones were declared empty."
    yield Control(SITE, "zones-empty", "Declare zones empty", done, {"ZONES_EMPTY": True}, ask)


def _of_plan(site: Interlocking) -> Iterator[Control]:
    plan = site.plan
    for name in (*plan.zones, *plan.signals):
        yield Control(name, "block", "Block", f"{name} is blocked.", {f"{name}_BLOCK": True})
        yield Control(name, "unblock", "Unblock", f"{name} is not blocked.", {f"{name}_BLOCK": False})
    for name in plan.zones:
        ask = f"Reset the axle counter of {name}? Be sure that no train is in it."
        done = f"The reset of {name} was given. A train must then sweep it."
        yield Control(name, "reset-counter", "Reset the count", done, {f"{name}_RESET_REQ": True}, ask)
        offer = f"{name}_OFFER"
        yield Control(name, "offer", "Offer a train", f"A train is offered into {name}.", {offer: True})
        yield Control(name, "withdraw-offer", "Withdraw the offer", "The offer is withdrawn.", {offer: False})
    for name, switch in plan.switches.items():
        free = {f"{end}_KEY_{side}": False for end in (name, *switch.partners) for side in "NX"}
        for position, side in zip(POSITIONS, "NX", strict=True):
            writes = free | {f"{name}_KEY_{side}": True}
            yield Control(name, f"key-{position}", f"Key {position}", f"{name} is keyed {position}.", writes)
        yield Control(name, "key-free", "Free the key", f"{name} is not keyed.", free)
    for name, frame in plan.ground_frames.items():
        answers = site.logic.has(f"{name}_FRAME.REFUSED")  # as wayside:ground_frame does
        done = f"{name} is released." if answers else f"The release of {name} is asked for."
        yield Control(name, "release", "Release", done, {frame.request: True})
        done = f"The release of {name} is taken back."
        yield Control(name, "take-back", "Take back the release", done, {frame.request: False})
    for name, wired in site.routes.items():
        ask = f"Free {wired.spoken} by time, whatever its zones show? No train may be in it or coming."
        done = f"The emergency release of {wired.spoken} has begun."
        yield Control(name, "emergency", "Emergency release", done, {wired.emergency: True}, ask)
        done = f"The emergency release of {wired.spoken} is ended."
        yield Control(name, "end-emergency", "End the emergency release", done, {wired.emergency: False})

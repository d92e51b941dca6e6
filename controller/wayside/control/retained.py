"""Which values survive a restart, and what becomes of stored ones that an edited site has no place for."""

from collections.abc import Mapping

from wayside.files.values import Type, Value
from wayside.logic.program import Slot
from wayside.site.bindings import Binding
from wayside.site.points import ScadaPoint
from wayside.site.site import Site

Stored = Mapping[str, tuple[Type, Value]]


def setpoints(site: Site) -> dict[str, Binding[ScadaPoint]]:
    """By name in upper case."""
    return {
        each.name.upper(): each
        for each in site.scada
        if each.point.writable and each.point.writable.mode == "retain"
    }


def retained_slots(site: Site) -> list[Slot]:
    inputs = setpoints(site)
    return [slot for slot in site.program.slots if slot.retain or slot.key.upper() in inputs]


def fitting(site: Site, stored: Stored) -> tuple[dict[str, Value], dict[str, str]]:
    """The stored values that the site can use, by its own spelling; and why it cannot use each other."""
    slots, inputs = {slot.key.upper(): slot for slot in retained_slots(site)}, setpoints(site)
    used, left = {}, {}
    for name, (type, value) in stored.items():
        slot, setpoint = slots.get(name.upper()), inputs.get(name.upper())
        if slot is None:
            left[name] = "it is no longer retained"
        elif slot.type is not type:
            left[name] = f"its type is now {slot.type}"
        elif setpoint and (why := setpoint.out_of_range(value)):
            left[name] = why
        else:
            used[slot.key] = value
    return used, left


def starting_values(site: Site, retained: Mapping[str, Value]) -> dict[str, Value]:
    """A value for every retained slot."""
    inputs = setpoints(site)
    return {
        slot.key: retained.get(
            slot.key, each.safe if (each := inputs.get(slot.key.upper())) else slot.initial
        )
        for slot in retained_slots(site)
    }

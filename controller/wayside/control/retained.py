"""Which values survive a restart, and what becomes of stored ones that an edited site has no place for."""

from collections.abc import Mapping
from weakref import WeakKeyDictionary

from wayside.files.values import Type, Value
from wayside.logic.program import Role, Slot
from wayside.logic.ties import Ties, find_ties
from wayside.site.bindings import Binding
from wayside.site.points import ScadaPoint
from wayside.site.site import Site

Stored = Mapping[str, tuple[Type, Value]]
_ties: WeakKeyDictionary[Site, Ties] = WeakKeyDictionary()  # the runs of a campaign share their site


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


def settable_slots(site: Site) -> list[Slot]:
    """All that is retained but the latched alarms, which only the logic and an acknowledgement change."""
    return [slot for slot in retained_slots(site) if slot.role is not Role.ALARM]


def ties_of(site: Site) -> Ties:
    if not (site.program.ties or site in _ties):
        _ties[site] = _find_ties(site)
    return site.program.ties or _ties[site]


def _find_ties(site: Site) -> Ties:
    program = site.program
    coils = [slot.index for slot in retained_slots(site) if slot.type is Type.BOOL]
    written = [wired.outputs for wired in site.devices.values() if wired.outputs]
    if not coils and len(written) < 2:
        return Ties({}, {}, {}, {})
    slots = (program.signal(each.name) for outputs in written for each in outputs)
    general = [*(each.slot for each in program.status), *(each.validity for each in program.inputs)]
    return find_ties(
        program.steps,
        outputs=sorted({slot.index for slot in slots if slot}),
        coils=coils,
        invariants=[each.slot for each in program.invariants],
        general=[program.first_scan, *general],
    )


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

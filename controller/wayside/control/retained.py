"""Which values survive a restart, and what becomes of stored ones that an edited site has no place for."""

from collections.abc import Mapping
from weakref import WeakKeyDictionary

from wayside.files.values import Type, Value
from wayside.logic.program import Role, Slot
from wayside.logic.setpoint import Setpoint
from wayside.logic.ties import Ties, find_ties
from wayside.site.site import Site

Stored = Mapping[str, tuple[Type, Value]]
_UNIT = ":unit "
_ties: WeakKeyDictionary[Site, Ties] = WeakKeyDictionary()  # the runs of a campaign share their site


def retained_inputs(site: Site) -> dict[str, Value]:
    """The setpoints and the retained SCADA points, by name in upper case, each with its default."""
    points = {each.name.upper(): each.safe for each in site.scada if each.point.is_retained}
    return points | {name: each.default for name, each in site.setpoints.items()}


def unit_key(setpoint: Setpoint) -> str:
    """Stored beside its value, so that 2 m never comes back as 2 ft."""
    return f"{setpoint.name}{_UNIT}{setpoint.unit}"


def retained_slots(site: Site) -> list[Slot]:
    inputs = retained_inputs(site)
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
    slots = {slot.key.upper(): slot for slot in retained_slots(site)}
    units = {name.upper(): unit for name, _, unit in (key.partition(_UNIT) for key in stored) if unit}
    used, left = {}, {}
    for name, (type, value) in stored.items():
        if _UNIT in name:
            continue
        slot, setpoint = slots.get(name.upper()), site.setpoints.get(name.upper())
        if slot is None:
            left[name] = "it is no longer retained"
        elif slot.type is not type:
            left[name] = f"its type is now {slot.type}"
        elif setpoint and units.get(name.upper(), setpoint.unit) != setpoint.unit:
            left[name] = f"its unit is no longer {units[name.upper()]}"
        elif setpoint and setpoint.possible(value) != value:
            left[name] = setpoint.out_of_range(value)
        else:
            used[slot.key] = value
    return used, left


def starting_values(site: Site, retained: Mapping[str, Value]) -> dict[str, Value]:
    """A value for every retained slot."""
    inputs = retained_inputs(site)
    return {
        slot.key: retained.get(slot.key, inputs.get(slot.key.upper(), slot.initial))
        for slot in retained_slots(site)
    }

"""The public interfaces for plug-ins, and all that one may import from wayside. See docs/plugins.md.

A name is imported on first use, so a block does not bring the services into the scan process.
"""

# ruff: noqa: F401
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from wayside.control.declined import Declined
    from wayside.control.snapshot import Cycle, Snapshot
    from wayside.files.diagnostics import Code, InputError, Place, Refused, Report, quoted
    from wayside.files.forms import Form, key
    from wayside.files.kinds import (
        BOOL,
        TEXT,
        Choice,
        ListOf,
        Names,
        NamesOf,
        Parsed,
        accepts,
        duration,
        integer,
        measure,
        real,
        scalar,
    )
    from wayside.files.quantities import HOUR_US, SECOND_US
    from wayside.files.tables import Table
    from wayside.files.tree import Scalar
    from wayside.files.values import Samples, Type, Value
    from wayside.logic.python_block import TABLE, BadRow, Microseconds, PythonBlock, Settings
    from wayside.logic.setpoint import Setpoint
    from wayside.runtime.polling import PollingDriver
    from wayside.services.controller_view import ConditionNotMet, ControllerView
    from wayside.services.moment import Moment, RunningTimer, SignalValue
    from wayside.services.panel_view import PanelView
    from wayside.services.people.caller import Caller, NotAllowed, Role
    from wayside.services.record_tape import RecordTape
    from wayside.site.bindings import LEAVE, Binding, WiredDevice
    from wayside.site.codes import MISPLACED_KEY, POINT_TYPE
    from wayside.site.devices import Device
    from wayside.site.driver import (
        HURRIED_TRIES,
        UNCHANGED,
        Connection,
        DeviceListener,
        Driver,
        DriverListener,
        InputValue,
        NamedPoints,
        RoundTime,
    )
    from wayside.site.load import load_site
    from wayside.site.points import InputPoint, OutputPoint, Point, ScadaPoint
    from wayside.site.runs import RunsOf
    from wayside.site.secrets import Secret, file_path
    from wayside.site.service import Service
    from wayside.site.site import Site
    from wayside_sim.plant.equipment.plan import (
        Equipment,
        EquipmentPlan,
        LayoutView,
        NameOf,
        Wire,
        input_wire,
        output_wire,
    )
    from wayside_sim.plant.motion import NEVER
    from wayside_sim.plant.simulation import FaultMode
    from wayside_sim.plant.track import NAME, Stretch, spot, stretch

_HOMES = {
    "wayside.control.declined": "Declined",
    "wayside.control.snapshot": ("Cycle Snapshot"),
    "wayside.files.diagnostics": ("Code InputError Place Refused Report quoted"),
    "wayside.files.forms": ("Form key"),
    "wayside.files.kinds": (
        "BOOL Choice ListOf Names NamesOf Parsed TEXT accepts duration integer measure real scalar"
    ),
    "wayside.files.quantities": ("HOUR_US SECOND_US"),
    "wayside.files.tables": ("Table"),
    "wayside.files.tree": ("Scalar"),
    "wayside.files.values": ("Samples Type Value"),
    "wayside.logic.python_block": ("BadRow Microseconds PythonBlock Settings TABLE"),
    "wayside.logic.setpoint": ("Setpoint"),
    "wayside.runtime.polling": ("PollingDriver"),
    "wayside.services.controller_view": ("ConditionNotMet ControllerView"),
    "wayside.services.moment": ("Moment RunningTimer SignalValue"),
    "wayside.services.panel_view": ("PanelView"),
    "wayside.services.people.caller": ("Caller NotAllowed Role"),
    "wayside.services.record_tape": ("RecordTape"),
    "wayside.site.bindings": ("Binding LEAVE WiredDevice"),
    "wayside.site.codes": ("MISPLACED_KEY POINT_TYPE"),
    "wayside.site.devices": ("Device"),
    "wayside.site.driver": (
        "Connection DeviceListener Driver DriverListener HURRIED_TRIES InputValue NamedPoints RoundTime "
        "UNCHANGED"
    ),
    "wayside.site.load": ("load_site"),
    "wayside.site.points": ("InputPoint OutputPoint Point ScadaPoint"),
    "wayside.site.runs": ("RunsOf"),
    "wayside.site.secrets": ("Secret file_path"),
    "wayside.site.service": ("Service"),
    "wayside.site.site": ("Site"),
    "wayside_sim.plant.equipment.plan": (
        "Equipment EquipmentPlan LayoutView NameOf Wire input_wire output_wire"
    ),
    "wayside_sim.plant.motion": ("NEVER"),
    "wayside_sim.plant.simulation": ("FaultMode"),
    "wayside_sim.plant.track": ("NAME Stretch spot stretch"),
}
__all__ = [name for names in _HOMES.values() for name in names.split()]


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names.split():
            return getattr(import_module(module), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

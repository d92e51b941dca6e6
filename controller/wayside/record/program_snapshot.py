"""The logic that was running, as the record keeps it: the users' own texts, and a table of its slots."""

import json
import zlib
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from wayside.engine.state import Matches, match_slots
from wayside.files.diagnostics import Place
from wayside.files.values import ZERO, Type
from wayside.language.setting import Settable, Setting
from wayside.language.sources import Sources
from wayside.logic.alarm_settings import Priority
from wayside.logic.checksum import checksum
from wayside.logic.dependencies import cone, feeds, reverse
from wayside.logic.program import SIGNAL_ROLES, Program, Role, Slot
from wayside.logic.steps import PythonCall
from wayside.record.deadbands import EXACT, Deadbands, deadbands_of
from wayside.site.site import Site
from wayside.site.units import units_of_signals

_MAX_PROGRAM_BYTES = 256 * 2**20


class Crossing(NamedTuple):
    """A crossing whose warning times can be listed."""

    name: str
    relay: str
    island: str
    minimum_us: int


@dataclass(frozen=True, eq=False)
class ProgramSnapshot:
    """A program as the record keeps it."""

    checksum: str  # the site's
    logic_checksum: str  # the ladder's alone, which tells whether a later release makes the same of the texts
    sources: Sources
    slots: tuple[Slot, ...]
    outputs: frozenset[int]
    block_state: frozenset[int]  # the state of Python blocks that replay runs. Only checkpoints hold it
    results: frozenset[int]  # the outputs and alarms that bursts of samples decide
    crossings: tuple[Crossing, ...]
    priorities: dict[str, Priority] = field(default_factory=dict)  # those given, by alarm in upper case
    deadbands: Deadbands = EXACT
    units: dict[str, str] = field(default_factory=dict)  # by signal

    @cached_property
    def arrays(self) -> frozenset[int]:
        return frozenset(slot.index for slot in self.slots if slot.type is Type.ARRAY)

    @cached_property
    def signals(self) -> list[Slot]:
        return [slot for slot in self.slots if slot.role in SIGNAL_ROLES]

    @cached_property
    def _by_key(self) -> dict[str, Slot]:
        return {slot.key.casefold(): slot for slot in self.slots}

    def find(self, key: str) -> Slot | None:
        return self._by_key.get(key.casefold())

    @cached_property
    def bands(self) -> dict[str, float]:
        """The signals that are kept only within a deadband, by name."""
        bands = self.deadbands.bands
        return {slot.key: bands[slot.index] for slot in self.signals if slot.index in bands}

    def matches(self, program: Program) -> Matches:
        if program not in self._matches:
            self._matches[program] = match_slots(program.slots, self.slots)
        return self._matches[program]

    @cached_property
    def _matches(self) -> WeakKeyDictionary[Program, Matches]:
        return WeakKeyDictionary()


def takes_bursts(call: PythonCall) -> bool:
    return any(each.type is Type.ARRAY for each in call.inputs)


def packed(value: object) -> bytes:
    return zlib.compress(json.dumps(value, separators=(",", ":")).encode())


def decompressed(data: bytes, max_bytes: int) -> bytes:
    """Raises zlib.error."""
    inflater = zlib.decompressobj()
    text = inflater.decompress(data, max_bytes + 1)
    if len(text) > max_bytes:
        raise zlib.error("it unpacks to more than a controller ever writes")
    if not inflater.eof:
        raise zlib.error("its compressed data is cut short")
    return text


def unpacked(data: bytes, max_bytes: int = _MAX_PROGRAM_BYTES) -> Any:
    return json.loads(decompressed(data, max_bytes))


def pack_program(site: Site) -> bytes:
    program, sources = site.program, site.sources
    assert sources
    calls = [step for step in program.steps if isinstance(step, PythonCall)]
    crossings = site.io_map.record.crossings.items()
    deadbands = deadbands_of(program, site.io_map.record.deadbands)
    return packed(
        {
            "checksum": site.checksum,
            "logic_checksum": checksum(program),
            "ladder": sources.ladder,
            "settings": [
                {k: v for k, v in asdict(each).items() if v is not None} for each in sources.settings
            ],
            "texts": sources.texts,
            "leads": sources.leads,
            "slots": [(slot.key, slot.type, slot.role) for slot in program.slots],
            "outputs": [slot.index for slot in program.outputs],
            "workings": [slot for call in calls if not takes_bursts(call) for slot in call.state],
            "results": _results(program, [call for call in calls if takes_bursts(call)]),
            "crossings": [
                (name, each.relay.text, each.island.text, each.minimum_us) for name, each in crossings
            ],
            "priorities": _priorities(program),
            "units": units_of_signals(program, site.scada),
            **({"deadbands": deadbands.stored()} if deadbands.bands else {}),
        }
    )


def _priorities(program: Program) -> dict[str, Priority]:
    given = [*((each.name.upper(), each.settings) for each in program.alarms), *program.alarm_overrides]
    return {name: settings.priority for name, settings in given if settings.priority}


def _results(program: Program, calls: list[PythonCall]) -> list[int]:
    if not calls:
        return []
    reached = cone(reverse(feeds(program.steps)), [slot for call in calls for slot in call.outputs])
    return sorted(
        reached & {*(each.index for each in program.outputs), *(each.slot for each in program.alarms)}
    )


def _setting(found: dict[str, Any]) -> Setting:
    settable = Settable(**found["settable"]) if "settable" in found else None
    return Setting(found["name"], found["text"], Place(*found["place"]), settable)


def unpack_program(data: bytes) -> ProgramSnapshot:
    found = unpacked(data)
    settings = tuple(map(_setting, found["settings"]))
    place = Place(found["ladder"])
    return ProgramSnapshot(
        found["checksum"],
        found["logic_checksum"],
        Sources(found["ladder"], settings, found["texts"], found["leads"]),
        tuple(
            Slot(index, key, Type(type), Role(role), place, ZERO[Type(type)])
            for index, (key, type, role) in enumerate(found["slots"])
        ),
        frozenset(found["outputs"]),
        frozenset(found["workings"]),
        frozenset(found["results"]),
        tuple(Crossing(*each) for each in found["crossings"]),
        priorities={name: Priority(each) for name, each in found.get("priorities", {}).items()},
        deadbands=Deadbands.of_stored(found["deadbands"]) if "deadbands" in found else EXACT,
        units=found.get("units", {}),
    )

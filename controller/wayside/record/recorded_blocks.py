"""Makes a record's program again, even if a Python block in it has since changed or been uninstalled.

Such a block is replaced by a stand-in with the ports and outputs that the record lists for it.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from wayside import discovery
from wayside.discovery import Group, Plugin
from wayside.files.diagnostics import Code, InputError, Place, Refused, Report
from wayside.files.values import Samples, Type
from wayside.language import codes
from wayside.language.ladder import BlockForm
from wayside.language.library import LadderFile, Library
from wayside.language.load import load_program
from wayside.logic.checksum import checksum
from wayside.logic.program import Program, Role
from wayside.logic.python_block import Microseconds, PythonBlock, types_of
from wayside.logic.steps import PythonCall
from wayside.record.program_snapshot import ProgramSnapshot

_HINTS = {Type.BOOL: bool, Type.INT: int, Type.REAL: float, Type.DURATION: Microseconds, Type.ARRAY: Samples}


class RecordedBlock(Plugin):
    """Stands in for a block's plug-in. It cannot be run: replay gives it its recorded outputs."""

    block: PythonBlock

    def load(self, expected: type, *, subclass: bool = False) -> Any:
        return self.block


class _LenientReport(Report):
    """A stand-in has no parameters and no defaults, so whatever the ladder binds to it is accepted."""

    def add(self, code: Code, place: Place, message: str, advice: str = "") -> None:
        if code is not codes.PORT:
            super().add(code, place, message, advice)


def recorded_program(recorded: ProgramSnapshot) -> Program:
    """Raises InputError."""
    sources = recorded.sources
    with suppress(InputError):
        program = sources.load()
        state = [program.slots[slot] for call in _calls(program) for slot in call.state]
        if checksum(program) == recorded.logic_checksum and all(recorded.find(each.key) for each in state):
            return program
    uses: dict[str, BlockForm] = {}
    with suppress(Refused):
        uses = dict(_block_uses(Library(Report(sources.texts, sources.leads)).read(Path(sources.ladder)), ""))
    with suppress(InputError):
        changed = {name: rung for name, rung in uses.items() if not _is_unchanged(recorded, name, rung)}
        return _load_with_stand_ins(recorded, changed)
    return _load_with_stand_ins(recorded, uses)  # one looks the same, and refuses its parameters' old values


def recorded_blocks(program: Program) -> dict[str, str]:
    """The type of each block that has a stand-in, by the block's full name."""
    calls = (call for call in _calls(program) if isinstance(call.plugin, RecordedBlock))
    return {program.rungs[call.rung].name: call.block for call in calls}


def _calls(program: Program) -> list[PythonCall]:
    return [step for step in program.steps if isinstance(step, PythonCall)]


def _block_uses(file: LadderFile, prefix: str) -> Iterator[tuple[str, BlockForm]]:
    """The full name and the rung of each use of a Python block, installed or not."""
    for rung in file.form.rungs:
        if isinstance(rung, BlockForm):
            used, name = file.block_types.get(rung.type.text), prefix + rung.name.text
            if isinstance(used, LadderFile):
                yield from _block_uses(used, f"{name}.")
            elif used is None or isinstance(used, Plugin):
                yield name, rung


def _is_unchanged(recorded: ProgramSnapshot, use: str, rung: BlockForm) -> bool:
    """The record has a block's version only in the keys of its state, so one with no state is in doubt."""
    with suppress(Exception):  # it cannot be loaded, or what it declares is wrong
        if plugin := discovery.find(Group.BLOCKS, rung.type.text.strip()):
            block = plugin.load(PythonBlock)
            state = _fields(recorded, f"{use}:{plugin.name.upper()}{block.version}:", Role.MEMORY)
            found = [types_of(each) for each in (block.inputs, block.outputs, block.state)]
            takes = {name.casefold() for name in (*found[0], *block.parameters)}
            is_bound = takes.issuperset(map(str.casefold, rung.bindings))
            return bool(state) and is_bound and found == [*_terminals(recorded, use), state]
    return False


def _terminals(recorded: ProgramSnapshot, use: str) -> tuple[dict[str, Type], dict[str, Type]]:
    """Its ports and its outputs."""
    return _fields(recorded, f"{use}.", Role.PORT), _fields(recorded, f"{use}.", Role.COIL, Role.REGISTER)


def _fields(recorded: ProgramSnapshot, prefix: str, *roles: Role) -> dict[str, Type]:
    slots = (slot for slot in recorded.slots if slot.role in roles and slot.key.startswith(prefix))
    return {slot.key.removeprefix(prefix): slot.type for slot in slots}


def _load_with_stand_ins(recorded: ProgramSnapshot, uses: Mapping[str, BlockForm]) -> Program:
    sources, stand_ins = recorded.sources, []
    for use, rung in uses.items():
        ports, outputs = map(_named_tuple, _terminals(recorded, use))
        stand_in = RecordedBlock(Group.BLOCKS, rung.type.text.strip(), discovery.OWN_PACKAGE, "")
        stand_in.block = PythonBlock(0, ports, outputs, _named_tuple({}), {}, lambda settings: _cannot_run)
        if outputs._fields:  # or it never was a Python block, and its error stands
            stand_ins.append(stand_in)
    with _installed(stand_ins):
        report = _LenientReport(sources.texts, sources.leads)
        return load_program(Path(sources.ladder), report, sources.settings)


def _named_tuple(types: Mapping[str, Type]) -> Any:
    return NamedTuple("Fields", [(name, _HINTS[type]) for name, type in types.items()])


def _cannot_run(*_: object) -> Any:
    raise ValueError("it has changed since the record was made")


@contextmanager
def _installed(plugins: list[RecordedBlock]) -> Iterator[None]:
    """Meanwhile a ladder finds these under their names."""
    discovery.installed(Group.BLOCKS).update({each.name.casefold(): [each] for each in plugins})
    try:
        yield
    finally:
        discovery.installed.cache_clear()

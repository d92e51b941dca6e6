"""Replays a whole record: against itself, or against other logic."""

from collections.abc import Callable, Iterator

from wayside.files.names import block_of, name_list
from wayside.logic.checksum import checksum
from wayside.logic.program import Program, Role
from wayside.logic.steps import PythonCall
from wayside.record.deadbands import kept_within
from wayside.record.errors import RecordError
from wayside.record.program_snapshot import ProgramSnapshot, takes_bursts
from wayside.record.reading import Record, Window
from wayside.record.recorded_blocks import recorded_blocks, recorded_program
from wayside.record.replay import Difference, FaultMismatch, Replayer
from wayside.record.times import format_time


class Comparison:
    """A replay of a record. The recorded logic must repeat every signal, and `other` logic the outputs."""

    def __init__(self, record: Record, other: Program | None, warn: Callable[[str], None]) -> None:
        self._record, self._warn = record, warn
        self._other = other and Replayer(other, other.outputs, keeps_own_state=True)
        self.scans = 0
        # What deadbands kept from being compared: in how many scans, which signals, and which rungs' faults.
        self._partial_scans = self._exact_scans = 0
        self._thinned: dict[str, float] = {}
        self._unsure: dict[str, None] = {}
        self._may_fault: set[str] = set()
        self._blocks: set[str] = set()
        self._lost_us: list[int] = []

    def run(self, window: Window) -> Iterator[Difference | FaultMismatch]:
        """Raises RecordError and InputError."""
        recorded, replayer = None, None
        for cursor in self._record.cursors(window):
            if replayer is None or cursor.recorded is not recorded:
                recorded, replayer = cursor.recorded, self._replayer(cursor.recorded)
            scans_before, exact_before = replayer.scans, replayer.exact_scans
            earlier: dict[str, Difference | FaultMismatch] = {}
            for found in replayer.follow(cursor, window.to_us):
                if found.time_us >= window.from_us:
                    yield from _still_differing(earlier)
                    yield found
                else:
                    earlier[found.slot.key if isinstance(found, Difference) else ""] = found
            yield from _still_differing(earlier)
            self.scans += (scans := replayer.scans - scans_before)
            self._note_doubts(replayer, cursor.recorded, scans, replayer.exact_scans - exact_before)

    def _note_doubts(self, replayer: Replayer, recorded: ProgramSnapshot, scans: int, exact: int) -> None:
        doubts = replayer.doubts
        unsure = [slot.key for slot in replayer.compared if slot.index in doubts.unsure]
        if scans and (unsure or doubts.may_fault):
            self._partial_scans, self._exact_scans = (
                self._partial_scans + scans - exact,
                self._exact_scans + exact,
            )
            self._thinned |= recorded.bands
            self._unsure |= dict.fromkeys(unsure)
            self._may_fault |= doubts.may_fault
            self._blocks |= doubts.blocks
        if replayer.lost_us is not None:
            self._lost_us.append(replayer.lost_us)

    def limits(self) -> list[str]:
        """What deadbands kept from being compared, in sentences. None if they kept nothing."""
        if not (self._partial_scans or self._blocks or self._lost_us):
            return []
        lines = [f"{kept_within(self._thinned)}."]
        lacking = [name_list(list(self._unsure))] if self._unsure else []
        lacking += [f"whether {name_list(sorted(self._may_fault), 3)} would fault"] if self._may_fault else []
        lines.append(f"Not compared in {self._partial_scans:,} of the scans: {'; '.join(lacking)}.")
        if self._exact_scans:
            lines.append(f"They were compared in the {self._exact_scans:,} that the record has exactly.")
        if self._blocks:
            lines.append(f"Not run: {name_list(sorted(self._blocks))}, whose recorded outputs stood in.")
        if self._lost_us:
            times = name_list(list(map(format_time, self._lost_us)), 3)
            lines.append(
                f"Nothing was compared from {times} to the next checkpoint: a fault is in doubt there."
            )
        return lines

    def _replayer(self, recorded: ProgramSnapshot) -> Replayer:
        if self._other:
            self._check_other(self._other.program, recorded)
            return self._other
        program = recorded_program(recorded)
        blocks = recorded_blocks(program)
        for name in sorted(set(blocks.values())):
            self._warn(f"the block {name} may have changed or is gone, so its recorded outputs stand in")
        if not blocks and checksum(program) != recorded.logic_checksum:
            self._warn(
                f"this release does not make quite the same logic of {program.file} as the one that ran it"
            )
        made = [slot for slot in program.signals if slot.role not in (Role.INPUT, Role.STATUS)]
        made = [slot for slot in made if block_of(slot.key) not in blocks]
        return Replayer(program, made, keeps_own_state=False)

    def _check_other(self, program: Program, recorded: ProgramSnapshot) -> None:
        matches = recorded.matches(program)
        if lacking := [
            each.name for each in program.sources if matches[each.slot] is None and each.default is not None
        ]:
            self._warn(f"the record lacks {', '.join(lacking)}: the default stands in")
        if lacking := [slot.key for slot in program.outputs if matches[slot.index] is None]:
            self._warn(f"the record lacks {', '.join(lacking)}: not compared")
        kept = {matches[slot.index] for slot in program.outputs}
        if lacking := [recorded.slots[slot].key for slot in sorted(recorded.outputs - kept)]:
            self._warn(f"the other logic lacks the output {', '.join(lacking)}: not compared")
        if ours := _burst_blocks(program):
            theirs = _burst_blocks(recorded_program(recorded))
            if changed := [name for name, block in ours.items() if theirs.get(name) != block]:
                raise RecordError(
                    f"{changed[0]} is new or set otherwise, and the record keeps too few bursts to run it"
                )


def _still_differing(earlier: dict[str, Difference | FaultMismatch]) -> list[Difference | FaultMismatch]:
    """What began to differ before the window, and still differs. It is given once."""
    found = [
        each for each in earlier.values() if isinstance(each, FaultMismatch) or each.recorded != each.replayed
    ]
    earlier.clear()
    return found


def _burst_blocks(program: Program) -> dict[str, object]:
    calls = [step for step in program.steps if isinstance(step, PythonCall) and takes_bursts(step)]
    return {
        program.rungs[call.rung].name.upper(): (call.plugin, call.version, call.settings) for call in calls
    }

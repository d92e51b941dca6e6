"""Replays a whole record: against itself, or against other logic."""

from collections.abc import Callable, Iterator

from wayside.logic.checksum import checksum
from wayside.logic.program import Program, Role
from wayside.logic.steps import Call
from wayside.record.edition import Edition, takes_bursts
from wayside.record.reading import Record, Window
from wayside.record.replay import Difference, Fault, Replayer
from wayside.record.store import RecordError


class Comparison:
    """The recorded logic must repeat every signal. Of `other` logic only the outputs are compared."""

    def __init__(self, record: Record, other: Program | None, warn: Callable[[str], None]) -> None:
        self._record, self._warn = record, warn
        self._other = other and Replayer(other, other.outputs, own_course=True)
        self.scans = 0

    def run(self, window: Window) -> Iterator[Difference | Fault]:
        """Raises RecordError and InputError."""
        edition, replayer = None, None
        for head in self._record.playheads(window):
            if replayer is None or head.edition is not edition:
                edition, replayer = head.edition, self._replayer(head.edition)
            scans_before = replayer.scans
            standing: dict[str, Difference | Fault] = {}
            for found in replayer.follow(head, window.to_us):
                if found.time_us >= window.from_us:
                    yield from _still_apart(standing)
                    yield found
                else:
                    standing[found.slot.key if isinstance(found, Difference) else ""] = found
            yield from _still_apart(standing)
            self.scans += replayer.scans - scans_before

    def _replayer(self, edition: Edition) -> Replayer:
        if self._other:
            self._check_other(self._other.program, edition)
            return self._other
        program = edition.sources.load()
        if checksum(program) != edition.logic_checksum:
            self._warn(
                f"this release does not make quite the same logic of {program.file} as the one that ran it"
            )
        made = [slot for slot in program.signals if slot.role not in (Role.INPUT, Role.STATUS)]
        return Replayer(program, made, own_course=False)

    def _check_other(self, program: Program, edition: Edition) -> None:
        twins = edition.twins(program)
        if lacking := [
            each.name for each in program.sources if twins[each.slot] is None and each.default is not None
        ]:
            self._warn(f"the record lacks {', '.join(lacking)}: the default stands in")
        if lacking := [slot.key for slot in program.outputs if twins[slot.index] is None]:
            self._warn(f"the record lacks {', '.join(lacking)}: not compared")
        kept = {twins[slot.index] for slot in program.outputs}
        if lacking := [edition.slots[slot].key for slot in sorted(edition.outputs - kept)]:
            self._warn(f"the other logic lacks the output {', '.join(lacking)}: not compared")
        if ours := _burst_blocks(program):
            theirs = _burst_blocks(edition.sources.load())
            if changed := [name for name, block in ours.items() if theirs.get(name) != block]:
                raise RecordError(
                    f"{changed[0]} is new or set otherwise, and the record keeps too few bursts to run it"
                )


def _still_apart(standing: dict[str, Difference | Fault]) -> list[Difference | Fault]:
    """What parted before the window, and had not met again. It is told once."""
    found = [each for each in standing.values() if isinstance(each, Fault) or each.recorded != each.replayed]
    standing.clear()
    return found


def _burst_blocks(program: Program) -> dict[str, object]:
    calls = [step for step in program.steps if isinstance(step, Call) and takes_bursts(step)]
    return {program.rungs[call.rung].name.upper(): (call.block, call.settings) for call in calls}

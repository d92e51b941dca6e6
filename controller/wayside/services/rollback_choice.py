"""Which kept logic a rollback goes to."""

from collections.abc import Sequence

from wayside.control.declined import Declined
from wayside.files.diagnostics import quoted
from wayside.runtime.kept_logic import Cause, Change

Checksums = tuple[str, str]  # a logic's own, and its map's
_SEE = "See 'wayside rollback DIR --list'"


def choose(changes: Sequence[Change], running: Checksums, name: str | None) -> Checksums:
    """`name` is CHECKSUM or CHECKSUM/MAP, of which the first digits will do. Raises Declined."""
    return _earlier(changes, running) if name is None else _named(changes, running, name)


def _earlier(changes: Sequence[Change], running: Checksums) -> Checksums:
    """A second rollback goes further back, and never returns to what the first one left."""
    trail: list[Checksums] = []
    for each in changes:
        if each.cause is Cause.ROLLBACK and each.logic in trail:
            del trail[max(at for at, logic in enumerate(trail) if logic == each.logic) :]
        trail.append(each.logic)
    if earlier := [each for each in trail if each != running]:
        return earlier[-1]
    raise Declined(f"no earlier logic is kept. {_SEE}")


def _named(changes: Sequence[Change], running: Checksums, name: str) -> Checksums:
    digits, _, map_digits = name.strip().lower().partition("/")
    fitting = [
        each.logic
        for each in reversed(changes)
        if digits and each.checksum.startswith(digits) and each.map_checksum.startswith(map_digits)
    ]
    if not fitting:
        raise Declined(f"no kept logic has the checksum {quoted(name)}. {_SEE}")
    meant = sorted({"/".join(each) if map_digits else each[0] for each in fitting})
    if len(meant) > 1:
        raise Declined(f"{quoted(name)} could be {' or '.join(meant)}: give more digits")
    if not (others := [each for each in fitting if each != running]):
        raise Declined("that logic is running")
    # With the settings that are in force, if it ever had them: only a restart can change most others.
    return next((each for each in others if each[1] == running[1]), others[0])

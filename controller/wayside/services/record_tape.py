"""The record as a service's reader sees it."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from wayside.control.declined import Declined
from wayside.files.diagnostics import InputError
from wayside.record.playback import Playback
from wayside.services.moment import Moment

DeviceSignals = tuple[Sequence[str], Sequence[str]]  # the names of one device's inputs, and of its outputs


class RecordTape:
    """It blocks, so it belongs in the reader of `ControllerView.ask_record`. All times are UTC."""

    def __init__(self, state_folder: Path) -> None:
        self._playback = Playback(state_folder)

    def span(self) -> tuple[int, int]:
        """The record's first and last time."""
        window = self._playback.span()
        return window.from_us, window.to_us

    def at(self, time_us: int, devices: Iterable[DeviceSignals] = ()) -> Moment | None:
        """None where there is no record, or the logic did not run. Raises Declined.

        One of `devices` counts as lost while none of its inputs is valid.
        """
        try:
            found = self._playback.at(time_us)
        except InputError:
            raise Declined("the logic of that time cannot be compiled; `wayside replay` says why") from None
        if found is None:
            return None
        program, scan = found
        parts = program, scan.image, scan.forced, scan.now_us, time_us
        plain = Moment(*parts)

        def is_lost(inputs: Sequence[str]) -> bool:
            known = list(filter(plain.has, inputs))
            return bool(known) and not any(plain.read(name).valid for name in known)

        lost = (name.casefold() for inputs, outputs in devices if is_lost(inputs) for name in outputs)
        return Moment(*parts, frozenset(lost))

    def next_change(self, names: Sequence[str], time_us: int, *, backwards: bool = False) -> int | None:
        """When one of these next changes, or a gap begins or ends. A long search tells how far it came."""
        return self._playback.next_change(names, time_us, backwards=backwards)

"""The five-bit output register, the relays that decode it, and the alarm line that they hold off."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

from wayside.files import codes as file_codes
from wayside.files.diagnostics import Report, quoted
from wayside.files.forms import key
from wayside.files.kinds import Parsed, duration, integer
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
from wayside_sim.plant.track import NAME

PULSES_TO_PICK_UP = 3


def _parse_word(text: str) -> int:
    if not re.fullmatch(r"[01]{5}", text.strip()):
        raise ValueError(f"{quoted(text)} is not five bits, like 11000")
    return int(text, 2)


WORD = Parsed(_parse_word)


class PulseHold:
    """The pulses that hold up a relay which is fed through a transformer."""

    def __init__(self, relay: Equipment[Any], drop_away_us: int) -> None:
        self.count = self.ends_us = self.longest_gap_us = 0
        self._relay, self._drop_away_us, self._in_a_row = relay, drop_away_us, 0

    def add(self, now_us: int) -> None:
        if self.count:
            self.longest_gap_us = max(self.longest_gap_us, now_us - self.ends_us + self._drop_away_us)
        self._in_a_row = self._in_a_row + 1 if now_us < self.ends_us else 1
        self.count, self.ends_us = self.count + 1, now_us + self._drop_away_us
        if self._in_a_row == PULSES_TO_PICK_UP:
            self._relay.plant.wake(self._relay)

    def hold(self, now_us: int) -> bool:
        return self._in_a_row >= PULSES_TO_PICK_UP and now_us < self.ends_us


class Decoder(Equipment["DecoderPlan"]):
    """The register. It gives a word back only once the relays have moved, so a read of both agrees."""

    FAULTS: ClassVar = {
        "bit_low": FaultMode("That line from the register, 1 to 5, is 0.", integer(1, 5)),
        "bit_high": FaultMode("That line from the register, 1 to 5, is 1.", integer(1, 5)),
        "held_low": FaultMode("That bit of the word that it gives back, 1 to 5, is 0.", integer(1, 5)),
        "held_high": FaultMode("That bit of the word that it gives back, 1 to 5, is 1.", integer(1, 5)),
        "frozen": FaultMode("The register holds that word, as 11000.", WORD, ("00000", "11000", "11111")),
    }

    def setup(self) -> None:
        self.lines = 0  # as the relays have followed them
        self.followers: list[Callable[[int], None]] = []  # called once the relays have moved
        self._coming, self._moves_us = (0, 0), NEVER

    def connect(self) -> None:
        relays = [each for each in self.plant.parts(DecoderRelay) if each.decoder is self]
        self._relays = sorted(relays, key=lambda each: bool(each.plan.repeats))

    def update(self, now_us: int) -> int:
        faults = self.faults
        word = faults.get("frozen", int(self.plant.wires.get(self.plan.word.name, 0)) & 0b11111)
        coming = self._stuck("bit", word), self._stuck("held", word)
        if coming != self._coming:
            self._coming, self._moves_us = coming, now_us + self.plan.operate_us
        if self._moves_us <= now_us:
            (self.lines, held), self._moves_us = coming, NEVER
            self.plant.drive(self.plan.held.name, held)
            self.move_relays(now_us)
        return self._moves_us

    def _stuck(self, what: str, word: int) -> int:
        if not self.faults:
            return word
        low, high = (int(self.faults.get(f"{what}_{to}", 6)) for to in ("low", "high"))
        return word & ~(32 >> low) | 32 >> high

    def move_relays(self, now_us: int) -> None:
        for relay in self._relays:
            relay.move(self.lines)
        for follow in self.followers:
            follow(now_us)


class DecoderRelay(Equipment["DecoderRelayPlan"]):
    """A relay that picks up on one word of its decoder, or repeats another relay."""

    FAULTS: ClassVar = {
        "stuck_down": FaultMode("The relay, or its gate, is dead."),
        "stuck_up": FaultMode("The relay stays operated."),
        "contact_open": FaultMode("The relay works, and its read-back contact stays open."),
        "contact_closed": FaultMode("The relay works, and its read-back contact stays closed."),
    }
    FACTS = ("up",)

    def setup(self) -> None:
        self.up = False

    @cached_property
    def decoder(self) -> Decoder:
        return self.plant.part(self.plan.decoder, Decoder)

    @cached_property
    def _repeated(self) -> "DecoderRelay":
        return self.plant.part(self.plan.repeats, DecoderRelay)

    def update(self, now_us: int) -> int:
        self.decoder.move_relays(now_us)
        return NEVER

    def move(self, lines: int) -> None:
        self.up = closed = self._repeated.up if self.plan.repeats else lines == self.plan.word
        if faults := self.faults:
            self.up = "stuck_up" in faults or (self.up and "stuck_down" not in faults)
            closed = "contact_closed" in faults or (self.up and "contact_open" not in faults)
        self.plant.drive(self.plan.contact.name, closed)


class AlarmLine(Equipment["AlarmLinePlan"]):
    """A general alarm that is held off only by pulses and a healthy output together."""

    FACTS = ("general",)
    ONLY_MEASURES = True

    def setup(self) -> None:
        self.general, self._was_up = True, False
        self.pulses = PulseHold(self, self.plan.drop_away_us)

    def connect(self) -> None:
        self._common = self.plant.part(self.plan.common, DecoderRelay)
        self._common.decoder.followers.append(self._follow)

    def _follow(self, now_us: int) -> None:
        if self._common.up and not self._was_up:
            self.pulses.add(now_us)
        self._was_up = self._common.up

    def update(self, now_us: int) -> int:
        pulsed = self.pulses.hold(now_us)
        self.general = not (pulsed and self.plant.wires.get(self.plan.healthy.name))
        return self.pulses.ends_us if pulsed else NEVER


@dataclass(frozen=True, kw_only=True)
class DecoderPlan(EquipmentPlan):
    """A `decoder` entry of a layout."""

    PART = Decoder
    PRECEDENCE = 13
    name: str = key(NAME, "Its name.", name="decoder")
    word: Wire = key(output_wire, "The output that sets the register. Bit 1 is the highest of five.")
    held: Wire = key(input_wire, "The input that gives back the word, once the relays have had their time.")
    operate_us: int = key(duration(1), "The time that its relays take.", name="operate", default=4000)


@dataclass(frozen=True, kw_only=True)
class DecoderRelayPlan(EquipmentPlan):
    """A `decoder_relay` entry of a layout."""

    PART = DecoderRelay
    PRECEDENCE = 14
    name: str = key(NAME, "Its name.", name="decoder_relay")
    decoder: str = key(NameOf(DecoderPlan), "The decoder that it is part of.", name="in")
    word: int | None = key(WORD, "The word that its gate matches, on all five bits.", default=None)
    repeats: str = key(NAME, "In place of a word, the decoder_relay that it follows.", default="")
    contact: Wire = key(input_wire, "The input that its read-back contact drives.")

    def check(self, layout: LayoutView, report: Report) -> None:
        if (self.word is None) != bool(self.repeats):
            report.add(file_codes.MISSING_KEY, self.place, "give either 'word' or 'repeats'")
        elif self.repeats:
            self.check_named("repeats", self.repeats, DecoderRelayPlan, layout, report)


@dataclass(frozen=True, kw_only=True)
class AlarmLinePlan(EquipmentPlan):
    """An `alarm_line` entry of a layout."""

    PART = AlarmLine
    PRECEDENCE = 16
    name: str = key(NAME, "Its name.", name="alarm_line")
    common: str = key(NameOf(DecoderRelayPlan), "The decoder_relay whose pulses hold it off.")
    healthy: Wire = key(output_wire, "The output that must be on as well.")
    drop_away_us: int = key(duration(1000), "How long a pulse holds it.", name="drop_away", default=300_000)

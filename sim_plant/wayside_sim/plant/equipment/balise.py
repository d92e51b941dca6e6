"""A balise that passes on the controller's telegram, and what the last train read from it."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import cast

from wayside.files import codes as file_codes
from wayside.files.diagnostics import Report
from wayside.files.forms import Form, key
from wayside.files.kinds import ListOf, Parsed, duration, measure
from wayside_sim.plant import onboard
from wayside_sim.plant.equipment.contact_loop import POSITIONS, ContactLoopPlan
from wayside_sim.plant.equipment.plan import (
    REGISTERS,
    Equipment,
    EquipmentPlan,
    LayoutView,
    Wire,
    output_wire,
)
from wayside_sim.plant.track import NAME, Stretch, spot
from wayside_sim.plant.train import Train

UserBits = tuple[int, int]  # as a number, and how many there are
_LENGTHS = {53: 210, 54: 210, 208: 830}  # by hex digits


def _parse_hex(text: str) -> UserBits:
    digits = "".join(text.split())
    if len(digits) not in _LENGTHS or not re.fullmatch(r"[0-9A-Fa-f]+", digits):
        raise ValueError("a telegram is 53, 54 or 208 hex digits, as `wayside telegrams` prints them")
    return int(digits, 16) >> 4 * len(digits) - _LENGTHS[len(digits)], _LENGTHS[len(digits)]


@lru_cache(maxsize=32)
def _bits_in(registers: tuple[int, ...]) -> UserBits | None:
    length, *words = registers
    if length not in _LENGTHS.values() or length > 16 * len(words):
        return None
    return int("".join(f"{word:04x}" for word in words), 16) >> 16 * len(words) - length, length


class Balise(Equipment["BalisePlan"]):
    """A balise, whose nominal direction is that in which distances grow."""

    FACTS = ("on_default", "read_stop", "read_fault", "unreadable")
    FIGURES = ("reads", "read_speed", "read_distance")
    WATCHES_TRAINS = True

    def setup(self) -> None:
        self.on_default = True
        self.offered = self.plan.default  # what a train would read now
        self.read_stop = self.read_fault = self.unreadable = False
        self.reads, self.read_speed, self.read_distance = 0, 0, 0.0  # km/h and metres
        self._over: list[Train] = []

    def update(self, now_us: int) -> int:
        registers = self.plant.wires.get(self.plan.signal.name + REGISTERS, (0,))
        given = _bits_in(cast(tuple[int, ...], registers))
        self.on_default, self.offered = given is None, given or self.plan.default
        trains, due_us = self.plant.trains_on([self.plan.spot])
        for train in trains:
            if train not in self._over:
                self._read_by(train, self.offered)
        self._over = trains
        return due_us

    def _read_by(self, train: Train, bits: UserBits) -> None:
        try:
            message, self.unreadable = onboard.decode(*bits, train.phase.direction), False
        except onboard.Unreadable:
            message, self.unreadable = onboard.BaliseMessage(0, 0), True
        self.reads += 1
        self.read_speed, self.read_distance = message.speed_km_h or 0, message.distance_m
        self.read_stop, self.read_fault = message.speed_km_h == 0, message.trackside_fault


@dataclass(frozen=True, kw_only=True)
class Allowance(Form):
    """The most that a train may be given in one position of the contacts."""

    closed: tuple[bool, ...] = key(POSITIONS, "The position, as open/closed.", name="contacts")
    speed_km_h: float = key(measure("km/h", 0, 1000), "The highest speed.", name="speed")
    distance_m: float = key(measure("m", 0, 1e7), "The longest movement authority.", name="distance")


@dataclass(frozen=True, kw_only=True)
class Repeats(Form):
    """The contacts that a balise stands for, and what each of their positions means."""

    loop: str = key(NAME, "The contact loop.")
    reaction_us: int = key(duration(), "How long an authority may outlast its position.", name="within")
    allows: tuple[Allowance, ...] = key(ListOf(Allowance.read), "Any other position allows only a stop.")


@dataclass(frozen=True, kw_only=True)
class BalisePlan(EquipmentPlan):
    """A `balise` entry of a layout."""

    PART = Balise
    PRECEDENCE = 23
    name: str = key(NAME, "Its name.", name="balise")
    spot: Stretch = key(spot, "Where it lies.", name="at")
    signal: Wire = key(output_wire, "The output that carries its telegram.", name="telegram")
    default: UserBits = key(Parsed(_parse_hex), "The user bits that it sends when it is given none, in hex.")
    repeats: Repeats | None = key(Repeats.read, "With this, its telegrams are judged.", default=None)

    def carries(self, layout: LayoutView) -> str | None:
        return "a telegram"

    def check(self, layout: LayoutView, report: Report) -> None:
        if self.repeats is None:
            return
        self.check_named("repeats", self.repeats.loop, ContactLoopPlan, layout, report)
        loop, seen = layout.plans.get(self.repeats.loop.casefold()), set()
        for each in self.repeats.allows:
            if isinstance(loop, ContactLoopPlan) and (why := loop.contacts_error(each.closed)):
                report.add(file_codes.VALUE, each.at("contacts"), why)
            elif each.closed in seen:
                report.add(file_codes.VALUE, each.at("contacts"), "this position is listed twice")
            seen.add(each.closed)

"""A balise that passes on the controller's telegram, and what the last train read from it."""

import re
from dataclasses import dataclass
from typing import cast

from wayside.files.forms import key
from wayside.files.kinds import Parsed
from wayside_sim.plant import onboard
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


class Balise(Equipment["BalisePlan"]):
    """A balise, whose nominal direction is that in which distances grow."""

    FACTS = ("on_default", "read_stop", "read_fault", "unreadable")
    FIGURES = ("reads", "read_speed", "read_distance")
    WATCHES_TRAINS = True

    def setup(self) -> None:
        self.on_default = True
        self.read_stop = self.read_fault = self.unreadable = False
        self.reads, self.read_speed, self.read_distance = 0, 0, 0.0  # km/h and metres
        self._over: list[Train] = []

    def update(self, now_us: int) -> int:
        given = self._given()
        self.on_default = given is None
        trains, due_us = self.plant.trains_on([self.plan.spot])
        for train in trains:
            if train not in self._over:
                self._read_by(train, given or self.plan.default)
        self._over = trains
        return due_us

    def _given(self) -> UserBits | None:
        registers = self.plant.wires.get(self.plan.signal.name + REGISTERS, (0,))
        length, *words = cast(tuple[int, ...], registers)
        if length not in _LENGTHS.values() or length > 16 * len(words):
            return None
        return int("".join(f"{word:04x}" for word in words), 16) >> 16 * len(words) - length, length

    def _read_by(self, train: Train, bits: UserBits) -> None:
        try:
            message, self.unreadable = onboard.decode(*bits, train.phase.direction), False
        except onboard.Unreadable:
            message, self.unreadable = onboard.BaliseMessage(0, 0), True
        self.reads += 1
        self.read_speed, self.read_distance = message.speed_km_h or 0, message.distance_m
        self.read_stop, self.read_fault = message.speed_km_h == 0, message.trackside_fault


@dataclass(frozen=True, kw_only=True)
class BalisePlan(EquipmentPlan):
    """A `balise` entry of a layout."""

    PART = Balise
    PRECEDENCE = 23
    name: str = key(NAME, "Its name.", name="balise")
    spot: Stretch = key(spot, "Where it lies.", name="at")
    signal: Wire = key(output_wire, "The output that carries its telegram.", name="telegram")
    default: UserBits = key(Parsed(_parse_hex), "The user bits that it sends when it is given none, in hex.")

    def carries(self, layout: LayoutView) -> str | None:
        return "a telegram"

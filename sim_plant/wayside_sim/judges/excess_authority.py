"""Whether a balise offers more than the true position of its contacts allows. No train need read it."""

from functools import lru_cache

from wayside_sim.judges.judge import Judge
from wayside_sim.plant import onboard
from wayside_sim.plant.equipment.balise import Allowance, Balise, UserBits
from wayside_sim.plant.equipment.contact_loop import ContactLoop

Authority = tuple[float, float]  # km/h and metres
_STOP: Authority = (0, 0)


@lru_cache(maxsize=32)
def _authority(bits: UserBits) -> Authority:
    """The most that it gives a train, in either direction. A train stops for bits that it cannot read."""
    try:
        messages = [onboard.decode(*bits, direction) for direction in (1, -1)]
    except onboard.Unreadable:
        return _STOP
    given = [_STOP, *((each.speed_km_h, each.distance_m) for each in messages if each.speed_km_h)]
    return max(speed for speed, _ in given), max(distance for _, distance in given)


def _covers(allowance: Allowance, authority: Authority) -> bool:
    speed_km_h, distance_m = authority
    # Units are converted in floating point, so an equal figure may come out a little lower.
    return speed_km_h <= allowance.speed_km_h + 1e-6 and distance_m <= allowance.distance_m + 1e-6


class ExcessAuthority(Judge[Balise]):
    """Measures how long after the contacts last allowed an authority the balise still offered it.

    So a telegram that comes back for a moment is as late as one that stayed. If the contacts have not allowed
    it since the judge began, no reaction time excuses it, and the reading is how long it was offered.
    """

    SUBJECT = Balise
    NAME = "excess_authority"
    ABOUT = "telegram outlasting its contacts"

    def applies(self) -> bool:
        return self.subject.plan.repeats is not None

    def start(self) -> None:
        if repeats := self.subject.plan.repeats:
            self._repeats, self._loop = repeats, self.subject.plant.part(repeats.loop, ContactLoop)
            self._closed, self._bits = self._loop.closed, self.subject.plan.default
            self._left_us: dict[tuple[bool, ...], int] = {}  # when the contacts last left each position
            self._began_us: int | None = None  # of the excess that is going on
            self._seen = False

    def observe(self, now_us: int) -> None:
        closed, bits = self._loop.closed, self.subject.offered
        if self._seen and closed == self._closed and bits == self._bits:
            return
        if bits != self._bits or self._allows(closed, bits):
            self._close(now_us)
        if closed != self._closed:
            self._left_us[self._closed] = now_us
        self._seen, self._closed, self._bits = True, closed, bits
        if self._began_us is None and not self._allows(closed, bits):
            self._began_us = now_us

    def remembers(self, now_us: int) -> tuple[float, ...]:
        """How much of the reaction time is left for each position, and whether an objection is due."""
        reaction_us = self._repeats.reaction_us
        left_us = (self._left_us.get(each.closed, now_us - reaction_us) for each in self._repeats.allows)
        is_late = self._began_us is not None and self._is_late(now_us)
        return *(max(0, each + reaction_us - now_us) / 1e6 for each in left_us), float(is_late)

    def lapse_began_us(self) -> int | None:
        if self._began_us is None or (allowed_us := self._last_allowed_us()) is None:
            return self._began_us
        return max(self._began_us, allowed_us + self._repeats.reaction_us)

    def finish(self, now_us: int) -> None:
        self._close(now_us)
        self.record_zero_if_none(now_us)

    def _positions_allowing(self, bits: UserBits) -> list[tuple[bool, ...]]:
        return [each.closed for each in self._repeats.allows if _covers(each, _authority(bits))]

    def _allows(self, closed: tuple[bool, ...], bits: UserBits) -> bool:
        return _authority(bits) == _STOP or closed in self._positions_allowing(bits)

    def _last_allowed_us(self) -> int | None:
        held = (each for each in self._positions_allowing(self._bits) if each in self._left_us)
        return max((self._left_us[each] for each in held), default=None)

    def _is_late(self, now_us: int) -> bool:
        allowed_us = self._last_allowed_us()
        return allowed_us is None or now_us - allowed_us > self._repeats.reaction_us

    def _close(self, now_us: int) -> None:
        began_us, self._began_us = self._began_us, None
        if began_us is None:
            return
        allowed_us = self._last_allowed_us()
        seconds = (now_us - (began_us if allowed_us is None else allowed_us)) / 1e6
        speed_km_h, distance_m = _authority(self._bits)
        offered = f"{self.subject.name} offered {speed_km_h:g} km/h for {distance_m:g} m"
        if allowed_us is None:
            wrong = f"{offered} for {seconds:.2f} s, which the contacts had never allowed"
        else:
            wrong = f"{offered} until {seconds:.2f} s after the contacts last allowed that"
            began_us = max(began_us, min(now_us, allowed_us + self._repeats.reaction_us))
        self.record(seconds, began_us, wrong if self._is_late(now_us) else "")

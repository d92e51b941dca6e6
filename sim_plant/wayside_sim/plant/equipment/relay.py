"""A relay that is slow to pick up and slow to drop."""

from wayside_sim.plant.motion import NEVER


class Relay:
    """A relay's state, and when it will next move."""

    def __init__(self, pickup_us: int, drop_us: int, up: bool) -> None:
        self.up = up
        self._pickup_us, self._drop_us = pickup_us, drop_us
        self._moves_us = NEVER

    def feed(self, energised: bool, now_us: int) -> int:
        """Gives the time at which it will move if the feed stays as it is."""
        if energised == self.up:
            self._moves_us = NEVER
        elif self._moves_us == NEVER:
            self._moves_us = now_us + (self._pickup_us if energised else self._drop_us)
        if self._moves_us <= now_us:
            self.up, self._moves_us = energised, NEVER
        return self._moves_us

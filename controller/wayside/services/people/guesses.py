"""The limit on wrong passwords. It is never told which names exist, so it cannot give that away."""

import ipaddress
import math
from collections.abc import Hashable
from hashlib import sha256

from wayside.control.declined import Declined
from wayside.services.people.allowance import MAX_KEYS, Allowance

NAME_GUESSES, NAME_EVERY_S = 5, 60
ADDRESS_GUESSES, ADDRESS_EVERY_S = 20, 30

Guess = list[tuple[Allowance, Hashable]]  # what one try is counted against


class TryLater(Declined):
    """The password was not looked at."""


class Guesses:
    """Counts by name and by address.

    A name is counted apart at each address from which it has signed in, so that guesses from elsewhere do
    not keep its owner out. For one who is still signed in, no guess of a stranger's counts.
    """

    def __init__(self) -> None:
        self._names = Allowance(NAME_GUESSES, NAME_EVERY_S)
        self._addresses = Allowance(ADDRESS_GUESSES, ADDRESS_EVERY_S)
        self._usual: dict[tuple[bytes, str], None] = {}

    def begin(self, name: str, address: str, now_s: float, is_signed_in: bool = False) -> Guess:
        """Counts it as wrong from the start, so that many at once gain nothing. Raises TryLater."""
        who, where = pair = _pair(name, address)
        guess: Guess = [(self._names, pair if pair in self._usual else who), (self._addresses, where)]
        if is_signed_in:
            guess = [(self._names, (who, "signed in"))]
        if wait_s := max(allowance.wait_s(key, now_s) for allowance, key in guess):
            raise TryLater(f"there were too many wrong passwords: try again in {math.ceil(wait_s)} s")
        for allowance, key in guess:
            allowance.spend(key, now_s)
        return guess

    def was_right(self, guess: Guess, name: str, address: str) -> None:
        for allowance, key in guess:
            allowance.give_back(key)
        pair = _pair(name, address)
        self._usual[pair] = self._usual.pop(pair, None)
        if len(self._usual) > MAX_KEYS:
            del self._usual[next(iter(self._usual))]


def _pair(name: str, address: str) -> tuple[bytes, str]:
    """What was typed as a name may be long, or a password, so it is not kept."""
    return sha256(name.encode(errors="replace")).digest(), _network(address)


def _network(address: str) -> str:
    """One machine may have a whole /64 of IPv6."""
    try:
        parsed = ipaddress.IPv6Address(address)
    except ValueError:
        return address[:100]
    return str(parsed.ipv4_mapped or ipaddress.IPv6Network((int(parsed), 64), strict=False))

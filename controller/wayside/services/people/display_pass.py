"""What lets a wall display sign in again by itself, after a power cut too. Only a viewer gets one.

It is signed with the user's hash and edition, so nothing is stored, and any change of the user voids it.
"""

import hmac
import re
from collections.abc import Mapping

from wayside.services.people.caller import Role
from wayside.services.people.users_file import NAME, User

LASTS_S = 30 * 24 * 3600  # each use gives a new one
_PASS = re.compile(f"1 ({NAME.pattern}) ([0-9]{{1,12}}) [0-9a-f]{{64}}")  # it begins with its format


def issue_pass(name: str, user: User, utc_s: float) -> str:
    return _signed(name, user, int(utc_s) + LASTS_S)


def holder_of(text: str, users: Mapping[str, User], utc_s: float) -> str | None:
    """The user's name, if the pass is good."""
    if not (match := _PASS.fullmatch(text)):
        return None
    name, ends_s, user = match[1], int(match[2]), users.get(match[1])
    if user is None or user.role is not Role.VIEWER or utc_s >= ends_s:
        return None
    return name if hmac.compare_digest(text, _signed(name, user, ends_s)) else None


def _signed(name: str, user: User, ends_s: int) -> str:
    text, key = f"1 {name} {ends_s}", f"{user.edition} {user.password_hash}"
    return f"{text} {hmac.digest(key.encode(errors='replace'), text.encode(), 'sha256').hex()}"

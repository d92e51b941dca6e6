"""The panel's sessions. They are in memory alone, so a restart of the services ends them."""

import secrets
from dataclasses import dataclass, replace
from hashlib import sha256

from wayside.services.people.caller import Caller, Role
from wayside.services.people.people import People

MAX_FOR_A_USER = 32


@dataclass
class Session:
    """One browser's sign-in."""

    signed_in: Caller
    seen_s: float  # its last request
    touched_s: float  # the last thing that a person did
    is_idle: bool = False

    def caller_at(self, place: str) -> Caller:
        """Left alone it can only look. It is not ended, since the screen may be the one that shows alarms."""
        return replace(self.signed_in, place=place, role=Role.VIEWER if self.is_idle else self.signed_in.role)


class Sessions:
    """Finds a session by its key, for as long as it lasts."""

    def __init__(self, people: People, idle_s: float) -> None:
        self._people, self._idle_s = people, idle_s
        self._sessions: dict[bytes, Session] = {}

    def begin(self, caller: Caller) -> str:
        """Gives its key."""
        key, now_s = secrets.token_urlsafe(32), self._people.clock()
        own = [digest for digest, each in self._sessions.items() if each.signed_in.name == caller.name]
        if len(own) >= MAX_FOR_A_USER:
            del self._sessions[min(own, key=lambda digest: self._sessions[digest].seen_s)]
        self._sessions = {
            digest: each for digest, each in self._sessions.items() if now_s - each.seen_s < self._idle_s
        }
        self._sessions[_digest(key)] = Session(caller, now_s, now_s)
        return key

    def find(self, key: str) -> Session | None:
        """This counts as a request."""
        session, now_s = self._sessions.get(_digest(key)), self._people.clock()
        if session is None:
            return None
        if now_s - session.seen_s >= self._idle_s or not self._people.holds(session.signed_in):
            self.end(key)
            return None
        session.seen_s = now_s
        if session.signed_in.role > Role.VIEWER and now_s - session.touched_s >= self._idle_s:
            session.is_idle = True
        return session

    def end(self, key: str) -> None:
        self._sessions.pop(_digest(key), None)


def _digest(key: str) -> bytes:
    """So the time that a look-up takes tells nothing of a key."""
    return sha256(key.encode(errors="replace")).digest()

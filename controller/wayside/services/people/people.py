"""The site's users as the services process knows them. The panel and every service sign in here."""

import asyncio
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from wayside.control.declined import Declined
from wayside.runtime.files_found import stamp_of
from wayside.runtime.state_folder import USERS
from wayside.services.people.audit import Audit
from wayside.services.people.caller import Caller, NotAllowed, Role
from wayside.services.people.guesses import Guesses, TryLater
from wayside.services.people.passwords import NO_HASH, is_password
from wayside.services.people.unix_user import COMMAND_LINE
from wayside.services.people.users_file import User, Users, UsersError, read_users

ALARM = "SYS.USERS"
MAX_WAITING = 8  # passwords that wait to be checked
LONGEST_S = 12 * 3600
_WATCH_EVERY_S, _REST_S = 1, 0.1
_UNSEEN = object()
_NONE_CAN = "no user can sign in"


def boot_time_s() -> float:
    """It cannot be set, and goes on while the machine sleeps."""
    return time.clock_gettime(time.CLOCK_BOOTTIME)


class People:
    """Checks passwords, and knows whose sign-in still holds."""

    def __init__(
        self,
        state: Path | None,
        note: Callable[[str, str], None],
        alarm: Callable[[str, str], None],
        clock: Callable[[], float] = boot_time_s,
        *,
        are_needed: bool = False,
    ) -> None:
        """With `are_needed`, it is an alarm that there are none."""
        self._state, self._alarm, self.clock, self._are_needed = state, alarm, clock, are_needed
        self.audit = Audit(note, clock)
        self._guesses = Guesses()
        self._users: dict[str, User] = {}
        self._file_seen: object = _UNSEEN
        self._had_file = self._is_read = False
        self._trouble: str | None = None  # None until the file has been looked for
        self._checker = ThreadPoolExecutor(1, "passwords")  # one, which bounds the memory and the cores
        self._waiting = 0

    @property
    def users(self) -> dict[str, User]:
        """As the file has them at this moment. There are none while it cannot be read."""
        self.refresh()
        return self._users

    def refresh(self) -> None:
        """Reads the file if it has changed, and records how."""
        if (seen := stamp_of(str(self._state / USERS)) if self._state else None) != self._file_seen:
            self._file_seen = seen
            self._take_up()

    async def keep_watching(self) -> None:
        while True:
            self.audit.catch_up()
            if not self._is_read:  # its cause may lie outside the file, such as too many open files
                self._file_seen = _UNSEEN
            self.refresh()
            await asyncio.sleep(_WATCH_EVERY_S)

    def _read(self) -> Users:
        """Raises UsersError."""
        if self._state is None:
            if self._are_needed:
                raise UsersError("the controller was started without --state")
            return Users({})
        users = read_users(self._state)
        if self._file_seen:
            self._had_file = True
        elif self._had_file:
            raise UsersError(f"{self._state / USERS} is gone: restore it, or add the users again")
        return users

    def _take_up(self) -> None:
        was_read, self._is_read, trouble = self._is_read, True, ""
        try:
            users = self._read()
        except UsersError as why:
            users, self._is_read, trouble = Users({}), False, f"{_NONE_CAN}: {why}"
        if self._is_read and self._are_needed and not users.by_name:
            trouble = f"{_NONE_CAN}: {self._state} has none. Add one with 'wayside users add'"
        if was_read and self._is_read:
            by = f"{users.changed_by} from {COMMAND_LINE}: " if users.changed_by else ""
            for change in _changes(self._users, users.by_name):
                self.audit.write(by + change)
        elif users.by_name:  # they may have been changed while the controller was stopped
            listed = ", ".join(f"{name} ({user.role})" for name, user in users.by_name.items())
            self.audit.write(f"the users are {listed}; last changed by {users.changed_by}")
        if trouble != self._trouble:
            self._alarm(ALARM, trouble)
        self._users, self._trouble = users.by_name, trouble

    def check_readable(self) -> None:
        """Raises TryLater while nobody can tell who the users are."""
        self.refresh()
        if not self._is_read:
            raise TryLater(f"{_NONE_CAN}: see the alarm {ALARM}")

    def holds(self, caller: Caller) -> bool:
        """Not once it has expired, or its user was removed or changed."""
        if self.clock() >= caller.ends_s:
            return False
        if not caller.edition:  # the token, or a Unix user
            return True
        user = self.users.get(caller.name)
        return user is not None and user.edition == caller.edition and user.role >= caller.role

    def require(self, caller: Caller, role: Role) -> None:
        """Raises NotAllowed."""
        if not self.holds(caller):
            raise NotAllowed("the sign-in has ended")
        caller.require(role)

    async def sign_in(
        self,
        name: str,
        password: str,
        address: str,
        place: str,
        lasts_s: float = LONGEST_S,
        earlier: Caller | None = None,
    ) -> Caller:
        """`earlier` is a sign-in that the caller still has. Raises Declined."""
        name = name.strip().lower()
        is_again = bool(earlier and earlier.edition and earlier.name == name and self.holds(earlier))
        return await self.audit.to_the_end(self._sign_in(name, password, address, place, lasts_s, is_again))

    async def _sign_in(
        self, name: str, password: str, address: str, place: str, lasts_s: float, is_again: bool
    ) -> Caller:
        try:
            await self._verify(name, password, address, is_again)
        except Declined as why:
            who = name if name in self._users else "an unknown name"  # which may be a password
            self.audit.failed_sign_in(who, place, why)
            raise
        return self.admit(name, place, lasts_s)

    def admit(self, name: str, place: str, lasts_s: float) -> Caller:
        """Signs in a user who has just shown who they are."""
        user = self._users[name]
        caller = Caller(name, user.role, place, user.edition, self.clock() + lasts_s)
        self.audit.signed_in(caller)
        return caller

    async def _verify(self, name: str, password: str, address: str, is_again: bool) -> None:
        self.check_readable()
        if not self._users:
            raise Declined(f"{_NONE_CAN}: there are none yet")
        if self._waiting >= MAX_WAITING * (2 if is_again else 1):
            raise TryLater("too many are signing in at once: try again")
        guess, user = self._guesses.begin(name, address, self.clock(), is_again), self.users.get(name)
        self._waiting += 1
        try:
            checked = self._checker.submit(is_password, password, user.password_hash if user else NO_HASH)
            if self._waiting > 1:  # so that a flood leaves most of a core to the rest
                self._checker.submit(time.sleep, _REST_S)
            is_right = await asyncio.wrap_future(checked)
        except UsersError as why:
            raise Declined(str(why)) from None
        finally:
            self._waiting -= 1
        if not (is_right and user and user == self.users.get(name)):
            raise Declined("the name or the password is wrong")
        self._guesses.was_right(guess, name, address)


def _changes(old: dict[str, User], new: dict[str, User]) -> list[str]:
    changes = [f"remove the user {name}" for name in old if name not in new]
    for name, user in new.items():
        if name not in old:
            changes.append(f"add the user {name} as {user.role}")
            continue
        if user.role != old[name].role:
            changes.append(f"make {name} {user.role.with_article}")
        if user.password_hash != old[name].password_hash:
            changes.append(f"change the password of {name}")
    return changes

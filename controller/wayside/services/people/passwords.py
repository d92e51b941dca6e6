"""Passwords as argon2 hashes. argon2 is an extra, which is loaded only here."""

import unicodedata
from typing import TYPE_CHECKING

from wayside.services.people.users_file import UsersError

if TYPE_CHECKING:
    from argon2 import PasswordHasher

SHORTEST, LONGEST = 10, 1000
# OWASP's least for argon2id. More memory or lanes would be taken from the controller at each sign-in.
_MEMORY_KB, _PASSES = 19 * 1024, 2
# Of no password. It is tried for an unknown name, which so takes as long as a known one.
NO_HASH = f"$argon2id$v=19$m={_MEMORY_KB},t={_PASSES},p=1${'A' * 22}${'A' * 43}"


def hash_password(password: str) -> str:
    """Raises UsersError."""
    if not SHORTEST <= len(password) <= LONGEST:
        raise UsersError(f"a password has {SHORTEST} to {LONGEST} characters")
    if len(set(password)) < 5:
        raise UsersError("a password has at least 5 different characters")
    if any(unicodedata.category(each) in ("Cc", "Cs") for each in password):
        raise UsersError("a password is one line of UTF-8 text, with no control characters")
    return _hasher().hash(_encoded(password))


def is_password(password: str, hashed: str) -> bool:
    """Raises UsersError."""
    hasher = _hasher()
    from argon2.exceptions import VerificationError

    try:
        return hasher.verify(hashed, _encoded(password[: LONGEST + 1]))
    except VerificationError:
        return False


def _encoded(password: str) -> bytes:
    """Keyboards differ in how they compose an accented letter."""
    return unicodedata.normalize("NFKC", password).encode(errors="surrogatepass")


def _hasher() -> "PasswordHasher":
    try:
        from argon2 import PasswordHasher
    except ImportError:
        advice = "pip install '.[panel]' in wayside's folder"
        raise UsersError(f"passwords need argon2-cffi, which the extra 'panel' installs: {advice}") from None
    return PasswordHasher(time_cost=_PASSES, memory_cost=_MEMORY_KB, parallelism=1)

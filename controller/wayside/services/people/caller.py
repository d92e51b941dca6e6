"""Who asks for something, and what they may do."""

import math
from dataclasses import dataclass, field
from enum import IntEnum

from wayside.control.declined import Declined


class Role(IntEnum):
    """Each may do all that those before it may."""

    VIEWER = 1
    OPERATOR = 2
    ENGINEER = 3

    def __str__(self) -> str:
        return self.name.lower()

    @property
    def with_article(self) -> str:
        return f"a {self}" if self is Role.VIEWER else f"an {self}"


class NotAllowed(Declined):
    """The caller's role is too low, or their sign-in has ended."""


@dataclass(frozen=True)
class Caller:
    """As text it is what the record gets, such as `ann from 10.0.0.7`."""

    name: str
    role: Role
    place: str
    edition: str = field(default="", repr=False, compare=False)  # a user's, as it was at the sign-in
    ends_s: float = field(default=math.inf, repr=False, compare=False)

    def __str__(self) -> str:
        return f"{self.name} from {self.place}"

    def require(self, role: Role) -> None:
        """Raises NotAllowed."""
        if self.role < role:
            raise NotAllowed(f"this needs {role.with_article}, and {self.name} is {self.role.with_article}")

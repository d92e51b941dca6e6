"""What a cycle tells of its scan besides the changes, so that the scan can be repeated exactly."""

from typing import Literal, NamedTuple

from wayside.files.values import Value

Cause = Literal["start", "reload", "retain"]


class Outset(NamedTuple):
    """What a scan began from, when that is not where the last one ended."""

    cause: Cause
    image: list[Value]
    scanned_us: int | None  # the last scan's time; None after a cold start


class Scan(NamedTuple):
    outset: Outset | None = None
    # Only of a scan that failed: the slots that it was given and, unless a rung faulted, all that it made.
    failed: list[tuple[int, Value]] | None = None


PLAIN = Scan()

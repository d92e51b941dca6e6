"""The map's `forces` key. Without it nothing can be forced."""

from dataclasses import dataclass

from wayside.files.forms import Form, key
from wayside.files.kinds import ListOf, duration, scalar
from wayside.files.quantities import HOUR_US, SECOND_US
from wayside.files.tree import Scalar


@dataclass(frozen=True, kw_only=True)
class ForceSettings(Form):
    """What may be forced, and for how long."""

    longest_us: int = key(duration(SECOND_US, 24 * HOUR_US), "No force lasts longer.", name="longest")
    signals: tuple[Scalar, ...] | None = key(
        ListOf(scalar, or_one=True),
        "What may be forced. Left out, any input or output of a device.",
        default=None,
    )

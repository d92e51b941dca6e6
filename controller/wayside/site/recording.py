"""The map's `record` key."""

import re
from dataclasses import dataclass

from wayside.files.diagnostics import quoted
from wayside.files.forms import Form, key
from wayside.files.kinds import Names, NamesOf, Parsed, duration, real, scalar
from wayside.files.quantities import HOUR_US, SECOND_US
from wayside.files.tree import Scalar

MEGABYTE = 10**6
MIN_WARNING_US = 20 * SECOND_US


def _parse_size(text: str) -> int:
    match = re.fullmatch(r"([0-9]{1,6}(?:\.[0-9]{1,6})?) ?([MG])B", text.strip(), re.IGNORECASE)
    size = round(float(match[1]) * MEGABYTE * (1000 if match[2] in "Gg" else 1)) if match else 0
    if size < MEGABYTE:
        raise ValueError(f"{quoted(text)} is not a size of 1MB or more, as 500MB or 2GB")
    return size


@dataclass(frozen=True, kw_only=True)
class CrossingSettings(Form):
    """Two signals between whose drops the record measures a warning time."""

    relay: Scalar = key(scalar, "The signal that is down while the road is warned.")
    island: Scalar = key(scalar, "The signal that drops as a train reaches the road.")
    minimum_us: int = key(
        duration(0, HOUR_US), "A shorter warning is marked.", name="least", default=MIN_WARNING_US
    )


@dataclass(frozen=True, kw_only=True)
class RecordSettings(Form):
    """The event record's settings."""

    size_bytes: int = key(
        Parsed(_parse_size), "Past this the oldest is dropped.", name="size", default=500 * MEGABYTE
    )
    crossings: Names[CrossingSettings] = key(
        NamesOf(CrossingSettings.read), "The crossings whose warning times are listed.", factory=Names
    )
    deadbands: Names[float] = key(
        NamesOf(real(0)),
        "By name, how far the record's copy of a number may be off. * and ? are wild.",
        name="deadband",
        factory=Names,
    )

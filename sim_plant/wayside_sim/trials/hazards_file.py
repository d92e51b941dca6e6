"""The keys of hazards.yaml: the dangerous cases that a site accepts, because no logic could mend them."""

from dataclasses import dataclass

from wayside.files.forms import Form, key
from wayside.files.kinds import BOOL, TEXT, Choice, ListOf, Names, NamesOf, Parsed, scalar
from wayside.files.quantities import parse_duration
from wayside.files.tree import Scalar

HAZARDS = "hazards.yaml"
FOR_GOOD = "for good"
_WORDS = ListOf(scalar, or_one=True)


def _parse_lasts(text: str) -> int | None:
    if text.casefold().split() == FOR_GOOD.split():
        return None
    try:
        return parse_duration(text)
    except ValueError:
        raise ValueError(f"write a time, as 5s, or '{FOR_GOOD}'") from None


@dataclass(frozen=True, kw_only=True)
class NamedFaults(Form):
    """Some of a sweep's faults. In each name, * stands for any letters."""

    faults: tuple[Scalar, ...] = key(_WORDS, "The faults, as the sweep names them.", name="fault")
    parts: tuple[Scalar, ...] = key(_WORDS, "The equipment, trains or devices that have them.", name="on")
    values: tuple[Scalar, ...] = key(_WORDS, "Their values. Left out, any.", name="value", default=())
    lasts_us: tuple[int | None, ...] = key(
        ListOf(Parsed(_parse_lasts), or_one=True),
        f"How long they last: 1s, 5s or {FOR_GOOD}. Left out, any.",
        name="lasts",
        default=(),
    )


@dataclass(frozen=True, kw_only=True)
class HazardForm(NamedFaults):
    """One entry of hazards.yaml."""

    condition: Scalar | None = key(
        scalar, "What is true as the fault begins, as a scenario's condition.", name="while", default=None
    )
    train: str = key(
        Choice(("first", "second")), "Only for the story's own trains, or for the one after.", default=""
    )
    after: NamedFaults | None = key(
        NamedFaults.read, "The latent fault that came before it. Only --pairs meets these.", default=None
    )
    scenarios: tuple[Scalar, ...] = key(
        _WORDS, "The scenarios that it is for, without .yaml. Left out, all.", name="in", default=()
    )
    alarmed: bool = key(BOOL, "It is accepted only if an alarm came first.", default=False)
    worst: Names[Scalar] = key(NamesOf(scalar), "Each judge that may object, and its worst reading.")
    why: str = key(TEXT, "Why no logic could do better.")


@dataclass(frozen=True, kw_only=True)
class HazardsFile(Form):
    """A site's accepted hazards."""

    about: str = key(TEXT, "What the file covers.", default="")
    hazards: tuple[HazardForm, ...] = key(ListOf(HazardForm.read), "The entries.")

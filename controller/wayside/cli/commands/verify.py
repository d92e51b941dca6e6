"""`wayside verify`."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any

import typer

from wayside.cli import records
from wayside.cli.options import AsJson, counted
from wayside.files.diagnostics import printable

if TYPE_CHECKING:
    from wayside.record.digest import Digest
    from wayside.record.reading import Record
    from wayside.record.usage import Usage
    from wayside.record.verification import Verification

# What each verdict means, and its exit status.
_VERDICTS = {
    "held": ("holds: all from {begin} to {noted} is unchanged", 0),
    "dropped": ("cannot be checked: all that it covered has been dropped by age", 3),
    "partly dropped": (
        "can be checked only in part: some of what it covered in format 1 has been dropped by age, and the "
        "rest of that cannot be compared alone. The rest, up to {noted}, is unchanged",
        3,
    ),
    "changed": ("does NOT hold: what it covered has been changed or cut short, or it is mistyped", 1),
    "damaged": ("does NOT hold: some of what it covered is damaged", 1),
    "other record": ("does NOT hold: it is of another record, or is mistyped", 1),
}


def command(
    place: records.RecordPlace,
    digest: Annotated[
        str | None,
        typer.Option(metavar="D", help="Also check that all which this earlier digest covered is unchanged."),
    ] = None,
    with_usage: Annotated[
        bool,
        typer.Option("--usage", help="Also say how many days fit, and which signals take the most room."),
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Check a whole record, and print a digest to note down. Exits 1 if it is damaged or changed."""
    import json

    from wayside.record.usage import Usage
    from wayside.record.verification import verify

    noted = None if digest is None else _parsed(digest)

    def show_unreadable(why: str) -> None:
        print(json.dumps({"sound": False, "damage": [why], "digest": None, "verdict": None}, indent=2))

    with records.reading(place, show_unreadable if as_json else None) as record:
        usage = Usage(record) if with_usage else None
        found = verify(record, noted, usage)
        if as_json:
            print(json.dumps(_facts(record, found) | ({"usage": usage.as_json()} if usage else {}), indent=2))
        else:
            lines = [*_lines(record, found), *(_usage_lines(usage) if usage else ())]
            print("\n".join(map(printable, lines)))
    raise typer.Exit(_VERDICTS[found.verdict][1] if found.verdict else 0)


def _parsed(text: str) -> "Digest":
    from wayside.record.digest import parse_digest

    try:
        return parse_digest(text)
    except ValueError as error:
        raise typer.BadParameter(printable(str(error)), param_hint="--digest") from None


def _facts(record: "Record", found: "Verification") -> dict[str, Any]:
    return {
        "sound": not record.damage,
        "damage": record.damage,
        "format": record.format,
        "begin_us": record.begin_us,
        "end_us": record.end_us,
        "segments": found.segments,
        "unsealed_segments": found.unsealed,
        "follows": (record.head and record.head.follows) or None,
        "digest": found.digest and str(found.digest),
        "digest_us": found.digest_us,
        "verdict": found.verdict,
    }


def _usage_lines(usage: "Usage") -> Iterator[str]:
    from wayside.cli.amounts import days, lapse, size

    facts = usage.as_json()
    yield f"It takes {size(facts['bytes'])} for {lapse(facts['recorded_us'])} of running."
    if rate := facts["bytes_per_day"]:
        yield f"That is {size(rate)} a day, so each 100MB of `size` holds about {days(10**8 / rate)}."
    if facts["costliest"]:
        yield "Of the room that changes take:"
    for each in facts["costliest"]:
        band = f" (deadband {each['deadband']:g})" if each["deadband"] else ""
        yield f"  {each['share']:4.0%}  {each['signal']}{band}"


def _lines(record: "Record", found: "Verification") -> Iterator[str]:
    from wayside.record.times import format_time

    begin = format_time(record.begin_us)
    span = f"{counted(found.segments, 'segment')} from {begin} to {format_time(record.end_us)}"
    if record.damage:
        yield f"{record.path} is DAMAGED, and gets no digest. What can be read: {span}"
    else:
        yield f"{record.path} {'shows no damage' if found.unsealed else 'is sound'}: {span}"
    if record.head and record.head.follows:
        yield f"It was begun when a damaged record was set aside as {record.head.follows}."
    if found.unsealed_end_us is not None:
        yield (
            f"Not fully checked: {counted(found.unsealed, 'segment')} of format 1, up to "
            f"{format_time(found.unsealed_end_us)}. That format has no seals, so an edit, a deleted burst or "
            "the loss of its oldest or newest part may not show. The digest leaves out its bursts."
        )
    if found.digest_us is not None:
        yield f"Digest, up to the last event at {format_time(found.digest_us)}:"
        yield f"  {found.digest}"
    if found.verdict:
        noted = "" if found.noted_us is None else format_time(found.noted_us)
        yield f"The given digest {_VERDICTS[found.verdict][0].format(begin=begin, noted=noted)}."

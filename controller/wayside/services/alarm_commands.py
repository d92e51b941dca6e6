"""The commands that acknowledge and shelve alarms."""

import re
from collections.abc import Callable

from wayside.control.declined import Declined
from wayside.files.diagnostics import Report, quoted
from wayside.files.quantities import SECOND_US, parse_duration
from wayside.runtime import messages
from wayside.services.command import Command, Reply, ask_scan
from wayside.services.mirror import Mirror
from wayside.services.people.caller import Caller, Role
from wayside.services.status_reply import status_reply

MAX_REASON = 200


def alarm_commands(mirror: Mirror) -> dict[str, Command]:
    def command(action: Callable[[list[str], str], messages.Action]) -> Command:
        async def handler(words: list[str], caller: Caller) -> Reply:
            asked = action(words, str(caller))
            if isinstance(asked, messages.AcknowledgeOne | messages.Shelve | messages.Unshelve):
                _check_name(mirror, asked.name)
            await ask_scan(mirror, asked)
            return status_reply(mirror, [])

        return Command(Role.OPERATOR, handler, on_panel=True)

    # Each has a name of its own, since a controller from before an upgrade ignores the words of the first.
    return {
        # Its line in the record keeps the released wording, so only SYS.USER says by whom.
        "acknowledge": command(lambda *_: messages.Acknowledge()),
        "acknowledge-seen": command(_acknowledge_seen),
        "acknowledge-one": command(_acknowledge_one),
        "shelve": command(_shelve),
        "unshelve": command(_unshelve),
    }


def _check_name(mirror: Mirror, name: str) -> None:
    """Here, since looking for a near name could hold a scan up."""
    known = [*(each.name for each in mirror.alarms), *(each.name for each in mirror.site.program.alarms)]
    if name.upper() not in map(str.upper, known):
        raise Declined(f"no alarm {quoted(name)} is listed. {Report().suggest(name, known)}".strip())


def _acknowledge_seen(words: list[str], by: str) -> messages.Action:
    if len(words) != 1:
        raise Declined("give the newest occurrence that was seen")
    return messages.Acknowledge(by, _occurrence(words[0]))


def _acknowledge_one(words: list[str], by: str) -> messages.Action:
    if len(words) not in (1, 2):
        raise Declined("give an alarm's name, and its occurrence if you have it")
    return messages.AcknowledgeOne(words[0], _occurrence(words[1]) if words[1:] else None, by)


def _occurrence(text: str) -> int:
    if not re.fullmatch("[0-9]{1,18}", text):
        raise Declined(f"{quoted(text)} is not the number of an occurrence")
    return int(text)


def _shelve(words: list[str], by: str) -> messages.Action:
    if len(words) != 3:
        raise Declined("give an alarm's name, a duration and a reason")
    try:
        lasts_us = parse_duration(words[1])
    except ValueError as error:
        raise Declined(str(error)) from None
    if lasts_us < SECOND_US:
        raise Declined("an alarm is shelved for 1s at least")
    reason = " ".join(words[2].split())
    if not (0 < len(reason) <= MAX_REASON and reason.isprintable()):
        raise Declined(f"give a reason, in {MAX_REASON} printable characters at most")
    return messages.Shelve(words[0], lasts_us, reason, by)


def _unshelve(words: list[str], by: str) -> messages.Action:
    if len(words) != 1:
        raise Declined("give one alarm's name")
    return messages.Unshelve(words[0], by)

"""What a command is. The table of them is in `commands`."""

from collections.abc import Awaitable, Callable
from typing import NamedTuple

from wayside.files.quantities import SECOND_US
from wayside.runtime import messages
from wayside.runtime.deadlines import monotonic_us
from wayside.services.mirror import Mirror
from wayside.services.people.caller import Caller, Role

Reply = dict[str, object]
# A person waits for these, so they have longer than a SCADA write.
_COMMAND_US = 5 * SECOND_US


class Command(NamedTuple):
    """One that needs more than a viewer is recorded, with its words."""

    role: Role
    handler: Callable[[list[str], Caller], Awaitable[Reply]]  # it may raise Declined
    on_panel: bool = False  # the page may order it too
    only_reads: Callable[[list[str]], bool] = lambda words: False  # with such words it is not recorded


async def ask_scan(mirror: Mirror, action: messages.Action) -> messages.ActionResult:
    """Raises Declined."""
    return await mirror.ask(action, monotonic_us() + _COMMAND_US, _COMMAND_US)

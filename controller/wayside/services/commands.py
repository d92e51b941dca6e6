"""The table of commands. The control socket and the panel both go through it."""

from wayside.control.declined import Declined
from wayside.files.diagnostics import quoted
from wayside.services.alarm_commands import alarm_commands
from wayside.services.command import Command, Reply
from wayside.services.commissioning import Commissioning
from wayside.services.mirror import Mirror
from wayside.services.people.audit import spelled
from wayside.services.people.caller import Caller, Role
from wayside.services.reloading import Reloader
from wayside.services.setpoints import SetpointCommands, only_names


def _table(mirror: Mirror, reloader: Reloader | None) -> dict[str, Command]:
    commissioning = Commissioning(mirror, reloader)
    setpoints = SetpointCommands(mirror)
    return {
        "status": Command(Role.VIEWER, commissioning.status),
        "update-record": Command(Role.VIEWER, commissioning.update_record),
        "setpoints": Command(Role.VIEWER, setpoints.read),
        "set": Command(Role.OPERATOR, setpoints.write, on_panel=True, only_reads=only_names),
        **alarm_commands(mirror),
        "reset": Command(Role.ENGINEER, commissioning.reset, on_panel=True),
        "force": Command(Role.ENGINEER, commissioning.force, on_panel=True),
        "unforce": Command(Role.ENGINEER, commissioning.unforce, on_panel=True),
        "retain": Command(Role.ENGINEER, commissioning.retain, only_reads=only_names),
        "reload": Command(Role.ENGINEER, commissioning.reload),
        "rollback": Command(Role.ENGINEER, commissioning.rollback),
        "backup": Command(Role.ENGINEER, commissioning.backup),
    }


class _DeclinedReply(Declined):
    """A refusal with more to tell than its cause, such as a reload's diagnostics."""

    def __init__(self, reply: Reply) -> None:
        super().__init__(reply["declined"])
        self.reply = reply


class Commands:
    """Checks the caller's role, carries the command out, and records who gave it."""

    def __init__(self, mirror: Mirror, reloader: Reloader | None) -> None:
        self._people = mirror.people
        self.table = _table(mirror, reloader)

    async def execute(self, name: str, words: list[str], caller: Caller) -> Reply:
        """Raises Declined, or gives a reply that has 'declined'."""
        if (command := self.table.get(name)) is None:
            raise Declined(f"the controller does not know the command {quoted(name)}")

        async def work() -> Reply:
            self._people.require(caller, command.role)
            reply = await command.handler(words, caller)
            if reply.get("declined"):
                raise _DeclinedReply(reply)
            return reply

        try:
            if command.role is Role.VIEWER or command.only_reads(words):
                return await work()
            return await self._people.audit.carry_out(spelled([name, *words]), caller, work)
        except _DeclinedReply as declined:
            return declined.reply

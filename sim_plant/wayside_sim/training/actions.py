"""What the services ask of a controller, as the scenario steps that do the same."""

from wayside.control.controller import Controller
from wayside.files.quantities import format_duration
from wayside.files.values import Type, format_value
from wayside.runtime import messages
from wayside_sim.trials.controller_set import NamedSite

Order = dict[str, object]


def only_asks(action: messages.Action) -> bool:
    return isinstance(action, messages.NextCycle) or (
        isinstance(action, messages.SetRetained) and not action.values
    )


def request_step(write: messages.WritePoints, member: NamedSite) -> Order:
    site = member.site
    types = {each.name.upper(): each.type for each in site.scada}
    types |= {each.name.upper(): each.type for each in site.program.setpoints}
    values = {name: format_value(it, types.get(name.upper(), Type.REAL)) for name, it in write.values.items()}
    return {"request": {member.qualified(name): text for name, text in values.items()}}


def steps_for(action: messages.Action, member: NamedSite, controller: Controller) -> list[Order] | None:
    """Ask before it is done. None if no step can do it, and no steps if it does not touch the logic."""
    standing = [each for each in controller.alarms.listed if each.stands]
    match action:
        case messages.BeginForces(values, lasts_us):
            forced = {member.qualified(name): text for name, text in values.items()}
            return [{"force": forced, "for": format_duration(lasts_us)}]
        case messages.LiftForces(names):
            lifted = list(map(member.qualified, names or [each.name for each in controller.forces.listed]))
            return [{"lift": lifted}] if lifted else []
        case messages.Acknowledge(_, int(up_to)) if any(each.occurrence > up_to for each in standing):
            return _acknowledging([each.name for each in standing if each.occurrence <= up_to], member)
        case messages.Acknowledge():
            return _acknowledging(["all"], member)
        case messages.AcknowledgeOne(name):
            return _acknowledging([name], member)
        case messages.Shelve() | messages.Unshelve():
            return []
    return None


def in_words(action: messages.Action) -> str:
    """What happened to a controller, for an action that no step can do."""
    return "had retained values set" if isinstance(action, messages.SetRetained) else "was reset"


def _acknowledging(names: list[str], member: NamedSite) -> list[Order]:
    """A test has no services, and so none of their alarms, such as SYS.PANEL."""
    known = [name for name in names if not (name.upper().startswith("SYS.") and name.count(".") == 1)]
    return [{"acknowledge": known} | ({"on": member.name} if member.name else {})] if known else []

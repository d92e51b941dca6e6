"""Steps that break things and mend them: equipment, a train's shunt, a link, the controller."""

from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from typing import Any

from wayside.files.forms import key
from wayside.files.kinds import TEXT, Choice, ListOf, any_node
from wayside.files.tree import Node
from wayside.modbus.functions import Refusal
from wayside.modbus.points import ModbusInput
from wayside_sim.plant.catalogue import blaming_outside
from wayside_sim.plant.quirks.forms import EXCEPTION, Quirks
from wayside_sim.plant.simulation import FaultMode, Part
from wayside_sim.trials import codes
from wayside_sim.trials.runner import Runner, StepAction, StepFailed
from wayside_sim.trials.scope import ScenarioScope
from wayside_sim.trials.steps.step import TIME, Step


def _part(runner: Runner, name: str) -> Part:
    part = runner.plant.find(name)
    if part is None:
        raise StepFailed(f"{name} is not yet on the layout")
    return part


@dataclass(frozen=True, kw_only=True)
class InjectFault(Step):
    """The `fault` step: gives equipment, a train or a radio channel one of its faults."""

    IS_FAULT = True
    fault: str = key(TEXT, "The fault's name.")
    part: str = key(TEXT, "The equipment, train or radio channel that has it.", name="on")
    value: Node | None = key(any_node, "Its size, for a fault that has one.", default=None)
    for_us: int | None = key(TIME, "How long it lasts, while later steps go on.", name="for", default=None)

    def prepare(self, scope: ScenarioScope) -> StepAction:
        name, faults = self.fault.casefold(), scope.part(self.part, self.at("on")).FAULTS
        if name not in faults:
            advice = f"Its faults are: {', '.join(faults) or 'none'}."
            message = f"{self.part} has no fault named {self.fault}"
            raise scope.report.refuse(codes.UNKNOWN_FAULT, self.at("fault"), message, advice)
        value = self._value(faults[name], scope)

        def play(runner: Runner) -> None:
            runner.plant.fail(_part(runner, self.part), name, value, self.for_us)

        return play

    def _value(self, fault: FaultMode, scope: ScenarioScope) -> Any:
        if fault.value and self.value:
            plan = scope.layout.plans.get(self.part.casefold())
            with blaming_outside(plan, self.value.place, scope.report) if plan else nullcontext():
                return fault.value(self.value, scope.report)
        if fault.value or self.value:
            message = f"{self.fault} {'needs a' if fault.value else 'takes no'} 'value'"
            raise scope.report.refuse(codes.STEP, self.at("value"), message, fault.about)
        return None


@dataclass(frozen=True, kw_only=True)
class Repair(Step):
    """The `repair` step: ends all of a part's faults."""

    part: str = key(TEXT, "The equipment or train, all of whose faults end.", name="repair")

    def prepare(self, scope: ScenarioScope) -> StepAction:
        scope.part(self.part, self.at("repair"))
        return lambda runner: runner.plant.repair(_part(runner, self.part))


def _device(name: str, step: Step, scope: ScenarioScope) -> str:
    member, own = scope.owner(name, step.place, lambda site, own: site.io_map.devices.spelled(own))
    spelled = member.site.io_map.devices.spelled(own)
    if spelled is None:
        raise scope.unknown("device", name, step.place, scope.controllers.devices)
    for link in scope.controllers.links:
        if any(side.member is member and side.device.name == spelled for side in link.sides):
            advice = f"Give its radio a fault: {{fault: delete, on: {link.both_ways_name}}}."
            raise scope.report.refuse(codes.STEP, step.place, f"{name} is a link between controllers", advice)
    return scope.controllers.device_name(member, spelled)


@dataclass(frozen=True, kw_only=True)
class LoseLink(Step):
    """The `lose_link` step: a device stops answering."""

    IS_FAULT = True
    device: str = key(TEXT, "The device that falls silent.", name="lose_link")
    for_us: int | None = key(TIME, "For how long, while later steps go on.", name="for", default=None)

    def prepare(self, scope: ScenarioScope) -> StepAction:
        name = _device(self.device, self, scope)

        def play(runner: Runner) -> None:
            device = runner.rack.devices[name]
            device.linked = False
            runner.plant.undo_after(device, self.for_us, partial(setattr, device, "linked", True))

        return play


@dataclass(frozen=True, kw_only=True)
class RestoreLink(Step):
    """The `restore_link` step: a device answers again."""

    device: str = key(TEXT, "The device that answers again.", name="restore_link")

    def prepare(self, scope: ScenarioScope) -> StepAction:
        name = _device(self.device, self, scope)
        return lambda runner: setattr(runner.rack.devices[name], "linked", True)


@dataclass(frozen=True, kw_only=True)
class Refuse(Step):
    """The `refuse` step: a device answers the reads of one input with an exception."""

    IS_FAULT = True
    input: str = key(TEXT, "An input of a Modbus device.", name="refuse")
    exception: int = key(EXCEPTION, "The exception's code.", default=Refusal.BUSY)
    for_us: int | None = key(TIME, "For how long, while later steps go on.", name="for", default=None)

    def prepare(self, scope: ScenarioScope) -> StepAction:
        known = {name: each for name, each in scope.inputs.items() if isinstance(each.point, ModbusInput)}
        wire = scope.wire(self.input, self.at("refuse"))
        if wire not in known:
            raise scope.unknown(
                "Modbus input", self.input, self.at("refuse"), (each.name for each in known.values())
            )
        point = known[wire].point
        scope.quirks.setdefault(point.device, Quirks(place=self.place))

        def play(runner: Runner) -> None:
            refused, block = runner.rack.quirky[point.device].refused, point.block
            refused[block] = Refusal(self.exception)
            runner.plant.undo_after((point.device, block), self.for_us, partial(refused.__delitem__, block))

        return play


@dataclass(frozen=True, kw_only=True)
class ControllerPower(Step):
    """The `controller` step: kills, starts, restarts or stalls a controller."""

    IS_FAULT = True
    order: str = key(
        Choice(("kill", "start", "restart", "stall", "resume")),
        "kill, start, restart, stall or resume.",
        name="controller",
    )
    names: tuple[str, ...] = key(
        ListOf(TEXT, or_one=True), "Which of the scenario's `controllers`.", name="on", default=()
    )
    for_us: int | None = key(
        TIME, "How long a kill or a stall lasts, while later steps go on.", name="for", default=None
    )

    def prepare(self, scope: ScenarioScope) -> StepAction:
        if self.for_us is not None and self.order not in ("kill", "stall"):
            raise scope.report.refuse(codes.STEP, self.at("for"), "only a kill or a stall takes 'for'")
        indices = scope.controllers_named(self.names, self)

        def play(runner: Runner) -> None:
            for index in indices:
                self._play_on(index, runner)

        return play

    def _play_on(self, index: int, runner: Runner) -> None:
        controller, plant = runner.controllers[index], runner.plant
        if self.order in ("kill", "restart"):
            controller.kill()
        if self.order in ("start", "restart"):
            controller.start()
        if self.order in ("stall", "resume"):
            controller.stall(self.order == "stall")
            plant.undo_after(("stall", index), self.for_us, partial(controller.stall, False))
        else:
            plant.undo_after(("kill", index), self.for_us, controller.start)

"""Steps that stand in for a plant, an operator or SCADA."""

from dataclasses import dataclass

from wayside.files.forms import key
from wayside.files.kinds import BOOL, TEXT, Names, NamesOf, scalar
from wayside.files.tree import Scalar
from wayside.files.values import Type, Value
from wayside.logic.setpoint import Setpoint
from wayside.modbus.points import ModbusScadaPoint
from wayside.site.bindings import Binding
from wayside.site.points import ScadaPoint
from wayside_sim.plant.equipment.signal import Signal, SignalPlan
from wayside_sim.plant.follower import Follower
from wayside_sim.trials import codes
from wayside_sim.trials.runner import Runner, StepAction
from wayside_sim.trials.scope import ScenarioScope
from wayside_sim.trials.steps.step import TIME, Step


def check_operators_requests(scope: ScenarioScope) -> None:
    """Each request that a signal of the layout names must be an input of the ladder."""
    inputs = ((member, each.name) for member in scope.controllers for each in member.site.program.inputs)
    known = list(dict.fromkeys(name for member, own in inputs for name in (own, member.qualified(own))))
    for plan in scope.layout.equipment:
        for by_track in (plan.one_train, plan.standing) if isinstance(plan, SignalPlan) else ():
            for track, name in by_track.items():
                if name.casefold() not in map(str.casefold, known):
                    scope.unknown("input", name, by_track.places[track], known)


def _tell_signals(runner: Runner, name: str, value: Value) -> None:
    for signal in runner.plant.parts(Signal):
        signal.hear(name, bool(value))


@dataclass(frozen=True, kw_only=True)
class Set(Step):
    """The `set` step: gives inputs their values."""

    values: Names[Scalar] = key(NamesOf(scalar), "Inputs, and what their devices now read.", name="set")

    def prepare(self, scope: ScenarioScope) -> StepAction:
        values = scope.input_values(self.values)

        def play(runner: Runner) -> None:
            for wire, value in values.items():
                Follower.release(runner.plant, wire)
                runner.plant.drive(wire, value)
                _tell_signals(runner, wire, value)

        return play


def _as_received(binding: Binding[ScadaPoint], value: Value) -> Value | None:
    """The value once it has passed through the point's registers; None if the controller would refuse it."""
    if not isinstance(binding.point, ModbusScadaPoint):
        return binding.accepted(value)
    decode, encode = binding.point.codec(binding.type)
    raw, clamped = encode(value)
    return None if clamped else binding.accepted(decode(raw, 0))


def _for_setpoint(setpoint: Setpoint, written: Scalar, scope: ScenarioScope) -> Value:
    try:
        return setpoint.accepted(setpoint.parse(written.text))
    except ValueError as error:
        message = f"the controller would refuse {written.text} for {setpoint.name}"
        raise scope.report.refuse(codes.NOT_SETTABLE, written.place, message, f"{error}.") from None


@dataclass(frozen=True, kw_only=True)
class WriteScadaPoints(Step):
    """The `request` step: writes SCADA points as a master would, and other setpoints as a person would."""

    values: Names[Scalar] = key(
        NamesOf(scalar), "SCADA points or setpoints, and their values.", name="request"
    )

    def prepare(self, scope: ScenarioScope) -> StepAction:
        writes, by_hand = [], dict[int, dict[str, Value]]()
        for name, written in self.values.items():
            value = None
            if found := scope.setpoint(name, self.values.places[name]):
                member, setpoint = found
                value = _for_setpoint(setpoint, written, scope)
                if not any(each.name == setpoint.name and each.point.writable for each in member.site.scada):
                    by_hand.setdefault(member.index, {})[setpoint.name] = value
                    continue
            member, binding = scope.writable(name, self.values.places[name])
            value = _as_received(binding, scope.value(written, binding) if value is None else value)
            if value is None:
                message = f"the controller would refuse {written.text} for {binding.name}"
                advice = "Keep within the point's 'min' and 'max', and what its registers hold."
                raise scope.report.refuse(codes.NOT_SETTABLE, written.place, message, advice)
            writes.append((member, binding, value))

        def play(runner: Runner) -> None:
            for index, values in by_hand.items():
                runner.controllers[index].set_setpoints(values)
            for member, point, value in writes:
                runner.controllers[member.index].request(point, value)
                for name in dict.fromkeys((point.name, member.qualified(point.name))):
                    _tell_signals(runner, name, value)

        return play


@dataclass(frozen=True, kw_only=True)
class Follow(Step):
    """The `follow` step: makes an input repeat an output."""

    output: str = key(TEXT, "An output.", name="follow")
    input: str = key(TEXT, "The input that repeats it, until a step sets that input.", name="with")
    delay_us: int = key(TIME, "The delay.", name="after", default=0)
    invert: bool = key(BOOL, "The input is on while the output is off.", default=False)

    def prepare(self, scope: ScenarioScope) -> StepAction:
        input = scope.settable(self.input, self.at("with"))
        output = scope.outputs.get(scope.wire(self.output, self.at("follow")))
        if output is None:
            known = (each.name for each in scope.outputs.values())
            raise scope.unknown("wired output", self.output, self.at("follow"), known)
        if input.type is not output.type and {input.type, output.type} != {Type.INT, Type.REAL}:
            message = f"{input.name} is of type {input.type}, and {output.name} of type {output.type}"
            raise scope.report.refuse(codes.STEP, self.place, message)
        if self.invert and input.type is not Type.BOOL:
            raise scope.report.refuse(codes.STEP, self.at("invert"), "only a bool can be inverted")

        def play(runner: Runner) -> None:
            Follower(runner.plant, input.name.casefold(), output.name.casefold(), self.delay_us, self.invert)

        return play

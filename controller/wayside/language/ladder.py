"""The keys of a ladder file."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import Self

from wayside.files import budget
from wayside.files import codes as file_codes
from wayside.files.diagnostics import Refused, Report
from wayside.files.forms import ByKey, Form, key
from wayside.files.kinds import BOOL, TEXT, Choice, ListOf, Names, NamesOf, accepts, scalar
from wayside.files.names import split_names
from wayside.files.tree import Mapping, Node, Scalar, Sequence, is_empty
from wayside.files.values import Type
from wayside.logic.alarm_keys import AlarmKeys

_TYPE = Choice(Type)
_ABOUT = "What it means, in a line."


class Solve(StrEnum):
    """How a scan solves the rungs."""

    ONCE = "once"
    SETTLED = "settled"


@dataclass(frozen=True, kw_only=True)
class InputForm(Form):
    """One entry under `inputs`."""

    type: Type = key(_TYPE, "bool, int, real, duration or array.", default=Type.BOOL)
    default: Scalar | None = key(scalar, "Its value when it is left unwired.", default=None)
    about: str = key(TEXT, _ABOUT, default="")


@accepts(_TYPE, InputForm.read)
def _input(node: Node, report: Report) -> InputForm:
    if isinstance(node, Scalar) and not is_empty(node):
        return InputForm(place=node.place, type=_TYPE(node, report))
    return InputForm.read(node, report)


@accepts(ListOf(scalar), NamesOf(_input))
def _inputs(node: Node, report: Report) -> Names[InputForm]:
    """A list of bools, or a mapping whose keys may each name several inputs."""
    entries: list[tuple[Scalar, InputForm | None]]
    if isinstance(node, Sequence):
        report.check_room(budget.INPUTS, len(node.items), node.place)
        entries = [(name, InputForm(place=name.place)) for name in ListOf(scalar)(node, report)]
    else:
        forms = NamesOf(_input)(node, report)
        report.check_room(budget.INPUTS, sum(key.count(",") + 1 for key in forms.places), node.place)
        entries = [
            (Scalar(place, name), forms.get(key))
            for key, place in forms.places.items()
            for name in split_names(key)
        ]
    names: Names[InputForm] = Names()
    for name, form in entries:
        if names.spelled(name.text):
            report.add(file_codes.DUPLICATE_KEY, name.place, f"the input {name.text} is listed twice")
            continue
        names.declare(name.text, name.place)
        if form:
            names[name.text] = form
    return names


@dataclass(frozen=True, kw_only=True)
class ParameterForm(Form):
    """One entry under `parameters`."""

    value: Scalar = key(scalar, "A bool, a number, a quantity with its unit, or the path of a CSV table.")
    minimum: Scalar | None = key(scalar, "The least value that a site may set.", name="min", default=None)
    maximum: Scalar | None = key(scalar, "The greatest value that a site may set.", name="max", default=None)
    settable: bool = key(BOOL, "It is a setpoint, which people may change while it runs.", default=False)
    unit: str = key(TEXT, "For a setpoint: what a plain number is measured in, as bar or %.", default="")
    about: str = key(TEXT, _ABOUT, default="")


@accepts(scalar, ParameterForm.read)
def _parameter(node: Node, report: Report) -> ParameterForm:
    if isinstance(node, Scalar):
        return ParameterForm(place=node.place, value=node)
    return ParameterForm.read(node, report)


@dataclass(frozen=True, kw_only=True)
class RequirementForm(Form):
    """One entry under `requires`."""

    holds: Scalar = key(scalar, "A condition on the parameters.")
    error: str = key(TEXT, "The message with which other values are refused.", default="")
    warning: str = key(TEXT, "The message with which other values are let through.", default="")


@dataclass(frozen=True, kw_only=True)
class _RungForm(Form):
    about: str = key(TEXT, _ABOUT, default="")
    retain: bool = key(BOOL, "Its value survives a restart.", default=False)


@dataclass(frozen=True, kw_only=True)
class CoilForm(_RungForm):
    """A rung that feeds a relay."""

    name: Scalar = key(scalar, "The relay's name.", name="coil")
    when: Scalar = key(scalar, "The condition that feeds the coil.")
    pickup: Scalar | None = key(scalar, "A duration: slow to pick up.", default=None)
    release: Scalar | None = key(scalar, "A duration: slow to release.", default=None)
    initial: Scalar | None = key(scalar, "Its value before the first scan.", default=None)


@dataclass(frozen=True, kw_only=True)
class RegisterForm(_RungForm):
    """A rung that stores a value."""

    name: Scalar = key(scalar, "The register's name.", name="register")
    type: Type = key(_TYPE, "real, int, duration or bool.", default=Type.REAL)
    value: Scalar = key(scalar, "The expression whose value it takes.")
    when: Scalar | None = key(scalar, "While this is false it keeps its value.", default=None)
    initial: Scalar | None = key(scalar, "Its value before the first scan.", default=None)
    on_error: Scalar | None = key(scalar, "Its value in a scan in which it would fault.", default=None)


@dataclass(frozen=True, kw_only=True)
class BlockForm(_RungForm):
    """A rung that uses a block."""

    name: Scalar = key(scalar, "This block's name.", name="block")
    type: Scalar = key(scalar, "A built-in block, a ladder file's path, or wayside:NAME.")
    bindings: Names[Scalar] = key(NamesOf(scalar), "Its inputs and parameters.", name="with", factory=Names)


@dataclass(frozen=True, kw_only=True)
class BrokenRung(Form):
    """A rung with errors. Its name still counts as declared, so that its readers are not blamed too."""

    name: Scalar


RungForm = CoilForm | RegisterForm | BlockForm | BrokenRung
RungOrder = Callable[[tuple[RungForm, ...]], Iterable[RungForm]]
_RUNG = ByKey[RungForm]({"coil": CoilForm.read, "register": RegisterForm.read, "block": BlockForm.read})


@accepts(_RUNG)
def _rung(node: Node, report: Report) -> RungForm:
    try:
        return _RUNG(node, report)
    except Refused:
        for word in _RUNG.kinds:
            if isinstance(node, Mapping) and isinstance(name := node.get(word), Scalar):
                return BrokenRung(place=node.place, name=name)
        raise


@dataclass(frozen=True, kw_only=True)
class InvariantForm(Form):
    """One entry under `invariants`."""

    name: Scalar = key(scalar, "The name by which it is reported.")
    holds: Scalar = key(scalar, "What must be true at the end of every scan.")
    about: str = key(TEXT, _ABOUT, default="")


@dataclass(frozen=True, kw_only=True)
class AssumptionForm(Form):
    """One entry under `assumptions`."""

    name: Scalar = key(scalar, "The name by which it is reported.")
    holds: Scalar = key(scalar, "What the inputs, and dt(), are taken to keep to in every scan.")
    about: str = key(TEXT, _ABOUT, default="")


@dataclass(frozen=True, kw_only=True)
class ReachableForm(Form):
    """One entry under `reachable`."""

    name: Scalar = key(scalar, "The name by which it is reported.")
    when: Scalar = key(scalar, "What must be true at the end of a scan of some run.")
    about: str = key(TEXT, _ABOUT, default="")


ClaimForm = InvariantForm | AssumptionForm | ReachableForm


@dataclass(frozen=True, kw_only=True)
class ClaimsForm(Form):
    """The claims about a ladder, which are all that a claims file holds."""

    about: str = key(TEXT, "What the file is for.", default="")
    invariants: tuple[InvariantForm, ...] = key(
        ListOf(InvariantForm.read), "What the logic guarantees for any inputs.", default=()
    )
    assumptions: tuple[AssumptionForm, ...] = key(
        ListOf(AssumptionForm.read), "What a proof may take for granted of the inputs.", default=()
    )
    reachable: tuple[ReachableForm, ...] = key(
        ListOf(ReachableForm.read), "What the logic must be able to get to.", default=()
    )

    @property
    def claims(self) -> tuple[ClaimForm, ...]:
        return (*self.invariants, *self.assumptions, *self.reachable)


@dataclass(frozen=True, kw_only=True)
class AlarmForm(AlarmKeys):
    """One entry under `alarms`."""

    name: Scalar = key(scalar, "The alarm's name, which reads as a bool.")
    when: Scalar = key(scalar, "The condition that raises it.")
    on_delay: Scalar | None = key(scalar, "A duration: the condition must hold this long.", default=None)
    off_delay: Scalar | None = key(scalar, "A duration: it must be gone this long.", default=None)
    latch: bool = key(BOOL, "It stays until it is acknowledged with its cause gone.", default=False)
    about: str = key(TEXT, _ABOUT, default="")


@dataclass(frozen=True, kw_only=True)
class LadderForm(ClaimsForm):
    """A whole ladder file."""

    about: str = key(TEXT, "What the ladder does.", default="")
    solve: Solve | None = key(
        Choice(Solve),
        "once (the default), or settled: again until nothing changes, as relays do.",
        default=None,
    )
    inputs: Names[InputForm] = key(_inputs, "Names with their types, or a list of bools.", factory=Names)
    outputs: tuple[Scalar, ...] = key(ListOf(scalar), "The signals that leave this ladder.", default=())
    parameters: Names[ParameterForm] = key(NamesOf(_parameter), "Settings, with defaults.", factory=Names)
    requires: tuple[RequirementForm, ...] = key(
        ListOf(RequirementForm.read), "Conditions on the parameters.", default=()
    )
    rungs: tuple[RungForm, ...] = key(ListOf(_rung), "Coils, registers and blocks, solved top to bottom.")
    alarms: tuple[AlarmForm, ...] = key(ListOf(AlarmForm.read), "What needs attention.", default=())

    @classmethod
    def read(cls, node: Node, report: Report) -> Self:
        if isinstance(node, Mapping) and node.get("devices") and not node.get("rungs"):
            message, advice = "this is an I/O map, and a ladder is needed", "The ladder comes before its map."
            raise report.refuse(file_codes.SHAPE, node.place, message, advice)
        if isinstance(node, Mapping) and isinstance(rungs := node.get("rungs"), Sequence):
            report.check_room(budget.RUNGS, len(rungs.items), rungs.place)
        return super().read(node, report)

"""The first pass: a slot for every signal and a value for every parameter, in every block.

It comes first because a rung may read what stands below it.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace

from wayside.discovery import Plugin
from wayside.files import codes as file_codes
from wayside.files.diagnostics import Place, Refused, Report, quoted
from wayside.files.names import name_list
from wayside.files.plugins import blaming
from wayside.files.tree import Scalar
from wayside.files.values import Type, parse_value
from wayside.language import codes, parameters, setpoints
from wayside.language.blocks import BlockType
from wayside.language.builder import ProgramBuilder
from wayside.language.constants import ConstantChecker
from wayside.language.ladder import BlockForm, CoilForm, ParameterForm, RegisterForm
from wayside.language.library import LadderFile
from wayside.language.python_blocks import PythonInstance, default_parameters
from wayside.language.scope import LadderScope
from wayside.language.setting import Setting
from wayside.logic.expressions import Constant
from wayside.logic.program import Parameter, Role, Slot
from wayside.logic.setpoint import Setpoint

# Gives a parameter the value that is set from outside, and says where; or None to leave it.
Override = Callable[[str, Parameter], tuple[Parameter, Place] | None]


@dataclass
class Declarations:
    """Declares the names of a ladder and of its blocks, and gives each use of a ladder its scope."""

    builder: ProgramBuilder
    report: Report
    in_force: list[Parameter] = field(default_factory=list)
    ladders: list[tuple[LadderFile, LadderScope]] = field(default_factory=list)
    _settable: dict[str, Setting] = field(default_factory=dict)  # what the map makes setpoints of

    def site(self, file: LadderFile, settings: Iterable[Setting]) -> LadderScope:
        chosen: dict[str, Setting] = {}
        for setting in settings:
            (self._settable if setting.settable else chosen)[setting.name.casefold()] = setting
        known, inputs = file.form.parameters, file.form.inputs
        for setting in self._settable.values():
            if not (known.spelled(setting.name) or inputs.spelled(setting.name)):
                message = f"{file.path.name} has no parameter or input {quoted(setting.name)}"
                advice = self.report.suggest(setting.name, [*known, *inputs])
                self.report.add(codes.SETPOINT, setting.place, message, advice)
        for setting in chosen.values():
            if not known.spelled(setting.name):
                message = f"{file.path.name} has no parameter {quoted(setting.name)}"
                advice = self.report.suggest(setting.name, known) or f"It has: {', '.join(known) or 'none'}."
                self.report.add(codes.PARAMETER, setting.place, message, advice)

        def override(name: str, parameter: Parameter) -> tuple[Parameter, Place] | None:
            setting = chosen.get(name.casefold())
            if setting is None:
                return None
            return parameters.set_to(parameter, setting.text, setting.place, self.report), setting.place

        return self._ladder(file, "", override, retain=False)

    def _ladder(self, file: LadderFile, prefix: str, override: Override, retain: bool) -> LadderScope:
        scope = LadderScope(
            prefix, dict.fromkeys(file.declared), frozenset(map(str.casefold, file.form.parameters.places))
        )
        self.ladders.append((file, scope))
        self._inputs(file, scope)
        self._parameters(file, scope, override)
        for alarm in file.form.alarms:
            name, place = alarm.name.text, alarm.name.place
            slot = self.builder.slot(
                prefix + name, Type.BOOL, Role.ALARM, place, about=alarm.about, retain=alarm.latch
            )
            scope.entries[name.casefold()] = slot
        for rung in file.form.rungs:
            with suppress(Refused):
                if isinstance(rung, BlockForm):
                    scope.entries[rung.name.text.casefold()] = self._block(rung, file, scope, retain)
                elif isinstance(rung, CoilForm | RegisterForm):
                    scope.entries[rung.name.text.casefold()] = self._signal(rung, file, scope, retain)
        for name_written in file.form.outputs:
            with suppress(Refused):
                self._output(name_written, scope)
        return scope

    def _inputs(self, file: LadderFile, scope: LadderScope) -> None:
        role = Role.PORT if scope.prefix else Role.INPUT
        for name, form in file.form.inputs.items():
            place = file.form.inputs.places[name]
            slot = self.builder.slot(scope.prefix + name, form.type, role, place, about=form.about)
            scope.entries[name.casefold()] = scope.ports[name] = slot
            if form.default is not None:
                try:
                    scope.defaults[name] = Constant(form.type, parse_value(form.default.text, form.type))
                except ValueError as error:
                    self.report.add(file_codes.VALUE, form.default.place, f"the default of {name}: {error}")
            if not scope.prefix and (entry := self._settable.get(name.casefold())):
                default = scope.defaults.get(name)
                with suppress(Refused):
                    value = default.value if isinstance(default, Constant) else None
                    self._add_setpoint(setpoints.of_input(slot, value, entry, self.report), slot, scope)

    def _add_setpoint(self, setpoint: Setpoint, slot: Slot, scope: LadderScope) -> None:
        self.builder.setpoints[slot.index] = setpoint
        scope.ports[slot.key], scope.defaults[slot.key] = slot, Constant(slot.type, setpoint.default)

    def _parameters(self, file: LadderFile, scope: LadderScope, override: Override) -> None:
        set_at: dict[str, Place] = {}
        for name, form in file.form.parameters.items():
            with suppress(Refused):
                parameter = parameters.declared(scope.prefix + name, form, self.report)
                parameter = replace(parameter, about=form.about)
                parameters.check_range(parameter, form, form.value.place, self.report)
                scope.entries[name.casefold()] = parameter
                if changed := override(name, parameter):
                    parameter, set_at[name.casefold()] = changed
                    for value in self._ends(parameter):
                        parameters.check_range(value, form, changed[1], self.report)
                    scope.entries[name.casefold()] = parameter
                if not scope.prefix and (form.settable or name.casefold() in self._settable):
                    self._make_settable(parameter, form, scope, set_at)
                elif parameter.slot is None:
                    self.in_force.append(parameter)
        for requirement in file.form.requires:
            with suppress(Refused):
                parameters.check_requirement(
                    requirement, file, scope, set_at, self.builder.setpoints, self.report
                )

    def _ends(self, parameter: Parameter) -> list[Parameter]:
        """One that follows a setpoint, at each of its limits."""
        if parameter.slot is None:
            return [parameter]
        return [replace(parameter, value=each) for each in self.builder.setpoints[parameter.slot].ends]

    def _make_settable(
        self, parameter: Parameter, form: ParameterForm, scope: LadderScope, set_at: dict[str, Place]
    ) -> None:
        """From here on it is an input, whose default is the parameter's value."""
        name = parameter.name.casefold()
        entry = self._settable.get(name)
        place = set_at.get(name) or (entry or form.value).place
        default = entry.text if entry and name not in set_at else ""
        setpoint = setpoints.of_parameter(parameter, form, entry, default, place, self.report)
        slot = self.builder.slot(parameter.name, setpoint.type, Role.INPUT, form.place, about=setpoint.about)
        self._add_setpoint(setpoint, slot, scope)
        scope.entries[name] = replace(parameter, value=setpoint.default, slot=slot.index)
        if entry:
            set_at[name] = entry.place

    def _signal(
        self, rung: CoilForm | RegisterForm, file: LadderFile, scope: LadderScope, retain: bool
    ) -> Slot:
        type, role = (Type.BOOL, Role.COIL) if isinstance(rung, CoilForm) else (rung.type, Role.REGISTER)
        initial = None
        if rung.initial is not None:
            with suppress(Refused):
                syntax = file.syntax(rung.initial, self.report)
                initial = ConstantChecker(scope, self.report).constant(syntax, type).value
        key, kept = scope.prefix + rung.name.text, retain or rung.retain
        return self.builder.slot(
            key, type, role, rung.name.place, initial=initial, about=rung.about, retain=kept
        )

    def _block(self, rung: BlockForm, file: LadderFile, outer: LadderScope, retain: bool) -> LadderScope:
        used, prefix = file.block_types.get(rung.type.text), f"{outer.prefix}{rung.name.text}."
        if used is None:
            raise Refused
        if isinstance(used, BlockType):
            self._check_bindings(rung, used.inputs)
            return self._built_in(used, prefix, rung.name.place, retain or rung.retain)

        def override(name: str, parameter: Parameter) -> tuple[Parameter, Place] | None:
            source = rung.bindings.find(name)
            if source is None:
                return None
            return parameters.bound_to(parameter, source, file, outer, self.report), source.place

        if isinstance(used, Plugin):
            with blaming(used, rung.type.place, self.report):
                return self._python(rung, used, prefix, override, retain or rung.retain)
        self._check_bindings(rung, [*used.form.inputs.places, *used.form.parameters.places])
        return self._ladder(used, prefix, override, retain or rung.retain)

    def _python(
        self, rung: BlockForm, plugin: Plugin, prefix: str, override: Override, retain: bool
    ) -> LadderScope:
        place = rung.name.place
        in_force = default_parameters(plugin, prefix, place, self.report)
        for name, parameter in in_force.items():
            with suppress(Refused):
                changed, given_at = override(name, parameter) or (parameter, place)
                if changed.slot is not None:
                    message = f"{name} is a parameter of a Python block, so it cannot follow a setpoint"
                    raise self.report.refuse(codes.SETPOINT, given_at, message)
                in_force[name] = changed
        self.in_force += in_force.values()
        block = PythonInstance(plugin, prefix[:-1], place, in_force, retain).built_in(self.report)
        self._check_bindings(rung, [*block.inputs, *in_force])
        return self._built_in(block, prefix, place, retain=False)  # its outputs are worked out afresh

    def _check_bindings(self, rung: BlockForm, names: Iterable[str]) -> None:
        known = {name.casefold(): name for name in names}
        for name, place in rung.bindings.places.items():
            if name.casefold() not in known:
                takes = name_list(list(known.values()), 100)
                advice = f"{self.report.suggest(name, known.values())} It takes: {takes}."
                message = f"{rung.type.text} has no input or parameter {quoted(name)}"
                self.report.add(codes.PORT, place, message, advice.strip())

    def _built_in(self, block: BlockType, prefix: str, place: Place, retain: bool) -> LadderScope:
        scope = LadderScope(prefix, defaults=block.defaults, built_in=block)
        outputs = set(map(str.casefold, block.outputs))
        for name, type in block.inputs.items():
            key = prefix + name + ":given" * (name.casefold() in outputs)  # the output keeps the name
            slot = self.builder.slot(key, type, Role.PORT, place)
            scope.entries[name.casefold()] = scope.ports[name] = slot
        for name, type in block.outputs.items():
            role = Role.COIL if type is Type.BOOL else Role.REGISTER
            slot = self.builder.slot(prefix + name, type, role, place, retain=retain)
            scope.entries[name.casefold()] = scope.outputs[slot.index] = slot
        return scope

    def _output(self, name: Scalar, scope: LadderScope) -> None:
        slot = scope.resolve(name.text.strip(), name.place, self.report)
        if not isinstance(slot, Slot):
            message, advice = f"{name.text} is a parameter", "Copy it to a register, and list that."
            raise self.report.refuse(codes.TYPE, name.place, message, advice)
        if slot.index in scope.outputs:
            message = f"{name.text} is listed twice"
            advice = "An I/O map can send one output to several points."
            raise self.report.refuse(codes.DECLARED_TWICE, name.place, message, advice)
        scope.outputs[slot.index] = slot

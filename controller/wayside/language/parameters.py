"""Parameters: their declared values, what sites and blocks set them to, and what they must satisfy."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from wayside.files import codes as file_codes
from wayside.files.diagnostics import Place, Refused, Report, quoted
from wayside.files.names import own_name
from wayside.files.quantities import Quantity, Unit, parse_int, parse_quantity, units_of
from wayside.files.tables import Table, read_table
from wayside.files.text import path_beside
from wayside.files.tree import Scalar
from wayside.files.values import Type, parse_value
from wayside.language import codes
from wayside.language.constants import ConstantChecker
from wayside.language.ladder import ParameterForm, RequirementForm
from wayside.language.library import LadderFile
from wayside.language.scope import LadderScope
from wayside.language.setpoints import values_in_words
from wayside.language.setting import Setting
from wayside.logic.expressions import Constant, Expression, Read, slots_read
from wayside.logic.operator_table import NUMBERS
from wayside.logic.program import Parameter
from wayside.logic.ranges import bounds, failing_ends, limits_of
from wayside.logic.setpoint import Setpoint
from wayside.logic.syntax import Literal, Name

_TABLE_PATH = re.compile(r".+\.(csv|tsv|txt)", re.IGNORECASE)


def command_line_settings(settings: Mapping[str, str]) -> list[Setting]:
    return [
        Setting(name, text, Place("--set", index + 1)) for index, (name, text) in enumerate(settings.items())
    ]


def declared(name: str, form: ParameterForm, report: Report) -> Parameter:
    """Its own value decides a parameter's type and unit."""
    text, place = form.value.text.strip(), form.value.place
    if _TABLE_PATH.fullmatch(text):
        return Parameter(name, None, read_table(path_beside(place.file, text), report, place))
    if text.casefold() in ("true", "false"):
        return Parameter(name, Type.BOOL, text.casefold() == "true")
    try:
        unit = None if text[:2].casefold() == "0x" else parse_quantity(text).unit
    except ValueError as error:
        advice = "Write true, false, a number, a quantity with its unit, or the path of a .csv table."
        raise report.refuse(codes.PARAMETER, place, str(error), advice) from None
    if unit and unit.dimension == "duration":
        return set_to(Parameter(name, Type.DURATION, 0), text, place, report)
    return set_to(Parameter(name, Type.REAL if unit else Type.INT, 0, unit), text, place, report)


def set_to(parameter: Parameter, text: str, place: Place, report: Report) -> Parameter:
    """The parameter with another value. A whole number may be set to a fraction, and is then a real."""
    type, text = parameter.type, text.strip()
    if type is None:
        return replace(parameter, value=read_table(path_beside(place.file, text), report, place))
    try:
        if parameter.unit:
            return replace(parameter, value=float(parse_quantity(text).to(parameter.unit)))
        if type is Type.INT and re.fullmatch(r"[-+]?[0-9]+|0[xX]\w+", text):
            return replace(parameter, value=parse_int(text))
        type = Type.REAL if type is Type.INT else type
        return replace(parameter, type=type, value=parse_value(text, type))
    except ValueError as error:
        raise report.refuse(codes.PARAMETER, place, f"{own_name(parameter.name)}: {error}") from None


def bound_to(
    parameter: Parameter, source: Scalar, file: LadderFile, outer: LadderScope, report: Report
) -> Parameter:
    """The parameter with the value that a block's `with` gives it."""
    if parameter.type is None:
        if source.text.casefold() not in file.declared:
            return set_to(parameter, source.text, source.place, report)
        is_parameter = source.text.casefold() in outer.parameter_names
        table = outer.resolve(source.text, source.place, report) if is_parameter else None
        if not (isinstance(table, Parameter) and isinstance(table.value, Table)):
            raise report.refuse(codes.PARAMETER, source.place, f"{source.text} is not a table")
        return replace(parameter, value=table.value)
    syntax, named = file.syntax(source, report), outer.entries.get(source.text.strip().casefold())
    if isinstance(named, Parameter) and named.slot is not None:
        return _following(parameter, named, source, outer, report)
    if parameter.unit:
        measures = _UnitChecker(outer, report, parameter.unit)
        constant = measures.constant(syntax, Type.REAL)
        if not measures.found:
            advice = f"Give it a {parameter.unit.dimension} in one of: {units_of(parameter.unit.dimension)}."
            raise report.refuse(
                codes.PARAMETER, source.place, f"{own_name(parameter.name)} needs a unit", advice
            )
    else:
        checker = ConstantChecker(outer, report)
        constant = checker.constant(syntax)
        if not (parameter.type is Type.INT and constant.type in NUMBERS):
            constant = checker.constant(syntax, parameter.type)
    outer_name = named.name if isinstance(named, Parameter) else ""
    return replace(parameter, type=constant.type, value=constant.value, bound_to=outer_name)


def _following(
    parameter: Parameter, setpoint: Parameter, source: Scalar, outer: LadderScope, report: Report
) -> Parameter:
    """The parameter as another name for a setpoint."""
    outer.used_parameters.add(source.text.strip().casefold())
    fits = setpoint.type is parameter.type or (parameter.type is Type.INT and setpoint.type in NUMBERS)
    if not fits or parameter.unit not in (None, setpoint.unit):
        wanted = f"in {parameter.unit.name}" if parameter.unit else f"of type {parameter.type}"
        message = f"{own_name(parameter.name)} is {wanted}, and the setpoint {setpoint.name} is not"
        raise report.refuse(codes.SETPOINT, source.place, message, "Declare both alike.")
    return replace(parameter, type=setpoint.type, value=setpoint.value, slot=setpoint.slot)


class _UnitChecker(ConstantChecker):
    """Works out a parameter that has a unit, converting each term that has one."""

    def __init__(self, scope: LadderScope, report: Report, unit: Unit) -> None:
        super().__init__(scope, report)
        self.unit, self.found = unit, False

    def parameter(self, parameter: Parameter, syntax: Name) -> Expression:
        if parameter.unit is None or isinstance(parameter.value, Table) or parameter.slot is not None:
            return super().parameter(parameter, syntax)
        return self._converted_from(parameter.value, parameter.unit, syntax)

    def measure(self, quantity: Quantity, unit: Unit, syntax: Literal) -> Expression:
        return self._converted_from(float(quantity.amount), unit, syntax)

    def _converted_from(self, amount: float, unit: Unit, syntax: Name | Literal) -> Expression:
        if unit.dimension != self.unit.dimension:
            message = f"{quoted(syntax.text)} is a {unit.dimension}, and a {self.unit.dimension} is needed"
            raise self.report.refuse(codes.PARAMETER, syntax.place, message)
        self.found = True
        return Constant(Type.REAL, amount * float(unit.si / self.unit.si))


def check_range(parameter: Parameter, form: ParameterForm, place: Place, report: Report) -> None:
    for word, bound, sign in (("min", form.minimum, -1), ("max", form.maximum, 1)):
        if bound is None:
            continue
        if isinstance(parameter.value, Table | bool):
            report.add(codes.PARAMETER, bound.place, f"only a number can have a {word}", "Remove it.")
            continue
        with suppress(Refused):
            limit = set_to(parameter, bound.text, bound.place, report).value
            assert not isinstance(limit, Table)
            slack = abs(limit) * 1e-12 if parameter.unit else 0  # a change of unit rounds
            if sign * (parameter.value - limit) > slack:
                shown = replace(parameter, name=own_name(parameter.name))
                side = "above" if sign > 0 else "below"
                report.add(codes.RANGE, place, f"{shown} is {side} its {word}, {bound.text}")


class _RequirementChecker(ConstantChecker):
    """It may read setpoints too."""

    def parameter(self, parameter: Parameter, syntax: Name) -> Expression:
        if parameter.type and parameter.slot is not None:
            return Read(parameter.type, parameter.slot)
        return super().parameter(parameter, syntax)


def check_requirement(
    form: RequirementForm,
    file: LadderFile,
    scope: LadderScope,
    set_at: Mapping[str, Place],
    setpoints: Mapping[int, Setpoint],
    report: Report,
) -> None:
    """A failure is shown where one of its parameters was set, since that is what the user can change."""
    if bool(form.error) == bool(form.warning):
        raise report.refuse(
            file_codes.MISSING_KEY, form.place, "give either 'error' or 'warning', with a message"
        )
    involved = replace(scope, used_parameters=set())
    checker, syntax = _RequirementChecker(involved, report), file.syntax(form.holds, report)
    condition = checker.typed_as(syntax, Type.BOOL)
    moving = sorted(slots_read(condition))
    holds = (
        bounds(condition, limits_of(setpoints))[0] if moving else checker.constant(syntax, Type.BOOL).value
    )
    scope.used_parameters |= involved.used_parameters
    if not holds:
        names = sorted(involved.used_parameters)
        place = next((set_at[name] for name in names if name in set_at), form.holds.place)
        entries = (scope.entries[name] for name in names)
        values = [str(each) for each in entries if isinstance(each, Parameter) and each.slot is None]
        ends = failing_ends(condition, setpoints)
        values += [values_in_words(ends, setpoints)] if ends else [str(setpoints[slot]) for slot in moving]
        verdict = "cannot be shown to hold" if moving and not ends else "does not hold"
        advice = (
            f"'{form.holds.text}' ({form.holds.place}) {verdict} with {', '.join(values) or 'any values'}."
        )
        report.add(codes.REQUIRED if form.error else codes.ADVISED, place, form.error or form.warning, advice)

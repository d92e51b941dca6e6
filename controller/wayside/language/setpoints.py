"""Makes setpoints of the parameters that say `settable`, and of what a map lists under `setpoints`."""

from collections.abc import Mapping
from dataclasses import replace

from wayside.files.diagnostics import Place, Refused, Report
from wayside.files.tables import Table
from wayside.files.values import Type, Value
from wayside.language import codes
from wayside.language.ladder import ParameterForm
from wayside.language.setting import Setting
from wayside.logic.program import Parameter, Slot
from wayside.logic.setpoint import Setpoint

_MAX_UNIT = 20


def of_parameter(
    parameter: Parameter,
    form: ParameterForm,
    entry: Setting | None,
    default: str,
    place: Place,
    report: Report,
) -> Setpoint:
    """`entry` is the map's. Any `default` replaces the parameter's value, from `place`. Raises Refused."""
    if parameter.type is None or isinstance(parameter.value, Table):
        raise _refuse(f"{parameter.name} is a table, so it cannot be a setpoint", entry or form, report)
    unit = parameter.unit.name if parameter.unit else ""
    setpoint = Setpoint(parameter.name, parameter.type, parameter.value, unit=unit, about=parameter.about)
    setpoint = _with_unit(setpoint, form.unit, form, report)
    if entry and entry.settable:
        setpoint = _with_unit(setpoint, entry.settable.unit, entry, report)
    if default:
        setpoint = replace(setpoint, default=_value(setpoint, default, place, report))
    low, high = (
        _value(setpoint, each.text, each.place, report) if each else None
        for each in (form.minimum, form.maximum)
    )
    return _completed(replace(setpoint, minimum=low, maximum=high), entry, form, place, report)


def of_input(slot: Slot, default: Value | None, entry: Setting, report: Report) -> Setpoint:
    """`default` is the ladder's. Raises Refused."""
    if slot.type is Type.ARRAY:
        raise _refuse(f"{slot.key} is an array, so it cannot be a setpoint", entry, report)
    assert entry.settable
    setpoint = _with_unit(
        Setpoint(slot.key, slot.type, 0, about=slot.about), entry.settable.unit, entry, report
    )
    if entry.text:
        default = _value(setpoint, entry.text, entry.place, report)
    if default is None:
        raise _refuse(f"the setpoint {slot.key} needs a 'default'", entry, report)
    return _completed(replace(setpoint, default=default), entry, entry, entry.place, report)


def _completed(
    setpoint: Setpoint, entry: Setting | None, declared: ParameterForm | Setting, place: Place, report: Report
) -> Setpoint:
    if entry:
        setpoint = _narrowed(setpoint, entry, report)
    if len(ends := setpoint.ends) < 2:
        raise _refuse(f"the setpoint {setpoint.name} needs a 'min' and a 'max'", entry or declared, report)
    if ends[0] > ends[1]:
        raise _refuse(f"the 'min' of {setpoint.name} is above its 'max'", entry or declared, report)
    try:
        return replace(setpoint, default=setpoint.accepted(setpoint.default))
    except ValueError as error:
        raise report.refuse(codes.RANGE, place, f"the default does not fit: {error}") from None


def _narrowed(setpoint: Setpoint, entry: Setting, report: Report) -> Setpoint:
    assert entry.settable

    def limit(text: str, otherwise: Value | None) -> Value | None:
        if not text:
            return otherwise
        if setpoint.type is Type.BOOL:
            raise _refuse(f"{setpoint.name} is a bool, so it has no limits", entry, report)
        try:
            return setpoint.accepted(_value(setpoint, text, entry.place, report))
        except ValueError as error:
            raise _refuse(f"a map cannot widen the ladder's limits: {error}", entry, report) from None

    return replace(
        setpoint,
        minimum=limit(entry.settable.minimum, setpoint.minimum),
        maximum=limit(entry.settable.maximum, setpoint.maximum),
        about=entry.settable.about or setpoint.about,
    )


def _with_unit(setpoint: Setpoint, unit: str, given: ParameterForm | Setting, report: Report) -> Setpoint:
    if (unit := unit.strip()) in ("", setpoint.unit):
        return setpoint
    if setpoint.unit or setpoint.type in (Type.BOOL, Type.DURATION):
        is_now = f"in {setpoint.unit}" if setpoint.unit else f"a {setpoint.type}"
        raise _refuse(f"{setpoint.name} is {is_now}, so it takes no other 'unit'", given, report)
    if len(unit) > _MAX_UNIT or not unit.isprintable() or unit[0].isdigit():
        message = f"a unit has at most {_MAX_UNIT} characters, and starts with no digit"
        raise _refuse(message, given, report)
    return replace(setpoint, unit=unit)


def _value(setpoint: Setpoint, text: str, place: Place, report: Report) -> Value:
    try:
        return setpoint.parse(text)
    except ValueError as error:
        raise report.refuse(codes.SETPOINT, place, f"{setpoint.name}: {error}") from None


def _refuse(message: str, given: ParameterForm | Setting, report: Report) -> Refused:
    return report.refuse(codes.SETPOINT, given.place, message)


def values_in_words(values: Mapping[int, Value], setpoints: Mapping[int, Setpoint]) -> str:
    """Both are by slot."""
    return ", ".join(f"{setpoints[at].name} = {setpoints[at].text(value)}" for at, value in values.items())

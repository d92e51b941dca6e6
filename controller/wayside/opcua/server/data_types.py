"""A signal's type, value and unit, in OPC UA's terms."""

import math

from asyncua import ua

from wayside.files.values import Type, Value

_VARIANTS = {
    Type.BOOL: ua.VariantType.Boolean,
    Type.INT: ua.VariantType.Int64,
    Type.REAL: ua.VariantType.Double,
    Type.DURATION: ua.VariantType.Double,  # a Duration, which is in milliseconds
}
_INTEGERS = {ua.VariantType[f"{sign}Int{bits}"] for sign in ("", "U") for bits in (16, 32, 64)}
_INTEGERS |= {ua.VariantType.Byte, ua.VariantType.SByte}
_NUMBERS = _INTEGERS | {ua.VariantType.Float, ua.VariantType.Double}
_WRITTEN_AS = {
    Type.BOOL: {ua.VariantType.Boolean},
    Type.INT: _INTEGERS,
    Type.REAL: _NUMBERS,
    Type.DURATION: _NUMBERS,
}

# The codes of UNECE Recommendation 20, by which OPC UA numbers units.
_UNIT_CODES = {
    **{"mm": "MMT", "cm": "CMT", "m": "MTR", "km": "KMT", "ft": "FOT"},
    **{"ms": "C26", "s": "SEC", "min": "MIN", "h": "HUR", "Hz": "HTZ"},
    **{"m/s": "MTS", "km/h": "KMH", "mph": "HM", "l": "LTR", "m3": "MTQ", "m3/h": "MQH", "kg": "KGM"},
    **{"V": "VLT", "A": "AMP", "mA": "4K", "ohm": "OHM", "W": "WTT", "kW": "KWT", "kWh": "KWH"},
    **{"%": "P1", "°C": "CEL", "Pa": "PAL", "kPa": "KPA", "bar": "BAR"},
}
_UNECE = "http://www.opcfoundation.org/UA/units/un/cefact"


def data_type(type: Type) -> ua.NodeId:
    return ua.NodeId(ua.ObjectIds.Duration if type is Type.DURATION else _VARIANTS[type].value)


def in_own_unit(value: Value, type: Type) -> Value:
    return value / 1000 if type is Type.DURATION else value


def to_variant(value: Value | None, type: Type) -> ua.Variant:
    return ua.Variant() if value is None else ua.Variant(in_own_unit(value, type), _VARIANTS[type])


def from_variant(variant: ua.Variant | None, type: Type) -> Value | None:
    """None unless it is of a type that the signal can take. Whether it is in range is not looked at."""
    if variant is None or variant.is_array or variant.VariantType not in _WRITTEN_AS[type]:
        return None
    value: Value = variant.Value
    if type is Type.DURATION and math.isfinite(value * 1000):
        return round(value * 1000)
    return value


def unit_information(unit: str) -> ua.EUInformation:
    """A unit with no code is given by its name alone."""
    code = _UNIT_CODES.get(unit)
    number = int.from_bytes(code.encode()) if code else -1
    return ua.EUInformation(_UNECE, number, ua.LocalizedText(unit), ua.LocalizedText(unit))

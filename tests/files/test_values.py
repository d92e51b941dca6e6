import pytest

from wayside.files import values
from wayside.files.values import Type, format_value, in_seconds, json_value, parse_value

SAMPLES = [
    (True, Type.BOOL),
    (-7, Type.INT),
    (1 / 3, Type.REAL),
    (1_500_400, Type.DURATION),
    ((0.5, -2.0), Type.ARRAY),
]
SUMMARY = "2 samples from -2 to 0.5"


@pytest.mark.parametrize(
    ("style", "expected"),
    [
        (values.TYPED, ["true", "-7", "0.3333333333333333", "1.5004s", "[0.5 -2.0]"]),
        (values.CELL, ["1", "-7", "0.3333333333333333", "1.5004", "[0.5 -2.0]"]),
        (values.SHORT_CELL, ["1", "-7", "0.3333333333", "1.5004", SUMMARY]),
        (values.SPOKEN, ["up", "-7", "0.3333333333333333", "1.5004s", SUMMARY]),
        (values.SHORT_SPOKEN, ["up", "-7", "0.333333", "1.5004s", SUMMARY]),
        (values.LABEL, ["up", "-7", "0.333333", "1.5s", "2 samples"]),
    ],
)
def test_each_style_writes_each_type(style, expected):
    assert [format_value(value, type, style) for value, type in SAMPLES] == expected


@pytest.mark.parametrize(("value", "type"), [*SAMPLES, (False, Type.BOOL), ((), Type.ARRAY)])
def test_what_is_typed_reads_back(value, type):
    assert parse_value(format_value(value, type), type) == value


def test_programs_get_numbers_as_numbers():
    assert [json_value(*each) for each in SAMPLES] == [True, -7, 1 / 3, "1.5004s", SUMMARY]
    assert [in_seconds(*each) for each in SAMPLES[:4]] == [True, -7, 1 / 3, 1.5004]


@pytest.mark.parametrize(
    ("typed", "read"),
    sorted(
        {"0s": "0s", "0.2s": "200ms", "59.9999s": "59.999s", "60s": "1min", "-90.5s": "-1min 30s"}.items()
        | {"3600s": "1h", "79200s": "22h", "4442707s": "1234h 5min", "40000.5h": "40000h"}.items()
    ),
)
def test_a_duration_for_the_panel_has_its_two_largest_units(typed, read):
    assert format_value(parse_value(typed, Type.DURATION), Type.DURATION, values.READABLE, "m") == read

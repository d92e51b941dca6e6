import pytest

from wayside.files.diagnostics import InputError

D = "devices: {d: {host: 192.0.2.1}}\n"


@pytest.mark.parametrize(
    ("keys", "places"),
    [
        ("discrete_input: 4", [(4, None), (5, None), (6, None)]),
        ("ref: 30011", [(10, None), (11, None), (12, None)]),
        ("input_register: 0, as: float64", [(0, None), (4, None), (8, None)]),
        ("input_register: 9, bit: 14", [(9, 14), (9, 15), (10, 0)]),
        ("coil: 65533", [(65533, None), (65534, None), (65535, None)]),
    ],
)
def test_a_run_steps_by_the_width_of_its_point(read, keys, places):
    inputs = read(f"{D}inputs:\n  A, B,C: {{device: d, {keys}}}").inputs
    assert list(inputs) == ["A", "B", "C"]
    assert [(point.address, point.bit) for point in inputs.values()] == places


def test_every_point_of_an_output_or_of_scada_runs_on_from_a_table(read):
    io_map = read(
        f"{D}tables: {{N: 1..2}}\noutputs:\n  Q$N: [{{device: d, coil: 0}}, {{device: d, coil: 8}}]\n"
        "scada:\n  points:\n    Q$N: {holding_register: 2, as: uint32, writable: hold}"
    )
    assert [(name, point.address) for name, point in io_map.output_points] == [
        ("Q1", 0), ("Q1", 8), ("Q2", 1), ("Q2", 9),
    ]  # fmt: skip
    assert [(point.address, point.writable.mode) for _, point in io_map.scada_points] == [
        (2, "hold"), (4, "hold"),
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("A, B, C, E: {device: d, coil: 65534}", "at C the run passes 65535"),
        ("A, B, a: {device: d, coil: 0}", "'a' is listed twice"),
        ("A, B: {device: d, coil: 0}\n  B: {device: d, coil: 5}", "'B' is listed twice"),
        ("A, B,: {device: d, coil: 0}", "a name is missing"),
        ("A, B: {device: d}", "the point has no address"),
        ("A, B: {device: d, coil: 0}\n  C: {device: d, coil: 1}", "coil 1"),
    ],
)
def test_a_bad_run_gets_one_error(read, lines, message):
    with pytest.raises(InputError) as raised:
        read(f"{D}outputs:\n  {lines}")
    (found,) = raised.value.diagnostics
    assert message in found.message

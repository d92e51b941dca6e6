import pytest

from wayside.files.diagnostics import InputError
from wayside.modbus.addresses import Area, format_ref, parse_ref

D = "devices: {d: {host: 192.0.2.1}}\n"


def an_input(keys):
    return D + f"inputs: {{A: {{device: d, {keys}}}}}"


def device(keys, more=""):
    return f"devices: {{d: {{{keys}}}{more}}}\n"


def with_output(keys):
    return f"outputs: {{Q: {{device: d, coil: 0}}}}\n{device(keys)}"


def outputs(first, second, head=D, other="d"):
    return head + f"outputs: {{A: {{device: d, {first}}}, B: {{device: {other}, {second}}}}}"


@pytest.mark.parametrize(
    ("text", "area", "address"),
    [
        ("00017", Area.COIL, 16),
        ("10001", Area.DISCRETE_INPUT, 0),
        ("39999", Area.INPUT_REGISTER, 9998),
        ("410000", Area.HOLDING_REGISTER, 9999),
        ("465536", Area.HOLDING_REGISTER, 65535),
    ],
)
def test_a_reference_counts_from_one(read, text, area, address):
    point = read(an_input(f"ref: {text}")).inputs["A"]
    assert (point.area, point.address) == (area, address)
    assert format_ref(area, address) == text


def test_both_lengths_of_reference_agree():
    assert parse_ref("400001") == parse_ref("40001")


def test_defaults_follow_the_scan_and_the_profile(read):
    io_map = read("scan: 200ms\n" + device("serial: /dev/none, profile: Wayside:WAGO_750, group: Hut"))
    found = io_map.devices["d"]
    assert (io_map.watchdog_us, io_map.startup_us) == (2_000_000, 5_000_000)
    assert (found.poll_us, found.watchdog_us, found.framing, found.group) == (200_000, 10**6, "rtu", "hut")
    assert found.frame_gap_us == 4010


BAD = [
    (an_input("about: x"), "M001", "has no address"),
    (an_input("coil: 0, ref: 00001"), "M001", "2 addresses"),
    (an_input("input_register: 65535, as: int32"), "M001", "runs past 65535"),
    (an_input("coil: 65536"), "F011", "65535"),
    (an_input("ref: 40000"), "F011", "count from 40001"),
    (an_input("ref: 17"), "F011", "five or six digits"),
    (an_input("ref: 20001"), "F011", "not a reference"),
    (an_input("coil: 0, scale: 2"), "M002", "'scale' does not apply to a coil"),
    (an_input("input_register: 0, bit: 1, as: int32"), "M002", "one bit of a register"),
    (an_input("input_register: 0, invert: true"), "M002", "a number"),
    (an_input("input_register: 0, bit: 16"), "F011", "15"),
    (an_input("input_register: 0, words: low-first"), "M003", "uint16 has no word order"),
    (an_input("input_register: 0, as: flaot32, words: low-first"), "F011", "flaot32"),
    (an_input("input_register: 0, scale: 0"), "F011", "a scale lies"),
    (an_input("input_register: 0, min: 5, max: 4"), "M014", "above"),
    (an_input("coil: 0, safe: 7"), "M014", "not true or false"),
    (D + "inputs: {A: {device: e, coil: 0}}", "M004", "'e'"),
    (outputs("coil: 0", "discrete_input: 0"), "M001", "cannot be written"),
    (outputs("coil: 16", "ref: 00017"), "M005", "B at coil 16 overlaps A"),
    (outputs("holding_register: 0, as: float64", "holding_register: 3"), "M005", "holding_register 0-3"),
    (outputs("holding_register: 0, bit: 2", "holding_register: 0"), "M005", "bit 2"),
    (outputs("holding_register: 0, bit: 2", "holding_register: 0, bit: 2"), "M005", "bit 2"),
    (outputs("coil: 0", "coil: 0", device("host: h", ", e: {host: H}"), "e"), "M005", "overlaps"),
    (
        outputs("ref: 40001, bit: 0", "ref: 40001, bit: 1", device("host: h", ", e: {host: h}"), "e"),
        "M005",
        "bit",
    ),
    (outputs("coil: 0", "holding_register: 0, offset: 4"), "M014", "does not fit uint16"),
    (
        outputs("coil: 0", "coil: 255", device("host: h, profile: wayside:waveshare_relay")),
        "D004",
        "coil 0-7",
    ),
    (device("unit: 1"), "M006", "either 'host' or 'serial'"),
    (device("host: h, serial: /dev/none"), "M006", "either"),
    (device("host: '192.0.2.1:502'"), "F011", "without a port"),
    (device("host: 192.0.002.010"), "F011", "leading zeros"),
    (device("serial: COM3"), "F011", "full path"),
    (device("host: h, baud: 9600"), "M002", "'baud'"),
    (device("host: h, guard: 1s"), "M002", "only to RTU"),
    (device("serial: /dev/none, unit: 0"), "M006", "broadcast"),
    (device("serial: /dev/none", ", e: {serial: /dev/none, unit: 2, baud: 19200}"), "M006", "'baud'"),
    (device("host: h", ", e: {host: h, unit: 2, framing: rtu}"), "M006", "'framing'"),
    (device("host: h, timeout: 200"), "F011", "with a unit"),
    (device("host: h, poll: 5ms"), "M007", "shorter than the scan"),
    (device("host: h, poll: 1s, stale: 1s"), "M007", "longer than the poll"),
    (with_output("host: h, poll: 400ms, profile: wayside:wago_750"), "M007", "too near the watchdog"),
    (with_output("host: h, stale: 2s, watchdog: 1s"), "M007", "dropped its outputs"),
    (with_output("host: h, watchdog: 250ms, profile: wayside:wago_750"), "D003", "steps of 100ms"),
    (device("host: h, profile: wago"), "D001", "'wago'"),
    (device("host: h, profile: none.yaml"), "F001", "none.yaml"),
    ("devices: {my hut: {host: h}}", "M015", "'my hut'"),
    ("watchdog: 15ms", "M007", "two scans"),
    (device("host: h, poll: 1s") + "outputs: {sys.heartbeat: {device: d, coil: 0}}", "M007", "heartbeat"),
    ("scada: {points: {A: {coil: 0}, B: {coil: 0}}}", "M005", "overlaps"),
    ("scada: {points: {A: {input_register: 0, writable: hold}}}", "M001", "cannot be written"),
    ("scada: {points: {A: {coil: 0, writable: true}}}", "F011", "pulse, hold, retain"),
    ("scada: {points: {A: {holding_register: 0, max: 5}}}", "M002", "not writable"),
    ("scada: {listen: '0.0.0.0:502', points: {A: {coil: 0, writable: hold}}}", "M008", "could write A"),
    ("scada: {listen: '[::]:502', points: {A: {coil: 0, writable: 2s}}}", "M008", "[::]:502"),
    ("scada: {listen: 127.0.0.1}", "F011", "port"),
    ("scada: {write_from: 192.0.2.7/24}", "F011", "host bits"),
]


@pytest.mark.parametrize(("text", "code", "words"), BAD, ids=[f"{code} {words}" for _, code, words in BAD])
def test_a_mistake_gives_one_error_that_names_it(read, text, code, words):
    with pytest.raises(InputError) as caught:
        read(text)
    (found,) = caught.value.diagnostics
    assert found.code.id == code and words in found.message
    assert found.place.line == 2 + text.rstrip().count("\n")


@pytest.mark.parametrize(
    "text",
    [
        outputs("holding_register: 0, bit: 2", "holding_register: 0, bit: 3"),
        outputs("coil: 0", "holding_register: 0") + "\ninputs: {BACK: {device: d, coil: 0}}",
        outputs("coil: 0", "coil: 0", device("host: h", ", e: {host: h, unit: 2}"), "e"),
    ],
)
def test_points_that_only_seem_to_overlap_are_allowed(read, text):
    assert len(read(text).output_points) == 2


def test_a_device_with_no_outputs_may_be_polled_slower_than_its_unused_watchdog(read):
    assert read(device("host: h, poll: 5s, profile: wayside:wago_750")).devices["d"].poll_us == 5_000_000


def test_scada_may_listen_openly_with_a_list_or_with_nothing_to_write(read):
    assert read("scada: {listen: '0.0.0.0:502', points: {A: {coil: 0}}}").services["scada"].write_from is None
    scada = read(
        "scada: {listen: '0.0.0.0:502', write_from: 192.0.2.0/24, points: {A: {coil: 0, writable: 2s}}}"
    ).services["scada"]
    assert scada.points["A"][0].writable == ("timed", 2_000_000)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("watchdog: {default: 1s, arm: [{holding_register: 1}]}", "either 'write' or 'expect'"),
        ("watchdog: {default: 1s, arm: [{input_register: 1, write: 1}]}", "cannot be written"),
        ("watchdog: {default: 1s, arm: [{coil: 1, write: time}]}", "0 or 1"),
        ("watchdog: {default: 1s, arm: [{holding_register: 1, write: 65536}]}", "does not fit"),
        ("watchdog: {default: 1s, arm: []}", "no step"),
        ("read_blocks: [{holding_register: 0, count: 126}]", "at most 125"),
        ("outputs: [{count: 8}]", "exactly one of"),
    ],
)
def test_a_mistake_in_a_profile_is_placed_in_that_file(read, write, text, words):
    path = write("own.yaml", f"format: 1\n{text}")
    with pytest.raises(InputError) as caught:
        read(device("host: h, profile: own.yaml"))
    (found,) = caught.value.diagnostics
    assert found.place[:2] == (str(path), 2) and words in found.message

import subprocess
from itertools import count

import pytest
import yaml

from tests.bench import WAYSIDE, free_port, wayside
from tests.link.ends import KEY, LADDER, end, map_text, site_of, wired
from wayside.files.diagnostics import InputError, Report
from wayside.files.forms import keys_of
from wayside.files.shipped import shipped_root
from wayside.link.devices import LinkDevice, LinkInput, LinkOutput
from wayside.link.message import Refusal
from wayside.site.loopback import on_loopback
from wayside.site.reader import load_map

REAL = map_text().replace("127.0.0.1:5601", "192.0.2.1:5601").replace("127.0.0.1:5602", "192.0.2.2:5602")
SECOND = """  spare: {driver: link, own_name: west, partner_name: %s, listen: %s, partner: 9, key: {env: K}}
inputs:"""


def added(line):
    return "    driver: link", f"    {line}\n    driver: link"


@pytest.mark.parametrize(
    ("edit", "line", "expected"),
    [
        (("partner_name: east", "partner_name: WEST"), 7, "M050: both ends are named west"),
        (("own_name: west", "own_name: west of the old river"), 6, "is not a name of up to 16 letters"),
        (("own_name: west", "own_name: süd"), 6, "is not a name of up to 16 letters"),
        (("    own_name: west\n", ""), 5, "'own_name' is missing"),
        (("127.0.0.1:5602", "east.example:5602"), 9, "'east.example' is not an IP address"),
        (("127.0.0.1:5602", "127.0.0.1"), 9, "is not an address and a port"),
        (("127.0.0.1:5602", "127.0.0.1:5601"), 9, "M050: both ends are at 127.0.0.1:5601"),
        (("127.0.0.1:5601", "0.0.0.0:5602"), 9, "M050: both ends are at 127.0.0.1:5602"),
        (("127.0.0.1:5602", "0.0.0.0:5602"), 9, "M050: 0.0.0.0 is no machine's address"),
        (("127.0.0.1:5602", "224.0.0.1:5602"), 9, "is the address of many machines"),
        (("127.0.0.1:5602", "'[::1]:5602'"), 9, "M050: 'listen' is IPv4, and 'partner' is IPv6"),
        (("127.0.0.1:5602", "192.0.2.2:5602"), 9, "M050: 192.0.2.2 cannot be reached from 127.0.0.1:5601"),
        (("{file: link.key}", "sesame"), 10, "a secret is never written in the map"),
        (("    key: {file: link.key}\n", ""), 5, "'key' is missing"),
        (added("timeout: 1s"), 5, "M002: 'timeout' does not apply to a link"),
        (added("watchdog: 1s"), 5, "M002: 'watchdog' does not apply to a link"),
        (added("stale: 0s"), 5, "M053: 'stale' is 0s, and with a poll of 100ms it must be at least 400ms"),
        (added("poll: 500ms"), 5, "M053: 'stale' is 1s, and with a poll of 500ms it must be at least 2s"),
        (added("poll: 50ms"), 5, "M007: a poll of 50ms is shorter than the scan"),
        (("inputs:", SECOND % ("east", 7)), 11, "M050: radio already joins west and east"),
        (
            ("inputs:", SECOND % ("north", "0.0.0.0:5601")),
            11,
            "M050: radio already listens on 127.0.0.1:5601",
        ),
        (("channel: COUNT", "channel: go"), 13, "M051: GO_IN already has the channel GO of radio"),
        (("channel: COUNT", "channel: a b"), 13, "'a b' is not a name"),
        (("safe: 0", "safe: true"), 13, "M012: COUNT_IN is of type int, and its point takes bool"),
        (("COUNT: {device: radio}", "COUNT: {device: radio, channel: A}"), 15, "has no next address"),
        (
            ("GO, COUNT: {device: radio}", "GO: [{device: radio}, {device: radio}]"),
            15,
            "M051: GO already has",
        ),
        (("GO, COUNT: {device: radio}", "GO: {device: radio, safe: leave}"), 15, "GO cannot be left"),
        (("GO, COUNT: {device: radio}", "GO: {device: radio, dynamic: true}"), 15, "has no relay driver"),
    ],
)
def test_a_bad_map_gets_one_error_at_its_line(tmp_path, edit, line, expected):
    assert edit[0] in map_text()
    with pytest.raises(InputError) as refused:
        site_of(tmp_path, map_text().replace(*edit))
    (error,) = (each for each in refused.value.diagnostics if each.code.severity == "error")
    assert expected in str(error)
    assert error.place.line == line
    assert "sesame" not in str(error)


def test_an_array_cannot_go_over_a_link(tmp_path):
    ladder = LADDER.replace("{GO_IN", "{WAVE: array, GO_IN")
    with pytest.raises(InputError, match="WAVE is of type array"):
        site_of(tmp_path, map_text().replace("inputs:", "inputs:\n  WAVE: {device: radio}"), ladder)


def test_as_many_values_as_one_message_holds_pass_and_one_more_is_refused(tmp_path):
    def load(numbers, bools):
        names = {f"N{n}": "int" for n in range(numbers)} | {f"B{n}": "bool" for n in range(bools)}
        ladder = f"format: 1\ninputs: {names}\nrungs: [{{coil: X, when: N0 > 0}}]"
        head = map_text().partition("inputs:")[0]
        return site_of(tmp_path, f"{head}inputs:\n  ? {', '.join(names)}\n  : {{device: radio}}", ladder)

    assert len(load(136, 4).devices["radio"].inputs) == 140
    with pytest.raises(InputError, match="the inputs of radio take 1093 bytes, and a message has 1092"):
        load(136, 5)


def test_a_link_needs_no_group_no_watchdog_and_no_key_to_be_checked(tmp_path):
    io_map = map_text().replace("devices:", "devices:\n  hut: {host: 192.0.2.9, watchdog: 1s}")
    io_map = io_map.replace("GO, COUNT:", "GO: {device: hut, coil: 0}\n  COUNT:")
    site_of(tmp_path, io_map, report=(report := Report()))
    assert not report.diagnostics


def test_the_default_poll_is_100ms_or_the_scan_if_that_is_longer(tmp_path):
    maps = [map_text().replace("100ms", scan) for scan in ("10ms", "250ms")]
    assert [wired(tmp_path, each).device.poll_us for each in maps] == [100_000, 250_000]


def test_a_map_with_a_bool_that_is_safe_when_true_can_be_read_with_no_ladder(write):
    path = write("map.yaml", map_text().replace("channel: GO}", "channel: GO, safe: true}"))
    assert load_map(path, Report()).inputs["GO_IN"].safe == "true"


SETTINGS = {"own_name": "w", "partner_name": "e", "listen": 7, "partner": 9, "key": {"env": "K"}}
SETTINGS |= {"poll": "200ms", "stale": "2s", "group": "g"}
POINTS = {"channel": "OTHER", "safe": 3}


def test_each_key_changes_exactly_one_checksum(tmp_path):
    def changes(section, name, key, value):
        io_map = yaml.safe_load(map_text())
        io_map["outputs"] = {"GO": {"device": "radio"}, "COUNT": {"device": "radio"}}
        was = site_of(tmp_path, yaml.dump(io_map))
        io_map[section][name][key] = value
        now = site_of(tmp_path, yaml.dump(io_map))
        return now.checksum != was.checksum, now.map_checksum != was.map_checksum

    assert keys_of(LinkDevice).keys() - SETTINGS.keys() == {"about", "driver", "timeout", "watchdog"}
    assert keys_of(LinkInput).keys() - POINTS.keys() == {"about", "device", "min", "max", "deadband"}
    assert keys_of(LinkOutput).keys() - POINTS.keys() == {"about", "device", "dynamic", "drop_away"}
    assert {changes("devices", "radio", *each) for each in SETTINGS.items()} == {(False, True)}
    assert {changes("inputs", "COUNT_IN", *each) for each in POINTS.items()} == {(True, False)}
    assert {changes("outputs", "COUNT", *each) for each in POINTS.items()} == {(True, False)}


def test_the_key_itself_is_in_no_checksum(tmp_path):
    was = site_of(tmp_path, map_text())
    (tmp_path / "link.key").write_bytes(KEY)
    now = site_of(tmp_path, map_text())
    assert (now.checksum, now.map_checksum) == (was.checksum, was.map_checksum)


@pytest.mark.parametrize(
    "saved", [KEY, KEY + b"\n", KEY + b"\r\n", b"\xef\xbb\xbf" + KEY, KEY.decode().encode("utf-16")]
)
def test_a_key_is_the_same_however_its_file_was_saved(tmp_path, saved):
    (tmp_path / "link.key").write_bytes(saved)
    assert wired(tmp_path, map_text()).device.read_key() == KEY


@pytest.mark.parametrize(
    ("saved", "cause"),
    [(None, "cannot read"), (b"\n", "is empty"), (b"sesame", "shorter than 32 characters")],
)
def test_a_controller_does_not_start_without_a_good_key(tmp_path, saved, cause):
    if saved:
        (tmp_path / "link.key").write_bytes(saved)
    why = wired(tmp_path, map_text()).device.cannot_start()
    assert "map.yaml:10:10: the key of radio cannot be used: " in why
    assert cause in why
    assert "sesame" not in why


def test_a_simulation_has_neither_address_of_the_map_and_meets_its_simulated_partner(tmp_path):
    west = site_of(tmp_path, REAL).on_loopback().devices["radio"].device
    east = site_of(tmp_path, map_text("east", "west")).on_loopback([1, 2]).devices["radio"].device
    assert (west.listen, west.partner) == (east.partner, east.listen)
    assert west.listen.is_loopback and west.partner.is_loopback and west.listen != west.partner
    taken = west.listen.port, west.partner.port
    moved = site_of(tmp_path, map_text(ports=taken)).on_loopback().devices["radio"].device
    assert not {moved.listen.port, moved.partner.port} & set(taken), "loopback may be a tunnel"


def test_a_simulation_never_has_the_real_key_so_no_real_end_believes_it(tmp_path):
    (tmp_path / "link.key").write_bytes(KEY)
    simulated = site_of(tmp_path, map_text()).on_loopback().devices["radio"]
    data = end(simulated, key=simulated.device.read_key()).send((True, 1), 0)
    assert end(wired(tmp_path, map_text("east", "west"))).receive(data, 0) is Refusal.BAD_CHECK
    (tmp_path / "link.key").write_bytes(simulated.device.read_key())
    assert wired(tmp_path, map_text()).device.cannot_start()


def test_wayside_io_leaves_a_link_alone(tmp_path):
    site_of(tmp_path, map_text())
    done = wayside("io", tmp_path / "map.yaml", "--once")
    assert (done.returncode, "radio" in done.stdout) == (0, False)


def test_wayside_plant_serves_the_other_devices_at_the_ports_that_a_simulation_expects(write):
    radio = map_text().partition("devices:\n")[2].partition("inputs:")[0]
    text = (shipped_root() / "io_maps/motion_crossing.yaml").read_text()
    path, port = write("map.yaml", text.replace("devices:\n", f"devices:\n{radio}")), free_port()
    _, (name, expected) = on_loopback(load_map(path, Report()), count(port - 1)).devices.items()
    words = [
        "plant",
        shipped_root() / "sim_plant/layouts/motion_crossing.yaml",
        path,
        "--port",
        str(port - 1),
    ]
    with subprocess.Popen([*WAYSIDE, *words], stdout=subprocess.PIPE, text=True) as plant:
        try:
            assert plant.stdout.readline().startswith(f"{name} is at {expected.link}")
        finally:
            plant.terminate()

import pytest

from wayside.files.forms import keys_of
from wayside.files.network import Endpoint
from wayside.opcua.settings import OpcUa, OpcUaPoint
from wayside.plugin import InputError, Report, load_site
from wayside.site.loopback import on_loopback

LADDER = "format: 1\ninputs: {N: int}\nrungs: [{coil: Q, when: N > 1}]\n"
SETTINGS = {"listen": 4841, "certificate": "c", "key": "k", "clients": "a", "connections": 3}
POINT = {"writable": "hold", "safe": 2, "min": 1, "max": 8, "unit": "m", "about": "x"}


@pytest.fixture
def load(write):
    def load(opcua):
        return load_site(
            write("ladder.yaml", LADDER), write("map.yaml", f"format: 1\nopcua: {opcua}"), {}, Report()
        )

    return load


def test_each_key_but_about_changes_exactly_one_checksum(load):
    assert (SETTINGS.keys() | {"points"}, POINT.keys()) == (keys_of(OpcUa).keys(), keys_of(OpcUaPoint).keys())

    def changed(settings=SETTINGS, point=POINT):
        was, now = (
            load({**each, "points": {"N": its}}) for each, its in ((SETTINGS, POINT), (settings, point))
        )
        return now.checksum != was.checksum, now.map_checksum != was.map_checksum

    for name, value in SETTINGS.items():
        assert changed(settings=SETTINGS | {name: value * 2}) == (False, True), name
    for name, value in POINT.items():
        edit = {name: "pulse" if name == "writable" else value * 2}
        assert changed(point=POINT | edit) == (name != "about", False), name


def test_half_a_pair_and_a_safe_value_with_no_writer_are_errors(load):
    with pytest.raises(InputError) as raised:
        load("{key: k.pem, points: {Q: {safe: true}, N: {writable: hold, safe: 0}}}")
    assert "map.yaml:2:14: error F009: a key needs its 'certificate'" in str(raised.value)
    assert "'safe' does not apply to a point that is not writable" in str(raised.value)


def test_a_simulation_is_on_loopback_without_the_real_certificate_or_scadas_port(read):
    io_map = read("opcua: {listen: '10.0.0.5:4840', certificate: c, key: k, clients: x}\nscada: {}")
    moved = on_loopback(io_map).services["opcua"]
    assert (moved.listen, moved.certificate, moved.private_key) == (Endpoint("127.0.0.1", 4840), None, None)
    assert {name: each.listen.port for name, each in on_loopback(io_map, [7000]).services.items()} == {
        "scada": 7000
    }

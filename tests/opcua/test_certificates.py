import socket
import stat

import pytest

from tests.bench import free_port, until, wayside
from tests.opcua.pairs import make_pair
from tests.opcua.small_site import small_site
from wayside.opcua.certificates import CERTIFICATE, KEY, BadCertificate, own_identity, read_identity

LADDER = "format: 1\ninputs: {GO: bool}\nrungs: [{coil: Q, when: GO}]\n"


@pytest.fixture(scope="module")
def pair(tmp_path_factory):
    return make_pair(tmp_path_factory.mktemp("pair"), "good")


@pytest.mark.parametrize(
    ("words", "uri", "why"),
    [
        (["rsa:1024"], True, "has 1024 bits, and needs 2048 to 4096"),
        (["ed25519"], True, "not an RSA key"),
        (["rsa:2048", "-sha1"], True, "signed with sha1"),
        (["rsa:2048"], False, "has no URI"),
    ],
)
def test_a_weak_certificate_is_refused(tmp_path, words, uri, why):
    with pytest.raises(BadCertificate, match=f"weak.pem .*{why}"):
        read_identity(*make_pair(tmp_path, "weak", *words, uri=uri))


def test_a_key_that_is_missing_damaged_or_anothers_is_refused(tmp_path, pair, write):
    certificate, key = pair
    for bad, why in (
        (tmp_path / "none.pem", "cannot read .*none.pem: No such file"),
        (tmp_path, "is not a private key"),
        (write("empty.pem", ""), "empty.pem is not a private key"),
        (write("cut.pem", key.read_text()[:900]), "cut.pem is not a private key"),
        (certificate, "good.pem is not a private key"),
        (make_pair(tmp_path, "other", "ed25519")[1], "other-key.pem is not the key of .*good.pem"),
    ):
        with pytest.raises(BadCertificate, match=why):
            read_identity(certificate, bad)
    with pytest.raises(BadCertificate, match="is not a certificate"):
        read_identity(key, key)


def test_files_from_other_tools_are_read_alike(pair, write):
    expected = read_identity(*pair)
    from_windows = [
        write(each.name, b"\xef\xbb\xbf" + each.read_bytes().replace(b"\n", b"\r\n")) for each in pair
    ]
    both = write("both.pem", "Bag Attributes\n" + pair[1].read_text() + pair[0].read_text())
    for files in (from_windows, (both, both), (write("own.der", expected.certificate), pair[1])):
        assert read_identity(*files) == expected


def test_its_own_is_made_once_kept_private_and_never_replaced(tmp_path):
    assert own_identity(tmp_path, "10.0.0.1") == own_identity(tmp_path, "10.0.0.2")
    assert stat.S_IMODE((tmp_path / KEY).stat().st_mode) == 0o600
    (tmp_path / CERTIFICATE).unlink()
    with pytest.raises(BadCertificate, match="cannot read"):
        own_identity(tmp_path, "10.0.0.1")


def test_a_weak_key_in_the_map_keeps_the_controller_from_starting(tmp_path, write):
    make_pair(tmp_path, "weak", "rsa:1024")
    keys = (
        f"listen: {free_port()}, certificate: weak.pem, key: weak-key.pem, points: {{GO: {{writable: hold}}}}"
    )
    done = wayside("run", write("ladder.yaml", LADDER), write("map.yaml", f"format: 1\nopcua: {{{keys}}}"))
    assert done.returncode != 0
    assert f"OPC UA cannot start: {tmp_path}/weak.pem cannot be used: its key has 1024 bits" in done.stderr


@pytest.mark.long
def test_a_damaged_key_in_the_state_folder_opens_no_port_and_the_logic_runs(tmp_path):
    (tmp_path / "state").mkdir(0o700)
    own_identity(tmp_path / "state", "127.0.0.1")
    (tmp_path / "state" / KEY).write_text("damaged")
    with small_site(tmp_path) as site:
        assert f"{KEY} is not a private key" in until(lambda: site.running.active_alarms().get("SYS.OPCUA"))
        with pytest.raises(ConnectionRefusedError):
            socket.create_connection(("127.0.0.1", site.port))

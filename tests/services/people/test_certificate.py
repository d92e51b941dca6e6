from datetime import timedelta

import pytest

from tests.record.bench import command
from tests.services.panel.small_panel import write_site
from tests.services.people.crew import certify
from wayside.files.diagnostics import InputError, Report
from wayside.services.panel.certificate import load_certificate
from wayside.site.reader import load_map

TLS = "tls: {certificate: panel.pem, key: panel.key}"


def checked(folder, keys=TLS):
    try:
        return command("check", *write_site(folder, 502, keys)).output
    except InputError as error:
        return str(error)


def another_key(**how):
    return lambda folder: certify(folder, "other", **how)[1].replace(folder / "panel.key")


@pytest.mark.parametrize(
    ("spoil", "code", "why"),
    [
        (lambda folder: certify(folder, key=["rsa:1024"]), "M041", "too weak"),
        (another_key(), "M041", "panel.key is not the key of"),
        (another_key(key=["ed25519"]), "M041", "panel.key is not the key of"),
        (lambda folder: certify(folder, lock=["-passout", "pass:secret"]), "M041", "has a passphrase"),
        (lambda folder: (folder / "panel.key").write_text(""), "M041", "is not a private key"),
        (lambda folder: (folder / "panel.pem").write_bytes(b"\x30\x82"), "M041", "is not a certificate"),
        (lambda folder: (folder / "panel.key").unlink(), "M141", "cannot read"),
        (lambda folder: (folder / "panel.key").chmod(0o644), "M141", "every user may read"),
        (lambda folder: certify(folder, days=3), "M141", "runs out on"),
    ],
)
def test_check_says_what_is_wrong_with_a_certificate(tmp_path, spoil, code, why):
    certify(tmp_path)
    spoil(tmp_path)
    said = checked(tmp_path)
    assert code in said and why in said and "PRIVATE KEY" not in said


def test_a_certificate_is_good_between_its_dates(tmp_path):
    certify(tmp_path, days=100)
    loaded = load_certificate(load_map(write_site(tmp_path, 502, TLS)[1], Report()).panel.tls)
    said = [loaded.warning(loaded.begins + timedelta(days)) for days in (-1, 1, 90, 101)]
    assert "not valid before" in said[0] and not said[1] and "runs out" in said[2] and "ran out" in said[3]


@pytest.mark.parametrize(
    ("keys", "codes"),
    [
        ("listen: '0.0.0.0:8502', users: true", ["M140"]),
        (f"listen: '0.0.0.0:8502', users: true, {TLS}", []),
        (f"listen: '0.0.0.0:8502', {TLS}", ["M040"]),
        ("proxy: 127.0.0.1", ["M040"]),
        ("proxy: 127.0.0.1, users: true", []),
    ],
)
def test_users_may_stand_for_a_token_and_passwords_in_the_clear_are_warned_of(tmp_path, keys, codes):
    certify(tmp_path)
    said = checked(tmp_path, keys)
    assert [code for code in ("M040", "M041", "M140", "M141") if code in said] == codes

import asyncio
import ssl
from datetime import timedelta
from types import SimpleNamespace

import pytest

from tests.record.bench import command
from tests.services.panel.small_panel import write_site
from tests.services.people.crew import certify
from wayside.files.diagnostics import InputError, Report
from wayside.services.panel.certificate import load_certificate
from wayside.services.panel.tls import TlsDoor
from wayside.site.loopback import on_loopback
from wayside.site.reader import load_map

TLS = "tls: {certificate: panel.pem, key: panel.key}"


def checked(folder, keys=TLS):
    try:
        return command("check", *write_site(folder, 502, keys)).output
    except InputError as error:
        return str(error)


def map_with_tls(folder):
    return load_map(write_site(folder, 502, TLS)[1], Report())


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
    loaded = load_certificate(map_with_tls(tmp_path).panel.tls)
    said = [loaded.warning(loaded.begins + timedelta(days)) for days in (-1, 1, 90, 101)]
    assert "not valid before" in said[0] and not said[1] and "runs out" in said[2] and "ran out" in said[3]


@pytest.mark.parametrize(("days", "why"), [(-1, "not valid before"), (11, "ran out")])
def test_one_that_is_out_of_date_does_not_replace_a_good_one(tmp_path, monkeypatch, days, why):
    certify(tmp_path, days=10)
    files = map_with_tls(tmp_path).panel.tls
    new = load_certificate(files)
    now = new.begins + timedelta(days)
    monkeypatch.setattr("wayside.services.panel.certificate.datetime", SimpleNamespace(now=lambda zone: now))
    with pytest.raises(ValueError, match=why):
        new._replace(begins=now, ends=now).renewed(files)
    assert new._replace(ends=now - timedelta(1)).renewed(files).ends == new.ends


def test_a_simulation_needs_none_of_the_real_sites_keys(tmp_path):
    assert on_loopback(map_with_tls(tmp_path)).panel.tls is None


async def test_a_large_request_comes_whole_and_a_record_at_a_time(tmp_path):
    """It rests on how asyncio reads, which a new Python may change."""
    trusted, pieces, sent = certify(tmp_path)[0], asyncio.Queue(), bytes(range(256)) * 400
    door = TlsDoor(map_with_tls(tmp_path).panel.tls, 1024)

    class Server(asyncio.Protocol):
        data_received = staticmethod(pieces.put_nowait)

    loop, context = asyncio.get_running_loop(), ssl.create_default_context(cafile=trusted)
    async with await loop.create_server(lambda: door.connection(Server), "127.0.0.1", 0) as server:
        _, writer = await asyncio.open_connection(*server.sockets[0].getsockname(), ssl=context)
        for _ in range(2):  # the first may come with the end of the handshake
            writer.write(sent)
            got = []
            while sum(map(len, got)) < len(sent):
                got.append(await asyncio.wait_for(pieces.get(), 30))
            assert b"".join(got) == sent
        assert max(map(len, got)) <= 16 * 1024
        writer.close()
        await writer.wait_closed()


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

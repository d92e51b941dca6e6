"""A real controller with users and TLS, and real clients: Python's, curl and Chromium."""

import http.client
import json
import os
import re
import signal
import socket
import ssl
import subprocess
from contextlib import ExitStack, closing
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.bench import system_program, until
from tests.browser import chromium, opened, tab
from tests.record.bench import values
from tests.services.panel.small_panel import TOKEN, WITH_TOKEN, small_panel
from tests.services.people.crew import PASSWORD, add_crew, certify, hashed
from wayside.services.panel.server import MAX_CONNECTIONS
from wayside.services.panel.tls import ALARM, MAX_SHAKING_HANDS
from wayside.services.people import managing
from wayside.services.people.caller import Role
from wayside.services.people.unix_user import unix_name

pytestmark = pytest.mark.long

KEYS = "users: true, hosts: hut.example, tls: {certificate: panel.pem, key: panel.key}"
FORCE = {"order": "force", "words": ["1min", "Q=true"]}
HERE, SHELL = "127.0.0.1 or behind it", f"{unix_name(os.geteuid(), os.getpid())} from the command line"


@pytest.fixture(scope="module")
def panel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("people")
    certify(folder)
    add_crew(folder / "state")
    with small_panel(folder, f"{KEYS}, {WITH_TOKEN}") as started:
        started.folder, started.address = folder, started.address.replace("http", "https")
        yield started


@pytest.fixture(scope="module")
def browser():
    options = (
        "--ignore-certificate-errors",
        "--host-resolver-rules=MAP hut.example 127.0.0.1",
        "--no-proxy-server",
    )
    with chromium(*options) as started:
        yield started


def call(panel, path, body=None, key="", trusting="panel.pem"):
    context = ssl.create_default_context(cafile=panel.folder / trusting)
    with closing(http.client.HTTPSConnection("127.0.0.1", panel.port, timeout=30, context=context)) as link:
        data = None if body is None else json.dumps(body)
        link.request("POST" if data else "GET", f"/api/{path}", data, {"Authorization": f"Bearer {key}"})
        reply = link.getresponse()
        return reply.status, reply.read().decode()


def key_of(panel, name):
    return json.loads(call(panel, "sign-in", {"name": name, "password": PASSWORD})[1])["key"]


def test_the_record_says_who_did_what_and_no_secret_is_kept_or_shown(panel):
    running, before = panel.running, len(values(panel.running.state, "SYS.USER"))
    vic, olga, eng = keys = [key_of(panel, name) for name in ("vic", "olga", "eng")]
    assert call(panel, "sign-in", {"name": PASSWORD, "password": "olga"})[0] == 401
    assert call(panel, "sign-in", {"token": TOKEN[:-1]})[0] == 401
    assert [call(panel, "order", FORCE, key)[0] for key in ("", vic, olga, eng)] == [401, 403, 403, 200]
    assert running.status()["forces"][0]["by"] == f"eng from {HERE}"
    assert call(panel, "order", {"order": "acknowledge", "words": []}, olga)[0] == 200
    assert call(panel, "order", {"order": "unforce", "words": []}, TOKEN)[0] == 200
    assert (call(panel, "sign-out", {}, eng)[0], call(panel, "site", None, eng)[0]) == (200, 401)
    for words in (["force", "Q=true", "--for", "1min"], ["retain"], ["force", "--lift"], ["reload"]):
        running.command(*words)
    running.command("reset")
    lines = [line.partition(", refused")[:2] for line in values(running.state, "SYS.USER")[before:]]
    assert ["".join(line).replace(HERE, "here") for line in lines] == [
        "vic from here: sign in as viewer",
        "olga from here: sign in as operator",
        "eng from here: sign in as engineer",
        "an unknown name from here: sign in, refused",
        "token from here: sign in, refused",
        "vic from here: POST /api/order, refused",
        "olga from here: force 1min Q=true, refused",
        "eng from here: force 1min Q=true",
        "olga from here: acknowledge",
        "token from here: unforce",
        "eng from here: sign out",
        f"{SHELL}: force 1min Q=true",
        f"{SHELL}: unforce",
        f"{SHELL}: reload",
        f"{SHELL}: reset, refused",
    ]
    shown = [
        running.logged("*"),
        running.status(),
        running.command("events").stdout,
        call(panel, "site", None, vic),
    ]
    assert f"eng from {HERE}: force" in str(shown[0]) and f"eng from {HERE}: force" in shown[2]
    private_key = (panel.folder / "panel.key").read_text().splitlines()[1]
    for secret in ("boxk", TOKEN[:-1], hashed()[-20:], private_key, *keys):
        assert secret.lower() not in str(shown).lower()


def test_it_speaks_only_modern_tls_and_never_plain_http(panel):
    def curl(*words):
        words = [
            system_program("curl"),
            "-sS",
            "--noproxy",
            "*",
            "--cacert",
            panel.folder / "panel.pem",
            *words,
        ]
        return subprocess.run(words, capture_output=True, text=True, check=False).stdout

    assert "<title>" in curl(panel.address) and "<title>" in curl("--tls-max", "1.2", panel.address)
    assert curl("--tls-max", "1.1", "--ciphers", "DEFAULT@SECLEVEL=0", panel.address) == ""
    assert curl(panel.address.replace("https", "http")) == ""
    assert call(panel, "order", {"order": "force", "words": ["x" * 15_000]}, TOKEN)[0] == 409


def test_callers_that_never_shake_hands_cost_only_themselves(panel):
    files = Path(f"/proc/{panel.running.services_pid}/fd")
    before = len(list(files.iterdir()))
    with ExitStack() as stack:
        for number in range(2 * MAX_CONNECTIONS):
            caller = stack.enter_context(socket.create_connection(("127.0.0.1", panel.port)))
            caller.sendall([b"", b"\x16\x03\x01", b"GET / HTTP/1.1\r\n\r\n"][number % 3])
        assert call(panel, "site", None, TOKEN)[0] == 200
        until(lambda: len(list(files.iterdir())) <= before + MAX_SHAKING_HANDS)
    assert [each for each in panel.running.logged("*") if each["level"] == "error"] == []
    assert "SYS.SERVICES.PANEL" not in panel.running.active_alarms()


def test_a_renewed_certificate_is_taken_up_and_a_bad_one_leaves_the_old(panel):
    folder, key = panel.folder, key_of(panel, "vic")
    (folder / "panel.pem").replace(folder / "old.pem")
    certificate, private_key = certify(folder, "new")
    certificate.replace(folder / "panel.pem")
    assert "is not the key of" in until(lambda: panel.running.active_alarms().get(ALARM), 60)
    assert call(panel, "site", None, key, "old.pem")[0] == 200
    private_key.replace(folder / "panel.key")
    until(lambda: ALARM not in panel.running.active_alarms(), 60)
    assert call(panel, "site", None, key)[0] == 200


def test_with_a_weak_key_the_controller_runs_and_the_panel_stays_shut(tmp_path):
    certify(tmp_path, key=["rsa:1024"])
    with small_panel(tmp_path, KEYS, listens=False) as panel:
        assert "too weak" in until(lambda: panel.running.active_alarms().get("SYS.PANEL"), 60)
        with pytest.raises(ConnectionRefusedError):
            panel.call("/")


def sign_in(page, name, password=PASSWORD):
    page.get_by_label("Name", exact=True).fill(name)
    page.get_by_label("Password").fill(password)
    page.get_by_label("Password").press("Enter")


def test_a_browser_signs_in_and_out_and_shows_what_each_role_may_do(browser, panel):
    with opened(browser, f"{panel.address}#forces") as page:
        force = page.get_by_role("button", name="Force", exact=True)
        sign_in(page, "olga", "a wrong guess")
        expect(page.locator("dialog")).to_contain_text("The name or the password is wrong.")
        expect(page.locator("dialog")).not_to_contain_text("not encrypted")
        sign_in(page, "olga")
        expect(page.locator("#person")).to_contain_text(re.compile("olga.*operator"))
        expect(force).to_be_disabled()
        expect(page.locator("main fieldset").first).to_have_attribute("title", "This needs an engineer.")
        page.get_by_role("button", name="Sign out").click()
        expect(page.locator("main")).to_be_empty()

        sign_in(page, "eng")
        expect(force).to_be_enabled()
        page.get_by_label("Signal").fill("Q")
        page.get_by_label("Value").fill("up")
        force.click()
        expect(page.locator("main table")).to_contain_text("eng from 127.0.0.1")
        page.reload()
        page.get_by_role("button", name="End", exact=True).click()
        expect(page.locator("main")).to_contain_text("Nothing is forced")
        managing.set_password(panel.running.state, "eng", PASSWORD)
        expect(page.get_by_label("Password")).to_have_value("")


def test_a_wall_display_comes_back_by_itself_until_its_user_is_removed(browser, panel):
    managing.add_user(panel.running.state, "wall", Role.VIEWER, PASSWORD)
    with opened(browser, panel.address) as page:
        page.get_by_label("Wall display").check()
        sign_in(page, "wall")
        expect(page.locator("#chips")).to_contain_text("Running")
        with page.expect_response(
            lambda reply: reply.url.endswith("sign-in") and reply.request.method == "POST"
        ):
            os.kill(panel.running.services_pid, signal.SIGKILL)
        expect(page.locator("#chips")).to_contain_text("Running")
        page.evaluate("sessionStorage.clear()")  # as when the browser is started again
        page.reload()
        expect(page.locator("#person")).to_contain_text("wall")
        (users := panel.running.state / "users.json").chmod(0o644)
        expect(page.locator("body")).to_contain_text("No user can sign in")
        users.chmod(0o600)
        expect(page.locator("#chips")).to_contain_text("Running")
        managing.remove_user(panel.running.state, "wall")
        expect(page.get_by_label("Password")).to_be_visible()


def test_a_page_that_is_left_alone_goes_on_showing_and_must_sign_in_to_act(browser, tmp_path):
    add_crew(tmp_path / "state")
    with (
        small_panel(tmp_path, "users: true, idle: 5s, hosts: hut.example") as panel,
        opened(browser, f"http://hut.example:{panel.port}/", width=360) as page,
    ):
        expect(page.locator("dialog")).to_contain_text("not encrypted")
        sign_in(page, "olga")
        tab(page, "Alarms")
        for _ in range(7):
            page.keyboard.press("Shift")
            page.wait_for_timeout(1000)
        assert "operator" in page.locator("#person").inner_text()
        expect(page.locator("#person")).to_contain_text("idle: viewing only")
        expect(page.locator("#chips")).to_contain_text("Running")
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        expect(page.locator("main fieldset").first).to_have_attribute("title", re.compile("left idle"))
        page.get_by_role("button", name="Sign in").click()
        sign_in(page, "olga")
        expect(page.locator("#person")).to_contain_text("operator")

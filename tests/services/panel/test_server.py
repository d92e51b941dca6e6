import json
import os
import signal
import socket
from contextlib import ExitStack
from pathlib import Path

import pytest

from tests.bench import until
from tests.live import children_of, is_running
from tests.services.panel.small_panel import TOKEN, WITH_TOKEN, small_panel, write_site
from wayside.files.diagnostics import InputError, Report
from wayside.services.panel.server import MAX_CONNECTIONS
from wayside.services.panel.views import site_title
from wayside.site.loopback import on_loopback
from wayside.site.reader import load_map

FORCE = {"order": "force", "words": ["1min", "Q=true"]}
QUESTIONS = ["site", "rungs", "signals", "frame", "scans", "why?signal=Q", "chart?signals=Q", "plant"]


@pytest.fixture(scope="module")
def panel(tmp_path_factory):
    with small_panel(tmp_path_factory.mktemp("panel")) as started:
        yield started


def forces(panel):
    return json.loads(panel.call("/api/frame?lists=forces")[1])["forces"]


def test_on_loopback_anyone_may_look_and_only_the_token_may_act(panel):
    assert panel.call("/api/site")[0] == 200
    for token in ("", TOKEN[:-1], TOKEN + "x", "\xfc"):
        assert panel.call("/api/order", FORCE, token)[0] == 401
    assert forces(panel) == []
    assert panel.call("/api/order", FORCE, TOKEN)[0] == 200
    until(lambda: panel.device.coil[0] == 1)
    assert panel.call("/api/order", {"order": "unforce", "words": []}, TOKEN)[0] == 200
    until(lambda: panel.device.coil[0] == 0)


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.example"},
        {"Host": "localhost.other.example"},
        {"Host": "127.0.0.1@other.example"},
        {"Host": ""},
        {"Origin": "http://other.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec_Fetch_Site": "cross-site"},
    ],
    ids=str,
)
def test_a_strange_host_or_origin_is_refused_even_with_the_token(panel, headers):
    assert panel.call("/api/site", None, TOKEN, **headers)[0] == 403
    assert panel.call("/api/order", FORCE, TOKEN, **headers)[0] == 403
    assert forces(panel) == []


@pytest.mark.parametrize(
    ("origin", "headers", "status"),
    [
        ("https://localhost:8443", {"Sec_Fetch_Site": "same-origin"}, 200),
        ("http://localhost:8080", {"Content_Type": "application/json"}, 200),
        ("http://localhost:8080", {"Content_Type": "text/plain; application/json"}, 403),
        ("http://localhost:8080", {}, 403),
        ("https://localhost:8443", {"Sec_Fetch_Site": "same-site", "Content_Type": "application/json"}, 403),
        ("http://localhost.other.example:8080", {"Content_Type": "application/json"}, 403),
        ("http://localhost:8080.other.example", {"Content_Type": "application/json"}, 403),
    ],
    ids=str,
)
def test_where_host_has_no_port_an_order_must_show_that_it_is_from_our_page(panel, origin, headers, status):
    order = {"order": "acknowledge", "words": []}
    assert panel.call("/api/order", order, TOKEN, Host="localhost", Origin=origin, **headers)[0] == status


def test_loopbacks_own_names_are_accepted(panel):
    for host in (f"localhost:{panel.port}", f"[::1]:{panel.port}", "LOCALHOST:9"):
        assert panel.call("/api/site", Host=host, Origin=f"http://{host}")[0] == 200


@pytest.mark.parametrize(
    ("path", "body", "status"),
    [
        ("/api/frame?rungs=-1", None, 400),
        ("/api/frame?rungs=999999&slots=999999", None, 200),
        ("/api/frame?slots=" + "1," * 500, None, 400),
        ("/api/rungs?from=" + "9" * 50, None, 400),
        ("/api/rungs?block=nowhere&from=7", None, 200),
        ("/api/why?signal=nothing", None, 409),
        ("/api/why?slot=999999", None, 409),
        ("/api/chart?signals=nothing", None, 409),
        ("/api/plant", None, 409),
        ("/../token.txt", None, 404),
        ("/api/order", b"\xff{", 400),
        ("/api/order", b"[" * 10_000, 400),
        ("/api/order", b" " * 20_000, 413),
        ("/api/order", {"order": "reload", "words": []}, 400),
        ("/api/order", {"order": "force", "words": [1]}, 400),
        ("/api/order", {"order": "force", "words": []}, 409),
        ("/api/order", {"order": "force", "words": ["1min", "SLOW=true"]}, 409),
    ],
    ids=lambda part: str(part)[:30],
)
def test_a_bad_question_gets_a_plain_answer(panel, path, body, status):
    assert panel.call(path, body, TOKEN)[0] == status


def test_a_body_of_unknown_length_is_refused_and_not_read_on(panel):
    with socket.create_connection(("127.0.0.1", panel.port), 5) as caller, caller.makefile("rb") as reply:
        caller.sendall(b"POST /api/order HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n")
        assert reply.read().startswith(b"HTTP/1.1 411")


def test_callers_that_hang_or_never_read_cost_only_themselves(panel):
    sockets = Path(f"/proc/{panel.running.services_pid}/fd")
    with ExitStack() as stack:
        for number in range(3 * MAX_CONNECTIONS):
            caller = stack.enter_context(socket.create_connection(("127.0.0.1", panel.port)))
            greedy = b"GET /api/rungs HTTP/1.1\r\nHost: localhost\r\n\r\n" * 40
            caller.sendall({0: greedy, 1: b"GET /", 2: b"\x16\x03 not HTTP\r\n\r\n"}.get(number % 24, b""))
        assert json.loads(panel.call("/api/frame")[1])["status"]["state"] == "running"
        until(lambda: len(list(sockets.iterdir())) < MAX_CONNECTIONS + 30)
    assert [each for each in panel.running.logged("*") if each["level"] == "error"] == []


def test_a_chart_is_never_answered_with_anothers_and_its_reader_comes_back_if_it_dies(panel):
    def charted(name):
        status, text = panel.call(f"/api/chart?signals={name}")
        return [each["name"] for each in json.loads(text)["traces"]] if status == 200 else text

    with socket.create_connection(("127.0.0.1", panel.port)) as impatient:
        impatient.sendall(b"GET /api/chart?signals=A HTTP/1.1\r\nHost: localhost\r\n\r\n")
        (reader,) = until(lambda: children_of(panel.running.services_pid))
    assert charted("Q") == ["Q"]
    os.kill(reader, signal.SIGKILL)
    until(lambda: not is_running(reader))
    assert (charted("Q"), charted("B")) == ("the record's reader has failed; see the log", ["B"])


def test_the_scan_process_loads_nothing_of_the_web_server(panel):
    def loaded(pid):
        return "aiohttp" in Path(f"/proc/{pid}/maps").read_text()

    assert (loaded(panel.running.process.pid), loaded(panel.running.services_pid)) == (False, True)


def test_with_no_token_in_the_map_nothing_can_act(tmp_path):
    with small_panel(tmp_path, "") as panel:
        for header in ("Bearer ", "Bearer", f"Bearer {TOKEN}"):
            answer = panel.call("/api/order", FORCE, Authorization=header)
            assert answer == (401, "The panel is read-only: it has no token.")


def test_a_panel_that_others_can_reach_shows_nothing_without_the_token(tmp_path):
    with small_panel(tmp_path, f"{WITH_TOKEN}, hosts: hut.example") as panel:
        for host in ("hut.example", "localhost"):
            assert {panel.call(f"/api/{each}", Host=host)[0] for each in QUESTIONS} == {401}
        assert panel.call("/api/site", None, TOKEN, Host="hut.example")[0] == 200
        assert panel.call("/api/site", None, TOKEN, Host="other.example")[0] == 403


def test_a_weak_token_is_an_alarm_and_the_panel_stays_shut_until_it_is_mended(tmp_path):
    with small_panel(tmp_path, token="1234", listens=False) as panel:
        assert "must be 16 to 1000" in until(lambda: panel.running.active_alarms().get("SYS.PANEL"), 60)
        with pytest.raises(ConnectionRefusedError):
            panel.call("/")
        (tmp_path / "token.txt").write_text(TOKEN)
        until(lambda: "SYS.PANEL" not in panel.running.active_alarms())
        assert panel.call("/")[0] == 200


def test_without_aiohttp_the_controller_runs_and_says_what_to_install(tmp_path, write):
    hidden = write("hidden/aiohttp.py", "raise ModuleNotFoundError(name='aiohttp')").parent
    with small_panel(tmp_path, listens=False, env={"PYTHONPATH": str(hidden)}) as panel:
        assert "pip install '.[panel]'" in until(lambda: panel.running.active_alarms().get("SYS.PANEL"), 60)


@pytest.mark.parametrize("keys", ["listen: '0.0.0.0:8502'", "hosts: [hut.example]"])
def test_a_map_may_not_open_the_panel_to_others_without_a_token(tmp_path, keys):
    with pytest.raises(InputError, match="M040"):
        load_map(write_site(tmp_path, 502, keys)[1], Report())
    guarded = load_map(write_site(tmp_path, 502, f"{keys}, {WITH_TOKEN}")[1], Report())
    assert (guarded.panel.is_local, on_loopback(guarded).panel.is_local) == (False, True)


def test_a_site_is_named_for_its_ladder_or_else_its_folder():
    titles = map(site_title, ["/srv/mill/pumps.yaml", "/srv/mill/ladder.yaml", "/ladder.yaml"])
    assert list(titles) == ["pumps", "mill", "ladder"]

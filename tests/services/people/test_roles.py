"""Every row of the real tables, with every role and with none. Only the handlers are stood in for."""

import asyncio
import re
import time
from base64 import b64encode
from contextlib import asynccontextmanager
from dataclasses import replace
from types import SimpleNamespace

import aiohttp
import pytest

from tests.bench import free_port
from tests.record.bench import Recorded
from tests.services.panel.small_panel import TOKEN, WITH_TOKEN, write_site
from tests.services.people.crew import NAMES, PASSWORD, Clock, add_crew
from wayside.files.diagnostics import Report
from wayside.services.attempt import Attempt, ServiceInfo
from wayside.services.commands import Commands
from wayside.services.panel import server
from wayside.services.panel.api import all_routes
from wayside.services.people import managing
from wayside.services.people.caller import NotAllowed, Role
from wayside.services.people.display_pass import issue_pass
from wayside.services.people.people import People
from wayside.site.load import load_site

TO_SIGN_IN = {("GET", "/api/sign-in"), ("POST", "/api/sign-in"), ("POST", "/api/sign-out")}


@pytest.fixture
def site(tmp_path):
    add_crew(state := tmp_path / "state")
    (tmp_path / "token.txt").write_text(TOKEN)
    files = write_site(tmp_path, 502, f"listen: {free_port()}, users: true, {WITH_TOKEN}")
    rig = Recorded(load_site(*files, {}, Report()), state).started()
    site = SimpleNamespace(mirror=rig.mirror, state=state, clock=Clock(), lines=[], reached=[])
    site.people = rig.mirror.people = People(
        state, lambda _, text: site.lines.append(text), print, site.clock
    )
    site.people.refresh()
    site.callers = {role: site.people.admit(name, "10.0.0.7", 1e6) for role, name in NAMES.items()}
    site.commands = Commands(rig.mirror, None)

    async def handler(request_or_words, caller):
        site.reached.append(caller)
        return {}

    site.handler = handler
    site.commands.table = {name: row._replace(handler=handler) for name, row in site.commands.table.items()}
    yield site
    rig.stop()


@asynccontextmanager
async def served(site, monkeypatch, real=(), **changes):
    """Gives the routes, a way to call them, and each role's key."""
    panels = []

    def routes(panel):
        panels.append(panel)
        return [row if row.path in real else row._replace(handler=site.handler) for row in all_routes(panel)]

    async def call(method, path, key, body=None, **headers):
        """The status, and who reached a handler."""
        site.reached.clear()
        headers |= {"Authorization": f"Bearer {key}"} if key else {}
        async with client.request(method, re.sub("[{}]", "", path), json=body, headers=headers) as reply:
            return reply.status, site.reached[0] if site.reached else None

    monkeypatch.setattr(server, "all_routes", routes)
    settings, attempt = (
        replace(site.mirror.site.io_map.panel, **changes),
        Attempt(site.mirror, ServiceInfo("panel")),
    )
    panel = server.PanelServer(attempt, site.commands, settings, site.state)
    keys = {role: panels[0].access.sessions.begin(caller) for role, caller in site.callers.items()}
    with attempt.cleanup:
        async with await panel.listen(), aiohttp.ClientSession(f"http://{settings.listen}") as client:
            yield panel.routes, call, keys
            panel.hang_up()
            await asyncio.sleep(0)


def is_page(route):
    return route.method == "GET" and route.path.endswith((".js", ".css", ".svg", "/", "/views/{view}/{file}"))


async def test_only_the_page_and_the_sign_in_are_open_and_a_viewer_can_post_nothing(site, monkeypatch):
    async with served(site, monkeypatch) as (routes, _, _):
        assert {row[:2] for row in routes if row.role is None and not is_page(row)} == TO_SIGN_IN
        assert [row.path for row in routes if row.method != "GET" and row.role is Role.VIEWER] == []
        assert len({row[:2] for row in routes}) == len(routes)


@pytest.mark.parametrize("hosts", [(), ("hut.example",)], ids=["on loopback", "open to others"])
async def test_every_route_with_every_role_and_with_none(site, monkeypatch, hosts):
    async with served(site, monkeypatch, hosts=hosts) as (routes, call, keys):
        for route in (row for row in routes if row.path == "/" or row.role or not is_page(row)):
            for role, key in [*keys.items(), (Role.ENGINEER, TOKEN)]:
                status, caller = await call(route.method, route.path, key)
                wanted = (200, role) if role >= (route.role or role) else (403, None)
                assert (status, caller and caller.role) == wanted, (route, role)
            is_open = route.role is None or (route.role is Role.VIEWER and not hosts)
            for key in ("", "not-a-key"):
                status, caller = await call(route.method, route.path, key)
                assert (status, caller and caller.role) == ((200, Role.VIEWER) if is_open else (401, None)), (
                    route
                )
            for method in ("PUT", "DELETE"):
                assert await call(method, route.path, TOKEN) == (405, None)


async def test_every_command_with_every_role_is_checked_and_recorded(site):
    for name, command in site.commands.table.items():
        for role, caller in site.callers.items():
            site.clock.now_s += 60
            site.reached.clear()
            site.lines.clear()
            if role >= command.role:
                await site.commands.execute(name, ["A=1"], caller)
                assert site.reached == [caller]
                assert site.lines == [f"{caller}: {name} A=1"] * (command.role > Role.VIEWER)
            else:
                with pytest.raises(NotAllowed, match=f"this needs an {command.role}"):
                    await site.commands.execute(name, ["A=1"], caller)
                assert not site.reached and site.lines[0].startswith(f"{caller}: {name} A=1, refused: ")
    managing.remove_user(site.state, "eng")
    for name in site.commands.table:
        with pytest.raises(NotAllowed, match="has ended"):
            await site.commands.execute(name, [], site.callers[Role.ENGINEER])


def test_the_commands_have_the_roles_that_the_manual_gives(site):
    roles = {name: row.role for name, row in site.commands.table.items()}
    assert {roles[name] for name in ("force", "unforce", "reset", "retain", "reload")} == {Role.ENGINEER}
    assert roles.get("rollback", Role.ENGINEER) is Role.ENGINEER
    assert {roles.get(name, Role.OPERATOR) for name in ("acknowledge", "shelve", "set")} == {Role.OPERATOR}


async def test_every_command_by_way_of_the_panel(site, monkeypatch):
    async with served(site, monkeypatch, real=["/api/order"]) as (_, call, keys):
        for name, command in site.commands.table.items():
            for role, key in [*keys.items(), (0, "")]:
                status, caller = await call("POST", "/api/order", key, {"order": name, "words": []})
                may = command.on_panel and role >= max(command.role, Role.OPERATOR)
                assert (status == 200, bool(caller)) == (may, may), (name, role)


async def test_nothing_that_a_caller_types_passes_for_the_records_own_words(site, monkeypatch):
    async with served(site, monkeypatch, real=["/api/order"]) as (_, call, keys):
        site.lines.clear()
        for words in (["A", "1h", "x, refused: no"], ["x,", "refused:"], ["'\neng from here: reset\x1b"]):
            await call("POST", "/api/order", keys[Role.OPERATOR], {"order": "shelve", "words": words})
        await call("POST", "/api/views/%0Aeng%20from%20here", keys[Role.VIEWER])
        assert [line.partition(": ")[2] for line in site.lines] == [
            "shelve A 1h 'x, refused: no'",
            "shelve 'x,' 'refused:'",
            'shelve "\'\\neng from here: reset\\x1b"',
            "POST /api/views/%0Aeng%20from%20here, refused: this needs an operator, and vic is a viewer",
        ]
        half_a_character = {"order": "shelve", "words": ["\ud83d"]}
        assert await call("POST", "/api/order", TOKEN, half_a_character) == (400, None)


async def test_a_displays_pass_is_not_refused_while_the_users_cannot_be_read(site, monkeypatch):
    async with served(site, monkeypatch, real=["/api/sign-in"]) as (_, call, _):
        proof = {"pass": issue_pass("vic", site.people.users["vic"], time.time())}
        for mode, status in ((0o644, 429), (0o600, 200)):
            (site.state / "users.json").chmod(mode)
            assert (await call("POST", "/api/sign-in", "", proof))[0] == status
        managing.remove_user(site.state, "vic")
        assert (await call("POST", "/api/sign-in", "", proof))[0] == 401


async def test_a_password_with_each_request_opens_only_the_metrics_and_is_checked_once(site, monkeypatch):
    def basic(password):
        return {"Authorization": "Basic " + b64encode(f"eng:{password}".encode()).decode()}

    async with served(site, monkeypatch, hosts=("hut.example",)) as (routes, call, _):
        assert [row[:3] for row in routes if row.takes_password] == [("GET", "/metrics", Role.VIEWER)]
        site.lines.clear()
        for route in (row for row in 2 * routes if row.role):
            status, caller = await call(route.method, route.path, "", **basic(PASSWORD))
            wanted = (200, Role.VIEWER) if route.path == "/metrics" else (401, None)
            assert (status, caller and caller.role) == wanted
        assert site.lines == ["eng from 127.0.0.1 or behind it: sign in as engineer"]
        for wrong in (basic("a guess"), {"Authorization": "Basic \xfc!"}, {"Authorization": "Basic"}):
            assert await call("GET", "/metrics", "", **wrong) == (401, None)
        managing.remove_user(site.state, "eng")
        assert await call("GET", "/metrics", "", **basic(PASSWORD)) == (401, None)


async def test_only_a_hand_keeps_an_operator_acting_and_it_does_not_undo_idleness(site, monkeypatch):
    async with served(site, monkeypatch) as (_, call, keys):

        async def after_ten_minutes(method, path):
            site.clock.now_s += 600
            status, caller = await call(method, path, keys[Role.OPERATOR])
            return caller.role if caller else status

        assert [await after_ten_minutes("POST", "/api/present") for _ in range(3)] == [Role.OPERATOR] * 3
        assert [await after_ten_minutes("GET", "/api/frame") for _ in range(2)] == [
            Role.OPERATOR,
            Role.VIEWER,
        ]
        assert [await after_ten_minutes("POST", path) for path in ("/api/present", "/api/order")] == [
            403,
            403,
        ]


@pytest.mark.parametrize(
    ("changes", "forwarded", "place"),
    [
        ({}, None, "127.0.0.1"),
        ({}, "10.0.0.7", "127.0.0.1 or behind it"),
        ({"hosts": ("hut.example",)}, None, "127.0.0.1 or behind it"),
        ({"proxy": ("10.0.0.1",)}, "10.0.0.7", "127.0.0.1 or behind it"),
        ({"proxy": ("127.0.0.1",)}, "10.6.6.6, 10.0.0.7", "10.0.0.7 through 127.0.0.1"),
        ({"proxy": ("127.0.0.1",)}, "the moon", "127.0.0.1 or behind it"),
        ({"proxy": ("127.0.0.1",)}, "::1%: reset", "127.0.0.1 or behind it"),
    ],
    ids=str,
)
async def test_only_a_named_proxy_is_believed_about_where_a_caller_is(
    site, monkeypatch, changes, forwarded, place
):
    async with served(site, monkeypatch, **changes) as (_, call, keys):
        headers = {"X-Forwarded-For": forwarded} if forwarded else {}
        assert (await call("GET", "/api/site", keys[Role.VIEWER], **headers))[1].place == place

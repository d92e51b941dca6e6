"""The panel in a real browser, behind nginx set up as the manual says."""

import shutil
import socket
import subprocess
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from tests.bench import free_port, system_program, until
from tests.browser import chromium, opened, tab
from tests.manual import blocks
from tests.services.panel.small_panel import TOKEN, WITH_TOKEN, small_panel

# Browsers send Sec-Fetch-Site to localhost, as they do over HTTPS, and do not send it to the other name.
NAMES = ["localhost", "hut.example"]
ATTEMPTS = """async ([api, token]) => {
  const body = JSON.stringify({ order: "force", words: ["1min", "Q=true"] });
  const json = { "Content-Type": "application/json" };
  const attempts = [
    fetch(`${api}/frame`),
    fetch(`${api}/order`, { method: "POST", body }),
    fetch(`${api}/order`, { method: "POST", body, headers: json, mode: "no-cors" }),
    fetch(`${api}/order`, { method: "POST", body, headers: json }),
    fetch(`${api}/order`, { method: "POST", body, headers: { ...json, Authorization: `Bearer ${token}` } }),
  ];
  return (await Promise.allSettled(attempts)).map((each) => each.value?.status ?? 0);
}"""


@contextmanager
def nginx(folder, servers):
    """`servers` has the directives for each port."""
    program = shutil.which("nginx", path="/usr/sbin") or system_program("nginx")
    lines = ["daemon off; master_process off; pid nginx.pid; events {}", "http {"]
    lines += ["log_format short '$request_method $uri $status'; access_log access.log short;"]
    lines += [f"{kind}_temp_path {kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")]
    lines += [f"server {{ listen 127.0.0.1:{port}; {text} }}" for port, text in servers.items()]
    (folder / "nginx.conf").write_text("\n".join([*lines, "}"]))

    def answers():
        assert process.poll() is None
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", min(servers))) == 0

    with subprocess.Popen([program, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]) as process:
        try:
            until(answers)
            yield
        finally:
            process.kill()


@pytest.fixture(scope="module")
def browser():
    with chromium("--host-resolver-rules=MAP hut.example 127.0.0.1", "--no-proxy-server") as started:
        yield started


@pytest.fixture(scope="module")
def panel(tmp_path_factory):
    """`proxy` is the manual's. `trusting` adds the token itself. `other` serves an empty page."""
    folder = tmp_path_factory.mktemp("proxy")
    with small_panel(folder, f"{WITH_TOKEN}, hosts: hut.example, proxy: 127.0.0.1") as panel:
        (location,) = blocks("panel.md", "nginx")
        location = location.replace("8502", str(panel.port))
        panel.proxy, panel.trusting, panel.other = free_port(), free_port(), free_port()
        panel.log = folder / "access.log"
        servers = {
            panel.proxy: location,
            panel.trusting: location.replace("}", f'proxy_set_header Authorization "Bearer {TOKEN}"; }}'),
            panel.other: "default_type text/html; return 200 '';",
        }
        with nginx(folder, servers):
            yield panel


@pytest.mark.parametrize("name", NAMES)
def test_the_page_loads_and_gives_orders(browser, panel, name):
    with opened(browser, f"http://{name}:{panel.proxy}/#token={TOKEN}") as page:
        tab(page, "Forces")
        page.get_by_label("Signal").fill("Q")
        page.get_by_label("Value").fill("up")
        page.get_by_role("button", name="Force", exact=True).click()
        until(lambda: panel.device.coil[0] == 1)
        expect(page.locator("main")).to_contain_text("token from 127.0.0.1 through 127.0.0.1")
        page.get_by_role("button", name="End", exact=True).click()
        expect(page.locator("main")).to_contain_text("Nothing is forced")


@pytest.mark.parametrize("name", NAMES)
def test_a_page_at_another_port_is_refused_even_if_the_proxy_adds_the_token(browser, panel, name):
    def answered():
        lines = panel.log.read_text().splitlines()[before:]
        return sorted(line for line in lines if "/api/order" in line or line.endswith("/api/frame 403"))

    with opened(browser, f"http://{name}:{panel.other}/") as page:
        before = len(panel.log.read_text().splitlines())
        assert page.evaluate(ATTEMPTS, [f"http://{name}:{panel.trusting}/api", TOKEN]) == [0] * 5
    until(lambda: len(answered()) >= 5)
    assert answered() == ["GET /api/frame 403", *2 * ["OPTIONS /api/order 403"], *2 * ["POST /api/order 403"]]
    assert panel.running.status()["forces"] == []

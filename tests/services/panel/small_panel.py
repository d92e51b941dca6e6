"""A real controller with a panel, one device, and text that would be markup if it could."""

import http.client
import json
from contextlib import closing, contextmanager
from types import SimpleNamespace

from tests.bench import free_port, until
from tests.live import Device, Running

TOKEN = "correct-horse-battery"
WITH_TOKEN = "token: {file: token.txt}"
MARKUP = "<img src=x onerror=alert(1)> & <b>bold</b>"
LADDER = f"""\
format: 1
inputs: {{A: {{about: "{MARKUP}"}}, B: bool}}
outputs: [Q]
rungs:
  - {{coil: Q, when: A and not B, about: "{MARKUP}"}}
  - {{coil: SLOW, when: A, pickup: 1h}}
  - {{block: INNER, type: inner.yaml, with: {{IN: A}}}}
  - {{coil: LAST, when: SLOW or INNER.OUT}}
alarms: [{{name: B_UP, when: B, about: "{MARKUP}"}}]
"""
INNER = "format: 1\ninputs: [IN]\noutputs: [OUT]\nrungs: [{coil: OUT, when: not IN}]\n"


def write_site(folder, device_port, panel):
    io_map = f"""\
        format: 1
        about: "{MARKUP}"
        scan: 20ms
        watchdog: 1h
        devices: {{d: {{host: 127.0.0.1, port: {device_port}, timeout: 10s, watchdog: 1min}}}}
        inputs: {{A: {{device: d, discrete_input: 0}}, B: {{device: d, discrete_input: 1}}}}
        outputs: {{Q: {{device: d, coil: 0}}}}
        forces: {{longest: 1h}}
        panel: {{{panel}}}
    """
    for name, text in {"site.yaml": LADDER, "inner.yaml": INNER, "map.yaml": io_map}.items():
        (folder / name).write_text(text)
    return folder / "site.yaml", folder / "map.yaml"


@contextmanager
def small_panel(folder, keys=WITH_TOKEN, token=TOKEN, listens=True, env=None):
    port = free_port()
    (folder / "token.txt").write_text(f"{token}\r\n")

    def call(path, body=None, token="", **headers):
        """The status, and the text."""
        headers = {name.replace("_", "-"): value for name, value in headers.items()}
        headers |= {"Authorization": f"Bearer {token}"} if token else {}
        with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=30)) as link:
            data = body if body is None or isinstance(body, bytes) else json.dumps(body)
            link.request("GET" if body is None else "POST", path, data, headers)
            reply = link.getresponse()
            return reply.status, reply.read().decode()

    with closing(Device()) as device:
        files = write_site(folder, device.port, f"listen: {port}, {keys}")
        with Running(folder, *files, "--services-priority", "normal", env=env).wait_for() as running:
            if listens:
                until(lambda: any(each["service"] == "panel" for each in running.logged("listening")), 60)
            address = f"http://127.0.0.1:{port}/"
            yield SimpleNamespace(
                running=running, device=device, port=port, call=call, address=address, ladder=files[0]
            )

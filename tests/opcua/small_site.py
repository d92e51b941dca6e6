"""A running site with OPC UA, a field device and a user of each role."""

from contextlib import closing, contextmanager
from functools import cache
from types import SimpleNamespace

from tests.bench import free_port
from tests.live import Device, Running
from tests.opcua.pairs import make_pair
from wayside.plugin import Role
from wayside.services.people.passwords import hash_password
from wayside.services.people.users_file import User, Users, write_users

PASSWORD = "correct horse"
ROLES = {"vera": Role.VIEWER, "otto": Role.OPERATOR, "enid": Role.ENGINEER}
LADDER = """format: 1
parameters:
  START: {value: 2m, min: 1m, max: 3.5m, settable: true, about: The pump starts here}
inputs:
  A: bool
  LEVEL: real
  PUSH: bool
  GOAL: int
  WAIT: duration
  DIVISOR: int
outputs: [Q]
rungs:
  - {coil: Q, when: A, about: The lamp.}
  - {register: PUSHES, type: int, value: PUSHES + 1, when: rose(PUSH)}
  - {register: SHARE, type: int, value: "quotient(GOAL, DIVISOR)"}
  - {register: TICKS, type: int, value: TICKS + 1}
  - {coil: HIDDEN, when: LEVEL > START}
"""
MAP = """format: 1
watchdog: 60s
devices:
  d: {host: 127.0.0.1, port: DEVICE_PORT, watchdog: 60s, timeout: 5s, stale: 20s}
inputs:
  A: {device: d, discrete_input: 0}
  LEVEL: {device: d, input_register: 0, scale: 0.01, min: 0, max: 4, safe: 0}
outputs:
  Q: {device: d, coil: 0}
forces: {longest: 1h}
scada:
  listen: MODBUS_PORT
  points:
    Q: {coil: 0}
    GOAL: {holding_register: 0, writable: hold, min: 1, max: 9, safe: 1, shows: SHARE}
    SYS.STATE: {input_register: 0}
opcua:
  listen: LISTEN
  points:
    A, PUSHES, TICKS: {}
    LEVEL: {unit: m, about: The sump's <level>.}
    PUSH, SYS.RESET: {writable: pulse}
    WAIT: {writable: hold, safe: 2s, max: 1min}
    DIVISOR: {writable: hold, safe: 1}
"""


@cache
def _hashed():
    return hash_password(PASSWORD)


@cache
def _user(role):
    return User(role, _hashed())


def set_users(state, roles):
    write_users(state, Users({name: _user(role) for name, role in roles.items()}))


@contextmanager
def small_site(folder, host="127.0.0.1", more="", rungs="", **options):
    port, modbus_port = free_port(), free_port()
    ladder, io_map, state = folder / "ladder.yaml", folder / "map.yaml", folder / "state"
    state.mkdir(0o700, exist_ok=True)
    set_users(state, ROLES)
    with closing(Device()) as device:
        device.input_register[0] = 150
        ladder.write_text(LADDER + rungs)
        text = MAP.replace("DEVICE_PORT", str(device.port)).replace("MODBUS_PORT", str(modbus_port))
        io_map.write_text(text.replace("LISTEN", f"{host}:{port}") + more)
        with Running(folder, ladder, io_map, **options) as running:
            yield SimpleNamespace(
                running=running.wait_for(),
                device=device,
                port=port,
                modbus_port=modbus_port,
                url=f"opc.tcp://127.0.0.1:{port}",
                ladder=ladder,
                state=state,
                client_pair=make_pair(folder, "client"),
            )

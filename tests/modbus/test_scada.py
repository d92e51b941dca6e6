import json
import re
import socket
import stat
import subprocess

import pytest

from tests.bench import free_port, system_program, until
from tests.live import Master, Running, frame, pdu
from wayside.runtime.state_folder import control_address

LADDER = """format: 1
inputs: {PUSH: bool, SPEED: real, LOW: bool, HIGH: bool, MIXED: bool, BIG: int}
outputs: [TICKS, TWIN, PUSHES, ON]
rungs:
  - {register: TICKS, type: int, value: TICKS + 1}
  - {register: TWIN, type: int, value: TICKS}
  - {register: PUSHES, type: int, value: PUSHES + 1, when: rose(PUSH)}
  - {coil: ON, when: true}
"""
MAP = """format: 1
watchdog: 30s
scada:
  listen: {port}
  unit: 1
  write_from: [127.0.0.0/31]
  points:
    ON: [{{coil: 0}}, {{discrete_input: 3}}, {{holding_register: 5, bit: 15}}]
    PUSH: {{coil: 1, writable: pulse}}
    SPEED: {{holding_register: 0, as: float32, writable: hold, max: 80, safe: 1.5}}
    LOW: {{holding_register: 4, bit: 0, writable: hold}}
    HIGH: {{holding_register: 4, bit: 8, writable: hold}}
    MIXED: {{holding_register: 5, bit: 0, writable: hold}}
    BIG: [{{holding_register: 6, as: int32, writable: hold}}, {{holding_register: 8}}]
    TICKS: {{input_register: 0, wrap: true}}
    PUSHES: {{input_register: 1}}
    TWIN: {{input_register: 124, wrap: true}}
"""


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    """Its state folder lies deeper than a socket's address can reach."""
    folder, port = tmp_path_factory.mktemp("scada") / ("deep" * 30), free_port()
    folder.mkdir()
    (folder / "l.yaml").write_text(LADDER)
    (folder / "m.yaml").write_text(MAP.format(port=port))
    with Running(folder, folder / "l.yaml", folder / "m.yaml") as running:
        running.port = port
        yield running.wait_for()


@pytest.fixture
def master(running):
    with Master(running.port) as master:
        yield master


def test_a_reply_shows_one_scan(master):
    seen = set()
    while len(seen) < 30:
        registers = master.registers(0, 125, function=4)
        assert registers[0] == registers[124]
        seen.add(registers[0])


def test_a_hole_reads_as_0_and_past_the_last_is_exception_2(master):
    assert master.ask(2, 0, 4) == b"\x02\x01\x08"
    assert master.ask(2, 0, 5) == b"\x82\x02"
    assert master.registers(125, function=4) == 2


def test_it_answers_its_own_unit_0_and_255(master):
    assert [master.ask(1, 0, 1, unit=unit).hex() for unit in (1, 0, 255, 2)] == ["010101"] * 3 + ["810b"]


def test_a_write_can_be_read_back_as_soon_as_it_is_answered(master):
    for word, shown in [(0x0101, 0x0101), (0xFF00, 0x0100), (0, 0)]:
        assert master.ask(6, 4, word) == pdu(6, 4, word)
        assert master.registers(4, 2) == [shown, 0x8000]


@pytest.mark.parametrize(
    ("write", "code"),
    [
        ("05 0000 0000", 2),  # read only
        ("0f 0000 0002 01 03", 2),  # across one that is read only
        ("06 0000 4000", 2),  # half a float
        ("10 0001 0001 02 4000", 2),
        ("10 0000 0005 0a 4000 0000 0000 0000 0001", 2),  # across a hole
        ("06 0005 0001", 2),  # a register with a bit that is read only
        ("10 0000 0002 04 42a2 0000", 4),  # 81 is above its max
        ("10 0000 0002 04 7fc0 0000", 4),  # not a number
    ],
)
def test_a_bad_write_is_refused_whole(master, write, code):
    before, request = (master.registers(0, 9), master.registers(1, function=4)), bytes.fromhex(write)
    master.link.sendall(frame(request))
    assert master.reply()[1] == bytes([request[0] | 0x80, code])
    assert master.ask(5, 1, 0)[0] == 5, "which waits for a scan"
    assert (master.registers(0, 9), master.registers(1, function=4)) == before


def test_a_master_outside_write_from_may_only_read(running):
    with Master(running.port, source="127.0.0.2") as outsider:
        assert (outsider.ask(5, 1, 0xFF00), outsider.ask(1, 0, 1)) == (b"\x85\x01", b"\x01\x01\x01")


def test_as_many_pulses_are_counted_as_were_accepted_and_none_after_its_second(master):
    (before,) = master.registers(1, function=4)
    master.link.sendall(frame(pdu(5, 1, 0xFF00)) * 150)  # two scans each: three seconds' worth
    accepted = sum(master.reply()[1][0] == 5 for _ in range(150))
    assert 0 < accepted <= 55
    assert master.registers(1, function=4) == [before + accepted]


def test_a_value_that_does_not_fit_its_point_is_clamped_with_an_alarm(running, master):
    master.ask(16, 6, 2, bytes.fromhex("04 0001 0000"))
    assert master.registers(8) == [65535]
    assert "BIG at holding_register 8" in until(lambda: running.active_alarms().get("SYS.SCADA_CLAMPED"))
    master.ask(16, 6, 2, bytes.fromhex("04 0000 0000"))
    until(lambda: not running.active_alarms())


def test_mbpoll_writes_and_reads(running):
    def mbpoll(*words):
        line = [system_program("mbpoll"), "-1", "-0", "-B", "-o", "10", "-p", str(running.port), *words]
        return re.findall(r"^\[\d+\]:\s+(\S+)", subprocess.check_output(line, text=True, timeout=30), re.M)

    mbpoll("-t", "4:float", "-r", "0", "127.0.0.1", "62.5")
    assert mbpoll("-t", "4:float", "-r", "0", "127.0.0.1") == ["62.5"]
    assert mbpoll("-t", "1", "-r", "2", "-c", "2", "127.0.0.1") == ["0", "1"]
    assert json.loads(running.command("status", "SPEED", "--json").stdout)["signals"] == {"SPEED": 62.5}


@pytest.mark.parametrize(
    "line", [b"\xff", b"[" * 50_000, b'{"format": 2}', b'{"format": 1, "order": "status", "words": [1]}']
)
def test_the_control_socket_is_private_and_declines_what_it_does_not_understand(running, line):
    assert stat.S_IMODE((running.state / "control.sock").stat().st_mode) == 0o600
    with control_address(running.state) as address, socket.socket(socket.AF_UNIX) as link:
        link.settimeout(20)
        link.connect(address)
        link.sendall(line + b"\n")
        assert "does not understand" in json.loads(link.recv(1000))["declined"]

"""Who else can open a serial port. A pseudo-terminal stands in for the port."""

import errno
import os
from contextlib import closing, contextmanager

import pytest

from wayside.modbus.client import ports

NOBODY = 65534


@contextmanager
def not_as_root():
    """Root may open a port in exclusive mode."""
    user = os.geteuid()
    os.seteuid(user or NOBODY)
    try:
        yield
    finally:
        os.seteuid(user)


def open_with_no_lock(device):
    with not_as_root():
        os.close(os.open(device.serial, os.O_RDWR | os.O_NOCTTY))


@pytest.fixture
def device(read):
    far, near = os.openpty()
    os.fchmod(near, 0o666)
    path = os.ttyname(near)
    os.close(near)
    yield read(f"devices: {{d: {{serial: {path}, parity: none}}}}").devices["d"]
    os.close(far)


@pytest.fixture
def as_hardware(monkeypatch):
    monkeypatch.setattr(ports, "_PSEUDO_TERMINAL_MAJORS", ())


async def opened(device):
    return closing(ports.Port(await ports.open_handle(device), print, print))


async def test_a_program_that_asks_for_no_lock_is_kept_out_until_the_port_is_closed(device, as_hardware):
    with await opened(device), pytest.raises(OSError) as raised:
        open_with_no_lock(device)
    assert raised.value.errno == errno.EBUSY
    open_with_no_lock(device)


async def test_a_second_wayside_is_told_why_whether_or_not_it_is_root(device, as_hardware):
    with await opened(device):
        with pytest.raises(OSError, match=r"^another program has the port$"):
            await ports.open_handle(device)
        with not_as_root(), pytest.raises(OSError, match=r"^another program has the port$"):
            await ports.open_handle(device)


async def test_a_pseudo_terminal_has_the_advisory_lock_and_can_be_opened_again_after_a_kill(device):
    handle = await ports.open_handle(device)
    with pytest.raises(OSError, match="another program has the port"):
        await ports.open_handle(device)
    handle.close()  # all that the kernel does for a process that is killed
    with not_as_root(), await opened(device) as port:
        port.send(b"\x01")

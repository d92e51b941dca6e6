"""A TCP connection or a serial port, read and written through the event loop."""

import asyncio
import errno
import fcntl
import ipaddress
import os
import socket
import struct
import termios
from collections.abc import Callable
from contextlib import suppress

import serial

from wayside.modbus.devices import ModbusDevice, Parity

# Longer than most timeouts, for a slow first connect; short enough that a returning device is soon found.
_MIN_CONNECT_S = 2.0
_CHUNK_BYTES = 4096
_PSEUDO_TERMINAL_MAJORS = range(136, 144)  # the device numbers of /dev/pts
_PARITIES = {Parity.NONE: serial.PARITY_NONE, Parity.EVEN: serial.PARITY_EVEN, Parity.ODD: serial.PARITY_ODD}
Handle = socket.socket | serial.Serial


class Port:
    """An open socket or serial port, unbuffered: a request that cannot go out at once must not go later."""

    def __init__(
        self, handle: Handle, received: Callable[[bytes], None], lost: Callable[[str], None]
    ) -> None:
        self._handle, self._received, self._lost = handle, received, lost
        self._descriptor = handle.fileno()
        self._loop = asyncio.get_running_loop()
        self._loop.add_reader(self._descriptor, self._read)

    def send(self, frame: bytes) -> None:
        """Raises OSError."""
        if os.write(self._descriptor, frame) != len(frame):
            raise OSError(errno.EAGAIN, "the send buffer is full")

    def close(self) -> None:
        self._loop.remove_reader(self._descriptor)
        if isinstance(self._handle, serial.Serial):
            with suppress(OSError, termios.error):
                self._handle.reset_output_buffer()  # or closing would wait for it to drain
            _set_exclusive(self._handle, False)
        with suppress(OSError):
            self._handle.close()

    def _read(self) -> None:
        try:
            data = os.read(self._descriptor, _CHUNK_BYTES)
        except BlockingIOError:
            return
        except OSError as error:
            self._lost(cause_of(error))
            return
        if data:
            self._received(data)
        else:
            self._lost("closed by the other end")


def cause_of(error: OSError) -> str:
    if error.errno and error.errno > 0:
        return os.strerror(error.errno).lower()
    return (error.strerror or str(error) or "no answer").lower()


async def open_handle(device: ModbusDevice) -> Handle:
    """Raises OSError. What can block is done on another thread."""
    if device.serial:
        return await asyncio.to_thread(_open_serial, device)
    *others, last = await _addresses(device.host)
    for address in others:
        with suppress(OSError):
            return await _connect(address, device)
    return await _connect(last, device)


async def _addresses(host: str) -> list[str]:
    with suppress(ValueError):
        return [str(ipaddress.ip_address(host))]
    found = await asyncio.get_running_loop().getaddrinfo(host, None, type=socket.SOCK_STREAM)
    return [str(each[4][0]) for each in found]


async def _connect(address: str, device: ModbusDevice) -> socket.socket:
    handle = socket.socket(socket.AF_INET6 if ":" in address else socket.AF_INET)
    try:
        handle.setblocking(False)
        handle.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        # Closing resets, so the kernel cannot deliver an old write once a pulled cable is back.
        handle.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
        async with asyncio.timeout(max(_MIN_CONNECT_S, device.timeout_us / 1e6)):
            await asyncio.get_running_loop().sock_connect(handle, (address, device.port))
        if handle.getsockname() == handle.getpeername():  # TCP can meet itself on a free local port
            raise OSError(errno.ECONNREFUSED, "")
    except BaseException:
        handle.close()
        raise
    return handle


def _open_serial(device: ModbusDevice) -> serial.Serial:
    try:
        handle = serial.Serial(
            device.serial,
            device.baud,
            parity=_PARITIES[device.parity],
            stopbits=device.stop_bits,
            timeout=0,
            exclusive=True,  # a flock, which only programs that ask for one obey
        )
    except (ValueError, termios.error) as error:
        raise OSError(f"the port refuses these line settings: {error}") from None
    except OSError as error:
        if error.errno in (errno.EWOULDBLOCK, errno.EBUSY):
            raise OSError("another program has the port") from None
        raise
    _set_exclusive(handle, True)
    return handle


def _set_exclusive(handle: serial.Serial, is_exclusive: bool) -> None:
    """In exclusive mode the kernel lets only root open the port.

    A pseudo-terminal is left alone. It keeps the mode while its other end is open, so a controller that
    was killed could never open it again.
    """
    with suppress(OSError):  # an unplugged port fails at its next use
        if os.major(os.fstat(handle.fileno()).st_rdev) not in _PSEUDO_TERMINAL_MAJORS:
            fcntl.ioctl(handle.fileno(), termios.TIOCEXCL if is_exclusive else termios.TIOCNXCL)

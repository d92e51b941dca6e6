"""A script: a generator that yields the requests of one exchange with a device, and does no I/O."""

from collections.abc import Callable, Generator
from typing import TypeVar

from wayside.modbus.client.frames import Fault, Request

T = TypeVar("T")
# Each yield is a function that makes the request when its turn comes. The items read come back, or a Fault
# is thrown in.
Script = Generator[Callable[[], Request], tuple[int, ...], T]


def send(request: Callable[[], Request]) -> Script[None]:
    yield request


def despite_refusal(script: Script[None], failed: Callable[[Fault], None]) -> Script[None]:
    """The round has failed, but the device is there, so the outputs still to be written are."""
    try:
        yield from script
    except Fault as fault:
        if not fault.answered:
            raise
        failed(fault)

"""What the bridge and the server's process tell each other. Status codes go by their names in OPC UA."""

import asyncio
import pickle
import struct
from datetime import datetime
from typing import NamedTuple

from wayside.files.network import Endpoint
from wayside.files.values import Type, Value

GOOD = "Good"
STALLED = "BadNoCommunication"
DENIED = "BadUserAccessDenied"
DECLINED = "BadRequestNotAllowed"
_LENGTH = struct.Struct(">I")

# A value, its status, and the UTC in microseconds since which both hold. It is no class, to pickle quickly.
Sample = tuple[Value | None, str, int]


class Variable(NamedTuple):
    """A SCADA point or a setpoint, as clients are told of it."""

    name: str
    type: Type
    about: str
    unit: str
    minimum: Value | None
    maximum: Value | None
    is_writable: bool


class Identity(NamedTuple):
    """The server's certificate, as DER, and its key, as PEM."""

    certificate: bytes
    key: bytes
    application_uri: str
    expires: datetime


class Setup(NamedTuple):
    """The first message to the server."""

    listen: Endpoint
    identity: Identity
    clients: frozenset[str] | None  # the fingerprints of those that are let in; None for any
    connections: int
    scan_us: int
    title: str
    variables: tuple[Variable, ...]


class Update(NamedTuple):
    """To the server: the changes of some whole cycles. An empty one says that the values still hold."""

    samples: dict[str, list[Sample]]
    thinned: set[str]  # the variables that had more changes than those
    variables: tuple[Variable, ...] | None  # after a reload
    sent_s: float  # by the monotonic clock


class Ready(NamedTuple):
    """From the server: it can take the next Update."""


class SignIn(NamedTuple):
    """From the server. If it is accepted, its number stands for the user from then on."""

    number: int
    name: str
    password: str
    address: str


class SignOut(NamedTuple):
    """From the server when a session ends, and to it when a sign-in holds no longer."""

    sign_in: int


class Write(NamedTuple):
    """From the server."""

    number: int
    sign_in: int
    values: dict[str, Value]
    arrived_s: float


class Answer(NamedTuple):
    """To a SignIn or a Write."""

    number: int
    status: str
    may_write: bool = False  # of a user who has signed in


class Refusal(NamedTuple):
    """From the server, for the log."""

    client: str
    why: str


class Line:
    """One end of the socket pair. Both ends are our own processes, and nothing else can reach it."""

    def __init__(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        self._reader, self._writer = reader, writer

    def send(self, message: object) -> None:
        if not self._writer.is_closing():
            data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
            self._writer.write(_LENGTH.pack(len(data)) + data)

    async def receive(self) -> object:
        """None once the other end has gone."""
        try:
            (length,) = _LENGTH.unpack(await self._reader.readexactly(_LENGTH.size))
            return pickle.loads(await self._reader.readexactly(length))
        except (asyncio.IncompleteReadError, ConnectionError):
            return None

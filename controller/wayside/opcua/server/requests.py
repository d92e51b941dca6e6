"""One connection's requests: which services there are, and what each needs before asyncua carries it out."""

import asyncio
from collections.abc import Callable
from typing import Any, cast

from asyncua import ua
from asyncua.common.connection import TransportLimits
from asyncua.common.utils import Buffer, ServiceError
from asyncua.server.internal_server import InternalServer
from asyncua.server.uaprocessor import UaProcessor
from asyncua.ua.ua_binary import uatcp_to_binary

from wayside.opcua.server import limits
from wayside.opcua.server.controller import Controller
from wayside.opcua.server.security import Security, is_encrypted
from wayside.opcua.server.session import Session


def _services(names: str) -> set[ua.NodeId]:
    return {
        ua.NodeId(getattr(ua.ObjectIds, f"{name}Request_Encoding_DefaultBinary")) for name in names.split()
    }


# No other service is carried out, whoever asks. Only Write reaches beyond the client's own session.
_DISCOVERY = _services("FindServers GetEndpoints")
_CREATE = _services("CreateSession")
_ON_ANY_SESSION = _services("ActivateSession CloseSession")
_ON_ACTIVE_SESSION = _services(
    "Browse BrowseNext TranslateBrowsePathsToNodeIds RegisterNodes UnregisterNodes Read Write "
    "CreateSubscription ModifySubscription SetPublishingMode DeleteSubscriptions TransferSubscriptions "
    "CreateMonitoredItems ModifyMonitoredItems SetMonitoringMode DeleteMonitoredItems Publish Republish"
)


class Refused(Exception):
    """The connection is closed, with this status for the client and this text for the log."""

    def __init__(self, status: int, why: str) -> None:
        super().__init__(why)
        self.status = status


class _ServerOfConnection:
    """What asyncua's processor sees of the server: the sessions that it makes are ours."""

    def __init__(self, server: InternalServer, make_session: Callable[[], Session]) -> None:
        self._server, self._make_session = server, make_session

    def create_session(self, name: str, external: bool) -> Session:
        return self._make_session()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._server, name)


class Requests(UaProcessor):
    """A connection has one session at a time."""

    session: Session | None

    def __init__(
        self,
        server: InternalServer,
        transport: asyncio.WriteTransport,
        security: Security,
        controller: Controller,
    ) -> None:
        def make_session() -> Session:
            channel = self._connection.security_policy
            return Session(server, controller, security, channel, self._address, self._sign_in_ended)

        sizes = TransportLimits(
            limits.MAX_CHUNK_BYTES, limits.MAX_CHUNK_BYTES, 1024, limits.MAX_MESSAGE_BYTES
        )
        super().__init__(cast(InternalServer, _ServerOfConnection(server, make_session)), transport, sizes)
        self._security, self._controller = security, controller
        self._address: str = self.name[0]
        self.set_policies(security.factories)

    @property
    def is_activated(self) -> bool:
        return bool(self.session and self.session.is_activated())

    @property
    def timeout_s(self) -> float:
        return (self.session and self.session.session_timeout) or 0

    def refuse(self, why: Refused) -> None:
        self._controller.log_refusal(self._address, str(why))
        if not self._transport.is_closing():
            error = ua.ErrorMessage(ua.StatusCode(why.status), str(why))
            self._transport.write(uatcp_to_binary(ua.MessageType.Error, error))
        self._transport.abort()

    def _sign_in_ended(self) -> None:
        self.refuse(Refused(ua.StatusCodes.BadSessionClosed, "the sign-in has ended"))

    def open_secure_channel(self, algohdr: Any, seqhdr: Any, body: Buffer) -> None:
        if why := self._security.against_client(self._connection.security_policy):
            raise Refused(ua.StatusCodes.BadSecurityChecksFailed, why)
        super().open_secure_channel(algohdr, seqhdr, body)

    async def process_message(self, seqhdr: Any, body: Buffer) -> bool:
        if not self._connection.is_open():
            raise Refused(ua.StatusCodes.BadTcpSecureChannelUnknown, "a request with no secure channel")
        if len(body) > limits.MAX_STRANGERS_BYTES and not self.is_activated:
            raise Refused(ua.StatusCodes.BadRequestTooLarge, "a large request with no session")
        stays_open = bool(await super().process_message(seqhdr, body))
        if not (self.session and self.session.subscription_service.subscriptions):
            self._return_publish_requests()
        return stays_open

    def _return_publish_requests(self) -> None:
        """A client would wait for them until they time out."""
        while self._publish_requests:
            waiting, fault = self._publish_requests.popleft(), ua.ServiceFault()
            fault.ResponseHeader.ServiceResult = ua.StatusCode(ua.StatusCodes.BadNoSubscription)
            self.send_response(waiting.requesthdr.RequestHandle, waiting.seqhdr, fault)

    async def _process_message(
        self, typeid: ua.NodeId, requesthdr: ua.RequestHeader, seqhdr: Any, body: Buffer
    ) -> bool:
        if typeid in _CREATE:
            self._check_creation()
        elif typeid in _ON_ANY_SESSION or typeid in _ON_ACTIVE_SESSION:
            if (
                self.session is None
                or self.session.is_closed
                or requesthdr.AuthenticationToken != self.session.auth_token
            ):
                raise ServiceError(ua.StatusCodes.BadSessionIdInvalid)
            if typeid in _ON_ACTIVE_SESSION and not self.is_activated:
                raise ServiceError(ua.StatusCodes.BadSessionNotActivated)
        elif typeid not in _DISCOVERY:
            raise ServiceError(ua.StatusCodes.BadServiceUnsupported)
        return bool(await super()._process_message(typeid, requesthdr, seqhdr, body))

    def _check_creation(self) -> None:
        if not (self._security.allows_plain or is_encrypted(self._connection.security_policy)):
            self._controller.log_refusal(self._address, "a session with no encryption")
            raise ServiceError(ua.StatusCodes.BadSecurityPolicyRejected)
        if self.session and not self.session.is_closed:
            raise ServiceError(ua.StatusCodes.BadTooManySessions)

    async def _session_watchdog_loop(self) -> None:
        """The connection's own timeout does this."""

    async def close(self) -> None:
        if self.session:
            await self.session.close_session()

"""One client's session: who it is, and what it reads, browses and writes."""

import asyncio
import math
import secrets
from collections.abc import Callable
from dataclasses import replace

from asyncua import ua
from asyncua.common.utils import ServiceError
from asyncua.crypto.security_policies import SecurityPolicy
from asyncua.server.internal_server import InternalServer
from asyncua.server.internal_session import InternalSession, SessionState

from wayside.opcua.messages import DENIED, Answer
from wayside.opcua.server import limits
from wayside.opcua.server.controller import Controller
from wayside.opcua.server.security import Security, is_encrypted, password_in
from wayside.opcua.server.subscriptions import Subscriptions
from wayside.opcua.server.writes import carry_out

_NONCE_BYTES = 32


class Session(InternalSession):
    """It has subscriptions of its own, so it cannot name another client's."""

    def __init__(
        self,
        server: InternalServer,
        controller: Controller,
        security: Security,
        channel: SecurityPolicy,
        address: str,
        on_sign_out: Callable[[], None],
    ) -> None:
        super().__init__(server, server.aspace, Subscriptions(server, controller), address)
        self.auth_token = ua.NodeId(secrets.token_bytes(_NONCE_BYTES), 1, ua.NodeIdType.ByteString)
        self._controller, self._security, self._channel = controller, security, channel
        self._address, self._on_sign_out = address, on_sign_out
        self._sign_in: Answer | None = None
        self.arrived_s = 0.0  # of the request in hand

    @property
    def is_closed(self) -> bool:
        return self.state is SessionState.Closed

    async def create_session(
        self, params: ua.CreateSessionParameters, sockname: tuple[str, int] | None = None
    ) -> ua.CreateSessionResult:
        if math.isnan(params.RequestedSessionTimeout):
            params.RequestedSessionTimeout = 0
        result = await super().create_session(params, sockname)
        result.MaxRequestMessageSize = limits.MAX_MESSAGE_BYTES
        return result

    async def activate_session(
        self, params: ua.ActivateSessionParameters, peer_certificate: bytes | None
    ) -> ua.ActivateSessionResult:
        sign_in = await self._identify(params.UserIdentityToken)
        self._sign_out()
        self._sign_in, self.state = sign_in, SessionState.Activated
        self.nonce = secrets.token_bytes(_NONCE_BYTES)
        return ua.ActivateSessionResult(ServerNonce=self.nonce)

    async def _identify(self, token: object) -> Answer | None:
        """None for one who may read without signing in."""
        is_anonymous = isinstance(token, ua.AnonymousIdentityToken) or token == ua.ExtensionObject()
        if is_anonymous and self._security.allows_anonymous:
            return None
        if not (isinstance(token, ua.UserNameIdentityToken) and is_encrypted(self._channel)):
            self._controller.log_refusal(self._address, "a sign-in needs a name, a password and encryption")
            raise ServiceError(ua.StatusCodes.BadIdentityTokenRejected)
        name, password = token.UserName or "", password_in(token, self._channel, self.nonce or b"")
        if sign_in := await self._controller.sign_in(name, password, self._address, self._on_sign_out):
            return sign_in
        raise ServiceError(ua.StatusCodes.BadUserAccessDenied)

    def _sign_out(self) -> None:
        if self._sign_in:
            self._controller.sign_out(self._sign_in)
            self._sign_in = None

    async def close_session(self, delete_subs: bool = True) -> None:
        """Its subscriptions go whatever the client asks, since no other session could take them."""
        self._sign_out()
        await super().close_session()

    async def read(self, params: ua.ReadParameters) -> list[ua.DataValue]:
        limits.check_count(params.NodesToRead)
        await self._controller.values.check_age()  # this process may have been held up
        results: list[ua.DataValue] = await super().read(params)
        for place, asked in enumerate(params.NodesToRead):
            if asked.AttributeId == ua.AttributeIds.UserAccessLevel and not self._may_write(asked.NodeId):
                results[place] = _read_only(results[place])
        return results

    def _may_write(self, node: ua.NodeId) -> bool:
        return bool(self._sign_in and self._sign_in.may_write and self._controller.nodes.variable_at(node))

    async def write(self, params: ua.WriteParameters) -> list[ua.StatusCode]:
        """asyncua never sees a write: only a scan changes a value."""
        limits.check_count(params.NodesToWrite)
        if self._sign_in:
            statuses = await carry_out(
                params.NodesToWrite, self._controller, self._sign_in, self._address, self.arrived_s
            )
        else:
            self._controller.log_refusal(self._address, "a write needs a user and encryption")
            statuses = [DENIED] * len(params.NodesToWrite)
        return [ua.StatusCode(each) for each in statuses]

    async def browse(self, params: ua.BrowseParameters) -> list[ua.BrowseResult]:
        limits.check_count(params.NodesToBrowse)
        results, room = [], limits.MAX_REFERENCES
        for node in params.NodesToBrowse:
            page = max(1, min(params.RequestedMaxReferencesPerNode or room, room))
            one = replace(params, NodesToBrowse=[node], RequestedMaxReferencesPerNode=page)
            results += await super().browse(one)
            room -= len(results[-1].References)
            await asyncio.sleep(0)  # a large folder takes milliseconds
        return results

    async def translate_browsepaths_to_nodeids(
        self, params: list[ua.BrowsePath]
    ) -> list[ua.BrowsePathResult]:
        limits.check_count(params)
        results = []
        for path in params:
            if 0 < len(path.RelativePath.Elements or ()) <= limits.MAX_PATH:
                results += await super().translate_browsepaths_to_nodeids([path])
            else:
                results.append(ua.BrowsePathResult(ua.StatusCode(ua.StatusCodes.BadQueryTooComplex)))
            await asyncio.sleep(0)
        return results


def _read_only(level: ua.DataValue) -> ua.DataValue:
    if level.Value is None or not isinstance(level.Value.Value, int):
        return level
    return ua.DataValue(ua.Variant(level.Value.Value & ua.AccessLevel.CurrentRead.mask, ua.VariantType.Byte))

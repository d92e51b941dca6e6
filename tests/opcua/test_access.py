import asyncio
import math
import socket
import struct
from contextlib import AsyncExitStack, suppress

import pytest
from asyncua import ua
from asyncua.common.connection import MessageChunk
from asyncua.crypto import security_policies as policies

from tests.opcua.clients import connected, eventually, node, prepared, read, subscribe, write
from tests.opcua.pairs import make_pair
from tests.opcua.small_site import PASSWORD, ROLES, set_users, small_site
from tests.record.bench import values
from wayside.plugin import Role

pytestmark = pytest.mark.long
DENIED, ABANDONED = "BadUserAccessDenied", "BadOperationAbandoned"
TURNED_AWAY = (ua.UaError, ConnectionError, asyncio.CancelledError)
SERVED = {
    *("FindServers", "GetEndpoints", "CreateSession", "ActivateSession", "CloseSession", "Read", "Write"),
    *("Browse", "BrowseNext", "TranslateBrowsePathsToNodeIds", "RegisterNodes", "UnregisterNodes"),
    *("CreateSubscription", "ModifySubscription", "SetPublishingMode", "DeleteSubscriptions"),
    *("TransferSubscriptions", "CreateMonitoredItems", "ModifyMonitoredItems", "SetMonitoringMode"),
    *("DeleteMonitoredItems", "Publish", "Republish"),
}


async def status_of(work):
    try:
        await work
    except ua.UaStatusCodeError as error:
        return ua.StatusCode(error.code).name
    return "Good"


async def recorded(site, line):
    await eventually(lambda: any(line in each["did"] for each in site.running.logged("user")))


async def test_an_operators_write_shows_at_once_and_is_recorded(site):
    async with connected(site, "otto") as client:
        assert await write(client, GOAL=ua.Variant(6, ua.VariantType.Byte), WAIT=1500.5) == ["Good"] * 2
        assert [await read(client, name) for name in ("SHARE", "WAIT")] == [(6, "Good"), (1500.5, "Good")]
        assert await write(client, GOAL=1) == ["Good"]
        assert ua.AccessLevel.CurrentWrite in await client.get_node(node("GOAL")).get_user_access_level()
    await eventually(
        lambda: any(
            "otto from 127.0.0.1 over opcua: write GOAL=6" in each for each in values(site.state, "SYS.USER")
        )
    )


async def test_a_bad_value_refuses_the_whole_request(site):
    cases = [
        ({"GOAL": 10}, "BadOutOfRange"),
        ({"GOAL": ua.Variant(2**64 - 1, ua.VariantType.UInt64)}, "BadOutOfRange"),
        *(({"WAIT": each}, "BadOutOfRange") for each in (60_001.0, math.nan, -math.inf, -1e300)),
        *(({"GOAL": each}, "BadTypeMismatch") for each in (2.0, True, "2", [2], None)),
        ({"LEVEL": 2.0}, "BadNotWritable"),
        ({"HIDDEN": True}, "BadNodeIdUnknown"),
    ]
    async with connected(site, "enid") as client:
        before = await read(client, "PUSHES")
        for bad, status in cases:
            assert await write(client, PUSH=True, **bad) == [ABANDONED, status], bad
        assert await read(client, "PUSHES") == before
    await recorded(site, "GOAL=10, refused")


@pytest.mark.parametrize("who", [{}, {"encrypted": True}, {"user": "vera"}])
async def test_nobody_below_an_operator_writes(site, who):
    async with connected(site, **who) as client:
        assert await write(client, GOAL=2) == [DENIED]
        assert await read(client, "GOAL") == (1, "Good")
        assert await client.get_node(node("GOAL")).get_user_access_level() == {ua.AccessLevel.CurrentRead}
    if "user" in who:
        await recorded(site, "vera from 127.0.0.1 over opcua: write GOAL=2, refused")


@pytest.mark.parametrize("user", [None, *ROLES])
async def test_no_role_has_another_service_or_can_change_a_node(site, user):
    kinds = {
        name.removesuffix("Request"): kind for name, kind in vars(ua).items() if name.endswith("Request")
    }
    others = {
        name: kind for name, kind in kinds.items() if hasattr(kind(), "RequestHeader") and name not in SERVED
    }
    assert {"AddNodes", "Call", "RegisterServer", "RegisterServer2", "HistoryUpdate"} <= others.keys()
    async with connected(site, user) as client:
        for name, kind in others.items():
            assert (
                await status_of(client.uaclient.protocol.send_request(kind())) == "BadServiceUnsupported"
            ), name
        for target in (node("GOAL"), node("GOAL:EURange"), ua.NodeId(ua.ObjectIds.Server_ServiceLevel)):
            for attribute in ua.AttributeIds:
                if (target, attribute) != (node("GOAL"), ua.AttributeIds.Value):
                    (same,) = await client.uaclient.read_attributes([target], attribute)
                    (status,) = await client.uaclient.write_attributes([target], [same], attribute)
                    assert status.name == ("BadNotWritable" if user else DENIED)


async def test_a_client_can_touch_neither_the_session_nor_the_subscription_of_another(site):
    async with connected(site, "otto") as owner, connected(site) as other:
        heard = await subscribe(owner, "TICKS")
        numbers = [heard.subscription.subscription_id]
        deleted = await other.uaclient.delete_subscriptions(numbers)
        paused = await other.uaclient.set_publishing_mode(ua.SetPublishingModeParameters(False, numbers))
        moved = await other.uaclient.transfer_subscriptions(ua.TransferSubscriptionsParameters(numbers))
        assert {each.name for each in (*deleted, *paused, moved[0].StatusCode)} == {
            "BadSubscriptionIdInvalid"
        }
        third = await prepared(site)
        await third.connect_sessionless()
        third.uaclient.protocol.authentication_token = owner.uaclient.protocol.authentication_token
        for request in (ua.ActivateSessionRequest(), ua.WriteRequest(), ua.CloseSessionRequest()):
            assert await status_of(third.uaclient.protocol.send_request(request)) == "BadSessionIdInvalid"
        await third.disconnect_sessionless()
        count = len(heard)
        await eventually(lambda: len(heard) > count + 10)


async def test_a_password_is_neither_asked_for_nor_taken_with_no_encryption(site):
    client = await prepared(site)
    endpoints = await client.connect_and_get_server_endpoints()
    offered = {
        (each.SecurityPolicyUri.partition("#")[2], each.SecurityMode.name, len(each.UserIdentityTokens))
        for each in endpoints
    }
    current = ("Basic256Sha256", "Aes128_Sha256_RsaOaep", "Aes256_Sha256_RsaPss")
    assert offered == {("None", "None_", 1), *((each, "SignAndEncrypt", 2) for each in current)}
    async with client:
        asked = ua.ActivateSessionParameters(
            UserIdentityToken=ua.UserNameIdentityToken("username", "otto", PASSWORD.encode())
        )
        assert await status_of(client.uaclient.activate_session(asked)) == "BadIdentityTokenRejected"
        assert await write(client, GOAL=2) == [DENIED]
    assert PASSWORD not in str(site.running.logged("*"))


async def test_an_old_policy_signing_alone_and_a_weak_client_are_refused(site, tmp_path):
    for weak in (
        {"policy": policies.SecurityPolicyBasic128Rsa15},
        {"policy": policies.SecurityPolicyBasic256},
        {"mode": ua.MessageSecurityMode.Sign},
        {"pair": make_pair(tmp_path, "weak", "rsa:1024")},
    ):
        client = await prepared(site, "otto", **weak)
        with pytest.raises(TURNED_AWAY):
            await client.connect_sessionless()
    await eventually(lambda: "1024 bits" in str(site.running.logged("OPC UA refused")))


async def test_guesses_are_limited_and_a_removed_user_is_cut_off(site):
    set_users(site.state, ROLES | {"gus": Role.OPERATOR, "rita": Role.VIEWER})
    for password in ["wrong"] * 5 + [PASSWORD]:
        assert await status_of((await prepared(site, "gus", password)).connect()) == DENIED
    await recorded(site, "too many wrong passwords")
    client = await prepared(site, "rita")
    await client.connect()
    assert await read(client, "LEVEL") == (1.5, "Good")
    set_users(site.state, ROLES)
    await eventually(lambda: "the sign-in has ended" in str(site.running.logged("OPC UA refused")))
    with pytest.raises(TURNED_AWAY):
        await read(client, "LEVEL")
    with suppress(*TURNED_AWAY):
        await client.disconnect()


async def test_what_is_past_a_limit_is_refused_or_revised(site):
    async with connected(site) as client:
        assert (
            await status_of(client.uaclient.read_attributes([node("A")] * 10_001, ua.AttributeIds.Value))
            == "BadTooManyOperations"
        )
        subscription = await client.create_subscription(ua.CreateSubscriptionParameters(math.nan), None)
        item = ua.MonitoredItemCreateRequest(
            ua.ReadValueId(node("A"), ua.AttributeIds.Value),
            RequestedParameters=ua.MonitoringParameters(QueueSize=2**31),
        )
        made = await client.uaclient.create_monitored_items(
            ua.CreateMonitoredItemsParameters(subscription.subscription_id, ItemsToCreate=[item] * 600)
        )
        assert [made[0].RevisedQueueSize, made[-1].RevisedQueueSize, made[0].RevisedSamplingInterval] == [
            1000,
            1,
            10,
        ]
        assert sum(each.RevisedQueueSize - 1 for each in made) == 500_000


@pytest.mark.parametrize(
    "sent",
    [
        b"HELF" + struct.pack("<I", 2**31),
        b"GET / HTTP/1.1\r\n\r\n",
        b"HELF\x09\0\0\0x",
        b"MSGF\x18\0\0\0" + bytes(16),
    ],
)
def test_a_malformed_message_gets_an_error_and_ends_its_connection(site, sent):
    with socket.create_connection(("127.0.0.1", site.port), 60) as line:
        line.sendall(sent)
        assert line.recv(4) == b"ERRF"


def test_a_channel_is_not_opened_in_pieces_which_could_each_have_another_certificate(site):
    (chunk,) = MessageChunk.message_to_chunks(
        policies.SecurityPolicyNone(), b"", 0, ua.MessageType.SecureOpen
    )
    chunk.MessageHeader.ChunkType, chunk.SequenceHeader.SequenceNumber = ua.ChunkType.Intermediate, 1
    with socket.create_connection(("127.0.0.1", site.port), 60) as line:
        line.sendall(chunk.to_binary())
        assert b"in one chunk" in line.recv(1000)


async def test_beyond_loopback_it_needs_encryption_a_user_and_a_listed_client(tmp_path):
    own, listed = make_pair(tmp_path, "server", made="2021-01-01"), make_pair(tmp_path, "listed")
    more = "  certificate: server.pem\n  key: server-key.pem\n  clients: [listed.pem]\n  connections: 2\n"
    with small_site(tmp_path, "0.0.0.0", more) as site:
        secure = {"server_certificate": str(own[0]), "pair": listed}
        plain = await prepared(site)
        endpoints = await plain.connect_and_get_server_endpoints()
        offered = {
            (each.SecurityMode.name, token.TokenType.name)
            for each in endpoints
            for token in each.UserIdentityTokens
        }
        assert offered == {("SignAndEncrypt", "UserName")}
        assert await status_of(plain.connect()) == "BadSecurityPolicyRejected"
        nameless = await prepared(site, encrypted=True, **secure)
        await nameless.connect_sessionless()
        await nameless.create_session()
        assert await status_of(read(nameless, "LEVEL")) == "BadSessionNotActivated"
        anonymous = ua.ActivateSessionParameters(UserIdentityToken=ua.AnonymousIdentityToken("anonymous"))
        challenge = nameless.security_policy.peer_certificate + nameless._server_nonce
        anonymous.ClientSignature.Signature = nameless.security_policy.asymmetric_cryptography.signature(
            challenge
        )
        assert await status_of(nameless.uaclient.activate_session(anonymous)) == "BadIdentityTokenRejected"
        await nameless.disconnect()
        with pytest.raises(TURNED_AWAY):
            await (await prepared(site, "otto", server_certificate=str(own[0]))).connect()
        await eventually(lambda: "not under 'clients'" in str(site.running.logged("OPC UA refused")))
        async with AsyncExitStack() as stack:
            for _ in range(2):  # these are silent, and must make room
                stack.enter_context(socket.create_connection(("127.0.0.1", site.port)))
            clients = [await stack.enter_async_context(connected(site, "otto", **secure)) for _ in range(2)]
            with pytest.raises(TURNED_AWAY):
                await (await prepared(site, "otto", **secure)).connect()
            assert [await write(each, GOAL=2) for each in clients] == [["Good"]] * 2
        assert "expired on 2021-01-31" in site.running.active_alarms()["SYS.OPCUA_CERTIFICATE"]
        assert not list(site.state.glob("opcua*"))

"""asyncua's client, which can send any request. test_open62541.py has the client that shares no code."""

import asyncio
import time
from contextlib import asynccontextmanager

from asyncua import Client, ua
from asyncua.crypto.security_policies import SecurityPolicyBasic256Sha256

from tests.opcua.small_site import PASSWORD


def node(name):
    return ua.NodeId(name, 2)


async def prepared(site, user=None, password=PASSWORD, *, encrypted=None, pair=None, **security):
    client = Client(site.url, timeout=60, watchdog_intervall=60)
    if user:
        client.set_user(user)
        client.set_password(password)
    if bool(user) if encrypted is None else encrypted:
        certificate, key = map(str, pair or site.client_pair)
        security = {"policy": SecurityPolicyBasic256Sha256, **security}
        server = str(site.state / "opcua-certificate.pem")
        await client.set_security(
            certificate=certificate, private_key=key, **{"server_certificate": server, **security}
        )
    return client


@asynccontextmanager
async def connected(site, *words, **options):
    async with await prepared(site, *words, **options) as client:
        yield client


async def read(client, name):
    """Its value and status."""
    (found,) = await client.uaclient.read_attributes([node(name)], ua.AttributeIds.Value)
    return found.Value.Value, found.StatusCode.name


async def write(client, **values):
    asked = [
        ua.WriteValue(node(name), ua.AttributeIds.Value, None, ua.DataValue(each))
        for name, each in values.items()
    ]
    return [each.name for each in await client.uaclient.write(ua.WriteParameters(asked))]


async def eventually(condition):
    deadline = time.monotonic() + 30
    while not (result := condition()):
        assert time.monotonic() < deadline
        await asyncio.sleep(0.01)
    return result


class Heard(list):
    """The DataValues of one item."""

    def datachange_notification(self, node, value, data):
        self.append(data.monitored_item.Value)

    @property
    def pairs(self):
        return [(each.Value.Value, each.StatusCode.name) for each in self]

    async def comes_to(self, value, status="Good"):
        await eventually(lambda: self.pairs[-1:] == [(value, status)])


async def subscribe(client, name, queue=100, every_ms=20, deadband=None):
    heard = Heard()
    heard.subscription = await client.create_subscription(every_ms, heard)
    if deadband:
        await heard.subscription.deadband_monitor(client.get_node(node(name)), *deadband, queue)
    else:
        await heard.subscription.subscribe_data_change(client.get_node(node(name)), queuesize=queue)
    return heard

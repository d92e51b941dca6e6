"""A client that shares no code with asyncua: open62541, through its makers' package o6. Also for benchmarks.

With no licence key, o6 ends a process ten minutes after importing it. So its work is done in another process.
"""

from concurrent.futures import ProcessPoolExecutor
from importlib.util import find_spec
from multiprocessing import get_context

import pytest

from tests.bench import until

_SIGN_AND_ENCRYPT = 3


def peer_process():
    if not find_spec("o6"):
        pytest.skip("open62541 is not installed: pip install '.[peers]'")
    return ProcessPoolExecutor(1, get_context("spawn"))


def client(url, policy=None, pair=(), trusted=None, **user):
    """`pair` is from make_pair(folder, "client")."""
    import o6

    security = policy and {
        "certificate": pair[0],
        "privateKey": pair[1],
        "trustList": [trusted],
        "applicationUri": "urn:client",
        "securityMode": _SIGN_AND_ENCRYPT,
        "securityPolicy": f"http://opcfoundation.org/UA/SecurityPolicy#{policy}",
    }
    made = o6.Client(url, **(security or {}), **user)
    made.config.timeout = 60_000
    return made


def child(peer, parent, name):
    import o6

    found = peer.browse(parent, resultMask=63)
    return next(o6.NodeId(each.nodeId) for each in found if each.browseName.name == name)


def node(peer, name):
    """o6 has its own number for each server's namespace, which the folder's id gives."""
    return f"ns={child(peer, 'i=85', 'wayside').ns.index};s={name}"


def describe(url, name):
    """What one finds of a variable by browsing from the Objects folder."""
    with client(url) as peer:
        variable = child(peer, child(peer, "i=85", "wayside"), name)
        found = peer.read(variable, valueOnly=False)
        limits, unit = (peer.read(child(peer, variable, each)) for each in ("EURange", "EngineeringUnits"))
        return {
            "value": (float(found.value), found.status.name, found.sourceTimestamp is not None),
            "by its id": float(peer.read(node(peer, name))),
            "about": peer.read(variable, attr="description").text,
            "type": str(peer.read(variable, attr="dataType")),
            "range": (float(limits.low), float(limits.high)),
            "unit": (unit.displayName.text, int(unit.unitId)),
        }


def pulse(url, name, times, **options):
    """The statuses of the writes, and what a subscription heard of them."""
    heard = []
    with client(url, **options) as peer:
        peer.monitor(node(peer, name), lambda value: heard.append(bool(value)), queueSize=100)
        statuses = [peer.write(node(peer, name), True).name for _ in range(times)]
        until(lambda: len(heard) > 2 * statuses.count("GOOD"))
    return statuses, heard


def read_after_renewals(url, name, **options):
    """With keys that last a moment, where they would last ten minutes."""
    heard = []
    peer = client(url, **options)
    peer.config.secureChannelLifeTime = 1000
    with peer:
        peer.monitor(node(peer, name), lambda value: heard.append(int(value)), queueSize=1000)
        until(lambda: len(heard) > 300)
    return heard


def status_of_connecting(url, **options):
    import o6

    try:
        with client(url, **options):
            return "GOOD"
    except o6.StatusCodeError as error:
        return o6.StatusCode(error.code).name

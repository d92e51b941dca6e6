import pytest

from tests.opcua import open62541
from tests.opcua.small_site import PASSWORD

pytestmark = pytest.mark.long


@pytest.fixture(scope="module")
def peer():
    with open62541.peer_process() as process:
        yield lambda work, *words, **options: process.submit(work, *words, **options).result(120)


def signed_in(site, username, policy="Basic256Sha256", password=PASSWORD):
    trusted = site.state / "opcua-certificate.pem"
    return {
        "policy": policy,
        "pair": site.client_pair,
        "trusted": trusted,
        "username": username,
        "password": password,
    }


def test_anyone_on_loopback_browses_to_a_point_and_reads_all_about_it(site, peer):
    assert peer(open62541.describe, site.url, "LEVEL") == {
        "value": (1.5, "GOOD", True),
        "by its id": 1.5,
        "about": "The sump's <level>.",
        "type": "i=11",
        "range": (0, 4),
        "unit": ("m", 5067858),
    }


@pytest.mark.parametrize("policy", ["Basic256Sha256", "Aes128_Sha256_RsaOaep", "Aes256_Sha256_RsaPss"])
def test_an_operator_writes_pulses_and_hears_each(site, peer, policy):
    statuses, heard = peer(open62541.pulse, site.url, "PUSH", 5, **signed_in(site, "otto", policy))
    assert (statuses, heard) == (["GOOD"] * 5, [False, *[True, False] * 5])


def test_a_viewer_and_a_nameless_client_write_nothing(site, peer):
    for who in (signed_in(site, "vera"), {}):
        assert peer(open62541.pulse, site.url, "PUSH", 1, **who) == (["BAD_USER_ACCESS_DENIED"], [False])


def test_a_wrong_password_is_refused(site, peer):
    wrong = signed_in(site, "enid", password="another horse")
    assert peer(open62541.status_of_connecting, site.url, **wrong) == "BAD_USER_ACCESS_DENIED"


def test_no_scan_is_lost_as_the_channel_gets_new_keys(site, peer):
    heard = peer(open62541.read_after_renewals, site.url, "TICKS", **signed_in(site, "vera"))
    assert heard == list(range(heard[0], heard[-1] + 1))

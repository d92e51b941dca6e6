"""Sparkplug 3.0's rules for an edge node, on the packets that a real controller sends to mosquitto.

Comments give the rules' names, each without its "tck-id-". Those for devices, aliases, templates, data
sets, a primary host and MQTT 5 do not apply. test_mqtt.py has the numbers' wrap after 255.
"""

import time
from contextlib import closing
from types import SimpleNamespace

import pytest

from tests.bench import free_port, until
from tests.live import Device, Running
from tests.mqtt.broker import Broker, Subscriber
from tests.mqtt.small_site import LADDER, MAP, REBIRTH
from tests.mqtt.tap import Tap

COMMANDS = "spBv1.0/wayside/NCMD/hut 7"
# The field numbers of a payload, of a metric, and of a metric's value for each datatype.
SENT_MS, METRICS, SEQ = 1, 2, 3
NAME, ALIAS, TIME_MS, DATATYPE, IS_NULL, PROPERTIES = 1, 2, 3, 4, 7, 9
INT32, INT64, DOUBLE, BOOLEAN, STRING = 3, 4, 10, 11, 12
VALUE = {INT64: 11, DOUBLE: 13, BOOLEAN: 14, STRING: 15}


def named(packet):
    return {each[NAME][0]: each for each in packet.fields[METRICS]}


def value(packet, name):
    """None if the packet does not have it."""
    metric = named(packet).get(name)
    return metric and metric.get(VALUE[metric[DATATYPE][0]], [None])[0]


def bd_seqs(packets):
    return [value(each, "bdSeq") for each in packets]


@pytest.fixture(scope="module")
def life(tmp_path_factory):
    """A controller is born, reports, is asked for a rebirth, loses its link, is reloaded, and is stopped."""
    folder, began_ms = tmp_path_factory.mktemp("sparkplug"), time.time() * 1000
    ladder, io_map, port = folder / "ladder.yaml", folder / "map.yaml", free_port()

    def born_then_change(births, to):
        until(lambda: len(tap.sent("NBIRTH")) == births, 60)
        before = len(tap.sent("NDATA"))
        device.discrete_input[0] = to
        until(lambda: to in [value(each, "LAMP_OFF") for each in tap.sent("NDATA")[before:]])

    with (
        closing(Device()) as device,
        Broker(folder) as broker,
        Subscriber(broker) as host,
        Tap(port, broker.port) as tap,
    ):
        ladder.write_text(LADDER)
        io_map.write_text(
            MAP.format(port=device.port, every="20ms", more=f"port: {port}, payload: sparkplug")
        )
        with Running(folder, ladder, io_map).wait_for() as running:
            born_then_change(1, 1)
            host.client.publish(COMMANDS, REBIRTH)
            born_then_change(2, 0)
            tap.cut()
            born_then_change(3, 1)
            ladder.write_text(LADDER + "alarms: [{name: ADDED, when: not INPUT_A}]\n")
            assert running.command("reload").returncode == 0
            born_then_change(4, 0)
        until(lambda: tap.sent("DISCONNECT") and len(host.on(".*/NDEATH/.*")) == 2)
    return SimpleNamespace(connections=tap.connections, sent=tap.sent, host=host, began_ms=began_ms)


def test_it_connects_with_a_clean_session_and_its_death_as_the_will(life):
    # rules: principles-persistence-clean-session-311, topics-ndeath-topic,
    # payloads-ndeath-will-message (and -qos, -retain),
    # message-flow-edge-node-birth-publish-will-message (and -topic, -qos, -will-retained)
    found = [(p.level, p.is_clean, p.has_will, p.topic, p.qos, p.retain) for p in life.sent("CONNECT")]
    assert found == 2 * [(4, True, True, "spBv1.0/wayside/NDEATH/hut 7", 1, False)]


def test_a_death_holds_only_a_bdseq_which_counts_from_zero(life):
    # rules: topics-ndeath-payload, topics-ndeath-seq, payloads-ndeath-seq, topics-nbirth-bdseq-increment,
    # message-flow-edge-node-birth-publish-will-message-payload (and -bdSeq)
    assert [each.fields for each in life.sent("CONNECT", "NDEATH")] == [
        {METRICS: [{NAME: ["bdSeq"], DATATYPE: [INT64], VALUE[INT64]: [number]}]} for number in (0, 1, 1)
    ]


def test_it_subscribes_to_its_commands_and_then_is_born_before_any_data(life):
    # rules: message-flow-edge-node-ncmd-subscribe, message-flow-edge-node-birth-publish-connect,
    # principles-birth-certificates-order, payloads-ndata-order
    first = [[each.kind for each in packets[:3]] for packets in life.connections]
    assert first == 2 * [["CONNECT", "SUBSCRIBE", "NBIRTH"]]
    assert {(each.topic, each.qos) for each in life.sent("SUBSCRIBE")} == {(COMMANDS, 1)}


@pytest.mark.parametrize("kind", ["NBIRTH", "NDATA"])
def test_births_and_data_go_to_their_topics_at_qos_0_and_are_not_retained(life, kind):
    # rules, for nbirth and ndata: topics-*-topic, topics-*-mqtt, payloads-*-qos, payloads-*-retain
    # and: topic-structure, message-flow-edge-node-birth-publish-nbirth-topic (and -qos, -retained)
    found = {(each.topic, each.qos, each.retain) for each in life.sent(kind)}
    assert found == {(f"spBv1.0/wayside/{kind}/hut 7", 0, False)}


def test_every_birth_repeats_the_bdseq_of_its_connections_will(life):
    # rules: topics-nbirth-bdseq-included, topics-nbirth-bdseq-matching, payloads-nbirth-bdseq (and -repeat),
    # payloads-ndeath-bdseq, message-flow-edge-node-birth-publish-nbirth-payload-bdSeq,
    # operational-behavior-data-commands-rebirth-action-3
    assert bd_seqs(life.sent("CONNECT", "NBIRTH")) == [0, 0, 0, 1, 1, 1]
    assert {named(each)["bdSeq"][DATATYPE][0] for each in life.sent("NBIRTH")} == {INT64}


def test_every_birth_offers_a_rebirth(life):
    # rules: topics-nbirth-rebirth-metric, payloads-nbirth-rebirth-req,
    # operational-behavior-data-commands-rebirth-name (and -name-aliases, -datatype, -value)
    offers = [named(each)["Node Control/Rebirth"] for each in life.sent("NBIRTH")]
    found = [(each[DATATYPE], each[VALUE[BOOLEAN]], ALIAS in each) for each in offers]
    assert found == 4 * [([BOOLEAN], [0], False)]


def test_seq_is_0_in_a_birth_and_goes_up_by_one(life):
    # rules: topics-nbirth-seq-num, topics-ndata-seq-num, payloads-nbirth-seq, payloads-ndata-seq (and -inc),
    # payloads-sequence-num-always-included, payloads-sequence-num-incrementing
    expected = None
    for packet in life.sent("NBIRTH", "NDATA"):
        expected = 0 if packet.kind == "NBIRTH" else expected + 1
        assert packet.fields[SEQ] == [expected]


def test_messages_and_metrics_have_times_in_utc_and_in_order(life):
    # rules, for nbirth and ndata: topics-*-timestamp, payloads-*-timestamp
    # and: payloads-name-birth-data-requirement, operational-behavior-data-publish-nbirth-order
    for packet in life.sent("NBIRTH", "NDATA"):
        times = [each[TIME_MS][0] for each in packet.fields[METRICS]]
        assert times == sorted(times)
        assert life.began_ms <= min(*times, *packet.fields[SENT_MS])
        assert packet.fields[SENT_MS][0] <= packet.seen_ms


def test_a_birth_gives_each_metric_once_with_its_datatype_and_present_value(life):
    # rules: topics-nbirth-metrics, payloads-name-requirement, payloads-metric-datatype-req,
    # payloads-metric-datatype-value, operational-behavior-data-publish-nbirth-values,
    # case-sensitivity-metric-names
    for birth in life.sent("NBIRTH"):
        assert len({name.lower() for name in named(birth)}) == len(birth.fields[METRICS])
        for metric in birth.fields[METRICS]:
            values = [field for field in metric if field > PROPERTIES]
            assert values == ([] if metric.get(IS_NULL) == [1] else [VALUE[metric[DATATYPE][0]]])
    assert [value(each, "LAMP_OFF") for each in life.sent("NBIRTH")[1:]] == [1, 0, 1]


def test_properties_have_a_typed_value_for_each_key(life):
    # rules: payloads-propertyset-keys-array-size, payloads-propertyset-values-array-size,
    # payloads-metric-propertyvalue-type-req, payloads-propertyset-quality-value-type,
    # payloads-propertyset-quality-value-value
    for metric in (each for packet in life.sent("NBIRTH", "NDATA") for each in packet.fields[METRICS]):
        (properties,) = metric[PROPERTIES]
        quality, forced = properties[2]
        assert properties[1] == ["Quality", "Forced"]
        assert (quality[1], forced[1]) == ([INT32], [BOOLEAN]) and quality[3][0] in (0, 192, 500)


def test_data_holds_only_changes_of_metrics_that_the_last_birth_gave(life):
    # rules: topics-nbirth-metric-reqs, topics-ndata-payload, principles-rbe-recommended,
    # operational-behavior-data-publish-nbirth (and -change)
    for packet in life.sent("NBIRTH", "NDATA"):
        if packet.kind == "NBIRTH":
            known = named(packet)
            continue
        for metric in packet.fields[METRICS]:
            before, known[metric[NAME][0]] = known[metric[NAME][0]], metric
            assert metric[DATATYPE] == before[DATATYPE]
            assert metric | {TIME_MS: 0} != before | {TIME_MS: 0}
    assert ["ADDED" in named(each) for each in life.sent("NBIRTH")] == [False, False, False, True]


def test_a_lost_link_leaves_the_will_and_a_stop_publishes_the_death_and_then_disconnects(life):
    # rules: operational-behavior-edge-node-intentional-disconnect-ndeath (and -packet),
    # payloads-ndeath-will-message-publisher (and -disconnect-mqtt311)
    assert [each.kind for each in life.connections[-1][-2:]] == ["NDEATH", "DISCONNECT"]
    deaths = [each.payload for each in life.host.on("spBv1.0/wayside/NDEATH/hut 7")]
    assert deaths == [each.payload for each in life.sent("CONNECT")]
    assert [each.retain for each in life.sent("NDEATH")] == [False]


def test_a_rebirth_comes_with_no_data_before_it_and_does_not_wait_for_every(tmp_path, start, device):
    # rules: operational-behavior-data-commands-rebirth-action-1 (and -2)
    port = free_port()
    with (
        Broker(tmp_path) as broker,
        Subscriber(broker) as host,
        Tap(port, broker.port) as tap,
        start(f"port: {port}, payload: sparkplug", every="1h"),
    ):
        until(lambda: tap.sent("NBIRTH"), 60)
        device.discrete_input[0] = 1
        until(lambda: device.coil[0] == 1)
        host.client.publish(COMMANDS, REBIRTH)
        until(lambda: tap.sent("NBIRTH")[1:])
        assert tap.sent("NDATA") == []


def test_bdseq_counts_connect_packets_and_not_attempts_that_reach_no_broker(tmp_path, start):
    # rules: topics-nbirth-bdseq-increment
    def trouble(words):
        until(lambda: words in running.active_alarms().get("SYS.MQTT", ""), 60)

    port = free_port()
    with Broker(tmp_path, guarded=True) as broker, start(f"port: {port}, payload: sparkplug") as running:
        trouble("Connection refused")
        with Tap(port, broker.closed_port) as tap:
            trouble("Not authorized")
            tap.broker_port = broker.port
            (birth,) = until(lambda: tap.sent("NBIRTH"), 60)
            wills = bd_seqs(tap.sent("CONNECT"))
    assert wills == list(range(len(wills))) and value(birth, "bdSeq") == wills[-1] > 0


@pytest.mark.long
def test_the_will_of_an_unanswered_connect_does_not_match_the_next_birth(tmp_path, start):
    port = free_port()
    with (
        Broker(tmp_path) as broker,
        Subscriber(broker) as host,
        Tap(port, broker.port, answers=False) as tap,
        start(f"port: {port}, payload: sparkplug"),
    ):
        (unanswered,) = until(lambda: tap.sent("CONNECT"), 60)
        tap.answers = True
        (birth,) = until(lambda: tap.sent("NBIRTH"), 60)
        assert until(lambda: host.on(".*/NDEATH/.*"))[0].payload == unanswered.payload
        assert bd_seqs([unanswered, birth]) == [0, 1]


def test_a_refused_subscription_is_an_alarm_while_reports_go_on_and_is_tried_again(tmp_path, start, device):
    # rules: message-flow-edge-node-ncmd-subscribe
    port = free_port()
    with (
        Broker(tmp_path, guarded=True) as broker,
        Subscriber(broker) as host,
        Tap(port, broker.deaf_port) as tap,
        start(f"port: {port}, payload: sparkplug").wait_for() as running,
    ):
        alarm = until(lambda: running.active_alarms().get("SYS.MQTT"))
        assert f"refuses the subscription to {COMMANDS}, so no host can ask for a rebirth" in alarm
        until(lambda: host.on(".*/NBIRTH/.*"))
        device.discrete_input[0] = 1
        until(lambda: 1 in [value(each, "LAMP_OFF") for each in tap.sent("NDATA")])
        broker.allow_subscribing()
        until(lambda: "SYS.MQTT" not in running.active_alarms() and len(tap.sent("NBIRTH")) == 2, 60)
        host.client.publish(COMMANDS, REBIRTH)
        until(lambda: len(tap.sent("NBIRTH")) == 3)
        assert len(tap.connections) == 1

from collections import defaultdict

import pytest

from wayside.control.alarms import AlarmList
from wayside.control.events import Events


@pytest.fixture
def events():
    return Events()


@pytest.fixture
def alarms(events):
    return AlarmList(defaultdict(int), events)


def test_raising_clearing_and_acknowledging_are_each_logged_once(alarms, events):
    for message in ("too warm", "too warm", "", ""):
        alarms.set("HEAT", message)
    alarms.acknowledge()
    alarms.acknowledge()
    assert events.take() == [
        ("warning", "alarm", {"alarm": "HEAT", "message": "too warm"}),
        ("info", "alarm cleared", {"alarm": "HEAT"}),
        ("info", "alarms acknowledged", {"alarms": ["HEAT"]}),
    ]


def test_a_new_message_keeps_an_active_alarms_age_and_acknowledgement(alarms):
    alarms.link_us = 5
    alarms.set("HEAT", "warm")
    alarms.acknowledge()
    alarms.link_us = 9
    alarms.set("HEAT", "hot")
    assert [each[:5] for each in alarms.listed] == [("HEAT", "hot", 5, True, True)]


def test_an_alarm_that_comes_back_is_new(alarms):
    alarms.set("HEAT", "warm")
    alarms.set("HEAT", "")
    alarms.link_us = 9
    alarms.set("HEAT", "warm")
    assert [each[:5] for each in alarms.listed] == [("HEAT", "warm", 9, True, False)]


def test_events_that_nobody_takes_give_way_to_newer_ones(events):
    for number in range(1001):
        events.add("info", "counted", number=number)
    assert [each.facts["number"] for each in events.take()] == list(range(1, 1001))

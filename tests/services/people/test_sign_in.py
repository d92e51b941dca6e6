import asyncio
import threading
import unicodedata
from types import SimpleNamespace

import pytest

from tests.services.people.crew import PASSWORD, Clock, add_crew, hashed
from wayside.control.declined import Declined
from wayside.services.people import allowance, guesses, managing, people
from wayside.services.people.audit import LINE_EVERY_S, LINES_AT_ONCE
from wayside.services.people.caller import Caller, Role
from wayside.services.people.display_pass import LASTS_S, holder_of, issue_pass
from wayside.services.people.guesses import ADDRESS_GUESSES, NAME_EVERY_S, NAME_GUESSES, Guesses, TryLater
from wayside.services.people.passwords import NO_HASH, is_password
from wayside.services.people.sessions import MAX_FOR_A_USER, Sessions

WRONG = "the name or the password is wrong"
IDLE_S = 900


@pytest.fixture
def site(tmp_path, monkeypatch):
    """Its passwords are compared as text, since a hash takes long."""
    add_crew(tmp_path)
    site = SimpleNamespace(state=tmp_path, clock=Clock(), lines=[], alarms={}, hashes=[])

    def compare(password, against):
        site.hashes.append(against)
        return (password, against) == (PASSWORD, hashed())

    monkeypatch.setattr(people, "is_password", compare)
    site.people = people.People(
        tmp_path, lambda _, text: site.lines.append(text), site.alarms.__setitem__, site.clock
    )
    site.people.refresh()
    assert (
        site.lines.pop()
        == "the users are eng (engineer), olga (operator), vic (viewer); last changed by root"
    )
    return site


async def attempt(site, name="olga", password=PASSWORD, address="10.0.0.7", **more):
    """The caller, or why not."""
    try:
        return await site.people.sign_in(name, password, address, address, **more)
    except Declined as why:
        return str(why)


def test_a_hash_fits_only_its_password_however_the_keyboard_composes_it():
    assert is_password(unicodedata.normalize("NFD", PASSWORD), hashed())
    assert not is_password(PASSWORD.lower(), hashed()) and not is_password("\ud800", NO_HASH)
    assert NO_HASH.split("$")[:4] == hashed().split("$")[:4]  # so both take as long


async def test_the_record_says_who_signed_in_or_failed_but_never_an_unknown_name(site):
    assert await attempt(site, " Olga ") == Caller("olga", Role.OPERATOR, "10.0.0.7")
    assert await attempt(site, password="a guess") == await attempt(site, PASSWORD, "olga") == WRONG
    assert site.lines == [
        "olga from 10.0.0.7: sign in as operator",
        f"olga from 10.0.0.7: sign in, refused: {WRONG}",
        f"an unknown name from 10.0.0.7: sign in, refused: {WRONG}",
    ]


async def test_a_name_is_limited_alike_whether_it_exists_or_not(site):
    known, unknown = [
        [await attempt(site, name, "a guess", f"10.0.1.{each}") for each in range(NAME_GUESSES + 1)]
        for name in ("olga", "oleg")
    ]
    too_many = f"there were too many wrong passwords: try again in {NAME_EVERY_S} s"
    assert known == unknown == [WRONG] * NAME_GUESSES + [too_many]
    assert site.hashes == [hashed()] * NAME_GUESSES + [NO_HASH] * NAME_GUESSES
    assert await attempt(site) == too_many
    site.clock.now_s += NAME_EVERY_S
    assert (await attempt(site)).name == "olga"


@pytest.mark.parametrize("address", ["10.0.0.9", "2001:db8::{}"])
async def test_an_address_is_limited_over_all_names_and_a_right_password_wins_nothing_back(site, address):
    for each in range(ADDRESS_GUESSES):
        assert (await attempt(site, "vic", address=address.format(each))).name == "vic"
        assert await attempt(site, f"name{each}", "a guess", address.format(each)) == WRONG
    assert "too many wrong" in await attempt(site, address=address.format(99))
    assert (await attempt(site, address="10.0.0.8")).name == "olga"


async def test_a_stranger_keeps_nobody_out_who_is_signed_in_or_at_their_usual_place(site):
    olga = await attempt(site)
    for _ in range(2 * NAME_GUESSES):
        await attempt(site, password="a guess", address="10.6.6.6")
    assert site.people.holds(olga) and await attempt(site) == olga
    for each in range(2 * ADDRESS_GUESSES):  # from behind the same proxy
        await attempt(site, "olga" if each % 2 else f"name{each}", "a guess")
    assert "too many wrong" in await attempt(site)
    assert await attempt(site, earlier=olga) == olga
    assert "too many wrong" in await attempt(site, "eng", earlier=olga)
    guessed = [await attempt(site, password="a guess", earlier=olga) for _ in range(NAME_GUESSES + 1)]
    assert guessed.count(WRONG) == NAME_GUESSES


async def test_a_flood_is_checked_one_at_a_time_off_the_loop_and_the_rest_is_turned_away(site, monkeypatch):
    threads, go_on = set(), threading.Event()

    def slow(password, against):
        threads.add(threading.get_ident())
        return not go_on.wait(10)

    monkeypatch.setattr(people, "is_password", slow)
    monkeypatch.setattr(people, "_REST_S", 0)
    flood = [asyncio.create_task(attempt(site, f"n{each}", address=f"10.1.0.{each}")) for each in range(200)]
    await asyncio.wait(flood[people.MAX_WAITING :])
    go_on.set()
    assert (await asyncio.gather(*flood)).count(WRONG) == people.MAX_WAITING
    assert len(threads) == 1 and threading.get_ident() not in threads
    assert len(site.lines) == LINES_AT_ONCE
    site.clock.now_s += LINE_EVERY_S
    site.people.audit.catch_up()
    assert site.lines[-1].startswith(f"{200 - LINES_AT_ONCE} more failed sign-ins, the last: an unknown name")


def test_the_count_of_guesses_has_a_bounded_size(monkeypatch):
    for module in (allowance, guesses):
        monkeypatch.setattr(module, "MAX_KEYS", 50)
    counted = Guesses()
    for each in range(200):
        name, address = f"name{each}", f"10.0.0.{each}"
        counted.was_right(counted.begin(name, address, 0), name, address)
    assert len(counted._names) == len(counted._addresses) == len(counted._usual) == 50
    with pytest.raises(TryLater):
        for _ in range(NAME_GUESSES + 1):
            counted.begin("olga", "10.0.1.1", 0)


async def test_one_who_hangs_up_is_recorded_all_the_same(site):
    done, olga = asyncio.Event(), await attempt(site)
    asking = asyncio.create_task(site.people.audit.carry_out("reset", olga, done.wait))
    await asyncio.sleep(0)
    asking.cancel()
    await asyncio.wait([asking])
    done.set()
    await asyncio.sleep(0.01)
    assert site.lines[-1] == "olga from 10.0.0.7: reset"


CHANGES = {
    "remove the user vic": lambda state: managing.remove_user(state, "vic"),
    "make vic an engineer": lambda state: managing.set_role(state, "vic", Role.ENGINEER),
    "change the password of vic": lambda state: managing.set_password(state, "vic", PASSWORD),
}


@pytest.mark.parametrize("change", CHANGES)
async def test_a_change_of_a_user_ends_their_sessions_and_passes_at_once_and_no_others(site, change):
    sessions = Sessions(site.people, IDLE_S)
    vic, olga = [sessions.begin(await attempt(site, name)) for name in ("vic", "olga")]
    display = issue_pass("vic", site.people.users["vic"], 0)
    assert sessions.find(vic) and holder_of(display, site.people.users, 0) == "vic"
    CHANGES[change](site.state)
    assert sessions.find(olga) and not sessions.find(vic) and not holder_of(display, site.people.users, 0)
    assert site.lines[-1].endswith(f" from the command line: {change}")


async def test_a_password_that_is_changed_while_it_is_checked_lets_nobody_in(site, monkeypatch):
    monkeypatch.setattr(
        people, "is_password", lambda *_: not managing.set_role(site.state, "olga", Role.VIEWER)
    )
    assert await attempt(site) == WRONG


@pytest.mark.parametrize(
    ("spoil", "why"),
    [
        (lambda file: file.write_text("{"), "is damaged"),
        (lambda file: file.chmod(0o644), "chmod 600"),
        (lambda file: file.unlink(), "is gone"),
    ],
)
async def test_a_file_that_cannot_be_trusted_is_an_alarm_and_lets_nobody_in(site, spoil, why):
    olga = await attempt(site)
    spoil(site.state / "users.json")
    assert not site.people.holds(olga)
    for _ in range(2 * NAME_GUESSES):  # which are not held against her
        assert await attempt(site) == "no user can sign in: see the alarm SYS.USERS"
    assert why in site.alarms["SYS.USERS"] and "remove" not in str(site.lines)
    add_crew(site.state)
    assert await attempt(site) == olga and site.alarms["SYS.USERS"] == ""


@pytest.mark.parametrize("are_needed", [False, True])
async def test_having_no_users_is_an_alarm_if_the_map_asks_for_them(site, are_needed):
    for state, why in ((None, "without --state"), (site.state / "new", "wayside users add")):
        site.people = people.People(state, print, site.alarms.__setitem__, are_needed=are_needed)
        assert (await attempt(site)).startswith("no user can sign in")
        assert why in site.alarms["SYS.USERS"] if are_needed else not site.alarms["SYS.USERS"]
    add_crew(state)
    assert isinstance(await attempt(site), Caller) and not site.alarms["SYS.USERS"]


def test_lines_that_were_held_back_are_written_at_a_stop(site):
    for _ in range(LINES_AT_ONCE + 3):
        site.people.admit("olga", "here", 1)
    site.people.audit.catch_up(is_stopping=True)
    assert site.lines[-1].startswith("3 more sign-ins of olga")


async def test_polling_keeps_a_page_showing_but_not_acting_and_not_for_ever(site):
    sessions, began_s, roles = Sessions(site.people, IDLE_S), site.clock.now_s, {}
    polled, closed = [sessions.begin(await attempt(site)) for _ in range(2)]
    while session := sessions.find(polled):
        roles.setdefault(session.caller_at("here").role, site.clock.now_s - began_s)
        if site.clock.now_s - began_s == IDLE_S:
            assert not sessions.find(closed)
        site.clock.now_s += 60
    assert roles == {Role.OPERATOR: 0, Role.VIEWER: IDLE_S}
    assert site.clock.now_s - began_s == people.LONGEST_S


async def test_a_users_sessions_are_few_and_push_out_only_their_own(site):
    sessions = Sessions(site.people, IDLE_S)
    olga, vic = sessions.begin(await attempt(site)), await attempt(site, "vic")
    keys = [sessions.begin(vic) for _ in range(2 * MAX_FOR_A_USER)]
    assert sessions.find(olga) and sum(bool(sessions.find(key)) for key in keys) == MAX_FOR_A_USER


def test_a_display_pass_is_only_a_viewers_runs_out_and_cannot_be_altered(site):
    users = site.people.users
    good = issue_pass("vic", users["vic"], 0)
    assert holder_of(good, users, LASTS_S - 1) == "vic" and not holder_of(good, users, LASTS_S)
    altered = [good.replace("vic", "olga"), good.replace(str(LASTS_S), str(2 * LASTS_S)), good[:-1], "\xfc"]
    for bad in [*altered, issue_pass("olga", users["olga"], 0)]:
        assert not holder_of(bad, users, 0)

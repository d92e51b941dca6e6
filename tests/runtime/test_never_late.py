import asyncio

import pytest

from wayside.runtime import never_late


@pytest.fixture
def clock(monkeypatch):
    now_us = [0]
    monkeypatch.setattr(never_late, "monotonic_us", lambda: now_us[0])
    return now_us


async def two_requests(done, between):
    try:
        done.append("first")
        between()
        await asyncio.sleep(0)
        done.append("second")
    finally:
        await asyncio.sleep(0)
        done.append("tidied")


async def test_work_that_is_in_time_runs_whole(clock):
    await never_late.never_after(10, two_requests(done := [], lambda: clock.__setitem__(0, 10)))
    assert done == ["first", "second", "tidied"]


async def test_work_is_not_resumed_after_a_stall_but_may_tidy_up(clock):
    with pytest.raises(TimeoutError):
        await never_late.never_after(10, two_requests(done := [], lambda: clock.__setitem__(0, 11)))
    assert done == ["first", "tidied"]


async def test_a_cancellation_from_outside_stays_one(clock):
    async def work():
        await never_late.never_after(-1, two_requests(done, lambda: task.cancel()))

    done, task = [], asyncio.create_task(work())
    await asyncio.wait([task])
    assert task.cancelled() and done == ["first", "tidied"]

"""Simulated time, and an event loop for one life of the scan process that runs on it."""

import asyncio
import heapq
import math
from itertools import count


class Clock:
    """The time, with all that is to happen outside the process: on the wire, the disk and the terminals."""

    def __init__(self):
        self.now_us = 10**9
        self._events, self._order = [], count()

    def at(self, when_us, event, *arguments):
        heapq.heappush(self._events, (max(when_us, self.now_us), next(self._order), event, arguments))

    def after(self, wait_us, event, *arguments):
        self.at(self.now_us + wait_us, event, *arguments)

    @property
    def next_us(self):
        return self._events[0][0] if self._events else math.inf

    def advance(self, to_us):
        while self._events and self._events[0][0] <= to_us:
            self.now_us, _, event, arguments = heapq.heappop(self._events)
            event(*arguments)
        self.now_us = max(self.now_us, to_us)


class _Call:
    __slots__ = ("_when", "arguments", "callback")

    def __init__(self, callback, arguments, when=0.0):
        self.callback, self.arguments, self._when = callback, arguments, when

    def cancel(self):
        self.callback = None

    def when(self):
        return self._when


class Loop(asyncio.AbstractEventLoop):
    """As asyncio's own, each turn takes what has arrived and then the timers that are due.

    A step is a callback or a reading of the clock. An interruption, such as a stall, may come before any.
    """

    def __init__(self, clock, surroundings):
        self.clock, self._surroundings = clock, surroundings
        self.dead = False  # once it is, nothing that it does reaches the wire or the disk
        self.errors, self.signal_handlers = [], {}
        self._ready, self._arrived, self._timers, self._order = [], [], [], count()
        self._interruptions, self._steps, self._tasks = [], 0, []

    def interrupt(self, steps, interruption):
        heapq.heappush(self._interruptions, (self._steps + steps, next(self._order), interruption))

    def _step(self):
        self._steps += 1
        while self._interruptions and self._interruptions[0][0] <= self._steps and not self.dead:
            heapq.heappop(self._interruptions)[2]()

    def monotonic_ns(self):
        self._step()
        return self.clock.now_us * 1000

    def time(self):
        self._step()
        return self.clock.now_us / 1e6

    def arrive(self, callback, *arguments):
        self._arrived.append(_Call(callback, arguments))

    @property
    def next_us(self):
        if self._ready or self._arrived:
            return self.clock.now_us
        while self._timers and self._timers[0][2].callback is None:
            heapq.heappop(self._timers)
        return self._timers[0][0] if self._timers else math.inf

    def turn(self):
        calls, self._ready, self._arrived = self._ready + self._arrived, [], []
        while self._timers and self._timers[0][0] <= self.clock.now_us:
            calls.append(heapq.heappop(self._timers)[2])
        for call in calls:
            self._step()
            if call.callback:
                try:
                    call.callback(*call.arguments)
                except (Exception, asyncio.CancelledError) as error:
                    self.call_exception_handler({"exception": error})

    def bury(self):
        """Unwinds the tasks of a dead process, or Python would do so later, in the midst of another."""
        while unfinished := [task for task in self._tasks if not task.done()]:
            for task in unfinished:
                task.cancel()
            self._timers.clear()
            self.turn()
        for task in self._tasks:
            task.cancelled() or task.exception()

    # What asyncio and the runtime ask of a loop

    def call_soon(self, callback, *arguments, context=None):
        self._ready.append(call := _Call(callback, arguments))
        return call

    def call_at(self, when, callback, *arguments, context=None):
        due_us = math.ceil(when * 1e6)
        due_us += due_us / 1e6 < when
        heapq.heappush(self._timers, (due_us, next(self._order), call := _Call(callback, arguments, when)))
        return call

    def call_later(self, delay, callback, *arguments, context=None):
        return self.call_at(self.clock.now_us / 1e6 + delay, callback, *arguments)

    def create_future(self):
        return asyncio.Future(loop=self)

    def create_task(self, coroutine, **options):
        self._tasks.append(task := asyncio.Task(coroutine, loop=self, **options))
        task.add_done_callback(self._check_task)
        return task

    def _check_task(self, task):
        if not task.cancelled() and task.exception():
            self.call_exception_handler({"exception": task.exception()})

    def run_in_executor(self, executor, job, *arguments):
        future = self.create_future()
        if not self.dead:
            self._surroundings.run_job(executor, lambda: job(*arguments), future)
        return future

    async def create_connection(self, make_protocol, sock):
        self._surroundings.open_channel(make_protocol())

    def add_signal_handler(self, number, handler):
        self.signal_handlers[number] = handler

    def remove_signal_handler(self, number):
        del self.signal_handlers[number]

    def call_exception_handler(self, context):
        if not self.dead:
            self.errors.append(context.get("exception") or RuntimeError(context["message"]))

    def get_debug(self):
        return False

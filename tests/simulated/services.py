"""A simulated services process, on the real channel and under the real supervisor."""

import pickle
import struct
from contextlib import nullcontext
from itertools import count

from wayside.runtime.messages import ActionRequest, Alive, Loaded


class _End(nullcontext):
    def setsockopt(self, *_):
        pass

    def fileno(self):
        return -1


def socketpair():
    return _End(), _End()


class Services:
    """The process as the supervisor holds it, and the transport of its channel."""

    pid = 0

    def __init__(self, channel, loop):
        self._channel, self._loop, self._numbers = channel, loop, count()
        self.returncode, self.hung = None, False
        channel.connection_made(self)
        loop.clock.after(30_000, self.send, Loaded())
        loop.clock.after(60_000, self._beat)

    def _beat(self):
        if self.returncode is None and not self._loop.dead:
            self.send(Alive())
            self._loop.clock.after(10**6, self._beat)

    def send(self, message):
        if self.returncode is None and not self.hung:
            data = pickle.dumps(message)
            self._loop.arrive(self._deliver, struct.pack(">I", len(data)) + data)

    def ask(self, action):
        self.send(ActionRequest(next(self._numbers), self._loop.clock.now_us + 5 * 10**6, action))

    def _deliver(self, data):
        while data:
            buffer = self._channel.get_buffer(-1)
            part, data = data[: len(buffer)], data[len(buffer) :]
            buffer[: len(part)] = part
            self._channel.buffer_updated(len(part))

    def poll(self):
        return self.returncode

    def kill(self):
        if self.returncode is None:
            self.returncode = -9
            self._loop.arrive(self._channel.connection_lost, None)

    abort = write_eof = kill

    def write(self, data):
        pass

    def is_closing(self):
        return self.returncode is not None

    def get_write_buffer_size(self):
        return 2**30 * self.hung

"""A simulated state folder. It keeps over a power cut only what was synced, and whatever else it likes."""

import errno
import io
import os
from pathlib import PurePosixPath

FAULTS = ("full", "flaky", "read-only", "stalled", "slow")


class _File:
    def __init__(self):
        self.data = self.synced = b""


class Disk:
    """A job runs at once, and only notes its operations. They then take effect one by one, as time passes."""

    O_RDONLY, O_DIRECTORY = os.O_RDONLY, os.O_DIRECTORY  # it stands in for the module `os`

    def __init__(self, clock, rng):
        self._clock, self._rng = clock, rng
        self._operation_us = rng.choice((100, 1000, 8000, 40_000))
        self.names, self._synced_names, self._renamings = {}, {}, []
        self.fault = ""
        self._noted = []

    def run(self, job, loop, future):
        self._noted = noted = []
        result = job()

        def go_on():
            if loop.dead:
                return
            if self.fault == "stalled" and noted:
                self._clock.after(20_000, go_on)
            elif noted:
                self._clock.after(
                    self._rng.randint(0, self._operation_us * (1 + 9 * (self.fault == "slow"))), do
                )
            else:
                loop.arrive(future.set_result, result)

        def do():
            if not loop.dead:
                noted.pop(0)()
                go_on()

        go_on()

    def note(self, operation, *, needs_room=False):
        if self.fault == "read-only":
            raise OSError(errno.EROFS, os.strerror(errno.EROFS))
        if self.fault == "full" and needs_room:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        if self.fault == "flaky" and self._rng.random() < 0.3:
            raise OSError(errno.EIO, os.strerror(errno.EIO))
        self._noted.append(operation)

    def rename(self, change):
        """Any change of the folder's names."""

        def do():
            change(self.names)
            self._renamings.append(change)

        self.note(do)

    def cut_power(self):
        for change in self._renamings[: self._rng.randint(0, len(self._renamings))]:
            change(self._synced_names)
        self.names, self._renamings = dict(self._synced_names), []
        for file in self.names.values():
            if file.data != file.synced:
                torn = file.data[: self._rng.randint(0, len(file.data))]
                file.data = file.synced = self._rng.choice(
                    (file.synced, file.data, torn, bytes(len(file.data)))
                )

    def open(self, folder, flags):
        return folder

    def close(self, folder):
        pass

    def fsync(self, target):
        self.note(lambda: self._sync(target))

    def _sync(self, target):
        if isinstance(target, _File):
            target.synced = target.data
        else:
            self._synced_names, self._renamings = dict(self.names), []


class _Draft(io.StringIO):
    def __init__(self, disk, name):
        super().__init__()
        self._disk, self._file = disk, _File()
        disk.rename(lambda names: names.__setitem__(name, self._file))

    def write(self, text):
        self._disk.note(lambda: setattr(self._file, "data", text.encode()), needs_room=True)

    def fileno(self):
        return self._file


class DiskPath:
    """As much of a Path as the retained store uses."""

    def __init__(self, disk, path="/state"):
        self._disk, self._path = disk, PurePosixPath(path)
        self.name = self._path.name

    def __str__(self):
        return str(self._path)

    def __reduce__(self):
        return PurePosixPath, (str(self),)  # for the services, which never open it

    def __truediv__(self, name):
        return DiskPath(self._disk, self._path / name)

    def with_suffix(self, suffix):
        return DiskPath(self._disk, self._path.with_suffix(suffix))

    @property
    def parent(self):
        return DiskPath(self._disk, self._path.parent)

    def exists(self):
        return self.name in self._disk.names

    def open(self, mode, **options):
        if mode == "w":
            return _Draft(self._disk, self.name)
        if not self.exists():
            raise FileNotFoundError
        return io.BytesIO(self._disk.names[self.name].data)

    def stat(self):
        raise OSError(errno.EIO, "a damaged file is not copied here")

    def touch(self):
        file = _File()
        self._disk.rename(lambda names: names.setdefault(self.name, file))

    def replace(self, other):
        self._disk.rename(lambda names: names.__setitem__(other.name, names.pop(self.name)))

    def unlink(self):
        self._disk.rename(lambda names: names.pop(self.name, None))

"""An engine's memory, which holds the slots and runs the steps, and the Python engine's form of it."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import compress
from operator import itemgetter, ne
from types import TracebackType
from typing import Any, Protocol

from wayside.files.values import Value
from wayside.logic.arithmetic import cause_of
from wayside.logic.program import Program

SOURCE_FILE = "<scan>"

# A compiled run of steps. It takes the slots by index, the time, and the time since the last scan.
Part = Callable[[Any, int, int], None]
Reader = Callable[[], tuple[Any, ...]]


class RungFault(Exception):
    """An arithmetic fault in the rung with this index. Engine turns it into a ScanFault."""

    def __init__(self, rung: int, cause: str) -> None:
        self.rung, self.cause = rung, cause


class EngineMemory(Protocol):
    """What Engine needs of a back end. A stopped clock reads as None."""

    read: Callable[[int], Any]
    write: Callable[[int, Any], None]
    reached: Sequence[Any]  # every slot as far as the last scan that raised had got

    def scan(self, values: Sequence[Value], valid: Sequence[bool], now_us: int, dt_us: int) -> None:
        """Takes the arguments of Engine.scan, already checked. If it raises, nothing has changed."""

    def image(self) -> list[Any]: ...

    def image_before(self) -> list[Any]:
        """As the last whole scan found it."""

    def load(self, image: Sequence[Any]) -> None:
        """Sets every slot, and none counts as changed."""

    def changed(self) -> bool: ...

    def changes(self) -> list[tuple[int, Value]]: ...

    def reader(self, slots: Sequence[int]) -> Reader: ...


def tuple_getter(indices: Sequence[int]) -> Callable[[Any], tuple[Any, ...]]:
    """Like itemgetter, but it gives a tuple even for one index or none."""
    if len(indices) > 1:
        return itemgetter(*indices)
    if indices:
        index = indices[0]
        return lambda items: (items[index],)
    return lambda items: ()


def fault_of(error: ArithmeticError) -> RungFault:
    """The traceback tells which line of a part faulted, so a healthy scan pays nothing to keep track."""
    traceback: TracebackType | None = error.__traceback__
    while traceback and traceback.tb_frame.f_code.co_filename != SOURCE_FILE:
        traceback = traceback.tb_next
    assert traceback is not None
    return RungFault(traceback.tb_frame.f_globals["rungs"][traceback.tb_lineno - 1], cause_of(error))


class ListMemory:
    """The Python engine's EngineMemory: a list of slots, and the functions that update it."""

    def __init__(self, program: Program, parts: list[Part]) -> None:
        self._parts = parts
        self._slots: list[Any] = []
        self._before: list[Any] = []
        self.reached: Sequence[Any] = ()
        self.read: Callable[[int], Any] = self._slots.__getitem__
        self.write: Callable[[int, Any], None] = self._slots.__setitem__
        # The declared inputs have the first slots and adjacent validity slots, so each takes one slice.
        self._count = count = len(program.inputs)
        first_validity = program.inputs[0].validity if count else 0
        self._validity = slice(first_validity, first_validity + count)
        self._status = list(enumerate((each.slot for each in program.status), count))

    def scan(self, values: Sequence[Value], valid: Sequence[bool], now_us: int, dt_us: int) -> None:
        slots, count = self._slots, self._count
        before = slots.copy()
        try:
            slots[:count] = values[:count]
            slots[self._validity] = valid[:count]
            for index, slot in self._status:
                slots[slot] = values[index]
            for part in self._parts:
                part(slots, now_us, dt_us)
        except BaseException as error:
            self.reached, slots[:] = slots.copy(), before
            if isinstance(error, ArithmeticError):
                raise fault_of(error) from None
            raise
        self._before = before

    def image(self) -> list[Any]:
        return self._slots.copy()

    def image_before(self) -> list[Any]:
        return self._before.copy()

    def load(self, image: Sequence[Any]) -> None:
        self._slots[:] = self._before = list(image)

    def changed(self) -> bool:
        return self._slots != self._before

    def changes(self) -> list[tuple[int, Value]]:
        if self._slots == self._before:
            return []
        return list(compress(enumerate(self._slots), map(ne, self._slots, self._before)))

    def reader(self, slots: Sequence[int]) -> Reader:
        return partial(tuple_getter(slots), self._slots)

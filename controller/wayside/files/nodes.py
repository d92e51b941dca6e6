"""Speed-ups for making the millions of small objects that a large file needs."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True)
def lasting(cls: type[T]) -> type[T]:
    """A dataclass that is frozen only for the type checker: a really frozen one is three times slower."""
    return dataclass(slots=True, unsafe_hash=True)(cls)


@contextmanager
def no_collection() -> Iterator[None]:
    """Pauses the garbage collector, which would take a quarter of a load's time and free almost nothing."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()

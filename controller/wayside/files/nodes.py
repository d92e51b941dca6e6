"""Dataclasses of which a large file makes millions."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True)
def lasting(cls: type[T]) -> type[T]:
    """Frozen to the type checker alone: one that is frozen as it runs takes three times as long to make."""
    return dataclass(slots=True, unsafe_hash=True)(cls)


@contextmanager
def no_collection() -> Iterator[None]:
    """Nearly all that is made here lives on, and searching it for garbage takes a quarter of the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()

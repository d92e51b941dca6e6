"""Dataclasses of which a large file makes millions."""

from dataclasses import dataclass
from typing import TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True)
def lasting(cls: type[T]) -> type[T]:
    """Frozen to the type checker alone: one that is frozen as it runs takes three times as long to make."""
    return dataclass(slots=True, unsafe_hash=True)(cls)

import pytest

from tests.ladders import Ladders


@pytest.fixture
def ladders(write):
    """These tests choose their engines themselves, so each runs once."""
    return Ladders(write)

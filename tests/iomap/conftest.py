import pytest

from wayside.files.diagnostics import Report
from wayside.iomap.reader import load_map


@pytest.fixture
def read(write):
    """A map from its text, after the line with its format."""
    return lambda text: load_map(write("map.yaml", "format: 1\n" + text), Report())

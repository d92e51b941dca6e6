import pytest

from tests.iec.diagrams import Importer


@pytest.fixture
def imported(write):
    return Importer(write)

import pytest

from tests.plcopen.diagrams import Importer


@pytest.fixture
def imported(write):
    return Importer(write)

import pytest

from tests.browser import chromium
from tests.services.panel.hut import hut


@pytest.fixture(scope="module")
def browser():
    with chromium() as started:
        yield started


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with hut(tmp_path_factory.mktemp("hut")) as started:
        yield started

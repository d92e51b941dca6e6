from contextlib import ExitStack

import pytest

from tests.runtime.small_site import SmallSite


@pytest.fixture
def small(tmp_path):
    with ExitStack() as stack:
        yield SmallSite(tmp_path, stack)

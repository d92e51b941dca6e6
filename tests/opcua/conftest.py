import pytest

from tests.opcua.small_site import small_site


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """Shared, so a test leaves it as it found it."""
    with small_site(tmp_path_factory.mktemp("opcua")) as shared:
        yield shared

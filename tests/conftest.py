import gc
import os
import signal

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

from wayside.files.diagnostics import Report
from wayside.site.reader import load_map

pytest_plugins = ["tests.ladders"]

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does
# A shell starts a background job with Ctrl-C ignored, and the processes under test would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
# Hypothesis also draws the literals of whatever is imported, so examples would vary with the order of tests.
providers.is_local_module_file = lambda _: False


def pytest_collection_finish():
    """All that is loaded now stays, so the collector need not search it again and again."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    """CI installs every system program, so a skip there would hide a test."""
    report = yield
    if report.skipped and os.environ.get("CI") and not item.get_closest_marker("xfail"):
        report.outcome = "failed"
        report.longrepr = f"skipped in CI: {call.excinfo.value if call.excinfo else report.longrepr}"
    return report


@pytest.fixture(scope="session", autouse=True)
def _own_cache(tmp_path_factory):
    """Compiled code stays out of the user's cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture
def write(tmp_path):
    """Writes a file in the test's own folder and gives its path."""

    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def read(write):
    """A map from its text, after the line with its format."""
    return lambda text: load_map(write("map.yaml", "format: 1\n" + text), Report())

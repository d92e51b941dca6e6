import os
import subprocess
import sys

import pytest

from tests.manual import ROOT
from wayside import discovery

EXAMPLE = ROOT / "docs/example-plugin"


@pytest.fixture(scope="session")
def example_folder(tmp_path_factory):
    """The example, built and installed by pip where no other test sees it."""
    folder = tmp_path_factory.mktemp("example")
    options = "--quiet", "--no-index", "--no-build-isolation", "--target", folder
    subprocess.run([sys.executable, "-m", "pip", "install", *options, EXAMPLE], check=True)
    return folder


@pytest.fixture
def put_on_path(monkeypatch):
    """Makes the packages in a folder installed, for this process and those that it starts."""

    def put_on_path(folder):
        monkeypatch.syspath_prepend(folder)
        monkeypatch.setenv("PYTHONPATH", str(folder), prepend=os.pathsep)
        discovery.installed.cache_clear()

    yield put_on_path
    discovery.installed.cache_clear()


@pytest.fixture
def example(example_folder, put_on_path):
    put_on_path(example_folder)
    return EXAMPLE


@pytest.fixture
def install(write, tmp_path, put_on_path):
    """Installs a package of one module, with one entry point."""

    def install(package, group, name, source):
        info, module = f"{package}/{package.replace('-', '_')}-1.dist-info", package.replace("-", "_")
        write(f"{info}/METADATA", f"Metadata-Version: 2.1\nName: {package}\nVersion: 1\n")
        write(f"{info}/entry_points.txt", f"[wayside.{group}]\n{name} = {module}:PLUGIN\n")
        write(f"{package}/{module}.py", source)
        put_on_path(tmp_path / package)

    return install

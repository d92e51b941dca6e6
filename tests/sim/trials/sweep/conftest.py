from tests.plugins.conftest import install, put_on_path  # noqa: F401

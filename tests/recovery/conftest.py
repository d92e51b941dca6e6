from tests.runtime.conftest import small  # noqa: F401

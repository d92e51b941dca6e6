import pytest

from wayside.engine.choice import require
from wayside.engine.kinds import EngineKind, EngineUnavailable
from wayside.engine.native import jit


def test_only_the_native_engine_needs_executable_memory(monkeypatch):
    def refuse():
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(jit.llvm, "check_jit_execution", refuse)
    require(EngineKind.PYTHON)
    with pytest.raises(EngineUnavailable, match=r"^the native engine cannot run here: Permission denied$"):
        require(EngineKind.NATIVE)

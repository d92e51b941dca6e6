"""A Program compiled for the engine that was asked for."""

from wayside.engine.compiled import Compiled, compile_engine
from wayside.engine.kinds import EngineKind, EngineUnavailable
from wayside.files.nodes import no_collection
from wayside.logic.program import Program


def require(engine: EngineKind) -> None:
    """Raises EngineUnavailable. No engine ever stands in for another."""
    if engine is EngineKind.NATIVE:
        try:
            from wayside.engine.native import machine
        except (ImportError, OSError):
            raise EngineUnavailable(
                "the native engine needs llvmlite: pip install 'wayside[native]'"
            ) from None
        machine.require_executable_memory()


@no_collection()
def compile_for(program: Program, engine: EngineKind) -> Compiled:
    """Raises EngineUnavailable."""
    if engine is EngineKind.PYTHON:
        return compile_engine(program)
    require(engine)
    from wayside.engine.native.compiled import compile_native

    return compile_native(program)

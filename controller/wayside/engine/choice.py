"""A Program compiled for the engine that was asked for."""

from wayside.engine.compiled import Compiled, compile_engine
from wayside.engine.kinds import EngineKind, EngineUnavailable
from wayside.files.nodes import no_collection
from wayside.logic.program import Program


def require(engine: EngineKind) -> None:
    """Raises EngineUnavailable if this engine cannot run here. There is no fallback to the other."""
    if engine is EngineKind.NATIVE:
        try:
            from wayside.engine.native import jit
        except (ImportError, OSError):
            raise EngineUnavailable(
                "the native engine needs llvmlite: pip install 'wayside[native]'"
            ) from None
        jit.require_executable_memory()


@no_collection()
def compile_for(program: Program, engine: EngineKind) -> Compiled:
    """Compiles a program for this engine, or raises EngineUnavailable."""
    if engine is EngineKind.PYTHON:
        return compile_engine(program)
    require(engine)
    from wayside.engine.native.compiled import compile_native

    return compile_native(program)

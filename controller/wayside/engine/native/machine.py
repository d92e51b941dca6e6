"""LLVM: text to object code for this processor, and object code to functions that can be called."""

import ctypes
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

import llvmlite
from llvmlite import binding as llvm

from wayside.engine.kinds import EngineUnavailable


@cache
def _processor() -> tuple[str, str, str]:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # not every system tells them
        features = ""
    return llvm.get_process_triple(), llvm.get_host_cpu_name(), features


def identity() -> str:
    """All but the text on which object code depends."""
    return repr((llvmlite.__version__, llvm.llvm_version_info, *_processor()))


def _target() -> Any:
    triple, name, features = _processor()
    return llvm.Target.from_triple(triple).create_target_machine(name, features, opt=1, jit=True)


def require_executable_memory() -> None:
    """LLVM would end the process on finding that there is none."""
    try:
        llvm.check_jit_execution()
    except OSError as error:
        raise EngineUnavailable(f"the native engine cannot run here: {error.strerror}") from None


def object_code(text: str) -> bytes:
    """The text is already as it should run. LLVM's optimiser would take long, and put branches back."""
    with _target() as target, llvm.create_context() as context, llvm.parse_assembly(text, context) as module:
        module.triple, module.data_layout = target.triple, str(target.target_data)
        module.verify()
        code: bytes = target.emit_object(module)
    return code


class Library:
    def __init__(self, objects: Iterable[bytes]) -> None:
        target = _target()
        self._engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target)
        for code in objects:
            self._engine.add_object_file(llvm.ObjectFileRef.from_data(code))
        self._engine.finalize_object()

    def function(self, name: str, parameters: int) -> Callable[..., int]:
        """Each parameter is an address or a 64-bit int. The interpreter's lock is kept: no thread gets in."""
        prototype = ctypes.PYFUNCTYPE(ctypes.c_int64, *[ctypes.c_int64] * parameters)
        function: Any = prototype(self._engine.get_function_address(name))
        function.library = self  # the code is freed with the library
        return function  # type: ignore[no-any-return]

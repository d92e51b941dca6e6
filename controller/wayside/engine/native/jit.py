"""LLVM: text to object code for this processor, and object code to functions that can be called."""

import ctypes
import struct
from array import array
from collections.abc import Callable, Iterable
from functools import cache, partial
from typing import Any, cast

import llvmlite
from llvmlite import binding as llvm

from wayside.engine.kinds import EngineUnavailable

# How CPython passes each builtin its arguments: in a tuple (METH_VARARGS), or a single one (METH_O).
_CALLING_CONVENTIONS = {"run_steps": 0x1, "store_bools": 0x8}
_new_builtin = ctypes.PYFUNCTYPE(ctypes.py_object, ctypes.c_char_p, ctypes.py_object, ctypes.py_object)(
    ("PyCFunction_NewEx", ctypes.pythonapi)
)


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
    """Everything that object code depends on, except its source text."""
    return repr((llvmlite.__version__, llvm.llvm_version_info, *_processor()))


def _target() -> Any:
    triple, name, features = _processor()
    return llvm.Target.from_triple(triple).create_target_machine(name, features, opt=1, jit=True)


def require_executable_memory() -> None:
    """Raises EngineUnavailable if the system forbids it, where LLVM itself would end the process."""
    try:
        llvm.check_jit_execution()
    except OSError as error:
        raise EngineUnavailable(f"the native engine cannot run here: {error.strerror}") from None


def object_code(text: str) -> bytes:
    """Compiles one module. LLVM's optimiser is not run: it is slow, and would put branches back."""
    with _target() as target, llvm.create_context() as context, llvm.parse_assembly(text, context) as module:
        module.triple, module.data_layout = target.triple, str(target.target_data)
        module.verify()
        code: bytes = target.emit_object(module)
    return code


@cache
def _method_definition(name: str, address: int) -> bytes:
    """A PyMethodDef. It is never freed, since CPython reads it even while it destroys the builtin."""
    label = ctypes.create_string_buffer(name.encode())
    definition = struct.pack("PPiP", ctypes.addressof(label), address, _CALLING_CONVENTIONS[name], 0)
    ctypes.pythonapi.Py_IncRef(ctypes.py_object((label, definition)))
    return definition


def _pinned(argument: Any) -> Any:
    """A buffer cannot be resized, and so cannot move, while the ctypes array that this gives exists."""
    return argument if isinstance(argument, int) else (ctypes.c_char * 0).from_buffer(argument)


class NativeLibrary:
    """Object code linked into this process. The arguments that it binds are ints or writable buffers."""

    def __init__(self, objects: Iterable[bytes]) -> None:
        target = _target()
        self._engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target)
        for code in objects:
            self._engine.add_object_file(llvm.ObjectFileRef.from_data(code))
        self._engine.finalize_object()
        self.address: Callable[[str], int] = self._engine.get_function_address

    def function(self, name: str, *arguments: Any) -> Callable[[], int]:
        """A function of routines.ll, with all its arguments bound. It holds the GIL while it runs."""
        prototype = ctypes.PYFUNCTYPE(ctypes.c_int64, *[ctypes.c_void_p] * len(arguments))
        function: Any = prototype(self.address(name))
        function.library = self  # the code is freed with the library
        return partial(function, *map(_pinned, arguments))

    def builtin(self, name: str, *arguments: Any) -> Callable[..., int]:
        """A function of builtins.ll, with `arguments` bound. It is much quicker to call than ctypes."""
        pinned = list(map(_pinned, arguments))
        words = array("Q", [each if isinstance(each, int) else ctypes.addressof(each) for each in pinned])
        definition = _method_definition(name, self.address(name))
        # The last argument becomes the builtin's __module__, which keeps the code and the buffers alive.
        return cast(Callable[..., int], _new_builtin(definition, words.tobytes(), (self, pinned)))

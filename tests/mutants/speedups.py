"""A pytest plug-in for mutation runs, each of which is forked from the process that first ran every test."""

import functools
import os

from wayside.engine.native import jit

_compile = jit.object_code
_compile_once = functools.cache(_compile)


def pytest_configure():
    """Most mutants leave the LLVM text as it was, and so need not compile it again."""
    mutates_the_compiler = os.environ.get("MUTANT_UNDER_TEST", "").startswith(jit.__name__)
    jit.object_code = _compile if mutates_the_compiler else _compile_once

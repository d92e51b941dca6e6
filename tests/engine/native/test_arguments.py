"""Machine code reads a scan's arguments itself, so it is given every kind that Python can."""

import gc
import pickle
import struct
import sys
import weakref
from collections import UserList

import numpy
import pytest

from wayside.engine.engine import Engine
from wayside.engine.native.compiled import compile_native

LADDER = """
    inputs: {A: bool, N: int, B: bool, X: real, M: int}
    rungs: [{coil: Q, when: A and not B and valid(A) and not valid(B)}, {register: R, value: N - M + X}]
"""
VALUES, VALID = [True, 5, False, 0.5, 2], [True, True, False, True, True]


class Backwards(list):
    def __getitem__(self, index):
        return self.copy()[::-1][index]


class Unclear:
    def __bool__(self):
        raise KeyError("neither")


@pytest.fixture
def native(ladders):
    program = ladders.program(LADDER)
    return Engine(program, None, compile_native(program))


def results(engine):
    return [engine.read(engine.program.signal(name).index) for name in "QR"]


@pytest.mark.parametrize("sequence", [list, tuple, UserList, lambda items: Backwards(items[::-1])])
def test_any_sequence_will_do(native, sequence):
    native.scan(sequence(VALUES), 0, sequence(VALID))
    assert results(native) == [True, 3.5]


@pytest.mark.parametrize(("yes", "no"), [(2, 0), (numpy.True_, numpy.False_), ("yes", None), (1, False)])
def test_what_is_not_a_bool_counts_by_its_truth(native, yes, no):
    native.scan([yes, 5, no, 0.5, 2], numpy.int64(7), [yes, yes, no, yes, yes])
    assert results(native) == [True, 3.5]


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        (([False, 5, Unclear(), 0.5, 2], 1, VALID), KeyError),
        (([False, 5, True, 0.5, 2], 1, [*VALID[:4], Unclear()]), KeyError),
        (([False, "5", True, 0.5, 2], 1, VALID), struct.error),
        (([False, 2**63, True, 0.5, 2], 1, VALID), struct.error),
        (([False, 5, True, 0.5, 2], 1.5, VALID), TypeError),
    ],
)
def test_a_bad_argument_raises_and_changes_nothing(native, arguments, error):
    native.scan(VALUES, 0, VALID)
    before = native.save(), native.changes()
    with pytest.raises(error):
        native.scan(*arguments)
    assert (native.save(), native.changes()) == before


def test_a_list_that_shrinks_during_the_scan_is_not_read_past_its_end(native):
    valid = VALID.copy()

    class Shrinking:
        def __bool__(self):
            valid.clear()
            return True

    with pytest.raises(IndexError):
        native.scan([Shrinking(), *VALUES[1:]], 0, valid)


def test_scans_keep_no_reference_to_what_they_are_given(native):
    values, now_us = UserList(VALUES), 10**15
    native.scan(values, now_us, VALID)
    before = [sys.getrefcount(each) for each in (values, UserList, VALID, now_us)]
    for _ in range(100):
        native.scan(values, now_us, VALID)
    assert [sys.getrefcount(each) for each in (values, UserList, VALID, now_us)] == before


def test_the_code_lives_as_long_as_its_last_user_and_needs_no_collection(native):
    program = native.program
    compiled = compile_native(program)
    engine, library = Engine(program, None, compiled), weakref.ref(compiled._library)
    copy = pickle.loads(pickle.dumps(compiled))
    del compiled
    gc.collect()
    engine.scan(VALUES, 0, VALID)
    read = engine.reader([program.signal("R").index])
    del engine
    assert (read(), library() is None) == ((3.5,), False)
    del read
    assert library() is None
    engine = Engine(program, None, copy)
    engine.scan(VALUES, 0, VALID)
    assert results(engine) == [True, 3.5]

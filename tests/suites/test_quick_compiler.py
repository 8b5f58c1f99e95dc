import gc
import logging
import math
import sys
import weakref

import numba
import numpy as np
import pytest
from numba.core.errors import TypingError
from numba.core.types.functions import BaseFunction
from numba.extending import overload

from bbob_emo._internal import suites
from bbob_emo._internal.suites import compiling
from bbob_emo._internal.suites.quick_compiler import calls, libraries, pipeline

pytestmark = pytest.mark.usefixtures("nothing_cached")


@pytest.fixture
def nothing_cached(monkeypatch):
    monkeypatch.setattr(compiling, "cache_on_disk", lambda kernel: None)


@pytest.fixture
def fallbacks(caplog):
    """The names of the kernels that were left to numba's own compiler."""
    caplog.set_level(logging.INFO, compiling.__name__)
    return lambda: [record.args[0].rpartition(".")[2] for record in caplog.records]


def shuffle_about(table, row):
    marks = np.zeros((len(table), 2), np.bool_)
    whole = np.empty(len(table), np.int32)
    sums = np.zeros(len(table) + 1)
    for i in range(-len(table), 0):
        marks[i, -1] = table[i, 1] > 0
        whole[i] = table[i, -2] * 100
        table[i, 0] = max(table[i][2], math.exp(table[row, i % 3]))
        sums[i] = sums[i - 1] + table[i, 0] * table[i, 1]
    return marks, whole, sums


def test_arrays_of_any_layout_are_read_written_and_made_as_in_python(fallbacks):
    kernel = suites.compiled(shuffle_about)
    values = np.random.default_rng(1).normal(size=(10, 6))
    for view in (np.copy, np.asfortranarray, lambda table: table.copy()[::-2, 1::2]):
        ours, pythons = view(values), view(values)
        for got, expected in zip(kernel(ours, -2), shuffle_about(pythons, -2), strict=True):
            np.testing.assert_array_equal(got, expected, strict=True)
        np.testing.assert_array_equal(ours, pythons)
    assert len(kernel.signatures) == 3
    assert fallbacks() == []


def test_a_callee_is_compiled_once_and_its_errors_and_arrays_reach_python(fallbacks):
    @suites.compiled
    def tail(values, start):
        if start > len(values):
            raise IndexError("beyond the end")
        return values[start:]

    @suites.compiled
    def caller(values, start):
        return tail(tail(tail(values, 0), 1), start), np.empty(start)

    values = np.arange(4.0)
    assert caller(values, 2)[0].tolist() == [3.0]
    alive = weakref.ref(values)
    del values
    assert alive() is None
    with pytest.raises(IndexError, match="beyond the end"):
        caller(np.arange(4.0), 9)
    with pytest.raises(ValueError, match="negative dimensions"):
        caller(np.arange(4.0), -1)
    assert (len(tail.signatures), len(pipeline._as_callee(tail).signatures)) == (0, 1)
    assert fallbacks() == []


def test_a_kernel_may_call_itself_and_a_circle_is_left_to_numba(fallbacks):
    @suites.compiled
    def factorial(n):
        return 1 if n < 2 else n * factorial(n - 1)

    @suites.compiled
    def even(n):
        return True if n == 0 else odd(n - 1)

    @suites.compiled
    def odd(n):
        return False if n == 0 else even(n - 1)

    assert factorial(5) == 120
    assert fallbacks() == []
    assert (even(10), even(7)) == (True, False)
    assert "even" in fallbacks()


@pytest.mark.parametrize("change", ["a module is gone", "a method is gone"])
def test_numbas_own_compiler_takes_over_when_its_private_api_changes(monkeypatch, fallbacks, change):
    if change == "a module is gone":
        monkeypatch.setitem(sys.modules, pipeline.__name__, None)
    else:
        monkeypatch.setattr(libraries.KernelLibrary, "_optimize_final_module", None)
    half = suites.compiled(lambda value: value / 2)
    assert suites.compiled(lambda value: min(half(value), 4.0))(3.0) == 1.5
    assert fallbacks()


def test_a_mistake_is_reported_by_numba_which_is_left_as_it_was():
    before = BaseFunction.get_call_type
    with pytest.raises(TypingError, match="no_such_field"):
        suites.compiled(lambda value: value.no_such_field)(1.0)
    assert BaseFunction.get_call_type is before
    assert gc.isenabled()


def test_a_users_compiled_function_can_call_a_kernel(fallbacks):
    padded = suites.compiled(lambda count: np.zeros(max(count, 2)))
    assert numba.njit(lambda count: len(padded(count)) + max(count, 0))(1) == 3
    assert fallbacks() == []


def test_only_our_kernels_on_a_checked_release_of_numba_take_the_quick_way(fallbacks, monkeypatch):
    def is_marked():
        pass

    @overload(is_marked, inline="always")
    def _():
        marked = calls.marked_options() is not None
        return lambda: marked

    assert suites.compiled(lambda: is_marked())() is True
    assert numba.njit(lambda: is_marked(), error_model="numpy")() is False
    monkeypatch.setattr(compiling, "_CHECKED_RELEASES", set())
    assert suites.compiled(lambda: is_marked())() is False
    assert fallbacks() == []

"""How kernels are compiled, cached and called."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import numba
from numba.core.dispatcher import Dispatcher

from bbob_emo._internal import suites

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile `function` on first use and cache it on disk."""
    return _compile(function, allocates=True)


def leaf(function: Function) -> Function:
    """A kernel that allocates nothing and calls only leaves. It skips reference counting, which halves a call."""
    return _compile(function, allocates=False)


def bind(compiled: Callable[..., Any], *fixed: Any, rest: tuple[Any, ...] = ()) -> Callable[..., Any]:
    """Fix a kernel's first arguments, for calls made once an evaluation.

    The result skips numba's type dispatch, so its remaining arguments must have exactly the types of the examples in
    `rest`, and the fixed arrays must be changed in place, never replaced.
    """
    if isinstance(compiled, Dispatcher):
        compiled = compiled.compile(tuple(numba.typeof(argument) for argument in fixed + rest))
    return partial(compiled, *fixed)


def _compile(function: Function, *, allocates: bool) -> Function:
    return suites.compiled(function, no_cfunc_wrapper=True, _nrt=allocates)

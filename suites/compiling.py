"""The decorator behind every compiled kernel of this package."""

import logging
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core.compiler import Compiler

from .kernel_cache import cache_on_disk

Function = TypeVar("Function", bound=Callable[..., Any])

_log = logging.getLogger(__name__)

#: The releases of numba on which `quick_compiler` has passed its tests and given the same results.
_CHECKED_RELEASES = {(0, 68)}


def compiled(function: Function, **options: Any) -> Function:
    """Compile at the first call, and keep the machine code on disk if anywhere is writable. `options` are numba's."""
    kernel = numba.njit(function, error_model="numpy", pipeline_class=_QuickOrPlainCompiler, **options)
    cache_on_disk(kernel)
    return cast(Function, kernel)


class _QuickOrPlainCompiler(Compiler):
    """Whatever `quick_compiler` cannot do is left to numba's own compiler, which also reports a kernel's mistakes."""

    def compile_extra(self, function: Callable[..., Any]) -> Any:
        if numba.version_info.short not in _CHECKED_RELEASES:
            return super().compile_extra(function)
        try:
            from .quick_compiler.pipeline import compile_kernel  # in here, as its imports can fail too

            return compile_kernel(function, self.state)
        except Exception:
            _log.info("%s is left to numba's own compiler.", function.__qualname__, exc_info=True)
        return super().compile_extra(function)

"""The LLVM half of compiling. numba calls the code of one function, with all that it uses, a library.

numba optimises each library in three rounds and makes machine code of it. Here the last round is the only one, and
machine code is made only for the kernel that Python calls.
"""

from typing import Any

from numba.core.codegen import JITCodeLibrary, RuntimeLinker


class _Library(JITCodeLibrary):
    def __init__(self, state: Any) -> None:
        """`state` is that of the compiler which fills this library."""
        super().__init__(state.targetctx.codegen(), state.func_id.func_qualname)
        self._counts_references = state.flags.nrt

    def _optimize_functions(self, module: Any) -> None:
        """The first round stays where it removes reference counting, which would keep loops from being vectorised."""
        module.data_layout = self._codegen._data_layout
        if self._counts_references and module.name != "wrapper":
            for function in module.functions:
                if not function.is_declaration:
                    passes, builder = self._codegen._function_pass_manager()
                    passes.run(function, builder)

    def _optimize_final_module(self) -> None:
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)


class KernelLibrary(_Library):
    """Code that Python calls."""

    def _finalize_final_module(self) -> None:
        if any(variable.name.startswith(RuntimeLinker.PREFIX) for variable in self._final_module.global_variables):
            raise NotImplementedError("Functions that call each other in a circle need machine code of their own.")
        super()._finalize_final_module()


class CalleeLibrary(_Library):
    """Code that is only linked into its callers."""

    def __init__(self, state: Any, *, has_loops: bool) -> None:
        super().__init__(state)
        self._has_loops = has_loops

    def _optimize_final_module(self) -> None:
        if self._has_loops:  # left to the caller, a loop is inlined first and then not always vectorised
            super()._optimize_final_module()

    def _finalize_final_module(self) -> None:
        self._finalized = True

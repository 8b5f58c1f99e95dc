"""Compiles a kernel that Python calls, together with its *callees*: the kernels and numba's functions that it uses.

A callee gets no wrapper for Python, no machine code of its own, and no further version for each constant argument.
"""

import dis
import gc
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache, partial
from types import SimpleNamespace
from typing import Any

from numba import types
from numba.core import errors, ir, typed_passes, untyped_passes
from numba.core.compiler import Compiler
from numba.core.compiler_machinery import FunctionPass, LoweringPass, register_pass
from numba.core.registry import CPUDispatcher
from numba.core.types.functions import BaseFunction
from numba.core.typing.templates import _OverloadFunctionTemplate

from .calls import MARK, call_type, marked_options
from .libraries import CalleeLibrary, KernelLibrary

_numbas_decorator_for = _OverloadFunctionTemplate._get_jit_decorator
#: numba raises and catches thousands of errors that nobody sees, and sets up the terminal to colour each of them.
_NO_COLOURS = SimpleNamespace(code=str, errmsg=str, filename=str, indicate=str, highlight=str, reset=str)


def compile_kernel(function: Callable[..., Any], state: Any) -> Any:
    """Return numba's `CompileResult` for the job that a compiler's `state` describes, and leave that as it is.

    The caller holds numba's compiler lock, so no other thread sees the parts of numba that are replaced meanwhile.
    """
    with ExitStack() as stack:
        stack.enter_context(_replaced(BaseFunction, "get_call_type", call_type))
        stack.enter_context(_replaced(_OverloadFunctionTemplate, "_get_jit_decorator", _decorator_for))
        stack.enter_context(_replaced(errors, "_termcolor_inst", _NO_COLOURS))
        if gc.isenabled():  # the compiler makes millions of objects, which each collection would visit
            gc.disable()
            stack.callback(gc.enable)
        flags = state.flags.copy()
        compiler = _KernelCompiler(
            state.typingctx, state.targetctx, None, state.args, state.return_type, flags, state.locals
        )
        result = compiler.compile_extra(function)
    for environment in result._find_referenced_environments():  # the callees' globals, as after loading from the cache
        result.library.codegen.set_env(environment.env_name, environment)
    return result


@contextmanager
def _replaced(owner: Any, name: str, value: Any) -> Iterator[None]:
    original = getattr(owner, name)
    setattr(owner, name, value)
    try:
        yield
    finally:
        setattr(owner, name, original)


class _Compiler(Compiler):
    def compile_extra(self, function: Callable[..., Any]) -> Any:
        setattr(self.state.flags, MARK, True)
        return super().compile_extra(function)

    def define_pipelines(self) -> list[Any]:
        [pipeline] = super().define_pipelines()
        needless = set()
        if not self._has_instruction("MAKE_FUNCTION") and not self._has_instruction("BUILD_LIST"):
            needless.add(untyped_passes.InlineClosureLikes)
        if not self.state.flags.nrt:  # without allocations there are no array expressions to fuse
            needless.add(typed_passes.NopythonRewrites)
        pipeline.passes = [(step, description) for step, description in pipeline.passes if step not in needless]
        pipeline.add_pass_after(_UseCallees, untyped_passes.IRProcessing)
        pipeline.add_pass_after(_DropIdleDeletions, typed_passes.AnnotateTypes)
        pipeline.finalize()
        return [pipeline]

    def _has_instruction(self, name: str) -> bool:
        return any(name in instruction.opname for instruction in dis.get_instructions(self.state.func_id.code))


class _KernelCompiler(_Compiler):
    def define_pipelines(self) -> list[Any]:
        self.state.library = KernelLibrary(self.state)
        self.state.library.enable_object_caching()
        return super().define_pipelines()


class _CalleeCompiler(_Compiler):
    def define_pipelines(self) -> list[Any]:
        self.state.flags.no_compile = True
        self.state.library = CalleeLibrary(self.state, has_loops=self._has_instruction("JUMP_BACKWARD"))
        return super().define_pipelines()


class _Callee(CPUDispatcher):
    """A function that only compiled code can call."""

    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        options = options | {"nopython": True, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
        options.pop("cache", None)
        super().__init__(function, options.pop("locals", {}), options, _CalleeCompiler)

    def add_overload(self, result: Any) -> None:
        key = object()  # numba's key is the wrapper for Python
        self.targetctx.insert_user_function(key, result.fndesc, [result.library])
        self.overloads[tuple(result.signature.args)] = result._replace(entry_point=key)


class _CalledKernel(_Callee):
    def get_call_template(self, arguments: Any, keywords: Any) -> Any:
        """A loop's counter is the constant 0 at first, for which numba would compile a version that it never uses."""
        return super().get_call_template(tuple(map(types.unliteral, arguments)), keywords)


def _decorator_for(template: Any) -> Callable[..., Any]:
    """What takes the place of `numba.jit` for those of numba's functions that are written in Python."""
    if marked_options() is None:
        return _numbas_decorator_for(template)
    return lambda **options: partial(_Callee, options=options)


@cache
def _as_callee(kernel: Any) -> _CalledKernel:
    return _CalledKernel(kernel.py_func, kernel.targetoptions)


@register_pass(mutates_CFG=False, analysis_only=False)
class _UseCallees(FunctionPass):
    """Lets the names of kernels stand for their forms as callees."""

    _name = f"{__name__}.use_callees"  # unique, even if this package is imported under two names

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        for block in state.func_ir.blocks.values():
            for assignment in block.find_insts(ir.Assign):
                name = assignment.value
                is_kernel = isinstance(name, ir.Global | ir.FreeVar) and type(name.value) is CPUDispatcher
                if is_kernel and not name.value.is_compiling:  # numba knows recursion by the kernel itself
                    name.value = _as_callee(name.value)
        return False  # the flow of control is the same


@register_pass(mutates_CFG=False, analysis_only=False)
class _DropIdleDeletions(LoweringPass):
    """numba deletes each variable after its last use. That matters only where it releases a counted reference."""

    _name = f"{__name__}.drop_idle_deletions"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        models = state.targetctx.data_model_manager

        def is_idle(statement: Any) -> bool:
            if not isinstance(statement, ir.Del):
                return False
            return not (state.flags.nrt and models[state.typemap[statement.value]].contains_nrt_meminfo())

        for block in state.func_ir.blocks.values():
            block.body = [statement for statement in block.body if not is_idle(statement)]
        return False

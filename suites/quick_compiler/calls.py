"""Calls of numba's own functions and operators, such as `a[i]`, `a + b` and `np.zeros(n)`.

numba tries its many definitions of `a[i]` in turn, at each use and several times over. Here its answer is remembered.
The commonest calls also get shorter code.
"""

import operator
from types import SimpleNamespace
from typing import Any

import numpy as np
from numba import types
from numba.core import cgutils
from numba.core.targetconfig import ConfigStack
from numba.core.types.functions import BaseFunction
from numba.core.typing import signature
from numba.extending import lower_builtin
from numba.np import arrayobj

#: An option that only matters to debuggers. numba compiles its own functions anew for each set of a caller's options,
#: so this mark keeps what is made here away from users' code and from the fallback.
MARK = "dbg_directives_only"

_numbas_call_type: Any = BaseFunction.get_call_type
#: For a function, its arguments' types and the compiler's options: the signature, and the key of the implementation.
_answers: dict[tuple[Any, ...], tuple[Any, Any]] = {}


def marked_options() -> Any:
    """The options of the function that is being compiled, or None if numba's own compiler has it."""
    options = ConfigStack.top_or_none()
    return options if getattr(options, MARK, False) else None


def call_type(function: Any, context: Any, arguments: Any, keywords: Any) -> Any:
    """Stands in for `BaseFunction.get_call_type`: return a call's signature, and note what implements it."""
    options = marked_options()
    if keywords or options is None:
        return _numbas_call_type(function, context, arguments, keywords)
    question = function, tuple(arguments), options.nrt, options.error_model, str(options.fastmath)
    if question not in _answers:
        _answers[question] = _allocation(function, arguments) or _look_up(function, context, arguments)
    call, implementation = _answers[question]
    function._impl_keys[call.args] = implementation
    return call


def _look_up(function: Any, context: Any, arguments: Any) -> tuple[Any, Any]:
    call = _numbas_call_type(function, context, arguments, {})
    if function.typing_key is operator.getitem and _names_one_number(*call.args):
        return call, _read
    if function.typing_key is operator.setitem and _names_one_number(*call.args[:2]) and _is_number(call.args[2]):
        return call, _write
    if function.typing_key is len and type(call.args[0]) is types.Array:
        return call, _length
    return call, function.get_impl_key(call)


def _is_number(value: Any) -> bool:
    return isinstance(value, types.Number | types.Boolean)


def _axes(index: Any) -> int:
    """The number of integers in an index or a shape, or 0 if it holds anything else."""
    elements = index if isinstance(index, types.BaseTuple) else [index]
    return len(elements) if all(types.unliteral(element) == types.intp for element in elements) else 0


def _names_one_number(array: Any, index: Any) -> bool:
    return type(array) is types.Array and _is_number(array.dtype) and 0 < _axes(index) == array.ndim


def _integers(builder: Any, kind: Any, value: Any) -> list[Any]:
    return cgutils.unpack_tuple(builder, value) if isinstance(kind, types.BaseTuple) else [value]


def _address(context: Any, builder: Any, call: Any, values: Any) -> Any:
    """numba's own indexing, without first copying all that describes the array to the stack."""
    array_type, index_type = call.args[:2]
    model = context.data_model_manager[array_type]
    array = SimpleNamespace(**{field: model.get(builder, values[0], field) for field in ("data", "shape", "strides")})
    index = _integers(builder, index_type, values[1])
    checked = context.enable_boundscheck
    return cgutils.get_item_pointer(context, builder, array_type, array, index, wraparound=True, boundscheck=checked)


def _read(context: Any, builder: Any, call: Any, values: Any) -> Any:
    return arrayobj.load_item(context, builder, call.args[0], _address(context, builder, call, values))


def _write(context: Any, builder: Any, call: Any, values: Any) -> None:
    array_type, _, number_type = call.args
    number = context.cast(builder, values[2], number_type, array_type.dtype)
    arrayobj.store_item(context, builder, array_type, number, _address(context, builder, call, values))


def _length(context: Any, builder: Any, call: Any, values: Any) -> Any:
    return builder.extract_value(context.data_model_manager[call.args[0]].get(builder, values[0], "shape"), 0)


def _allocation(function: Any, arguments: Any) -> tuple[Any, Any] | None:
    """`np.empty` or `np.zeros` of a shape and a plain dtype. numba would compile up to four functions for it."""
    if function.typing_key not in (np.empty, np.zeros) or len(arguments) not in (1, 2) or not _axes(arguments[0]):
        return None
    dtype = arguments[1] if len(arguments) == 2 else types.NumberClass(types.float64)
    if not isinstance(dtype, types.NumberClass):
        return None
    array = types.Array(dtype.instance_type, _axes(arguments[0]), "C")
    return signature(array, *map(types.unliteral, arguments)), _empty if function.typing_key is np.empty else _zeros


def _empty(context: Any, builder: Any, call: Any, values: Any) -> Any:
    array_type, shape = arrayobj._parse_empty_args(context, builder, call, values)
    return arrayobj._empty_nd_impl(context, builder, array_type, shape)._getvalue()


def _zeros(context: Any, builder: Any, call: Any, values: Any) -> Any:
    value = _empty(context, builder, call, values)
    array = context.make_array(call.return_type)(context, builder, value)
    cgutils.memset(builder, array.data, builder.mul(array.itemsize, array.nitems), 0)
    return value


for _implementation in (_read, _write, _length, _empty, _zeros):
    lower_builtin(_implementation, types.VarArg(types.Any))(_implementation)  # each is its own key

"""The process that compiles one function with Numba and writes its object code to standard output."""

import itertools
import sys
from importlib import import_module
from typing import Any

import llvmlite.binding as llvm
import numba
import numba.extending
from llvmlite import ir

from fairsuite.engine.native import functions
from fairsuite.engine.native.arrays import ELEMENT

# Without Numba's allocator and Python's errors, the code needs nothing but the C library.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cpython_wrapper": True, "no_cfunc_wrapper": True}


@numba.extending.intrinsic  # type: ignore[untyped-decorator]
def _bit_length(context: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.sub(ir.IntType(64)(64), builder.ctlz(arguments[0], ir.IntType(1)(0)))

    return numba.int64(numba.int64), generate


def main() -> None:
    # Numba lacks this method of int. It is right for numbers that are not negative.
    numba.extending.overload_method(numba.types.Integer, "bit_length")(
        lambda value: lambda value: _bit_length(value)
    )
    functions.jit = numba.njit(forceinline=True, **_OPTIONS)
    target = getattr(import_module(sys.argv[1]), sys.argv[2])
    entry = _entry_point(numba.njit(**_OPTIONS)(target.function), target.parameters)
    module = llvm.parse_assembly(entry.inspect_llvm())
    module.get_function(entry.native_name).name = functions.ENTRY
    _cut_off_python(module)
    sys.stdout.buffer.write(functions.target_machine().emit_object(module))


def _entry_point(function: Any, parameters: list[Any]) -> Any:
    """A C function that takes numbers, and a pointer and a length for each array, and calls `function`."""
    scope: dict[str, Any] = {"function": function, "carray": numba.carray}
    types: list[Any] = []

    def argument(kind: Any) -> str:
        if kind in (int, float):
            types.append(numba.int64 if kind is int else numba.float64)
            return f"a{len(types) - 1}"
        if kind in ELEMENT:
            types.extend([numba.types.CPointer(getattr(numba, ELEMENT[kind])), numba.int64])
            return f"carray(a{len(types) - 2}, a{len(types) - 1})"
        scope[kind.__name__] = kind
        return f"{kind.__name__}({', '.join(map(argument, kind.__annotations__.values()))})"

    arguments = ", ".join(map(argument, parameters))
    names = ", ".join(f"a{position}" for position in range(len(types)))
    exec(f"def entry({names}): return function({arguments})", scope)
    return numba.cfunc(numba.int64(*types), error_model="numpy")(scope["entry"])


def _cut_off_python(module: Any) -> None:
    """Numba's wrapper would report exceptions through Python. There are none, so those calls become traps."""
    traps = ir.Module()
    for function in module.functions:
        if function.is_declaration and function.name.startswith(("numba_", "NRT_", "Py", "_Py")):
            builder = ir.IRBuilder(
                ir.Function(traps, ir.FunctionType(ir.VoidType(), []), function.name).append_basic_block()
            )
            builder.call(traps.declare_intrinsic("llvm.trap", fnty=ir.FunctionType(ir.VoidType(), [])), [])
            builder.unreachable()
    for variable in module.global_variables:
        if variable.is_declaration:
            ir.GlobalVariable(traps, ir.IntType(8), variable.name).initializer = ir.Constant(ir.IntType(8), 0)
    module.link_in(llvm.parse_assembly(str(traps)))
    for value in itertools.chain(module.functions, module.global_variables):
        if not value.is_declaration and value.name != functions.ENTRY:
            value.linkage = "internal"

"""The decorators `compiled` and `inlined`, and calling what they mark."""

import contextlib
import ctypes
import subprocess
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import Any, Generic, ParamSpec, Protocol, TypeVar

import numpy as np

from fairsuite.engine.native import cache as code_cache
from fairsuite.engine.native.arrays import ELEMENT
from fairsuite.model.errors import SolverError

P = ParamSpec("P")
F = TypeVar("F", bound=Callable[..., Any])

ENTRY = "fairsuite_entry"
_POLL_SECONDS = 0.05
_BOOT = "import sys; sys.path[:] = sys.argv[3:]; from fairsuite.engine.native.compiler import main; main()"
_linking = threading.Lock()

# The compiler's process sets this to Numba's decorator before it imports any hot loop.
jit: Callable[[Any], Any] | None = None


class Watcher(Protocol):
    def check(self) -> None:
        """Raise if the work is to stop."""

    def count(self, counter: str) -> None: ...


class _Policy(threading.local):
    """How this thread deals with a function that is not compiled yet."""

    interpret = False
    watcher: Watcher | None = None


policy = _Policy()


@contextlib.contextmanager
def never_waiting(interpret: bool = True) -> Iterator[None]:
    """In this block, a function that is not compiled yet is interpreted, which is quicker on small inputs."""
    before, policy.interpret = policy.interpret, interpret
    try:
        yield
    finally:
        policy.interpret = before


@contextlib.contextmanager
def watching(watcher: Watcher) -> Iterator[None]:
    """In this block, `watcher` counts the compilations, and can end the wait for one."""
    before, policy.watcher = policy.watcher, watcher
    try:
        yield
    finally:
        policy.watcher = before


def inlined(function: F) -> F:
    """Mark a function that compiled ones call."""
    vars(function)["is_inlined"] = True
    return function if jit is None else jit(function)


class Compiled(Generic[P]):
    """A function that runs as machine code, without the global interpreter lock."""

    def __init__(self, function: Callable[P, int]) -> None:
        self.function = function
        self.parameters = [kind for name, kind in function.__annotations__.items() if name != "return"]
        self._machine_code: Any = None
        self._loading = threading.Lock()

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> int:
        if not self.load(compile_if_needed=not policy.interpret):
            return self.function(*map(_for_interpreter, args), **kwargs)
        return int(self._machine_code(*_for_machine(self.parameters, args)))

    def load(self, compile_if_needed: bool = True) -> bool:
        """Whether the machine code is ready."""
        if self._machine_code is not None:
            return True
        module, name = self.function.__module__, self.function.__name__
        file_name = f"{name}-{code_cache.fingerprint(module, _machine())}.o"
        code = code_cache.load(file_name)
        if code is None and compile_if_needed:
            with self._loading:
                if (code := code_cache.load(file_name)) is None:
                    code = _compile(module, name)
                    code_cache.store(file_name, code)
        with _linking:
            # Code is linked once only: replacing it would free the memory that another thread is running in.
            if code is not None and self._machine_code is None:
                self._machine_code = _link(code, self.parameters)
        return code is not None


def compiled(function: Callable[P, int]) -> Compiled[P]:
    """Mark a hot loop."""
    return Compiled(function)


def leaves(kinds: Iterable[Any]) -> Iterator[Any]:
    """The parameter types, with named tuples spread out."""
    for kind in kinds:
        if kind in ELEMENT or kind in (int, float):
            yield kind
        else:
            yield from leaves(kind.__annotations__.values())


def target_machine() -> Any:
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    features = llvm.get_host_cpu_features().flatten()
    return target.create_target_machine(llvm.get_host_cpu_name(), features, opt=3, jit=True)


@cache
def _machine() -> str:
    import llvmlite.binding as llvm

    cpu = llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    return repr((llvm.get_process_triple(), llvm.llvm_version_info, cpu))


def _compile(module: str, name: str) -> bytes:
    if policy.watcher is not None:
        policy.watcher.count("compilations")
    command = [sys.executable, "-P", "-c", _BOOT, module, name, *map(str, sys.path)]
    with subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as child:
        try:
            while True:
                if policy.watcher is not None:
                    policy.watcher.check()
                with contextlib.suppress(subprocess.TimeoutExpired):
                    code, complaints = child.communicate(timeout=_POLL_SECONDS)
                    break
        finally:
            child.kill()
    if child.returncode:
        raise SolverError(f"Numba could not compile {name}: {complaints.decode(errors='replace')[-3000:]}")
    return code


def _link(code: bytes, parameters: list[Any]) -> Any:
    import llvmlite.binding as llvm

    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    address = engine.get_function_address(ENTRY)
    spelled: dict[Any, list[Any]] = {int: [ctypes.c_int64], float: [ctypes.c_double]}
    types = [c for kind in leaves(parameters) for c in spelled.get(kind, [ctypes.c_void_p, ctypes.c_int64])]
    function: Any = ctypes.CFUNCTYPE(ctypes.c_int64, *types)(address)
    function.engine = engine  # it owns the memory that the code is in
    return function


def _for_machine(kinds: Iterable[Any], values: Iterable[Any]) -> Iterator[Any]:
    for kind, value in zip(kinds, values, strict=True):
        if isinstance(value, tuple):
            yield from _for_machine(kind.__annotations__.values(), value)
        elif kind in (int, float):
            yield kind(value)
        else:
            if value.dtype != ELEMENT[kind] or value.ndim != 1 or not value.flags.c_contiguous:
                raise TypeError(f"expected a flat array of {ELEMENT[kind]}, not of {value.dtype}")
            yield from (value.ctypes.data, len(value))


def _for_interpreter(value: Any) -> Any:
    """A memoryview gives Python's own numbers: faster than NumPy's, and with no overflow at 32 bits."""
    if isinstance(value, tuple):
        return type(value)(*map(_for_interpreter, value))
    if isinstance(value, np.ndarray):
        return value.data
    return value.item() if isinstance(value, np.generic) else value

"""One small change to the source of a real solver, made as the module is imported in a worker.

The changed source is what runs, even where a compiled module of the same name lies beside it. Of the engine's
compiled modules, only presolve and the reductions can run that way.
"""

import difflib
import re
import sys
from dataclasses import dataclass
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import spec_from_file_location
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

from fairsuite.model.errors import SolverError

# An interpreted class cannot extend a compiled one, so all of these run from source, or none.
_PRESOLVE = re.compile(r"fairsuite\.engine\.(presolve\.reducer|problems\.\w+\.reductions)")
# Interpreted code cannot call the C methods of a compiled class, and so calls these in their place.
_PYTHON_TWINS = {"stop.is_due()": "stop.look()"}


@dataclass(frozen=True)
class Mutation:
    """In `file`, below the package's folder, the one place that reads `right` reads `wrong` instead."""

    solver: str
    file: str
    right: str
    wrong: str

    @property
    def path(self) -> Path:
        return Path(__file__).parents[2] / self.file

    @property
    def module_name(self) -> str:
        return ".".join(("fairsuite", *Path(self.file).with_suffix("").parts)).removesuffix(".__init__")

    def code(self) -> CodeType:
        """The changed source, compiled. If the place is gone, the error says where it may have moved."""
        source = self.path.read_text(encoding="utf-8") if self.path.exists() else ""
        if (found := source.count(self.right)) != 1:
            raise SolverError(
                f"a planted fault needs {self.right!r} exactly once in {self.file}, not {found} times; "
                f"mend its entry in differential/planted. {self._likely_places(source)}"
            )
        return _compiled(source.replace(self.right, self.wrong), self.path)

    def _likely_places(self, source: str) -> str:
        lines = [*map(str.strip, source.splitlines())]
        if close := difflib.get_close_matches(self.right.strip(), lines, cutoff=0.4):
            return "The most similar lines are: " + " | ".join(close)
        return "No line there is similar."

    def install(self) -> None:
        """Plant the fault for this process's life. Nothing on disk changes, and no bytecode is cached."""
        if self in sys.meta_path:
            return
        code = self.code()
        if self.module_name in sys.modules:
            self._change_functions(sys.modules[self.module_name], code)
        sys.meta_path.insert(0, self)

    def _change_functions(self, module: ModuleType, code: CodeType) -> None:
        """Other modules may hold this module's functions already, so each is changed in place."""
        changed = [
            (function, body)
            for body in code.co_consts
            if isinstance(body, CodeType)
            and isinstance(function := getattr(module, body.co_name, None), FunctionType)
            and function.__code__.co_name == body.co_name
            and function.__code__ != body
        ]
        if not changed:
            raise SolverError(f"{self.module_name} was imported before the fault could be planted")
        for function, body in changed:
            function.__code__ = body

    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        """The import system's hook, through which the changed module and its kin are loaded from source."""
        if name == self.module_name:
            return _spec(name, self.path, self.code())
        if _PRESOLVE.fullmatch(name) and _PRESOLVE.fullmatch(self.module_name):
            file = Path(path[0], name.rpartition(".")[2] + ".py")
            if file.exists():
                return _spec(name, file, _compiled(file.read_text(encoding="utf-8"), file))
        return None


def _compiled(source: str, file: Path) -> CodeType:
    for c_method, python_method in _PYTHON_TWINS.items():
        source = source.replace(c_method, python_method)
    return compile(source, file, "exec")


def _spec(name: str, file: Path, code: CodeType) -> ModuleSpec | None:
    class Loader(SourceFileLoader):
        def get_code(self, fullname: str) -> CodeType:
            return code

    return spec_from_file_location(name, file, loader=Loader(name, str(file)))

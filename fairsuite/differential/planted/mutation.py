"""One small change to the source of a real solver, made as the module is imported in a worker.

The changed source is what runs, even where a compiled module of the same name lies beside it.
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

_PRESOLVE = re.compile(r"fairsuite\.engine\.(presolve\.reducer|problems\.\w+\.reductions)")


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
        return compile(source.replace(self.right, self.wrong), self.path, "exec")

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
        if name != self.module_name:
            # An interpreted class cannot extend a compiled one, so all of these run from source, or none.
            is_kin = _PRESOLVE.fullmatch(name) and _PRESOLVE.fullmatch(self.module_name)
            source = Path(path[0], name.rpartition(".")[2] + ".py") if is_kin else None
            return spec_from_file_location(name, source) if source and source.exists() else None
        code = self.code()

        class Loader(SourceFileLoader):
            def get_code(self, fullname: str) -> CodeType:
                return code

        return spec_from_file_location(name, self.path, loader=Loader(name, str(self.path)))

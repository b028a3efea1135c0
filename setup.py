"""Compiles every module whose first line starts with `# cython:`. All else is in pyproject.toml.

Such a module is ordinary annotated Python, in Cython's pure mode. FAIRSUITE_BOUNDS_CHECKS=1 builds it with
every index and every `assert` checked. No flag depends on the processor, so a wheel runs on any of its
platform.
"""

import multiprocessing
import os
import shlex
import shutil
import sys
import sysconfig
from itertools import groupby
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

# Memory views take some 25,000 lines of C, which the modules share through this one.
SHARED = "fairsuite._cython"
CHECKED = os.environ.get("FAIRSUITE_BOUNDS_CHECKS") == "1"
JOBS = min(os.cpu_count() or 1, 8)


def has_compiler() -> bool:
    compiler = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc")[0]
    return sys.platform == "win32" or shutil.which(compiler) is not None


def extensions() -> list[Extension]:
    paths = [
        path for path in sorted(Path("fairsuite").rglob("*.py")) if path.read_bytes()[:9] == b"# cython:"
    ]
    sources = {".".join(path.with_suffix("").parts): [path.as_posix()] for path in paths}
    flags = [] if sys.platform == "win32" else ["-O1" if CHECKED else "-O2", "-g0", "-w", "-ffp-contract=off"]
    macros = [] if CHECKED else [("CYTHON_WITHOUT_ASSERTIONS", "1")]
    return [
        Extension(name, files, extra_compile_args=flags, define_macros=macros)
        for name, files in {SHARED: [], **sources}.items()
    ]


def directives(name: str) -> dict[str, object]:
    chosen = {"boundscheck": CHECKED, "initializedcheck": CHECKED, "wraparound": False, "auto_pickle": False}
    if name.startswith("fairsuite.engine."):
        # The engine's C functions never raise, and asking after each call would take the GIL.
        return {**chosen, "exceptval": (None, False), "cdivision": not CHECKED, "binding": False}
    return dict(chosen)


def translate(modules: list[Extension], folder: str, jobs: int) -> None:
    """Replace the sources of modules that have the same directives by C."""
    from Cython.Build import cythonize
    from Cython.Compiler.Options import get_directive_defaults

    get_directive_defaults().setdefault("exceptval", None)  # else it can be set only function by function
    options = {"compiler_directives": directives(modules[0].name), "shared_utility_qualified_name": SHARED}
    done = cythonize(modules, build_dir=folder, nthreads=jobs, quiet=True, **options)
    sources = {module.name: module.sources for module in done}
    for module in modules:
        module.sources = sources[module.name]


class Build(build_ext):
    def run(self) -> None:
        if not has_compiler():
            zig = f"{shlex.quote(sys.executable)} -m ziglang cc -mcpu=baseline"
            os.environ.update(CC=zig, LDSHARED=f"{zig} -shared")
            if sys.platform == "darwin":
                os.environ["LDSHARED"] += " -undefined dynamic_lookup"
        self.parallel, self.force = JOBS, self.force or CHECKED
        # Cython's processes see the default above only where they are forked.
        jobs = JOBS if multiprocessing.get_start_method() == "fork" else 0
        for _, modules in groupby(self.extensions, key=lambda module: directives(module.name)):
            translate(list(modules), str(Path("build", "checked" if CHECKED else "c")), jobs)
        super().run()


if __name__ == "__main__":
    setup(
        ext_modules=extensions(),
        cmdclass={"build_ext": Build},
        setup_requires=[] if has_compiler() else ["ziglang>=0.13"],
    )

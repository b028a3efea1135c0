"""The examples in the manual and in the docstrings run.

A page's blocks run in order in one scratch folder: `python` blocks as they are, `pycon` blocks as doctests,
and the `$ ` lines of `console` blocks in a shell. Such a line must exit with 0, or with N if it ends in `#
exits N`. Where the page shows a status line after it, the output must start with that.
"""

import doctest
import importlib
import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import fairsuite as fs
from fairsuite.cli.commands import cli
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MODULES_WITH_EXAMPLES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted((ROOT / "fairsuite").rglob("*.py"))
    if ">>> " in path.read_text(encoding="utf-8")
]
BLOCK = re.compile(r"^ *```(python|pycon|console)\n(.*?)^ *```", re.MULTILINE | re.DOTALL)


def blocks(page):
    return BLOCK.findall(page.read_text(encoding="utf-8"))


def run_console(block):
    folder = Path.cwd()
    for command, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", block.replace("\\\n", " "), re.MULTILINE):
        if command.startswith("cd "):
            folder /= command.removeprefix("cd ")
            continue
        expected = re.search(r"# exits (\d)$", command)
        done = subprocess.run(
            ["bash", "-c", command], cwd=folder, capture_output=True, text=True, timeout=300, check=False
        )
        assert done.returncode == (int(expected[1]) if expected else 0), (command, done.stdout, done.stderr)
        if shown.startswith(tuple(f"{status}: " for status in fs.Status)):
            assert done.stdout.startswith(shown.splitlines()[0].partition(" (")[0])


def enter_scratch_folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_the_examples_of_a_page_run(page, tmp_path, monkeypatch):
    enter_scratch_folder(tmp_path, monkeypatch)
    scope = {"__name__": "example"}
    for language, block in blocks(page):
        if language == "python":
            exec(block, scope)
        elif language == "pycon":
            example = doctest.DocTestParser().get_doctest(block, scope, page.name, page.name, 0)
            outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example, clear_globs=False)
            assert not outcome.failed
            scope = example.globs
        else:
            run_console(block)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_of_a_page_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#\s]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("name", MODULES_WITH_EXAMPLES)
def test_the_examples_of_a_module_run(name):
    outcome = doctest.testmod(importlib.import_module(name), optionflags=doctest.ELLIPSIS)
    assert outcome.attempted
    assert not outcome.failed


@pytest.mark.parametrize("name", ["directed_fvs", "cluster_vertex_deletion", "total_domination"])
def test_the_script_of_an_own_problem_runs_and_has_the_manuals_function(name, capsys):
    path = ROOT / "examples" / f"{name}.py"
    runpy.run_path(path, run_name="__main__")
    assert capsys.readouterr().out.startswith("optimal: ")
    function = re.search(r"^def .*?    return find\n", path.read_text(encoding="utf-8"), re.M | re.S)[0]
    assert function in (ROOT / "docs" / "own-problems.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", cli.list_commands(None))
def test_a_commands_help_has_examples_that_run(name, tmp_path, monkeypatch):
    enter_scratch_folder(tmp_path, monkeypatch)
    examples = cli.get_command(None, name).examples
    assert examples
    if name == "verify":  # its examples check what the first of certify writes
        run_console(f"$ fairsuite certify {cli.get_command(None, 'certify').examples[0]}\n")
    run_console("".join(f"$ fairsuite {name} {example}\n" for example in examples))


def test_the_demo_needs_no_heavy_import():
    script = "import runpy, sys; runpy.run_path('examples/demo.py'); print(*sys.modules)"
    output = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True)
    assert re.search(r"plain +optimal +7 .*\nfair +optimal +8 +4 +4 ", output)
    assert not {"pyscipopt", "highspy", "pulp"} & set(output.split())

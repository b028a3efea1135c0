"""The checker is one file that needs nothing but Python."""

import ast
import shutil
import subprocess
import sys
from pathlib import Path

import networkx as nx

import fairsuite as fs
from fairsuite.standalone import check_certificate

SOURCE = Path(check_certificate.__file__)


def test_it_imports_the_standard_library_alone():
    nodes = list(ast.walk(ast.parse(SOURCE.read_text())))
    modules = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    modules += ["." * node.level + (node.module or "") for node in nodes if isinstance(node, ast.ImportFrom)]
    assert {module.partition(".")[0] for module in modules} <= sys.stdlib_module_names - {"importlib"}


def test_a_copy_runs_where_fairsuite_is_absent(tmp_path):
    instance = fs.Instance.from_networkx(nx.petersen_graph(), "fvs")
    fs.write_instance(instance, tmp_path / "instance.json")
    fs.certify(instance, tmp_path / "folder")
    shutil.copy(SOURCE, tmp_path)

    def run(*arguments):
        command = [sys.executable, "-I", "-S", *arguments]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)

    assert "No module named 'fairsuite'" in run("-c", "import fairsuite").stderr
    done = run(SOURCE.name, "instance.json", "folder")
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith(
        "VERIFIED optimal: the witness is a fair solution (size: 3), and none is below 3"
    )
    assert "Nothing remains to be run" in done.stdout

"""Sphinx's settings for `make docs`. The site is the repository's own Markdown, with the README in front."""

import re
from importlib import import_module
from inspect import cleandoc

from sphinx.util.logging import getLogger

import fairsuite

PUBLIC_MODULES = ("fairsuite", "fairsuite.differential", "fairsuite.fpt", "fairsuite.decomposition")

project = "fairsuite"
release = fairsuite.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc"]
root_doc = "README"
include_patterns = ["README.md", "docs/*.md", "benchmarks/*.md"]
default_role = "code"
myst_heading_anchors = 4
html_theme = "furo"
html_show_copyright = False
html_static_path = ["static"]
html_css_files = ["site.css"]
autodoc_member_order = "bysource"
autodoc_preserve_defaults = True
autodoc_default_options = {
    "members": True,
    "imported-members": True,
    "undoc-members": True,
    "inherited-members": "BaseException, str, tuple",
    "exclude-members": "Rule, ProblemName, SolverName",
}
python_maximum_signature_line_length = 90

_log = getLogger(__name__)


def add_navigation(app, page, source):
    """The README's tables of pages become the site's menu, so a page that they lack is reported."""
    if page != root_doc:
        return
    manual = source[0].partition("\n## Manual\n")[2]
    for caption, table in re.findall(r"^\| ([^|\[]+) \|.*\n\|---.*\n((?:\|.*\n)+)", manual, re.MULTILINE):
        pages = re.findall(r"^\| \[([^]]+)\]\(([^)]+)\.md\)", table, re.MULTILINE)
        entries = "".join(f"{title} <{path}>\n" for title, path in pages)
        source[0] += f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{entries}```\n"


def let_benchmarks_stay_out_of_the_menu(app, page, source):
    if page.startswith("benchmarks/"):
        source[0] = f"---\norphan: true\n---\n{source[0]}"


def shorten_default_factories(app, kind, name, target, options, signature, returned):
    """A dataclass shows such a default as <factory>. Sphinx cannot parse that, and would print raw text."""
    return signature and signature.replace("<factory>", "..."), returned


def add_docstring_of_private_base(app, kind, name, target, options, lines):
    """A base class that is not public has no entry, though its docstring describes the inherited fields."""
    if kind != "class":
        return
    base = target.__bases__[0]
    if base.__module__.startswith("fairsuite.") and base.__name__ not in fairsuite.__all__ and base.__doc__:
        lines += [*cleandoc(base.__doc__).splitlines(), ""]


def check_docstring(app, kind, name, target, options, lines):
    """Report a public name with no docstring. Fields are described in that of their class."""
    has_own_text = any(lines) and not (kind == "class" and lines[0].startswith(f"{target.__name__}("))
    if kind in ("class", "exception", "function", "method", "property") and not has_own_text:
        _log.warning(f"{name} has no docstring")
    # In a docstring, |S| is a size and no substitution.
    lines[:] = [re.sub(r"(?<![\w`])\|(\w+)\|", r"\\|\1\\|", line) for line in lines]


def check_public_names(app, environment):
    shown = environment.domains["py"].objects
    for module in map(import_module, PUBLIC_MODULES):
        for name in module.__all__:
            if f"{module.__name__}.{name}" not in shown:
                _log.warning(f"{module.__name__}.{name} is not in the reference")


def add_index_page(app):
    """Servers and browsers look for index.html."""
    yield (
        "index",
        {"body": '<meta http-equiv="refresh" content="0; url=README.html">', "title": project},
        "page.html",
    )


def setup(app):
    app.connect("source-read", add_navigation)
    app.connect("source-read", let_benchmarks_stay_out_of_the_menu)
    app.connect("autodoc-process-signature", shorten_default_factories)
    app.connect("autodoc-process-docstring", add_docstring_of_private_base)
    app.connect("autodoc-process-docstring", check_docstring)
    app.connect("env-check-consistency", check_public_names)
    app.connect("html-collect-pages", add_index_page)

"""Telling a text file's format: by its content where that is plain, and else by its extension."""

import re

from fairsuite.model.errors import InputError

_EXTENSIONS = {
    ".json": "json",
    ".gml": "gml",
    ".graphml": "graphml",
    ".gexf": "gexf",
    ".gr": "pace",
    ".col": "dimacs",
    ".clq": "dimacs",
    ".dimacs": "dimacs",
    ".metis": "metis",
    ".mtx": "matrix-market",
    ".paj": "pajek",
}
_HEAD = 2**16

# Patterns for the start of a file, after any white space. They are compiled only when they are tried.
_SIGNATURES = (
    ("matrix-market", r"%+\s*matrixmarket"),
    ("pajek", r"(?:%.*+\s*+)*+\*(?:vertices|network)\b"),
    ("dimacs", r"(?:c(?:[ \t].*+)?\n\s*+)*+p[ \t]++(?:edges?|col|clq)[ \t]++\d++[ \t]++\d"),
    ("dimacs", r"(?:c(?:[ \t].*+)?\n\s*+)*+p[ \t]++sp[ \t]++\d++[ \t]++\d"),
    ("pace", r"(?:c.*+\s*+)*+p[ \t]++[a-z]{2,}+[ \t]++\d++[ \t]++\d"),
    ("gml", r"(?:#.*+\s*+|(?!graph\b)\w++[ \t]++(?:\"[^\"]*+\"|[\d.]++)\s*+){0,50}+graph\s*+\["),
)
_UNREAD = (
    ("Graphviz DOT", r"(?:strict\s+)?(?:di)?graph\b[^\n{]{0,100}\s*\{\s"),
    ("UCINET DL", r"dl[\s,]+n\s*="),
    ("GDF", r"nodedef>"),
    ("a Git LFS pointer", r"version \S+git-lfs"),
    ("a tree decomposition or a solution", r"(?:c.*+\s*+)*+s (?:td|vc) \d+ \d"),
)


def detect(text: str, extension: str) -> str:
    """A format's name; or "json" or "table", which leave a choice that takes parsing."""
    head = text[:_HEAD].lstrip()
    if head.startswith(("{", "[")) and (extension == ".json" or re.match(r'[{\[]\s*["{}\[\]]', head)):
        return "json"
    if re.match(r"<(?:[?!]|(?:\w+:)?(?:graphml|gexf|html)\b)", head, re.IGNORECASE):
        if root := re.search(r"<(?:\w+:)?(graphml|gexf)\b", head):
            return root[1]
        if extension not in (".graphml", ".gexf"):
            raise InputError("this is XML or HTML, but neither GraphML nor GEXF")
    for name, signature in _SIGNATURES:
        if re.match(signature, head, re.IGNORECASE):
            return name
    for name, signature in _UNREAD:
        if re.match(signature, head, re.IGNORECASE):
            raise InputError(
                f"this looks like {name}, which fairsuite does not read as a graph; see --format"
            )
    return _EXTENSIONS.get(extension, "table")

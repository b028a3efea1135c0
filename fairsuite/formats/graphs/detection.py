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
    ".cyjs": "json",
    ".adjlist": "adjacency-list",
    ".dot": "dot",
    ".gv": "dot",
    ".dl": "dl",
    ".vna": "vna",
    ".sif": "sif",
    ".g6": "graph6",
    ".s6": "graph6",
    ".lgl": "lgl",
}
_HEAD = 2**16

# Patterns for the start of a file, after any white space. They are compiled only when they are tried.
_SIGNATURES = (
    ("matrix-market", r"%+\s*matrixmarket"),
    ("pajek", r"(?:%.*+\s*+)*+\*(?:vertices|network|partition|vector)\b"),
    ("dimacs", r"(?:c(?:[ \t].*+)?\n\s*+)*+p[ \t]++(?:edges?|col|clq)[ \t]++\d++[ \t]++\d"),
    ("dimacs", r"(?:c(?:[ \t].*+)?\n\s*+)*+p[ \t]++(?:sp|max)[ \t]++\d++[ \t]++\d"),
    ("pace", r"(?:c.*+\s*+)*+p[ \t]++(?!edge|col|clq|sp|max)[a-z]{2,}+[ \t]++\d++[ \t]++\d"),
    ("gml", r"(?:#.*+\s*+|(?!graph\b)\w++[ \t]++(?:\"[^\"]*+\"|[\d.]++)\s*+){0,50}+graph\s*+\["),
    ("dot", r"(?:(?://.*+|#.*+|/\*(?s:.*?)\*/)\s*+)*+(?:strict\s++)?(?:di)?graph\b[^\n{]{0,200}+\s*+\{"),
    ("dl", r"dl[\s,]++(?:n[rcm]?\s*+=|n\s++\d|format\s*+=)"),
    ("vna", r"\*(?:node|tie) (?:data|properties)"),
    ("graph6", ">>(?:graph|sparse)6<<"),
)
_UNREAD = (
    ("GDF", "nodedef>", ".gdf"),
    ("a Git LFS pointer", r"version \S+git-lfs", ""),
    ("a tree decomposition or a solution", r"(?:c.*+\s*+)*+s (?:td|vc) \d+ \d", ""),
    ("Trivial Graph Format (TGF)", r"(\w++)(?: .*+)?\n(?:(?!\1\s)\w.*+\n)++#[ \t]*+\n\w++ \w", ".tgf"),
    ("LEDA", r"(?:#.*+\s*+)*+leda\.graph", ".leda"),
    ("Tulip", r"\(tlp\s", ".tlp"),
    ("digraph6", ">>digraph6<<", ".d6"),
    ("Mermaid", r"(?:graph|flowchart)[ \t]++(?:td|tb|bt|lr|rl)[ \t;]*+\n", ".mmd"),
    ("RDF", r"@prefix\s", ".ttl"),
    ("SteinLib STP", "33d32945", ".stp"),
    ("TSPLIB", r"name ?:.*+\s++(?:comment ?:.*+\s++)*+type ?:", ".tsp"),
    ("Harwell-Boeing", r".*+\n[ \d]++\n[rpci][sur][ae] {5}", ".rb"),
)


def detect(text: str, extension: str) -> str:
    """A format's name; or "json" or "table", which leave a choice that takes parsing."""
    head = text[:_HEAD].lstrip()
    if head.startswith(("{", "[")) and (extension == ".json" or re.match(r'[{\[]\s*["{}\[\]]', head)):
        if extension != ".json" and re.match(r'\{.*\}\n\{"', head):
            raise _unread("JSON Lines")
        return "json"
    if head.startswith("[("):
        raise _unread("a list as Python prints it")
    if head.startswith("<") and re.match(r"<(?:[?!]|(?:\w+:)?(?:graphml|gexf|html)\b)", head, re.IGNORECASE):
        if root := re.search(r"<(?:\w+:)?(graphml|gexf)\b", head):
            return root[1]
        if extension not in (".graphml", ".gexf"):
            raise InputError("this is XML or HTML, such as XGMML or GXL, but neither GraphML nor GEXF")
    # The extension's own signatures come first, which spares compiling the others.
    for name, signature in sorted(_SIGNATURES, key=lambda entry: entry[0] != _EXTENSIONS.get(extension)):
        if re.match(signature, head, re.IGNORECASE):
            return name
    for name, signature, usual_extension in _UNREAD:
        if re.match(signature, head, re.IGNORECASE) or (extension and extension == usual_extension):
            raise _unread(name)
    if extension == ".hgr":
        raise _unread("a hypergraph without the line 'p hs VERTICES SETS'")
    return _EXTENSIONS.get(extension, "table")


def _unread(name: str) -> InputError:
    return InputError(f"this looks like {name}, which fairsuite does not read as a graph; see --format")

"""Plain graphs with no groups, in their contests' own files, and the answers that contest solvers print."""

import csv
from dataclasses import dataclass

from definitions import make_instance

from suites.data import locate, read_pace, table


@dataclass(frozen=True)
class Contest:
    """Files that end in .graph are bare pairs. The others number their vertices from 1 after a `p` line."""

    folder: str
    suffix: str
    problem: str
    header_lines: int  # of an answer

    def files(self):
        """Each instance's name and file."""
        paths = sorted(locate(self.folder).glob(f"*{self.suffix}"))
        return {f"plain-{path.stem}-{self.problem}": path.resolve() for path in paths}

    def instance(self, path):
        if self.suffix != ".graph":
            vertices, edges = read_pace(path)
            edges = dict(enumerate(edges)) if self.problem == "hs" else edges
        else:
            edges = [row for row in table(path) if not row[0].startswith("#")]
            vertices = [v for edge in edges for v in edge]
        return make_instance(self.problem, {v: ["all"] for v in vertices}, edges, {"kind": "bounds"})

    def optimum(self, path):
        """The known optimum, if the folder's optima.csv has the file's name first and the size last."""
        listed = path.with_name("optima.csv")
        rows = csv.reader(listed.read_text(encoding="utf-8").splitlines()) if listed.exists() else ()
        return next((int(row[-1]) for row in rows if row[:1] == [path.name] and row[-1].isdigit()), None)

    def answer(self, output):
        """A contest solver that ends well claims that its solution is smallest."""
        comment = "#" if self.suffix == ".graph" else "c"
        lines = [
            line.strip() for line in output.splitlines() if line.strip() and not line.startswith(comment)
        ]
        return {"status": "optimal", "solution": lines[self.header_lines :]}


CONTESTS = {
    contest.folder: contest
    for contest in (
        Contest("pace-vc", ".gr", "vc", 1),
        Contest("pace-fvs", ".graph", "fvs", 0),
        Contest("oct", ".graph", "oct", 0),
        Contest("pace-ds", ".gr", "ds", 1),
        Contest("pace-hs", ".hgr", "hs", 1),
    )
}

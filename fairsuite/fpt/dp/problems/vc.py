"""Theorem 3: exact-budget Vertex Cover on a nice tree decomposition. A vertex is in the cover or not."""

from fairsuite.fpt.dp.labels import CHOSEN, LabelRecurrence, Table


class CoverRecurrence(LabelRecurrence):
    def introduce_edge(self, table: Table, u: int, v: int) -> Table:
        """Case 4: the cover must hold an end."""
        ends = self.placed(CHOSEN, u) | self.placed(CHOSEN, v)
        return {cover: counts for cover, counts in self.entries(table) if cover & ends}


RECURRENCE = CoverRecurrence

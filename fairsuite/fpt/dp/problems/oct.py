"""Exact-budget Odd Cycle Transversal: a vertex is deleted, or on one of two sides, so 3^(w+1) states.

The recurrence is the textbook one (Cygan et al., Parameterized Algorithms, chapter 7), with count vectors.
"""

from fairsuite.fpt.dp.labels import ANY, LabelRecurrence, Table

LEFT = 0b00
RIGHT = 0b10


class BipartitionRecurrence(LabelRecurrence):
    first_labels = (LEFT, RIGHT)
    last_labels = first_labels

    def introduce_edge(self, table: Table, u: int, v: int) -> Table:
        """The ends must not be on the same side."""
        ends = self.placed(ANY, u) | self.placed(ANY, v)
        barred = [self.placed(side, u) | self.placed(side, v) for side in (LEFT, RIGHT)]
        return {state: counts for state, counts in self.entries(table) if state & ends not in barred}


RECURRENCE = BipartitionRecurrence

# cython: infer_types=True
"""Sparse inequalities in integers: row r says Σ factor·x[column] ≥ least[r]."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import cython

from fairsuite.model.arrays import extended, ints, longs, words

if cython.compiled:
    from cython.cimports.fairsuite.engine.primitives import scatter
else:
    from fairsuite.engine.primitives import scatter
    from fairsuite.model.arrays import Bool, Flags, Ints, Reals, Void, f64, i32, i64, u64


class Rows:
    """Row r has the entries from `start[r]` to `start[r + 1]`. The arrays have room to spare."""

    def __init__(self, rows: int = 0, entries: int = 0) -> None:
        self.start = ints(rows + 1)
        self.least = longs(rows)
        self.count = 0
        self.end = 0
        self.columns = ints(entries)
        self.factors = ints(entries)
        self.seen = words(2 * rows + 1)

    def has_room(self, entries: i64) -> Bool:
        return self.count < len(self.least) and self.end + entries <= len(self.columns)

    def put(self, column: i32, factor: i32) -> Void:
        """Add an entry to the open row, which comes after the last one."""
        self.columns[self.end] = column
        self.factors[self.end] = factor
        self.end += 1

    def close(self, least: i64) -> Void:
        """End the open row."""
        assert self.start[self.count] <= self.end, "rows follow one another"
        self.least[self.count] = least
        self.count += 1
        self.start[self.count] = self.end

    def close_if_new(self, least: i64) -> Bool:
        """End the open row, or drop it if its hash is that of an earlier one. The first is never dropped."""
        key: u64 = scatter(least) | 1
        for at in range(self.start[self.count], self.end):
            key += 2 * scatter(scatter(self.columns[at] + 1) + self.factors[at])
        place = (key >> 33) % len(self.seen)
        if self.seen[place] == key:
            self.cancel()
            return False
        self.seen[place] = key
        self.close(least)
        return True

    def cancel(self) -> Void:
        """Drop the open row."""
        self.end = self.start[self.count]

    def surplus(self, row: i32, values: Reals) -> f64:
        """By how much the values pass the row's least value; negative if they violate it."""
        total: f64 = -self.least[row]
        for at in range(self.start[row], self.start[row + 1]):
            total += self.factors[at] * values[self.columns[at]]
        return total

    @property
    def entries(self) -> int:
        return self.end

    def reserve(self, rows: i64, entries: i64) -> None:
        if self.count + rows > len(self.least):
            self.least = extended(self.least, "q", 2 * self.count + rows)
            self.start = extended(self.start, "i", len(self.least) + 1)
        if self.end + entries > len(self.columns):
            self.columns = extended(self.columns, "i", self.end + self.end // 2 + entries)
            self.factors = extended(self.factors, "i", len(self.columns))

    def add(self, terms: Iterable[tuple[int, int]], least: i64) -> None:
        entries = [term for term in terms if term[1]]
        self.reserve(1, len(entries))
        for column, factor in entries:
            self.put(column, factor)
        self.close(least)

    def add_sums(self, group_of: Ints, columns: Ints, factors: Ints, leasts: list[int]) -> None:
        """A row for each group, in which entry i has `columns[i]` and `factors[i]`."""
        self.reserve(len(leasts), len(group_of))
        write: Ints = ints(len(leasts))
        for at in range(len(group_of)):
            write[group_of[at]] += factors[at] != 0
        for group in range(len(leasts)):
            length = write[group]
            write[group] = self.end
            self.end += length
            self.close(leasts[group])
        for at in range(len(group_of)):
            if factors[at]:
                self.columns[write[group_of[at]]] = columns[at]
                self.factors[write[group_of[at]]] = factors[at]
                write[group_of[at]] += 1

    def extend(self, other: Rows) -> Rows:
        self.reserve(other.count, other.end)
        for row in range(other.count):
            for at in range(other.start[row], other.start[row + 1]):
                self.put(other.columns[at], other.factors[at])
            self.close(other.least[row])
        return self

    def keep(self, stays: Flags) -> None:
        """Drop the rows that are not marked."""
        count = self.count
        self.count = 0
        self.end = 0
        begin = 0
        for row in range(count):
            end = self.start[row + 1]
            if stays[row]:
                for at in range(begin, end):
                    self.put(self.columns[at], self.factors[at])
                self.close(self.least[row])
            begin = end

    def each(self) -> Iterator[tuple[list[tuple[int, int]], int]]:
        """Each row's terms and its least value."""
        return map(self.row, range(self.count))

    def row(self, row: i32) -> tuple[list[tuple[int, int]], int]:
        begin = self.start[row]
        end = self.start[row + 1]
        return [(self.columns[at], self.factors[at]) for at in range(begin, end)], self.least[row]

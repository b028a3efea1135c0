"""Pajek's .clu and .vec: a value on each line, for each vertex in turn."""

import re

from fairsuite.formats.graphs.numbered import content_lines, miscount
from fairsuite.formats.io.limits import claimed
from fairsuite.model.errors import InputError, brief


def parse(text: str) -> list[str] | None:
    """The values of a partition or a vector, or None if this is another kind of file."""
    if not re.match(r"(?:\s*+(?:%|\*(?:partition|vector)).*+)*+\s*+\*vertices\b", text, re.IGNORECASE):
        return None
    lines = content_lines(text, "%")
    number, words = next(line for line in lines if line[1][0].lower().startswith("*vertices"))
    n = claimed("".join(words[1:2]), "vertices", number)
    values = []
    for number, words in lines:
        if len(words) > 1 or words[0].startswith("*"):
            raise InputError(
                f"line {number}: expected one value of a partition, not {brief(' '.join(words))}"
            )
        values += words
    if len(values) != n:
        raise miscount(n, len(values), "values")
    return values

"""Text in rows and columns: CSV, TSV, or words with spaces between them."""

import csv
import io
import re
from collections import Counter
from itertools import islice

from fairsuite.formats.io.notes import Notes, counted
from fairsuite.formats.tables.spelling import NUMBER, SPREADSHEET_ERROR
from fairsuite.formats.tables.table import Rows, Table
from fairsuite.model.errors import InputError, brief

_SPACE = " "
_NAMED = {"tab": "\t", "\\t": "\t", "space": _SPACE, "comma": ",", "semicolon": ";"}
_SAMPLE_LINES = 200
_COMMENT = re.compile(r"^[ \t]*+(?:[#%]|//).*", re.MULTILINE)
# After the words of a line: a comment, or the list or dictionary that networkx and others write there.
_TAIL = re.compile(r"(?<=[^\s,;|])[ \t]++(?:#[ \t].*|[\[{].*)")


def parse_table(text: str, delimiter: str | None, notes: Notes) -> Table:
    text, delimiter, comment = _prepare(text, delimiter, notes)
    if (table := _regular_table(text, delimiter)) is None:
        table = Table.from_rows(_rows(text, delimiter), delimiter)
    # Above columns with tabs or spaces between them, people also write "# from, to".
    words = comment.split(delimiter) if delimiter in comment.strip() and not table.spaced else comment.split()
    table.comment = [word.strip(' \t",') for word in words]
    return table


def parse_rows(text: str, delimiter: str | None, notes: Notes) -> Rows:
    text, delimiter, _ = _prepare(text, delimiter, notes)
    return _rows(text, delimiter)


def _prepare(text: str, delimiter: str | None, notes: Notes) -> tuple[str, str, str]:
    """The text with its comments blanked, its delimiter, and the last comment above its first row."""
    text = text.replace("\u200b", "").replace("\xa0", " ")
    if declared := re.match(r'"?sep=(.)"?[,;\t]*(?=\n)', text, re.IGNORECASE):  # Excel's own hint
        text, delimiter = text[declared.end() :], delimiter or declared[1]
    text, comment = _blank_comments(text, notes)
    if text.lstrip().startswith("(") and re.fullmatch(r"(?:\s*+\([^()\n]*+\),?[ \t]*+(?:\n|\Z))++\s*+", text):
        # A tuple on each line, as Python prints edges.
        text = re.sub(r"""[()]|(?<=\)),|(?<=[( ])'|'(?=[,)])""", lambda sign: '"' * (sign[0] == "'"), text)
    delimiter = _sniff(text) if delimiter is None else _NAMED.get(delimiter, delimiter)
    if not isinstance(delimiter, str) or len(delimiter) != 1 or delimiter in '"\n\r\0':
        raise InputError(f"a delimiter must be one character, 'tab' or 'space', not {brief(delimiter)}")
    if delimiter == _SPACE and '"' not in text and any(mark in text for mark in "#[{"):
        text = _TAIL.sub("", text)
    return text, delimiter, comment


def _blank_comments(text: str, notes: Notes) -> tuple[str, str]:
    if not any(mark in text for mark in ("#", "%", "//")):
        return text, ""
    # In a network of hashtags, a line that starts with one is a row.
    tags = "#" in text and re.search(
        r'^(?!#\s)[^\s,;|]++[ \t,;|]++"?#(?!N/A)[^\W\d]', text[:100_000], re.MULTILINE
    )
    top = re.match(r"(?:\s*+(?:[#%]|//).*+)*+", text)
    end_of_top = top.end() if top else 0
    above, rowlike = [""], []

    def blank(comment: re.Match[str]) -> str:
        line = comment[0].strip()
        glued = bool(re.match(r"[#%]\w", line))
        if (glued and tags) or SPREADSHEET_ERROR.match(line):
            return comment[0]
        if comment.end() <= end_of_top:
            above.append(line.lstrip("#%/ \t"))
        if glued and (comment.end() > end_of_top or re.match(r"#\w+[,;\t]", line)):
            rowlike.append(line)
        return ""

    text = _COMMENT.sub(blank, text)
    if rowlike:
        notes.guess(
            f"skipped {counted(len(rowlike), 'line')} such as {brief(rowlike[0])} as comments; "
            "put a name that starts with # or % in double quotes"
        )
    return text, above[-1]


def _sniff(text: str) -> str:
    """The delimiter that splits the most lines alike."""
    filled = (line[0] for line in re.finditer(r".+", text) if line[0].strip(" \t,;|"))
    lines = [_TAIL.sub("", re.sub(r'"[^"]*"', "q", line[:10_000])) for line in islice(filled, _SAMPLE_LINES)]
    scores = {mark: score for mark in "\t;,|" if (score := _score(lines, mark))}
    if not scores:
        return _SPACE
    best = max(scores, key=scores.__getitem__)
    first_cells = [line.partition(best)[0].split() for line in lines[len(lines) // 2 :]]
    if all(len(words) > 1 and all(map(NUMBER.fullmatch, words[:2])) for words in first_cells):
        return _SPACE  # such as "1 2 0,5"
    words = {len(line.split()) for line in lines}
    if best == "\t" and scores[best][0] < len(lines) and words == {2}:
        return _SPACE  # tabs and spaces mixed, or tabs that line columns up
    return best


def _score(lines: list[str], mark: str) -> tuple[int, bool, bool, int] | None:
    having = [line for line in lines if mark in line]
    titles = lines.index(having[0]) if having else 0
    if 2 * len(having) <= len(lines) - min(titles, len(having) + 1, 10):
        return None
    [(_, alike)] = Counter(line.count(mark) for line in having).most_common(1)
    # Between equals, the comma of "Lee, Ann;Kim, Bo" loses by its space, and that of "1;0,5" by being later.
    in_prose = all(line.count(mark) == line.count(mark + " ") for line in having)
    return alike, mark == "\t", not in_prose, -having[-1].index(mark)


def _regular_table(text: str, delimiter: str) -> Table | None:
    """The fast way, with no object for each row: for rows that are all alike and need no quotes."""
    body = text.lstrip("\n")
    first_line, body = len(text) - len(body) + 1, body.rstrip("\n")
    if "\n\n" in body:
        return None
    if '"' in body:
        mark = re.escape(delimiter)
        cell = rf'(?:"[^"\n{mark}]*+"|[^"\n{mark}]*+)'
        if delimiter == _SPACE or not re.fullmatch(rf"{cell}(?:[\n{mark}]{cell})*+", body):
            return None
        body = body.replace('"', "")
    separator = None if delimiter == _SPACE else delimiter
    first_row = body.partition("\n")[0].split(separator)
    width, height = len(first_row), body.count("\n") + 1
    if sum(map(bool, map(str.strip, first_row))) < 2:
        return None
    # Text holds no zero character, so one can stand for each line end and show that the rows are alike.
    cells = body.replace("\n", f"{delimiter}\0{delimiter}").split(separator)
    if len(cells) != height * (width + 1) - 1 or cells[width :: width + 1].count("\0") != height - 1:
        return None
    columns = [cells[c :: width + 1] for c in range(width)]
    if separator and (not body.isascii() or any(space in body for space in " \t" if space != delimiter)):
        columns = [list(map(str.strip, column)) for column in columns]
    return Table(columns, range(first_line, first_line + height), None, delimiter).without_blank_rows()


def _rows(text: str, delimiter: str) -> Rows:
    if '"' not in text:
        separator = None if delimiter == _SPACE else delimiter
        cells = [line.split(separator) for line in text.split("\n")]
        return Rows(cells, range(1, len(cells) + 1))
    if delimiter == _SPACE:
        text = "\n".join(map(str.strip, text.replace("\t", " ").split("\n")))
    try:
        return _quoted_rows(text, delimiter)
    except InputError:
        if delimiter == _SPACE:
            raise
        return _quoted_rows(re.sub(rf'"[ ]++(?={re.escape(delimiter)}|\n|\Z)', '"', text), delimiter)


def _quoted_rows(text: str, delimiter: str) -> Rows:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    cells, lines = [], [1]
    try:
        for row in reader:
            cells.append(row)
            lines.append(reader.line_num + 1)
    except csv.Error as error:
        raise InputError(f"line {lines[-1]}: a quoted cell is not closed properly ({error})") from None
    return Rows(cells, lines[:-1])

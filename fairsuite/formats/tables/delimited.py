"""Text in rows and columns: CSV, TSV, or words with spaces between them."""

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence
from itertools import compress, islice

from fairsuite.formats.io.positions import NumberedColumn, number_in_order
from fairsuite.formats.io.scanning import name_pairs
from fairsuite.formats.tables.table import RULE, Rows, Table
from fairsuite.model.assembly.notes import Notes, counted
from fairsuite.model.assembly.spelling import NUMBER, SPREADSHEET_ERROR
from fairsuite.model.errors import InputError, brief

_SPACE = " "
_NAMED = {"tab": "\t", "\\t": "\t", "space": _SPACE, "comma": ",", "semicolon": ";"}
_SAMPLE_LINES = 200
_HEAD = 100_000
_MARK = r"(?:[#%]|//)"
# After the words of a line: a comment, or the list or dictionary that networkx and others write there.
_TAIL = re.compile(r"(?<=[^\s,;|])[ \t]++(?:#[ \t]|\{|\[(?!\w++\])).*")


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
        text = text[declared.end() :]
        delimiter = delimiter or declared[1]
    delimiter = None if delimiter is None else _NAMED.get(delimiter, delimiter)
    text = _without_rules(text, notes)
    text, comment = _without_comments(text, delimiter, notes)
    if text.lstrip().startswith("(") and re.fullmatch(r"(?:\s*+\([^()\n]*+\),?[ \t]*+(?:\n|\Z))++\s*+", text):
        # A tuple on each line, as Python prints edges.
        text = re.sub(r"""[()]|(?<=\)),|(?<=[( ])'|'(?=[,)])""", lambda sign: '"' * (sign[0] == "'"), text)
    delimiter = _sniff(text) if delimiter is None else delimiter
    if not isinstance(delimiter, str) or len(delimiter) != 1 or delimiter in '"\n\r\0':
        raise InputError(f"a delimiter must be one character, 'tab' or 'space', not {brief(delimiter)}")
    if delimiter == _SPACE and '"' not in text and any(mark in text for mark in "#[{"):
        text, tails = _TAIL.subn("", text)
        if tails:
            notes.unused(f"what follows #, [ or {{ on {counted(tails, 'line')}")
    return text, delimiter, comment


def _without_rules(text: str, notes: Notes) -> str:
    """Without the dashes or the fence that frame a printed table, and a database's count of its rows."""
    # Such a line stands below the header, so a large file without one is not searched.
    if not re.search(f"^(?:{RULE}|```.*)$", text[:_HEAD], re.MULTILINE):
        return text
    text, lines = re.subn(rf"^(?:{RULE}|```\w*+|\(\d++ rows?(?: affected)?\))$", "", text, flags=re.MULTILINE)
    notes.unused(f"{counted(lines, 'line')} of dashes or the like")
    return text


def _without_comments(text: str, delimiter: str | None, notes: Notes) -> tuple[str, str]:
    """The text with its comments blanked, and the last comment above its first row.

    A line such as "#101,#102" is a row, and no comment, if it has cells and no space after its mark. Above
    the table, or between mere spaces, that takes a name in a later column that starts in the same way.
    """
    top = re.match(rf"(?:\s*+{_MARK}.*+)*+", text)
    end_of_top = top.end() if top else 0
    end = len(text) if any(text.find(mark, end_of_top) >= 0 for mark in ("#", "%", "//")) else end_of_top
    if not (marked := _outside_quotes(text, end)):
        return text, ""
    unmarked = _blanked(text[:_HEAD], [line for line in marked if line.start() < _HEAD])
    delimiter = delimiter or _sniff(unmarked if unmarked.strip() else text)
    gap = r"[ \t]" if delimiter == _SPACE else re.escape(delimiter)
    pattern = rf'^(?!{_MARK}\s)(?:(?!{gap}).)++{gap}[ \t"]*+({_MARK})(?!N/A)\w'
    in_names = set(re.findall(pattern, text[:_HEAD], re.MULTILINE))
    comments = []
    doubts: dict[bool, list[str]] = {False: [], True: []}
    for line in marked:
        glued = re.match(rf"\s*+({_MARK})\w.*{gap}", line[0][:_HEAD])
        if (glued and glued[1] in in_names) or SPREADSHEET_ERROR.match(line[0].lstrip()):
            continue
        is_below = line.end() > end_of_top
        is_row = bool(glued) and is_below and delimiter != _SPACE
        if glued and (is_below or re.match(r"#\w+[,;\t]", line[0])):
            doubts[is_row].append(line[0].strip())
        if not is_row:
            comments.append(line)
    for is_row, lines in doubts.items():
        if lines:
            notes.guess(
                f"read {counted(len(lines), 'line')} such as {brief(lines[0])} as "
                f"{'rows' if is_row else 'comments'}; put a space after the mark of a comment, and double "
                "quotes around a name that starts with #, % or //"
            )
    if comments:
        notes.unused(f"{counted(len(comments), 'line')} of comments, such as {brief(comments[0][0].strip())}")
    above = [line[0].lstrip("#%/ \t").strip() for line in comments if line.end() <= end_of_top]
    return _blanked(text, comments), "".join(above[-1:])


def _outside_quotes(text: str, end: int) -> list[re.Match[str]]:
    """The lines before `end` that start with a comment's mark, unless they go on a quoted cell."""
    lines = []
    quotes = 0
    counted_to = 0
    for line in re.compile(rf"^[ \t]*+{_MARK}.*", re.MULTILINE).finditer(text, 0, end):
        quotes += text.count('"', counted_to, line.start())
        counted_to = line.start() if quotes % 2 else line.end()
        if not quotes % 2:
            lines.append(line)
    return lines


def _blanked(text: str, lines: list[re.Match[str]]) -> str:
    starts = [0, *(line.end() for line in lines)]
    ends = [*(line.start() for line in lines), len(text)]
    return "".join(text[start:end] for start, end in zip(starts, ends, strict=True))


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
    first_line = len(text) - len(body) + 1
    body = body.rstrip("\n")
    is_bare = delimiter == _SPACE or (delimiter == "\t" and _SPACE not in body and "\t\t" not in body)
    if is_bare and (scanned := name_pairs(body.encode(errors="replace"))):
        names, positions = number_in_order([], scanned)
        pairs = [NumberedColumn(names, positions[c::2]) for c in (0, 1)]
        lines: Sequence[int] = range(first_line, first_line + body.count("\n") + 1)
        if len(lines) > len(pairs[0]):
            lines = list(compress(lines, map(str.strip, body.split("\n"))))
        return Table(pairs, lines, None, delimiter)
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
    width = len(first_row)
    height = body.count("\n") + 1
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
    cells = []
    lines = [1]
    try:
        for row in reader:
            cells.append(row)
            lines.append(reader.line_num + 1)
    except csv.Error as error:
        raise InputError(f"line {lines[-1]}: a quoted cell is not closed properly ({error})") from None
    return Rows(cells, lines[:-1])

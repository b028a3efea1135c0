"""INPUT and the options that turn it into an instance, the same in every command."""

import functools
import warnings
from collections.abc import Callable
from typing import Any

import click

from fairsuite.cli.help import Section, option
from fairsuite.cli.rule_flags import RuleFlags
from fairsuite.cli.streams import note
from fairsuite.formats.options import COLORS_FORMATS, FORMATS, KEYWORDS
from fairsuite.formats.reading import read_instance
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.settings import DECIMALS, MATCHES
from fairsuite.model.errors import InputError, brief
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem, ProblemName
from fairsuite.model.rules import SIDES, Bounds, Proportional


def _option(name: str, metavar: str | None, help: str, **more: Any) -> Callable[..., Callable[[Any], Any]]:
    """An option that still lacks its section."""
    return functools.partial(option, name, metavar=metavar, help=help, **more)


def _flag(name: str, help: str) -> Callable[..., Callable[[Any], Any]]:
    return _option(name, None, help, is_flag=True)


def _repeatable(name: str, metavar: str, help: str) -> Callable[..., Callable[[Any], Any]]:
    return _option(name, metavar, f"{help}; repeatable.", multiple=True)


def _choice(*names: str) -> "click.Choice[str]":
    return click.Choice(names, case_sensitive=False)


_PROBLEMS = ", ".join(problem.full_name for problem in Problem).capitalize()
_OPTIONS = {
    Section.EVERYDAY: (
        _option("--problem", None, f"{_PROBLEMS}; vc by default.", type=_choice(*map(str, Problem))),
        _option("--colors", "TABLE", "The vertices' groups: CSV, TSV, xlsx, or a line per group."),
        _repeatable("--color-by", "ATTRIBUTE", "The attribute or column with the groups"),
    ),
    Section.RULE: (
        _flag("--rounded", "Each group gets its share, up to a whole person; also with --within."),
        _option("--within", "10%", "Each group's share is within this much of its due."),
        _flag("--proportional", "Each group's share is its due, times --alpha to --beta."),
        _option("--alpha", "A", "Lower tolerance of --proportional or --budget, 0 to 1; default 1."),
        _option("--beta", "B", "Upper tolerance, 1 or more, or inf; default 1."),
        _option("--of", None, "Who must be proportional; the chosen by default.", type=_choice(*SIDES)),
        _repeatable("--exempt", "GROUP", "The proportional rule sets no limit on this group"),
        _repeatable("--at-least", "COLOR=K", "At least K of this group, or a share: f=40%"),
        _repeatable("--at-most", "COLOR=K", "At most K of this group, or a share: f=60%"),
        _option("--max-size", "K", "At most K vertices in all.", type=int),
        _option("--budget", "COLOR=K", "Exactly K of this group; give it for every group.", multiple=True),
    ),
    Section.QUESTION: (
        _option("--choose", "K", "Choose exactly K, who miss as little as they can.", type=int),
        _option("--reach", "SHARE", "With --choose and ds: reach this share of each group, or fairest."),
        _option("--cost-by", "ATTRIBUTE", "The attribute or column with the costs to minimize."),
        _option("--cost-digits", "D", "Round the costs to D decimals.", type=int),
        _repeatable("--require", "V", "A vertex that must be chosen, or @FILE"),
        _repeatable("--forbid", "V", "A vertex that must not be chosen, or @FILE"),
    ),
    Section.GROUPS: (
        _option("--missing-color", "NAME", "The group for vertices that have none."),
        _repeatable("--missing-values", "CODE", "A code such as -99 that means no vertex, group or cost"),
        _flag("--intersect", "The groups are the combinations of several --color-by."),
        _repeatable("--bins", "COLUMN=30,50", "Groups from the ranges of a number"),
        _flag("--drop-isolated", "The population is the vertices that have an edge."),
        _flag("--drop-loops", "Drop self-loops, which otherwise force their vertex."),
    ),
    Section.READING: (
        _flag("--strict", "Refuse the input where reading it would give a warning."),
        _option(
            "--min-weight", "X", "A tie counts only if its weight, or its number of rows, is at least X."
        ),
        _option(
            "--directed/--undirected",
            None,
            "For ds: whether a vertex reaches only along its arcs.",
            default=None,
        ),
        _repeatable("--sets-by", "COLUMN", "INPUT is a table of people, with a set for each value here"),
        _option("--format", "NAME", f"INPUT's format: {', '.join(FORMATS)}.", type=_choice(*FORMATS)),
        _option("--encoding", "NAME", "The code page of files that are not Unicode."),
        _option("--name-by", "ATTRIBUTE", "The attribute that names the vertices, such as id or label."),
        _option("--edge-columns", "A,B", "An edge list's two columns of ends."),
        _option("--weight-column", "NAME", "The column or attribute in which 0 means no edge."),
        _option("--end-colors", "A,B", "An edge list's two columns with the ends' groups."),
        _option("--split-ends", "CHAR", "What separates several ends in one cell, or none."),
        _flag("--two-mode", "The two ends, or rows and columns, are different things."),
        _option("--relation", "NAME", "The one to read, of a file with several kinds of edge."),
        _option("--header/--no-header", None, "Whether INPUT's first row is a header.", default=None),
        _option("--delimiter", "CHAR", "INPUT's delimiter: a character, tab or space."),
        _option("--sheet", "NAME", "INPUT's sheet, if it is a workbook."),
    ),
    Section.TABLE: (
        _option("--id-column", "NAME", "The table's column of vertex ids, by header or number."),
        _flag("--join-by-row", "Row i of the table describes vertex i."),
        _option("--colors-format", "NAME", f"{', '.join(COLORS_FORMATS)}.", type=_choice(*COLORS_FORMATS)),
        _option("--colors-header/--no-colors-header", None, "As --header, for the table.", default=None),
        _option("--colors-delimiter", "CHAR", "As --delimiter, for the table."),
        _option("--colors-sheet", "NAME", "As --sheet, for the table."),
        _option("--split", "CHAR", "What separates several groups in one cell, or none."),
        _option("--decimal", None, "Whether 1.250 or 1,250 has decimals.", type=_choice(*DECIMALS)),
        _option("--match-ids", None, "Whether 01 and 1 are two vertices or one.", type=_choice(*MATCHES)),
        _option("--match-groups", None, "Whether F and f are two groups or one.", type=_choice(*MATCHES)),
    ),
}


def takes_instance(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command INPUT and its options. It gets `load`, a function that reads the instance.

    `load(default_rule)` names the proportional rule that --exempt and --of change where no other is given.
    """

    @functools.wraps(command)
    def with_input(source: str, problem: ProblemName | None, **others: Any) -> None:
        flags = RuleFlags(*map(others.pop, RuleFlags._fields))
        notes = Notes()
        with warnings.catch_warnings(record=True) as doubts:
            warnings.simplefilter("always")
            rule = flags.rule()
        for doubt in doubts:
            notes.guess(str(doubt.message))
        others |= {"required": others.pop("require") or None, "forbidden": others.pop("forbid") or None}
        others |= {"bins": _bins(others["bins"]), "costs": None}
        keywords = {key: others.pop(key) for key in KEYWORDS}

        def load(default_rule: Proportional | None = None, on_note: Callable[[str], None] = note) -> Instance:
            if keywords["strict"] and notes.warnings:
                raise InputError(f"--strict refuses what would be a warning: {notes.warnings[0]}")
            notes.deliver(on_note)
            instance = read_instance(source, problem, rule, on_note=on_note, **keywords)
            if notes.record:
                record = (*instance.origin.notes, *notes.record)
                instance = instance.replace(origin=instance.origin._replace(notes=record))
            if rule is None and flags.adjusts():
                own = default_rule if default_rule and instance.rule == Bounds() else instance.rule
                instance = instance.replace(rule=flags.adjusted(own))
            return instance

        command(load=load, **others)

    # Click lists options in the reverse of this list, and the command's own should come first.
    own = vars(with_input).pop("__click_params__", [])
    for section, options in reversed(_OPTIONS.items()):
        for in_section in reversed(options):
            in_section(section=section)(with_input)
    vars(with_input)["__click_params__"] += own
    return click.argument("source", metavar="INPUT")(with_input)


def read_solution(path: str, instance: Instance, column: str | None = None) -> tuple[str, ...]:
    """The vertices in an answer of any form that `verify` reads."""
    from fairsuite.formats.stored.answers import read_answer

    answer = read_answer(path, instance.graph, instance.problem, column)
    if answer.solution is None:
        raise InputError(f"{path} holds no solution: it says {answer.status}")
    return answer.solution


def _bins(pairs: tuple[str, ...]) -> dict[str, str] | None:
    bins = {}
    for pair in pairs:
        column, _, cuts = pair.rpartition("=")
        if not column or column in bins:
            raise InputError(f"--bins takes COLUMN=30,50, once for each column, not {brief(pair)}")
        bins[column] = cuts
    return bins or None

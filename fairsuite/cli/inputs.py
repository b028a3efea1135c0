"""INPUT and the options that turn it into an instance, the same in every command."""

import functools
import re
from collections.abc import Callable
from typing import Any

import click

from fairsuite.cli.streams import note
from fairsuite.formats.options import COLORS_FORMATS, DECIMALS, FORMATS, MATCHES, Options
from fairsuite.formats.reading import read_instance
from fairsuite.model.errors import InputError, brief
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem
from fairsuite.model.rules import Bounds, Exact, Proportional, Relaxed, Rule


def _option(name: str, metavar: str | None, help: str, **more: Any) -> Callable[[Any], Any]:
    return click.option(name, metavar=metavar, help=help, **more)


def _choice(*names: str) -> "click.Choice[str]":
    return click.Choice(names, case_sensitive=False)


_PROBLEMS = ", ".join(problem.full_name for problem in Problem).capitalize()
_OPTIONS = (
    _option("--problem", None, f"{_PROBLEMS}; vc by default.", type=_choice(*map(str, Problem))),
    _option("--colors", "TABLE", "The vertices' groups: CSV, TSV, xlsx, or a line per group."),
    _option("--color-by", "ATTRIBUTE", "The attribute or column with the groups; repeatable.", multiple=True),
    _option("--id-column", "NAME", "The table's column of vertex ids, by header or number."),
    _option("--join-by-row", None, "Row i of the table describes vertex i.", is_flag=True),
    _option("--missing-color", "NAME", "The group for vertices that have none."),
    _option("--intersect", None, "The groups are the combinations of several --color-by.", is_flag=True),
    _option("--bins", "COLUMN=30,50", "Groups from the ranges of a number; repeatable.", multiple=True),
    _option("--drop-isolated", None, "The population is the vertices that have an edge.", is_flag=True),
    _option("--drop-loops", None, "Drop self-loops, which else force their vertex.", is_flag=True),
    _option("--cost-by", "ATTRIBUTE", "The attribute or column with the costs to minimize."),
    _option("--require", "V", "A vertex that must be chosen, or @FILE; repeatable.", multiple=True),
    _option("--forbid", "V", "A vertex that must not be chosen, or @FILE; repeatable.", multiple=True),
    _option("--budget", "COLOR=K", "Exactly K of this color; give it for every color.", multiple=True),
    _option("--at-most", "COLOR=K", "At most K of this color; repeatable.", multiple=True),
    _option("--at-least", "COLOR=K", "At least K of this color; repeatable.", multiple=True),
    _option("--max-size", "K", "At most K vertices in all.", type=int),
    _option("--proportional", None, "Each color's share follows its share of all vertices.", is_flag=True),
    _option("--alpha", "A", "Lower tolerance of --budget or --proportional, 0 to 1; default 1."),
    _option("--beta", "B", "Upper tolerance, 1 or more, or inf; default 1."),
    _option("--within", "10%", "Proportional, with each share within this much of its due."),
    _option("--exempt", "GROUP", "The proportional rule sets no limit on it; repeatable.", multiple=True),
    _option("--format", "NAME", f"INPUT's format: {', '.join(FORMATS)}.", type=_choice(*FORMATS)),
    _option("--encoding", "NAME", "The code page of files that are not Unicode."),
    _option("--name-by", "ATTRIBUTE", "The attribute that names the vertices, such as id or label."),
    _option("--edge-columns", "A,B", "An edge list's two columns of ends."),
    _option("--weight-column", "NAME", "The column or attribute in which 0 means no edge."),
    _option("--end-colors", "A,B", "An edge list's two columns with the ends' groups."),
    _option("--split-ends", "CHAR", "What parts several ends in one cell, or none."),
    _option("--two-mode", None, "The two ends, or rows and columns, are different things.", is_flag=True),
    _option("--relation", "NAME", "The one to read, of a file with several kinds of edge."),
    _option("--header/--no-header", None, "Whether INPUT's first row is a header.", default=None),
    _option("--delimiter", "CHAR", "INPUT's delimiter: a character, tab or space."),
    _option("--sheet", "NAME", "INPUT's sheet, if it is a workbook."),
    _option("--colors-format", "NAME", f"{', '.join(COLORS_FORMATS)}.", type=_choice(*COLORS_FORMATS)),
    _option("--colors-header/--no-colors-header", None, "As --header, for the table.", default=None),
    _option("--colors-delimiter", "CHAR", "As --delimiter, for the table."),
    _option("--colors-sheet", "NAME", "As --sheet, for the table."),
    _option("--split", "CHAR", "What parts several groups in one cell, or none."),
    _option("--decimal", None, "Whether 1.250 or 1,250 has decimals.", type=_choice(*DECIMALS)),
    _option("--match-ids", None, "Whether 01 and 1 are two vertices or one.", type=_choice(*MATCHES)),
    _option("--match-groups", None, "Whether F and f are two groups or one.", type=_choice(*MATCHES)),
)
_RULE_KEYS = ("budget", "at_most", "at_least", "max_size", "proportional", "alpha", "beta", "within")


def takes_instance(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command INPUT and its options. It gets `load`, a function that reads the instance.

    `load(default_rule)` names the proportional rule that --exempt changes where no other is given.
    """

    @functools.wraps(command)
    def with_input(source: str, problem: str | None, **others: Any) -> None:
        rule = _rule(**{key: others.pop(key) for key in _RULE_KEYS})
        exempt = others.pop("exempt")
        others |= {"required": others.pop("require") or None, "forbidden": others.pop("forbid") or None}
        others |= {"bins": _bins(others["bins"]), "costs": None}
        keywords = {key: others.pop(key) for key in Options.__annotations__}

        def load(default_rule: Proportional | None = None) -> Instance:
            given = rule if rule is None else _exempting(rule, exempt)
            instance = read_instance(source, problem, given, on_note=note, **keywords)
            if exempt and rule is None:
                own = default_rule if default_rule and instance.rule == Bounds() else instance.rule
                instance = instance.replace(rule=_exempting(own, exempt))
            return instance

        command(load=load, **others)

    # Click lists options in the reverse of this list, and the command's own should come first.
    own = vars(with_input).pop("__click_params__", [])
    for option in reversed(_OPTIONS):
        option(with_input)
    vars(with_input)["__click_params__"] += own
    return click.argument("source", metavar="INPUT")(with_input)


def _exempting(rule: Rule, groups: tuple[str, ...]) -> Rule:
    if not groups:
        return rule
    if not isinstance(rule, Proportional):
        raise InputError("--exempt needs --proportional or --within")
    return Proportional(rule.alpha, rule.beta, [*rule.exempt, *groups])


def _bins(pairs: tuple[str, ...]) -> dict[str, str] | None:
    bins = {}
    for pair in pairs:
        column, _, cuts = pair.rpartition("=")
        if not column or column in bins:
            raise InputError(f"--bins takes COLUMN=30,50, once for each column, not {brief(pair)}")
        bins[column] = cuts
    return bins or None


def _rule(
    budget: tuple[str, ...],
    at_most: tuple[str, ...],
    at_least: tuple[str, ...],
    max_size: int | None,
    proportional: bool,
    alpha: str | None,
    beta: str | None,
    within: str | None,
) -> Rule | None:
    bounded = bool(at_most or at_least) or max_size is not None
    if bool(budget) + bounded + (proportional or within is not None) > 1:
        raise InputError("give one rule only: --budget, --proportional, or --at-most/--at-least/--max-size")
    tolerance = {key: value for key, value in (("alpha", alpha), ("beta", beta)) if value is not None}
    if within is not None:
        if tolerance:
            raise InputError("--within sets both --alpha and --beta; give either it or them")
        return Proportional.within(within)
    if proportional:
        return Proportional(**tolerance)
    if budget:
        numbers = _per_color(budget, "--budget")
        return Relaxed(numbers, **tolerance) if tolerance else Exact(numbers)
    if tolerance:
        raise InputError("--alpha and --beta need --budget or --proportional")
    if bounded:
        return Bounds(_per_color(at_least, "--at-least"), _per_color(at_most, "--at-most"), max_size)
    return None


def _per_color(pairs: tuple[str, ...], option: str) -> dict[str, int]:
    numbers = {}
    for pair in pairs:
        color, equals, number = pair.rpartition("=")  # a color may itself be "attribute=value"
        if not (equals and color and re.fullmatch(r"\s*[+-]?[0-9]{1,100}\s*", number)):
            raise InputError(f"{option} takes COLOR=K with a whole number K, not {brief(pair)}")
        if color in numbers:
            raise InputError(f"{option} names the color {brief(color)} twice")
        numbers[color] = int(number)
    return numbers

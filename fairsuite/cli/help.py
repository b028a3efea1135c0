"""Readable help: an example for each command, then options in sections with the everyday ones first."""

from collections.abc import Callable, Sequence
from enum import StrEnum
from typing import Any, TypeVar

import click

F = TypeVar("F", bound=Callable[..., Any])


class Section(StrEnum):
    """The headings of a command's help, in their order."""

    EVERYDAY = "Everyday options"
    RULE = "The rule"
    QUESTION = "A fixed number, costs and pins"
    GROUPS = "Groups and the population"
    OUTPUT = "Further output"
    TESTED = "What is tested"
    CASES = "The cases"
    SEARCH = "The search"
    READING = "Reading INPUT"
    TABLE = "Reading the table of groups"


class Option(click.Option):
    """An option that knows under which heading it stands."""

    def __init__(self, *arguments: Any, section: Section = Section.EVERYDAY, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        self.section = section


class Command(click.Command):
    """A command whose help has its examples first, and then its options by section."""

    def __init__(self, *arguments: Any, examples: Sequence[str], **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        self.examples = examples

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Examples" if len(self.examples) > 1 else "Example"):
            for example in self.examples:
                formatter.write(f"  fairsuite {self.name} {example}\n")  # on one line, to be copied
        records: dict[Section, list[tuple[str, str]]] = {section: [] for section in Section}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (record := parameter.get_help_record(ctx)):
                records[getattr(parameter, "section", Section.EVERYDAY)].append(record)
        for section, rows in records.items():
            if rows:
                with formatter.section(section):
                    formatter.write_dl(rows)


def subcommand(name: str, *examples: str) -> Callable[[Callable[..., Any]], Command]:
    """As `click.command`. Each example is what follows `fairsuite NAME`, and runs in the project's folder."""
    return click.command(name, cls=Command, examples=examples)


def option(*names: str, section: Section = Section.EVERYDAY, **keywords: Any) -> Callable[[F], F]:
    """As `click.option`, under a heading."""
    return click.option(*names, cls=Option, section=section, **keywords)

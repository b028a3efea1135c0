"""`fairsuite inspect`."""

import json
from collections.abc import Callable, Iterator

import click

from fairsuite.cli.help import option, subcommand
from fairsuite.cli.inputs import takes_instance
from fairsuite.model.assembly.notes import counted
from fairsuite.model.errors import brief, listing
from fairsuite.model.instance import Instance
from fairsuite.model.wording import printable

_HEADINGS = {"read": "Read", "unused": "Not used", "warning": "Warnings"}
_MOST_GROUPS = 30


@subcommand("inspect", "examples/friends.csv --colors examples/people.csv --color-by team")
@takes_instance
@option("--json", "as_json", is_flag=True, help="Print the sizes, the groups and the notes as JSON.")
def command(load: Callable[..., Instance], as_json: bool) -> None:
    """Show how the input is read, what of it is not used, and what looks unlikely."""
    instance = load(on_note=lambda note: None)
    graph = instance.graph
    if as_json:
        links = {"edges": graph.m + len(graph.loops)} if graph.sets is None else {"sets": len(graph.sets)}
        groups = dict(zip(graph.colors, graph.population, strict=True))
        notes = [note._asdict() for note in instance.origin.notes]
        summary = {
            "problem": instance.problem,
            "vertices": graph.n,
            **links,
            "groups": groups,
            "notes": notes,
        }
        click.echo(json.dumps({"format": "fairsuite-inspection/1", **summary}))
        return
    lines = list(_summary(instance))
    for kind, heading in _HEADINGS.items():
        notes_of_kind = [f"  {note}" for note in instance.origin.notes if note.kind == kind]
        lines += ["", f"{heading}:" if notes_of_kind else f"{heading}: nothing", *notes_of_kind]
    click.echo("\n".join(map(printable, lines)))


def _summary(instance: Instance) -> Iterator[str]:
    graph = instance.graph
    yield f"The problem is {instance.problem.full_name}."
    yield _with_examples(counted(graph.n, "vertex"), listing(graph.names[:3]))
    if graph.sets is None:
        pairs = [(graph.names[u], graph.names[v]) for u, v in zip(graph.tails[:3], graph.heads, strict=False)]
        examples = ", ".join(f"{brief(u)} - {brief(v)}" for u, v in pairs)
        yield _with_examples(counted(graph.m + len(graph.loops), "edge"), examples)
    else:
        yield _with_examples(counted(len(graph.sets), "set"), listing(graph.sets.names[:3]))
    yield counted(len(graph.colors), "group")
    for color, size in zip(graph.colors[:_MOST_GROUPS], graph.population, strict=False):
        yield f"  {brief(color)}: {size:,}"
    if len(graph.colors) > _MOST_GROUPS:
        yield f"  and {len(graph.colors) - _MOST_GROUPS:,} more, which --json lists"


def _with_examples(count: str, examples: str) -> str:
    return f"{count}, such as {examples}" if examples else count

"""The table of who said what, which the terminal and a notebook both show, and any table as HTML."""

from collections.abc import Sequence
from html import escape

from fairsuite.differential.answers import Answer, Fault
from fairsuite.model.numbers import exact_text

Table = Sequence[Sequence[object]]


def answer_rows(answers: Sequence[Answer], faults: Sequence[Fault]) -> Table:
    kinds = {fault.position: fault.kind for fault in faults}
    measures = ["size"]
    for name in ("cost", "missed", "least_share"):
        measures += [name] * any(getattr(answer, name) is not None for answer in answers)
    headings = (name.replace("_", " ") for name in measures)
    rows: list[Sequence[object]] = [("solver", "status", "verdict", *headings, "bound", "seconds")]
    for position, answer in enumerate(answers):
        verdict = f"WRONG: {kinds[position]}" if position in kinds else "ok" if answer.takes_a_side else "-"
        numbers = (*(getattr(answer, name) for name in measures), answer.lower_bound)
        shown = ("-" if number is None else exact_text(number) for number in numbers)
        rows.append((answer.solver, answer.status, verdict, *shown, f"{answer.seconds:.2f}"))
    return rows


def answer_notes(answers: Sequence[Answer], faults: Sequence[Fault]) -> list[str]:
    """For each answer that is wrong or missing, a line that says why."""
    messages = {fault.position: fault.message for fault in faults}
    notes = ((answer, messages.get(position, answer.note)) for position, answer in enumerate(answers))
    return [f"{answer.solver}: {note}" for answer, note in notes if note]


def html(headline: str, table: Table = (), lines: Sequence[str] = ()) -> str:
    rows = (
        "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in row)
        for row, tag in zip(table, ["th", *["td"] * len(table)], strict=False)
    )
    grid = f"<table>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>" if table else ""
    notes = "".join(f"<div>{escape(line)}</div>" for line in lines)
    # The classes keep a notebook from reading a name with $ in it as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{escape(headline)}</b></p>{grid}{notes}</div>'

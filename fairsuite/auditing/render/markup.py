"""Building HTML and SVG so that text stays text: whatever is not `Markup` is escaped."""

import html
from collections.abc import Iterable


class Markup(str):
    """Text that is HTML already."""


def tag(name: str, /, *children: str | Iterable[str], **attributes: object) -> Markup:
    """An element. In the names of attributes, `_` stands for `-`, or is dropped at the end."""
    spelled = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{_value(value)}"'
        for key, value in attributes.items()
        if value is not None
    )
    if name in ("input", "meta"):
        return Markup(f"<{name}{spelled}>")
    parts = (part for child in children for part in ([child] if isinstance(child, str) else child))
    return Markup(f"<{name}{spelled}>{''.join(map(_escape, parts))}</{name}>")


def _value(value: object) -> str:
    return f"{value:.1f}".removesuffix(".0") if isinstance(value, float) else _escape(str(value))


def _escape(text: str) -> str:
    if isinstance(text, Markup):
        return text
    if not text.isprintable():
        text = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
    return html.escape(text)

"""How a result shows itself, at a prompt and in a notebook."""

from __future__ import annotations

from html import escape
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._core import Found

FOOTER = "For research, not for diagnosis. See .summary, .beats, .rhythms, .quality, .plot() and .report()."


def _lines(found: Found) -> list[tuple[str, str]]:
    """The title and text of each line that `atria` prints at a terminal, and of each warning."""
    notes = [("Read as" if note["is_notice"] else "Warning", note["text"]) for note in found["notes"]]
    return found["lines"] + notes


def as_text(name: str, found: Found) -> str:
    """The summary of the recording `name`."""
    return "\n".join([name, *(f"  {title:<19}{text}" for title, text in _lines(found)), FOOTER])


def as_html(name: str, found: Found) -> str:
    """The same as a table. It sets no colour, so it suits a light or a dark notebook."""
    cell = 'style="text-align: left; vertical-align: top; padding-right: 1em"'
    rows = "".join(
        f"<tr><th {cell}>{escape(title).replace(' ', '&nbsp;')}</th><td {cell}>{escape(text)}</td></tr>"
        for title, text in _lines(found)
    )
    return f"<div><strong>{escape(name)}</strong><table>{rows}</table><small>{FOOTER}</small></div>"

"""Keeps a user's text from being run as a formula when a table is opened in a spreadsheet."""

import re

# Text that already begins with apostrophes gets one more, so that the guard can be told from the text.
_NEEDS_GUARD = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])")


def as_text(cell: str) -> str:
    """`=1+1` becomes `'=1+1`. For text only: a negative number would be guarded too."""
    return f"'{cell}" if not cell[:1].isalnum() and _NEEDS_GUARD.match(cell) else cell


def from_text(cell: str) -> str:
    """Undo `as_text`, and nothing else: `'s-Hertogenbosch` keeps its apostrophe."""
    return cell[1:] if cell.startswith("'") and _NEEDS_GUARD.match(cell) else cell

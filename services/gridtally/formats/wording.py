"""Pieces of the messages that readers give."""

from collections.abc import Iterable
from difflib import get_close_matches


def quoted(value: object) -> str:
    """A value from a file, short and with nothing in it that a terminal would act on."""
    text = str(value)
    return repr(text if len(text) <= 60 else f"{text[:57]}...")


def closest(word: str, known: Iterable[str], likeness: float = 0.7) -> str | None:
    return next(iter(get_close_matches(word.lower()[:100], list(known), 1, likeness)), None)


def did_you_mean(word: str, known: Iterable[str]) -> str:
    match = closest(word, known)
    return f"; did you mean {match}?" if match else ""


def either(words: Iterable[str]) -> str:
    *others, last = words
    return f"{', '.join(others)} or {last}" if others else last

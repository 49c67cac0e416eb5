"""Hands each message to those who asked for its type. Most of a log concerns nobody here."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

Handlers = Iterator[tuple[type, Callable[[Any], None]]]


def marked(owner: object) -> Handlers:
    """An object's methods that are marked with `@handler`, each with the type that it takes."""
    for name, member in vars(type(owner)).items():
        if hasattr(member, "handles"):
            yield member.handles, getattr(owner, name)


def dispatch(subjects: Iterable[object], *handlers: Handlers) -> None:
    methods: dict[type, list[Callable[[Any], None]]] = {}
    for each in handlers:
        for kind, method in each:
            methods.setdefault(kind, []).append(method)
    for subject in subjects:
        for method in methods.get(type(subject), ()):
            method(subject)

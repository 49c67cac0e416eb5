"""The flags that settle how a file is read, declared once for every command that reads files."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any, Literal

from typer import Option

Command = Callable[..., None]

_PANEL = "Files that can be read in two ways"


def _flag(name: str, kind: Any, explanation: str, default: bool | None = None) -> inspect.Parameter:
    option = Option(f"--{name.replace('_', '-')}", help=explanation, rich_help_panel=_PANEL)
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=Annotated[kind, option]
    )


# One for each field of `ReadOptions`.
_FLAGS = (
    _flag("encoding", str | None, "Such as windows-1252 or gb18030."),
    _flag("decimal", Literal["point", "comma"] | None, "The decimal mark."),
    _flag("date_order", Literal["dmy", "mdy", "ymd"] | None, "How to read 01/02/2024."),
    _flag("time_zone", str | None, "The zone of times that name none."),
    _flag("lenient", bool, "Take a meter file despite wrong counts or odd intervals.", default=False),
)


def reading_flags(without: tuple[str, ...] = ()) -> Callable[[Command], Command]:
    """Offer the flags in place of a command's parameter `reading`, which gets them as one `ReadOptions`."""
    flags = [flag for flag in _FLAGS if flag.name not in without]

    def decorate(command: Command) -> Command:
        @wraps(command)
        def with_flags(*arguments: Any, **named: Any) -> None:
            from gridtally.formats.tables import ReadOptions

            reading = ReadOptions(**{flag.name: named.pop(flag.name, flag.default) for flag in flags})
            command(*arguments, reading=reading, **named)

        # Typer finds a command's flags in its signature and annotations.
        parameters = [
            each
            for own in inspect.signature(command).parameters.values()
            for each in (flags if own.name == "reading" else [own])
        ]
        with_flags.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        with_flags.__annotations__ = {each.name: each.annotation for each in parameters}
        return with_flags

    return decorate

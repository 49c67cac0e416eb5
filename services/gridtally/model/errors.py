"""The ways in which something can be wrong without there being a bug."""

from gridtally.model.messages.base import Reason


class Refusal(Exception):
    """The market's rules forbid a command. A handler raises this before it changes anything."""

    def __init__(self, reason: Reason, detail: str, code: str | None = None) -> None:
        super().__init__(detail)
        self.reason: Reason = reason
        self.detail = detail
        self.code = code


class InputError(Exception):
    """A file or a setting cannot be used. The command line prints this and exits with status 2."""

    def __init__(
        self, cause: str, file: object = None, line: int | None = None, column: int | str | None = None
    ) -> None:
        self.cause, self.file, self.line, self.column = cause, file, line, column
        place = [] if file is None else [str(file)]
        place += [] if line is None else [f"line {line}"]
        place += [] if column is None else [f"column {column}"]
        super().__init__(f"{', '.join(place)}: {cause}" if place else cause)


class Unavailable(Exception):
    """Something that the work needs, such as a broker, cannot be had. The exit status is 1."""

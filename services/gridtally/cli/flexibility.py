"""Commands for demand response."""

from collections.abc import Callable

COMMANDS: tuple[Callable[..., None], ...] = ()

"""Commands for forward contracts."""

from collections.abc import Callable

COMMANDS: tuple[Callable[..., None], ...] = ()

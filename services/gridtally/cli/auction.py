"""Commands for energy auctions, listings and bilateral deals."""

from collections.abc import Callable

COMMANDS: tuple[Callable[..., None], ...] = ()

"""Runs the participants against every service in this process, as fast as it can."""

from collections.abc import Iterator
from datetime import date

from gridtally.market import layout
from gridtally.model.messages import Message, Tick
from gridtally.model.periods import DAY, month_of
from gridtally.model.rulebook import Rulebook
from gridtally.runtime.engine import Engine
from gridtally.simulation.participants import Participants

DEFAULT_FIRST_DAY = date(2026, 9, 8)
DEFAULT_GROUPS = 24
DEFAULT_SEED = 1
DEFAULT_RULES = Rulebook()


def simulate(
    days: int = 1,
    groups: int = DEFAULT_GROUPS,
    seed: int = DEFAULT_SEED,
    rules: Rulebook = DEFAULT_RULES,
    first_day: date = DEFAULT_FIRST_DAY,
) -> Iterator[Message]:
    """The whole log, up to the last invoice run. Bad arguments raise `InputError` at once."""
    participants = Participants(first_day, days, groups, seed, rules)
    last_invoice = Tick(at=rules.closing_time(month_of(first_day + (days - 1) * DAY)))
    return _log(participants, last_invoice)


def _log(participants: Participants, last_invoice: Tick) -> Iterator[Message]:
    engine = Engine(layout())
    yield from engine.run(participants.opening())
    while (now := participants.next_time) is not None:
        for message in engine.run(participants.act(now) or [Tick(at=now)]):
            participants.observe(message)
            yield message
    yield from engine.send([last_invoice])

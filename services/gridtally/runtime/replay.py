"""Runs a log's commands again, and checks that its events follow from them."""

import time
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime, timedelta
from pathlib import Path

from gridtally.model.errors import InputError
from gridtally.model.messages import Command, Message, SetRules, Tick
from gridtally.model.periods import EARLIEST, PERIOD, utc_text
from gridtally.model.rulebook import Rulebook
from gridtally.runtime.codec import encode
from gridtally.runtime.logfile import LogReader

# Takes commands and ticks, and yields the log that they make. A tick follows each finished stretch.
Runner = Callable[[Iterable[Message]], Iterator[Message]]

# Months pass between a day's trading and its last invoice. A paced replay does not sit through them.
LONGEST_PAUSE = timedelta(hours=1)


class Differs(InputError):
    """A logged event is not the one that the log's commands give."""


def inputs_of(log: Iterable[Message]) -> Iterator[Message]:
    """A log's commands, with a tick whenever its time has moved on by a period."""
    ticked = EARLIEST
    for message in log:
        if type(message) is Tick or message.at - ticked >= PERIOD:
            ticked = message.at
            yield Tick(at=ticked)
        if isinstance(message, Command):
            yield message


def under_rules(inputs: Iterable[Message], rules: Rulebook) -> Iterator[Message]:
    """The same commands, with `rules` in place of every rulebook."""
    has_rules = False
    for message in inputs:
        if isinstance(message, SetRules):
            _require_same_days(message.rules, rules)
            message = message.model_copy(update={"rules": rules})
            has_rules |= message.first_day is None
        if isinstance(message, Command) and not has_rules:
            _require_same_days(Rulebook(), rules)
            yield SetRules(id="replay:rules", at=message.at, rules=rules)
            has_rules = True
        yield message


def _require_same_days(logged: Rulebook, rules: Rulebook) -> None:
    if logged.market.time_zone != rules.market.time_zone:
        zone = logged.market.time_zone
        raise InputError(f'the log\'s days are those of {zone}: put time_zone = "{zone}" under [market]')


def up_to(inputs: Iterable[Message], until: datetime) -> Iterator[Message]:
    """What is stamped at or before `until`, and then the clock at that time."""
    for message in inputs:
        if message.at > until:
            break
        yield message
    yield Tick(at=until)


def paced(inputs: Iterable[Message], speed: float) -> Iterator[Message]:
    """Let market time pass `speed` times as fast as real time."""
    due, last = time.monotonic(), None
    for message in inputs:
        if last is not None and message.at > last:
            due += min(message.at - last, LONGEST_PAUSE).total_seconds() / speed
            if due > time.monotonic():
                # The tick sends off what has gathered, before the wait.
                yield Tick(at=last)
                time.sleep(max(0.0, due - time.monotonic()))
        last = message.at
        yield message


def verify(path: Path, run: Runner) -> int:
    """Recompute every event and count the messages that agree. The first that does not raises `Differs`."""
    # One reader feeds the run and another follows it, so that nothing between them is held in memory.
    reader = LogReader(path)
    logged = iter(reader)
    message, agreed = next(logged), 0
    for computed in run(inputs_of(LogReader(path))):
        if type(computed) is Tick:
            continue
        if type(message) is Tick:
            # An export ends where its slowest service stood. What lies beyond is not in the file.
            if computed.place < message.place:
                raise Differs(f"{_named(computed)} is missing before the end mark", path, reader.line)
        elif encode(message) == encode(computed):
            message, agreed = next(logged), agreed + 1
        else:
            raise Differs(_difference(message, computed), path, reader.line)
    if type(message) is not Tick:
        raise Differs(f"{_named(message)} does not follow from the commands", path, reader.line)
    return agreed


def _named(message: Message) -> str:
    return f"{message.type} {message.id} at {utc_text(message.at)}"


def _difference(logged: Message, computed: Message) -> str:
    if (logged.type, logged.id) != (computed.type, computed.id):
        return f"the log has {_named(logged)}, where the commands give {_named(computed)}"
    ours, theirs = computed.model_dump(mode="json"), logged.model_dump(mode="json")
    field = next(name for name in ours if ours[name] != theirs[name])
    was, should = theirs[field], ours[field]
    if isinstance(was, list) and len(was) == len(should):
        row = next(row for row, pair in enumerate(zip(was, should, strict=True)) if pair[0] != pair[1])
        field, was, should = f"{field}[{row}]", was[row], should[row]
    return f"{_named(logged)} has {field} = {str(was)[:200]}, where the commands give {str(should)[:200]}"

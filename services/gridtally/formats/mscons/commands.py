"""From meter files to the market's commands."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import Any, Literal

from gridtally.formats.mscons.series import MeterFile, MeterSeries
from gridtally.formats.wording import quoted
from gridtally.model.errors import InputError
from gridtally.model.messages import BATCH_ROWS, Flow, SubmitReadings

Use = Literal["feed_in", "withdrawal", "ignore"]
# A group's code, and its area if that is needed.
Owner = tuple[str, str | None]

_KWH_PER_UNIT = {"kWh": Decimal(1), "MWh": Decimal(1000), "kW": Decimal("0.25"), "MW": Decimal(250)}
_COLUMNS = ("meters", "groups", "areas", "directions", "kwh", "versions", "sources")


@dataclass(frozen=True)
class Assignment:
    """Whose a location is, and what a register means. MSCONS seldom says the first."""

    # By location. These come before a group that the file names, and `otherwise` after it.
    registered: Mapping[str, Owner] = field(default_factory=dict)
    otherwise: Mapping[str, Owner] = field(default_factory=dict)
    default: Owner | None = None
    registers: Mapping[str, Use] = field(default_factory=dict)
    # How the user can add to the above, to end a message with.
    group_advice: str = "register it as a meter"
    register_advice: str = "only 1-x:1.29.0 and 1-x:2.29.0 say that themselves"

    def owner(self, part: MeterSeries) -> Owner | None:
        named = (part.group, None) if part.group else None
        return self.registered.get(part.location) or named or self.otherwise.get(part.location, self.default)


@dataclass(frozen=True)
class Readings:
    # Each command with its file, and the time at which its message was made. None is stamped yet.
    batches: list[tuple[MeterFile, datetime, SubmitReadings]]
    notices: list[str]

    @property
    def commands(self) -> list[SubmitReadings]:
        return [command for _, _, command in self.batches]


def reading_commands(files: Sequence[MeterFile], assignment: Assignment, ids: Sequence[str]) -> Readings:
    """One command for each file and period. Each file has an id, and its commands are `id#1` and so on."""
    notices: list[str] = []
    usable = [list(_usable(file, assignment, notices)) for file in files]
    meters = _meter_names([each for parts in usable for each in parts], notices)
    repeats: Counter[tuple[str, Flow, datetime, datetime]] = Counter()
    batches = []
    for file, parts, file_id in zip(files, usable, ids, strict=True):
        rows: dict[tuple[datetime, datetime], list[tuple[Any, ...]]] = defaultdict(list)
        for part, flow, (group, area) in parts:
            meter, source = meters[part.location, flow, part.register], f"{file_id}:{part.line}"
            factor = _KWH_PER_UNIT[part.unit]
            for start, value, version in zip(part.starts, part.values, part.versions(), strict=True):
                # Of two values made at the same time, the one that stands later counts.
                earlier = repeats[key := (meter, flow, start, part.issued)]
                repeats[key] = earlier + 1
                rows[part.created, start].append(
                    (meter, group, area, flow, value * factor, version + earlier, source)
                )
        blocks = [
            (created, start, rows[created, start][first : first + BATCH_ROWS])
            for created, start in sorted(rows)
            for first in range(0, len(rows[created, start]), BATCH_ROWS)
        ]
        for number, (created, start, block) in enumerate(blocks, 1):
            fields: dict[str, Any] = dict(zip(_COLUMNS, map(list, zip(*block, strict=True)), strict=True))
            batches.append((file, created, SubmitReadings(id=f"{file_id}#{number}", start=start, **fields)))
    return Readings(batches, notices)


def _usable(
    file: MeterFile, assignment: Assignment, notices: list[str]
) -> Iterator[tuple[MeterSeries, Flow, Owner]]:
    unknown: dict[str, None] = {}
    ownerless: dict[str, None] = {}
    presumed: dict[str, None] = {}
    counts = False
    for part in file.parts:
        use = assignment.registers.get(part.register) or part.direction
        if use is None:
            unknown[part.register] = None
        elif use != "ignore":
            counts = True
            if part.unit not in _KWH_PER_UNIT:
                cause = f"the register {part.register} is in {quoted(part.unit)}, which is no active energy"
                raise InputError(cause, file.file, part.line)
            if owner := assignment.owner(part):
                if owner is assignment.default:
                    presumed[part.location] = None
                yield part, use, owner
            else:
                ownerless[part.location] = None
    if presumed and assignment.default:
        notices.append(
            f"{file.file}: the location {_some(presumed)} is taken to be of {assignment.default[0]}"
        )
    lacks = []
    if unknown:
        lacks.append(f"the register {_some(unknown)} has no known direction: {assignment.register_advice}")
    if not counts and unknown:
        ownerless = {part.location: None for part in file.parts if not assignment.owner(part)}
    if ownerless:
        lacks.append(f"the location {_some(ownerless)} has no group: {assignment.group_advice}")
    if ownerless or (unknown and not counts):
        raise InputError("; and ".join(lacks), file.file)
    notices += [f"{file.file}: values are left out, as {lack}" for lack in lacks]


def _some(names: dict[str, None]) -> str:
    listed = ", ".join(map(quoted, list(names)[:5]))
    return listed if len(names) <= 5 else f"{listed} and {len(names) - 5:,} more"


def _meter_names(
    parts: list[tuple[MeterSeries, Flow, Owner]], notices: list[str]
) -> dict[tuple[str, Flow, str], str]:
    """A meter has one register each way. A location's further ones become meters, so that they add up."""
    names: dict[tuple[str, Flow, str], str] = {}
    firsts: dict[tuple[str, Flow], str] = {}
    for location, flow, register in sorted({(part.location, flow, part.register) for part, flow, _ in parts}):
        first = firsts.setdefault((location, flow), register)
        name = names[location, flow, register] = location if first == register else f"{location} {register}"
        if first != register:
            notices.append(
                f"{location} has both {first} and {register}; the second counts as the meter {name!r}"
            )
    return names

"""One group's bill from its own files, with its tables and its summary."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path

from gridtally.audit.bill import Line, bill
from gridtally.audit.exact import cell
from gridtally.audit.meters import Metered, parse_directions, read_meters
from gridtally.audit.positions import Position, read_position
from gridtally.audit.published_prices import read_prices
from gridtally.audit.sources import Sources
from gridtally.audit.statement import Difference, Stated, differences, read_statement
from gridtally.formats.tables import ReadOptions
from gridtally.formats.wording import quoted
from gridtally.model.errors import InputError
from gridtally.model.periods import day_of, utc_text
from gridtally.model.rulebook import Rulebook

_CONSEQUENCES = {
    "reading": "lack a reading, which counts as zero",
    "schedule": "are on days with no schedule, so their position is zero",
    "price": "have no price, and are not in the total",
}


@dataclass(frozen=True)
class Files:
    schedules: Sequence[Path]
    meters: Sequence[Path]
    prices: Sequence[Path]
    statement: Sequence[Path] = ()


@dataclass(frozen=True)
class Check:
    files: Files
    rules: Rulebook
    group: str | None
    position: Position
    metered: Metered
    lines: list[Line]
    # Empty without the TSO's figures.
    stated: dict[datetime, Stated]
    differences: list[Difference]
    notices: list[str]

    @property
    def days(self) -> list[date]:
        return sorted({day_of(line.start, self.rules.zone) for line in self.lines})

    @property
    def amount_cents(self) -> int:
        return sum(line.amount_cents or 0 for line in self.lines)

    @property
    def long_wh(self) -> int:
        return sum(max(line.imbalance_wh, 0) for line in self.lines)

    @property
    def short_wh(self) -> int:
        return sum(max(-line.imbalance_wh, 0) for line in self.lines)

    @property
    def stated_cents(self) -> int | None:
        amounts = [figures["amount"] for figures in self.stated.values() if "amount" in figures]
        return sum(amounts) if amounts else None

    @property
    def causes(self) -> Counter[str]:
        return Counter(cause for each in self.differences for cause in each.causes)

    def gaps(self) -> Iterator[str]:
        """What keeps the bill from being final."""
        for what, consequence in _CONSEQUENCES.items():
            if starts := [line.start for line in self.lines if what in line.missing]:
                first = utc_text(starts[0])
                names = [name for name, read in self.metered.read.items() if starts[0] not in read]
                whose = f" of {quoted(names[0])}" if what == "reading" else ""
                yield f"{len(starts):,} period(s) {consequence}; the first is {first}{whose}"
        if not self.metered.read and self.position.kinds & {"production", "consumption"}:
            yield "the schedules plan production or consumption, and no meter is given"


def check_bill(
    files: Files,
    rules: Rulebook,
    options: ReadOptions,
    group: str | None = None,
    directions: Sequence[str] = (),
) -> Check:
    sources = Sources(rules.zone, options, group)
    position = read_position(_once(files.schedules), sources)
    metered = read_meters(_once(files.meters), sources, parse_directions(directions))
    lines = list(bill(position, metered, read_prices(_once(files.prices), sources), rules.zone))
    if not lines:
        raise InputError("the schedules and readings hold no value")
    if all(line.price_cents is None for line in lines):
        span = f"{utc_text(lines[0].start)} to {utc_text(lines[-1].start)}"
        raise InputError(f"the prices cover none of the periods from {span}", files.prices[0])
    stated = read_statement(_once(files.statement), sources)
    found = list(differences(lines, stated)) if files.statement else []
    notices = list(dict.fromkeys(sources.notices))
    return Check(files, rules, sources.group, position, metered, lines, stated, found, notices)


def _once(paths: Sequence[Path]) -> list[Path]:
    """Two patterns of a shell may name one file."""
    return list({path.absolute(): path for path in paths}.values())


_FIGURES = ("metered_mwh", "position_mwh", "imbalance_mwh", "price", "amount")
_PLACES = (6, 6, 6, 2, 2)


def _figures(line: Line | None) -> list[str]:
    if line is None:
        return [""] * len(_FIGURES)
    values = line.metered_wh, line.position_wh, line.imbalance_wh, line.price_cents, line.amount_cents
    return list(map(cell, values, _PLACES))


def bill_rows(check: Check) -> Iterator[list[str]]:
    causes = {each.start: " ".join(each.causes) for each in check.differences}
    yield ["start", *_FIGURES, "missing", *(["differs"] if check.files.statement else [])]
    for line in check.lines:
        differs = [causes.get(line.start, "")] if check.files.statement else []
        yield [utc_text(line.start), *_figures(line), " ".join(line.missing), *differs]


def difference_rows(check: Check) -> Iterator[list[str]]:
    yield ["start", "cause", "difference", *_FIGURES, *(f"tso_{name}" for name in _FIGURES)]
    for each in check.differences:
        theirs = map(cell, (each.theirs.get(name.removesuffix("_mwh")) for name in _FIGURES), _PLACES)
        yield [
            utc_text(each.start),
            " ".join(each.causes),
            cell(each.amount_cents, 2),
            *_figures(each.ours),
            *theirs,
        ]

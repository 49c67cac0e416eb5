"""The series in a table, wide or long."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta, tzinfo
from decimal import Decimal
from typing import Any

from gridtally.formats.series import vocabulary
from gridtally.formats.series.layout import Layout, apply_customs, find_layout, title_of, unit_of
from gridtally.formats.series.lengths import Irregular, duration, inferred_lengths, stated_lengths
from gridtally.formats.series.model import Series
from gridtally.formats.series.resampling import Interval, quarter_hours
from gridtally.formats.series.timing import Timing, find_timing
from gridtally.formats.tables import Column, Heading, Integer, Number, ReadOptions, Sheet, Text, Time, convert
from gridtally.formats.tables.units import is_additive, is_same_price_unit, spelled
from gridtally.formats.wording import quoted
from gridtally.model.periods import PERIOD_SECONDS, is_period_start, utc_text

# The tables of a case name quarter-hours, and only those that have a figure.
_SPARSE = frozenset({"version", "bid", "counterparty"})


@dataclass(frozen=True)
class RawSeries:
    """A series at the table's own step."""

    name: str
    unit: str
    intervals: list[Interval]
    labels: dict[str, str]
    version: int | None
    position: int


def table_series(
    sheet: Sheet, zone: tzinfo, options: ReadOptions, wanted: Callable[[Heading], bool] | None = None
) -> list[Series]:
    """With `wanted`, only the columns of figures that it accepts are brought to quarter-hours."""
    return [
        Series(raw.name, raw.unit, _resampled(sheet, raw), raw.labels, raw.version)
        for raw in raw_series(sheet, zone, options)
        if wanted is None or wanted(sheet.headings[raw.position])
    ]


def raw_series(sheet: Sheet, zone: tzinfo, options: ReadOptions) -> list[RawSeries]:
    apply_customs(sheet)
    timing = find_timing(sheet)
    layout = find_layout(sheet, timing)
    rows = _Rows(sheet, timing, layout, zone, options)
    series = [each for key, members in rows.by_labels().items() for each in rows.series(key, members)]
    sheet.notices[:] = _at_most_a_few(sheet.notices)
    return series


class _Rows:
    def __init__(self, sheet: Sheet, timing: Timing, layout: Layout, zone: tzinfo, options: ReadOptions):
        self.sheet, self.timing, self.layout, self.zone = sheet, timing, layout, zone
        self.keys = layout.labels | ({} if layout.unit_position is None else {"unit": layout.unit_position})
        columns: list[Column] = [
            Time(
                "start", positions=timing.positions, series=tuple(self.keys), regular=True, ends=timing.ends
            ),
            *(Number(str(each), optional=True, positions=(each,)) for each in layout.figures),
            *(
                (Integer if name == "version" else Text)(name, optional=True, positions=(position,))
                for name, position in self.keys.items()
            ),
        ]
        table = convert(sheet, columns, zone, options, report_unknown=False)
        self.values, self.rows = table.values, table.rows
        self.stated = stated_lengths(sheet, timing, self.rows, self.values["start"], zone)

    def by_labels(self) -> dict[tuple[Any, ...], list[int]]:
        members = defaultdict(list)
        for index in range(len(self.rows)):
            members[tuple(self.values[name][index] for name in self.keys)].append(index)
        return members

    def series(self, key: tuple[Any, ...], members: list[int]) -> Iterator[RawSeries]:
        labels = {name: str(text) for name, text in zip(self.keys, key, strict=True) if text is not None}
        row_unit, version = labels.pop("unit", None), labels.pop("version", None)
        members = self._once_each(members)
        spans = self._spans(members)
        for position in self.layout.figures:
            heading, values = self.sheet.headings[position], self.values[str(position)]
            title = title_of(heading)
            is_plain = labels and len(self.layout.figures) == 1 and heading.name in vocabulary.PLAIN_VALUES
            yield RawSeries(
                name=" ".join([*labels.values(), *([] if is_plain else [title])]),
                unit=self._unit(position, row_unit, members[0]),
                intervals=[(*span, values[index]) for span, index in zip(spans, members, strict=True)],
                labels=labels | {"column": title},
                version=None if version is None else int(version),
                position=position,
            )

    def _unit(self, position: int, in_row: str | None, index: int) -> str:
        own = unit_of(self.sheet.headings[position])
        if own and in_row and len(self.layout.figures) == 1 and own.casefold() != in_row.casefold():
            if not is_same_price_unit(in_row, own):
                cause = f"the unit is given both as {quoted(own)} and as {quoted(in_row)}"
                raise self.sheet.error(cause, self.rows[index], position)
            own = in_row
        return spelled(own or in_row or "")

    def _once_each(self, members: list[int]) -> list[int]:
        """In order of time. Exports that overlap repeat rows, which does no harm if they agree."""
        first: dict[datetime, int] = {}
        for index in members:
            moment = self.values["start"][index]
            if (earlier := first.setdefault(moment, index)) == index:
                continue
            line = self.sheet.line(self.rows[earlier])
            for position in self.layout.figures:
                if self.values[str(position)][earlier] != self.values[str(position)][index]:
                    cause = f"{utc_text(moment)} has another value in line {line}; remove one of the rows"
                    hint = ", or tell them apart in a column series or version"
                    raise self.sheet.error(cause + hint, self.rows[index], position)
            self.sheet.notice("this row repeats an earlier one, and counts once", self.rows[index])
        return [first[moment] for moment in sorted(first)]

    def _spans(self, members: list[int]) -> list[tuple[datetime, int]]:
        times = [self.values["start"][index] for index in members]
        stated = [self.stated[index] for index in members]
        try:
            if usual := Counter(filter(None, stated)).most_common(1):
                lengths = [length or usual[0][0] for length in stated]
            else:
                lengths = inferred_lengths(times, self.zone, self.timing.ends, bool(_SPARSE & set(self.keys)))
            if self.timing.ends:
                times = [end - timedelta(seconds=length) for end, length in zip(times, lengths, strict=True)]
            _check_spans(times, lengths)
        except Irregular as fault:
            row = self.rows[members[fault.index]]
            raise self.sheet.error(str(fault), row, self.timing.clock_position) from None
        return list(zip(times, lengths, strict=True))


def _check_spans(starts: list[datetime], lengths: list[int]) -> None:
    for index, (start, length) in enumerate(zip(starts, lengths, strict=True)):
        if length >= PERIOD_SECONDS and not is_period_start(start):
            raise Irregular(index, f"this interval of {duration(length)} does not start on a quarter-hour")
        if index and (start - starts[index - 1]).total_seconds() < lengths[index - 1]:
            raise Irregular(index, "this interval starts before the one before it has ended")


def _resampled(sheet: Sheet, raw: RawSeries) -> dict[datetime, Decimal | None]:
    other = next((length for _, length, _ in raw.intervals if length != PERIOD_SECONDS), None)
    if other is None:
        return {start: value for start, _, value in raw.intervals}
    words = vocabulary.words_of(raw.name)
    if not raw.unit and bool(words & vocabulary.LEVELS) == bool(words & vocabulary.AMOUNTS):
        cause = (
            f"rows of {duration(other)} need a unit to become quarter-hours, as energy adds up and power "
            "does not; name it in the header, as [kWh] or [kW], or in a column unit"
        )
        raise sheet.error(cause, None, raw.position)
    is_price = bool(words & {"price", "preis"}) and "wh" not in raw.unit.lower()
    additive = is_additive(raw.unit) and not is_price if raw.unit else bool(words & vocabulary.AMOUNTS)
    ways = ("divided", "repeated") if other > PERIOD_SECONDS else ("summed", "averaged")
    how = f"values in {raw.unit}" if raw.unit else "values"
    notice = f"{sheet.file}: {how} for {duration(other)} are {ways[not additive]} to give quarter-hours"
    if notice not in sheet.notices:
        sheet.notices.append(notice)
    return quarter_hours(raw.intervals, additive)


def _at_most_a_few(notices: list[str], most: int = 20) -> list[str]:
    more = len(notices) - most
    return notices if more <= 1 else [*notices[:most], f"{more:,} more notices on this file are left out"]

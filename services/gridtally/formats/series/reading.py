"""Picks the reader by a file's content."""

from datetime import datetime, tzinfo
from decimal import Decimal
from pathlib import Path

from gridtally.formats import mscons, schedules
from gridtally.formats.series.model import Series, SeriesFile
from gridtally.formats.series.tabular import table_series
from gridtally.formats.tables import ReadOptions, open_sheet
from gridtally.formats.tables.options import NO_OPTIONS
from gridtally.formats.tables.unpacking import read_bytes
from gridtally.formats.tables.zones import CENTRAL_EUROPE
from gridtally.formats.wording import quoted
from gridtally.model.errors import InputError

_LISTS = {"typeofreserves": "a list of bids", "actioncode": "an order history"}


def read_series(path: Path, options: ReadOptions = NO_OPTIONS, zone: tzinfo = CENTRAL_EUROPE) -> SeriesFile:
    """Local times are in `zone`, unless the options name another."""
    data = read_bytes(path)
    if schedules.recognises(data):
        document = schedules.read_schedule(data, str(path))
        series = [
            Series(each.id, "MW", dict(zip(each.starts, each.mw, strict=True))) for each in document.series
        ]
        notices = document.notices + ([] if series else [f"{path}: the document holds no series"])
    elif mscons.recognises(data):
        meters = mscons.read_mscons(data, str(path), options, zone)
        series, notices = list(map(of_meter, meters.series)), meters.notices
    else:
        sheet = open_sheet(data, path, options=options)
        for heading in sheet.headings:
            if kind := _LISTS.get(heading.name.replace("_", "")):
                raise InputError(f"is {kind}, not a series; `convert --to-case DIR` makes tables of it", path)
        series, notices = table_series(sheet, zone, options), sheet.notices
    return SeriesFile(path, series, notices + _gaps(path, series))


def of_meter(meter: mscons.MeterSeries) -> Series:
    values: dict[datetime, Decimal | None] = dict(zip(meter.starts, meter.values, strict=True))
    return Series(f"{meter.location} {meter.register}", meter.unit, values)


def _gaps(path: Path, series: list[Series], most: int = 5) -> list[str]:
    counts = [(each.name, sum(value is None for value in each.values.values())) for each in series]
    lacking = [f"{count:,} in {quoted(name)}" for name, count in counts if count]
    more = f" and others in {len(lacking) - most:,} more series" if len(lacking) > most else ""
    return [f"{path}: missing values stay empty: {', '.join(lacking[:most])}{more}"] if lacking else []

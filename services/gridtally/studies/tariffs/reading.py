"""Reads the tariffs, the load curve and the spot prices of a comparison."""

from pathlib import Path
from zoneinfo import ZoneInfo

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from gridtally.formats.series import read_series
from gridtally.formats.tables import ReadOptions
from gridtally.formats.tables.options import NO_OPTIONS
from gridtally.formats.tables.sheet import Unreadable
from gridtally.formats.tables.units import factor, times
from gridtally.formats.tables.unpacking import read_bytes
from gridtally.formats.toml import parse_toml, toml_text
from gridtally.formats.wording import either, quoted
from gridtally.model.errors import InputError
from gridtally.model.periods import PERIOD, utc_text
from gridtally.model.tariffs import Tariff
from gridtally.studies.tariffs.bills import Values

_MAX_BYTES = 2**20
_NAMES_SHOWN = 8


class _TariffFile(BaseModel):
    model_config = ConfigDict(extra="forbid")

    tariff: list[Tariff] = Field(min_length=1, max_length=100)


def read_tariffs(path: Path, options: ReadOptions = NO_OPTIONS) -> list[Tariff]:
    given = parse_toml(toml_text(read_bytes(path, _MAX_BYTES), path, options), path)
    try:
        tariffs = _TariffFile.model_validate(given).tariff
    except ValidationError as error:
        first = error.errors()[0]
        place = " ".join(str(part + 1 if isinstance(part, int) else part) for part in first["loc"])
        raise InputError(f"{place}: {first['msg'].removeprefix('Value error, ')}", path) from None
    names = [each.name for each in tariffs]
    if twice := next((name for name in names if names.count(name) > 1), None):
        raise InputError(f"two tariffs are named {quoted(twice)}", path)
    return tariffs


def read_values(
    path: Path, name: str | None, unit: str, options: ReadOptions, zone: ZoneInfo, notices: list[str]
) -> Values:
    """One of a file's series, in kWh or per MWh. Periods without a value are left out."""
    read = read_series(path, options, zone)
    notices += read.notices
    chosen = [each for each in read.series if name in (None, each.name)]
    if len(chosen) != 1:
        names = either([quoted(each.name) for each in read.series[:_NAMES_SHOWN]] or ["none"])
        way = "name one with --series" if unit == "kWh" else "keep one"
        raise InputError(f"one series is needed, and it has {names}; {way}", path)
    (series,) = chosen
    if not series.unit and unit == "kWh":
        raise InputError("the load has no unit; put one in its heading, as in `load (kWh)`", path)
    try:
        multiplier = factor(series.unit, unit, PERIOD)
    except Unreadable as error:
        raise InputError(str(error), path) from None
    values = {start: times(value, multiplier) for start, value in series.values.items() if value is not None}
    if not values:
        raise InputError("holds no values", path)
    return values


def read_load(
    path: Path, name: str | None, options: ReadOptions, zone: ZoneInfo, notices: list[str]
) -> Values:
    load_kwh = read_values(path, name, "kWh", options, zone, notices)
    if fed_in := next((start for start, kwh in load_kwh.items() if kwh < 0), None):
        raise InputError(
            f"the load at {utc_text(fed_in)} is negative, and tariffs price withdrawal only", path
        )
    if gaps := (max(load_kwh) - min(load_kwh)) // PERIOD + 1 - len(load_kwh):
        notices.append(f"{path}: {gaps:,} quarter-hour(s) without a value are in no bill")
    return load_kwh

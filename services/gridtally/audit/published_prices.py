"""The published imbalance prices that a bill is worked out with."""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from gridtally.audit.exact import prices_cents
from gridtally.audit.sources import Sources
from gridtally.formats.series import Series
from gridtally.formats.series.vocabulary import PLAIN_VALUES, word_set, words_of
from gridtally.formats.tables.unpacking import read_bytes
from gridtally.formats.wording import either, quoted
from gridtally.model.errors import InputError
from gridtally.model.periods import utc_text

_SHORT = word_set("unterdeckt short")
_LONG = word_set("ueberdeckt überdeckt long")
# The first of these that a table has is its imbalance price.
_NAMES = ({"published", "price"}, {"rebap"}, {"ausgleichsenergiepreis"}, {"imbalance", "price"})


class Price(NamedTuple):
    """For a group that is short, and for one that is long. The TSOs publish both, nearly always equal."""

    short_cents: int | None
    long_cents: int | None


def read_prices(paths: Sequence[Path], sources: Sources) -> dict[datetime, Price]:
    prices: dict[datetime, tuple[Price, Path]] = {}
    for path in paths:
        short, long = (
            prices_cents(series, path, sources.notices)
            for series in _choose(sources.table(read_bytes(path), path), path, sources.notices)
        )
        for start in sorted(short.keys() | long.keys()):
            price = Price(short.get(start), long.get(start))
            held, file = prices.setdefault(start, (price, path))
            if held != price:
                cause = f"{utc_text(start)} has another price in {file}; give only the file that counts"
                raise InputError(cause, path)
    return {start: price for start, (price, _) in prices.items()}


def _choose(all_series: list[Series], path: Path, notices: list[str]) -> tuple[Series, Series]:
    worded = [(series, words_of(series.name)) for series in all_series]
    short, long = ([series for series, words in worded if words & side] for side in (_SHORT, _LONG))
    if len(short) == len(long) == 1:
        return short[0], long[0]
    choices = [[series for series, words in worded if name <= words] for name in _NAMES]
    choices.append([series for series in all_series if series.name.casefold() in ("price", "preis")])
    choices += [[series for series in all_series if "/" in series.unit], all_series]
    chosen = next(found for found in choices if found)
    if len(chosen) > 1:
        names = either(quoted(series.name) for series in chosen[:6])
        raise InputError(f"the imbalance price may be {names}; head its column price", path)
    if len(all_series) > 1 or chosen[0].name.casefold() not in {*PLAIN_VALUES, "price", "preis", "rebap"}:
        notices.append(f"{path}: {quoted(chosen[0].name)} is taken as the imbalance price")
    return chosen[0], chosen[0]

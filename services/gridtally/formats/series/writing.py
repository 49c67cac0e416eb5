"""Series as rows of `series,start,value,unit`."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

from gridtally.formats.series.model import Series
from gridtally.formats.spreadsheet import as_text
from gridtally.model.periods import utc_text


def series_rows(all_series: list[Series]) -> Iterator[tuple[str, str, str, str]]:
    yield "series", "start", "value", "unit"
    for name, series in zip(_distinct_names(all_series), all_series, strict=True):
        name, unit = as_text(name), as_text(series.unit)
        for start, value in series.values.items():
            yield name, utc_text(start), plain_number(value), unit


def plain_number(value: Decimal | None) -> str:
    """One spelling for each number, however the file wrote it. A missing one is empty."""
    if not value:
        return "" if value is None else "0"
    text = f"{value:f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def _distinct_names(all_series: list[Series]) -> Iterator[str]:
    counts = Counter(series.name for series in all_series)
    seen: Counter[str] = Counter()
    for series in all_series:
        name = series.name
        if counts[name] > 1 and series.version is not None:
            name += f" v{series.version}"
        seen[name] += 1
        yield name if seen[name] == 1 else f"{name} ({seen[name]})"

"""Any file of values over time, as quarter-hours."""

from gridtally.formats.series.model import Series, SeriesFile
from gridtally.formats.series.reading import read_series
from gridtally.formats.series.writing import series_rows

__all__ = ["Series", "SeriesFile", "read_series", "series_rows"]

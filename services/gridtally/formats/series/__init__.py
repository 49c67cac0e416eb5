"""Any file of values over time, as quarter-hours.

Start at `reading`. A table goes on to `tabular`, which finds its times (`timing`), its figures and labels
(`layout`) and each row's length (`lengths`), and ends with `resampling`.
"""

from gridtally.formats.series.model import Series, SeriesFile
from gridtally.formats.series.reading import read_series
from gridtally.formats.series.writing import series_rows

__all__ = ["Series", "SeriesFile", "read_series", "series_rows"]

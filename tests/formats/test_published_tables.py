from datetime import date
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest

from gridtally.formats.tables import Number, Time, convert, open_sheet
from gridtally.model.periods import PERIOD, periods_of

BERLIN = ZoneInfo("Europe/Berlin")
FOUR_DAYS = [date(2024, 3, 31), date(2024, 9, 1), date(2024, 10, 27), date(2024, 11, 14)]


def sheet_of(shared, name):
    return open_sheet((shared / "data" / name).read_bytes(), name)


@pytest.mark.parametrize(
    ("name", "time", "figure", "days", "first"),
    [
        ("prices/index-2024-four-days.csv", (0, 1, 2), 5, FOUR_DAYS, "94.5"),
        ("prices/rebap-2024-four-days.csv", (0, 2, 1), 5, FOUR_DAYS, "272.64"),
        ("profiles/smard-load-2024-four-days.csv", (0,), 2, FOUR_DAYS, "9616.25"),
        ("profiles/smard-english-2023-10-29.csv", (0,), 4, [date(2023, 10, 29)], "-83.23"),
    ],
)
def test_published_series_have_every_period_once(shared, name, time, figure, days, first):
    columns = [Time("start", positions=time, series=(), regular=True), Number("value", positions=(figure,))]
    values = convert(sheet_of(shared, name), columns, BERLIN).values
    assert values["start"] == [start for day in days for start in periods_of(day, BERLIN)]
    assert values["value"][0] == Decimal(first)


def test_published_ends_give_the_same_periods(shared):
    columns = [Time("start", positions=(1,), series=(), regular=True, interval=PERIOD, ends=True)]
    values = convert(sheet_of(shared, "profiles/smard-english-2023-10-29.csv"), columns, BERLIN).values
    assert values["start"] == list(periods_of(date(2023, 10, 29), BERLIN))


def test_the_gzipped_setpoint_sums_to_its_known_energy(shared):
    sheet = sheet_of(shared, "reserves/afrr-setpoint-2025-05-01.csv.gz")
    samples = convert(sheet, [Number("mw", unit="MW")], BERLIN).values["mw"][::4]
    assert round(sum(mw for mw in samples if mw > 0) / 900, 3) == Decimal("326.023")


def test_a_workbook_that_declares_one_cell_is_read_whole(shared):
    sheet = sheet_of(shared, "reserves/afrr-energy-bids-2024-09-01.xlsx")
    columns = [Number("energy_price", unit="/MWh"), Number("offered_capacity", unit="MW")]
    table = convert(sheet, columns, BERLIN)
    assert len(table.lines) == 112_344
    assert table.values["energy_price"][0] == Decimal("138.83")

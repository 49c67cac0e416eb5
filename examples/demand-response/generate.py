"""Writes a case with a year of one factory's load, an auction for July, and three calls.

python examples/demand-response/generate.py out/response-case
"""

import csv
import math
import random
import sys
from datetime import UTC, datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

ZONE = ZoneInfo("Europe/Berlin")
PERIOD = timedelta(minutes=15)
FIRST, END = datetime(2025, 7, 1, tzinfo=ZONE), datetime(2026, 7, 18, tzinfo=ZONE)

# When it is called, and the MW by which it answers in each quarter-hour. It has sold 2 MW for an hour.
CALLS = {
    datetime(2026, 7, 7, 13, 50, tzinfo=ZONE): (2.6, 2.6, 2.6, 2.6),
    datetime(2026, 7, 9, 16, 50, tzinfo=ZONE): (2.6, 2.6, 0.5, 0.0),
    datetime(2026, 7, 16, 11, 50, tzinfo=ZONE): (2.7, 2.7, 2.7, 2.7),
}

TABLES = {
    "groups": """group,area,kind
POOL,North,consumption
COLD,North,consumption
""",
    "response_resources": """at,group,meter,product,mw,hold_minutes
2026-06-01T09:00+02:00,POOL,factory,spinning,3,60
2026-06-01T09:00+02:00,COLD,cold-store,interruptible,2,60
""",
    "response_members": """at,group,member,product,mw,control,payee
2026-06-01T09:00+02:00,POOL,furnace,spinning,1.5,notification,
2026-06-01T09:00+02:00,POOL,chillers,interruptible,0.5,remote,COLD
""",
    "response_auctions": """at,auction,product,term,start,closes,mw,day_type,from_hour,to_hour
2026-06-10T09:00+02:00,july,spinning,month,2026-07-01T00:00+02:00,2026-06-20T12:00+02:00,2,working,8,20
2026-06-10T09:00+02:00,july,spinning,month,2026-07-01T00:00+02:00,2026-06-20T12:00+02:00,3,working,17,20
""",
    "response_offers": """at,offer,group,auction,meter,price,mw
2026-06-15T09:00+02:00,factory-july,POOL,july,factory,4.00,2
2026-06-15T09:30+02:00,cold-july,COLD,july,cold-store,6.50,2
""",
}


def temperatures(starts, chance):
    """One for each hour: the season, the time of day, and spells of weather that last for days."""
    spell = 0.0
    for start in starts[::4]:
        local = start.astimezone(ZONE)
        spell = 0.99 * spell + chance.gauss(0, 0.55)
        season = -10 * math.cos(2 * math.pi * (local.timetuple().tm_yday - 20) / 365)
        yield round(11 + season - 4 * math.cos(2 * math.pi * (local.hour - 3) / 24) + spell, 1)


def true_mw(local, celsius):
    shift = (4.0, 4.4, 4.4, 4.2, 3.4, 1.0, 0.0)[local.weekday()] if 6 <= local.hour < 20 else 0
    return 5 + shift + 0.12 * max(0, 14 - celsius) + 0.3 * max(0, celsius - 21)


def main(folder):
    chance, first = random.Random(1), FIRST.astimezone(UTC)
    starts = [first + number * PERIOD for number in range((END.astimezone(UTC) - first) // PERIOD)]
    hourly = list(temperatures(starts, chance))
    shed_mw = {
        (at + timedelta(minutes=10) + number * PERIOD).astimezone(UTC): mw
        for at, answers in CALLS.items()
        for number, mw in enumerate(answers)
    }
    readings = []
    for number, start in enumerate(starts):
        local = start.astimezone(ZONE)
        mw = true_mw(local, hourly[number // 4]) * chance.gauss(1, 0.015) - shed_mw.get(start, 0)
        next_morning = local.replace(hour=6, minute=0, fold=0) + timedelta(days=1)
        readings.append((next_morning, "factory", "POOL", "withdrawal", start, f"{250 * mw:.3f}", 1))

    folder.mkdir(parents=True, exist_ok=True)
    for name, text in TABLES.items():
        (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    for name, header, rows in (
        ("weather", "start,temperature", zip(starts[::4], hourly, strict=True)),
        ("meters", "at,meter,group,direction,start,kwh,version", readings),
        ("response_events", "at,contract", [(at, "factory-july") for at in CALLS]),
    ):
        with (folder / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows([header.split(","), *rows])


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "out/response-case"))

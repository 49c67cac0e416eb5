"""Times the MSCONS reader against pydifact on one generated file, and at ten times its size.

    python benchmarks/mscons.py [--values N]

The exit status is 1 if the two disagree, or a target is missed.
"""

import argparse
import gc
import random
import time
import tracemalloc
import warnings
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from decimal import Decimal

from pydifact.segmentcollection import Interchange

from gridtally.formats.mscons import read_mscons

FIRST = datetime(2026, 1, 1, tzinfo=UTC)
MONTH_VALUES = 2976
LEAST_SPEED_UP, MOST_GROWTH = 10, 13


def generate(values: int, share_times: bool) -> bytes:
    """A month for each location. Unless they share it, no time comes twice, and no cache can help."""
    chance, messages = random.Random(1), []
    for number, first in enumerate(range(0, values, MONTH_VALUES), 1):
        body = [f"UNH+{number}+MSCONS:D:04B:UN:2.4b", "BGM+7+1+9", "DTM+137:202702010600?+00:303", "UNS+D"]
        body += ["NAD+DP", f"LOC+172+{number:011}", "LIN+1", "PIA+5+1-1?:1.29.0:SRW"]
        for slot in range(min(MONTH_VALUES, values - first)):
            start = FIRST + timedelta(minutes=15 * (slot if share_times else first + slot))
            body += [
                f"QTY+220:{Decimal(chance.randrange(10**7)).scaleb(-3)}:KWH",
                f"DTM+163:{start:%Y%m%d%H%M}?+00:303",
                f"DTM+164:{start + timedelta(minutes=15):%Y%m%d%H%M}?+00:303",
            ]
        messages.append("'".join([*body, f"UNT+{len(body) + 1}+{number}'"]))
    head = "UNA:+.? 'UNB+UNOC:3+1:500+2:500+270201:0600+1++TL'"
    return f"{head}{''.join(messages)}UNZ+{len(messages)}+1'".encode()


def rows_of_pydifact(interchange: Interchange) -> list[tuple[str, datetime, Decimal]]:
    rows, location, kwh = [], "", Decimal(0)
    for segment in interchange.segments:
        if segment.tag == "LOC":
            location = segment[1]
        elif segment.tag == "QTY":
            kwh = Decimal(segment[0][1])
        elif segment.tag == "DTM" and segment[0][0] == "163":
            rows.append((location, datetime.strptime(f"{segment[0][1]}00", "%Y%m%d%H%M%z"), kwh))
    return rows


def timed(work: Callable[[], object]) -> tuple[float, object]:
    """The least processor time of three runs, and the result."""
    seconds = []
    for _ in range(3):
        result = None
        gc.collect()
        began = time.process_time()
        result = work()
        seconds.append(time.process_time() - began)
    return min(seconds), result


def peak_bytes(data: bytes) -> int:
    tracemalloc.start()
    read_mscons(data, "generated")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def compare(values: int, share_times: bool) -> bool:
    data, large = generate(values, share_times), generate(10 * values, share_times)
    # pydifact is timed on splitting alone; its numbers and times are converted off the clock.
    their_seconds, interchange = timed(lambda: Interchange.from_str(data.decode()))
    expected = rows_of_pydifact(interchange)
    del interchange
    seconds, file = timed(lambda: read_mscons(data, "generated"))
    found = [
        (each.location, *row) for each in file.series for row in zip(each.starts, each.values, strict=True)
    ]
    if found != expected or len(found) != values:
        raise SystemExit("the two readers disagree")
    large_seconds = timed(lambda: read_mscons(large, "generated"))[0]
    peak, large_peak = peak_bytes(data), peak_bytes(large)

    speed_up, slowing, growth = their_seconds / seconds, large_seconds / seconds, large_peak / peak
    print("Locations share one month" if share_times else "No time comes twice")
    print(f"  pydifact   {values:9,} values {values / their_seconds:9,.0f} a second; the values agree")
    for count, taken, held in ((values, seconds, peak), (10 * values, large_seconds, large_peak)):
        print(f"  Gridtally  {count:9,} values {count / taken:9,.0f} a second, {held / 1e6:.1f} MB")
    print(f"  {speed_up:.1f} times pydifact's rate")
    print(f"  at ten times the size: time × {slowing:.1f}, memory × {growth:.1f}")
    return speed_up >= LEAST_SPEED_UP and max(slowing, growth) <= MOST_GROWTH


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--values", type=int, default=4 * MONTH_VALUES)
    values = parser.parse_args().values
    warnings.filterwarnings("ignore", module="pydifact")
    met = [compare(values, share_times) for share_times in (True, False)]
    if not all(met):
        raise SystemExit(f"missed: {LEAST_SPEED_UP} times the rate, and growth within {MOST_GROWTH} times")


if __name__ == "__main__":
    main()

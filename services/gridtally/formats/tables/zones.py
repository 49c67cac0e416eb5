"""The names that files and users give to time zones."""

import re
from datetime import UTC, timedelta, timezone, tzinfo
from functools import lru_cache
from zoneinfo import ZoneInfo

CENTRAL_EUROPE = ZoneInfo("Europe/Berlin")
WINTER_LABELS = ("CET", "MEZ")

_LABELS: dict[str, tzinfo] = {
    **dict.fromkeys(("Z", "UTC", "GMT"), UTC),
    **dict.fromkeys(("CEST", "MESZ"), timezone(timedelta(hours=2))),
    **dict.fromkeys(("CET/CEST", "MEZ/MESZ", *WINTER_LABELS), CENTRAL_EUROPE),
}
_OFFSET = re.compile(r"(?:UTC|GMT)?([+-])([01]?[0-9])(?::?([0-5][0-9]))?")


@lru_cache(maxsize=256)
def zone_named(name: str) -> tzinfo | None:
    """`Europe/Berlin`, `CEST`, `UTC` or `+01:00`. None for anything else."""
    if name.upper() in _LABELS:
        return _LABELS[name.upper()]
    if offset := _OFFSET.fullmatch(name.upper()):
        size = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
        return timezone(-size if offset[1] == "-" else size)
    try:
        # Bare abbreviations such as EST name a fixed offset to the library and a local clock to people.
        return ZoneInfo(name) if "/" in name else None
    except (KeyError, ValueError, OSError):
        return None

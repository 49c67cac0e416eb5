"""What a user can say to settle a file that could be read in two ways."""

from dataclasses import dataclass
from typing import Literal, get_args

from gridtally.formats.tables.zones import zone_named
from gridtally.formats.wording import either, quoted
from gridtally.model.errors import InputError

DecimalMark = Literal["point", "comma"]
DateOrder = Literal["dmy", "mdy", "ymd"]


@dataclass(frozen=True)
class ReadOptions:
    """One field for each flag. The files of a case may differ, so what a file itself shows comes first."""

    encoding: str | None = None
    decimal: DecimalMark | None = None
    date_order: DateOrder | None = None
    time_zone: str | None = None
    # Take meter files whose counts are wrong, or whose intervals are not quarter-hours.
    lenient: bool = False

    def __post_init__(self) -> None:
        for flag, value, allowed in (
            ("--decimal", self.decimal, get_args(DecimalMark)),
            ("--date-order", self.date_order, get_args(DateOrder)),
        ):
            if value is not None and value not in allowed:
                raise InputError(f"{flag} takes {either(allowed)}, not {quoted(value)}")
        if self.time_zone is not None and zone_named(self.time_zone) is None:
            raise InputError(
                f"--time-zone takes a zone such as Europe/Berlin, UTC or +01:00, not {quoted(self.time_zone)}"
            )
        if self.encoding is not None and not _is_encoding(self.encoding):
            raise InputError(
                f"--encoding takes a name such as windows-1252 or gb18030, not {quoted(self.encoding)}"
            )


def _is_encoding(name: str) -> bool:
    try:
        # Codecs such as idna turn text into other text, and take no error handler.
        "a".encode(name, "replace")
    except (LookupError, ValueError):
        return False
    return True


NO_OPTIONS = ReadOptions()

"""The body of one MSCONS message: locations, their registers, and the values of each."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

from gridtally.formats.mscons.findings import Findings
from gridtally.formats.mscons.intervals import Grid, Value
from gridtally.formats.mscons.series import MeterSeries
from gridtally.formats.mscons.syntax import Fields
from gridtally.formats.mscons.values import EARLIEST_SECONDS, LATEST_SECONDS, Unreadable, moment
from gridtally.formats.wording import quoted
from gridtally.model.periods import PERIOD_SECONDS, utc_text

START, END, STEP, CREATED, ISSUED = "163", "164", "672", "137", "293"

_NAME = re.compile(r"[^\x00-\x1f\x7f]{1,60}")
# Series of the same days share their times, which saves most of a series' memory.
_moment = lru_cache(maxsize=2**16)(moment)


@dataclass
class Scope:
    """A message, a location or a register, with the times and the group that it names or inherits."""

    name: str = ""
    offset: int = 0
    group: str | None = None
    times: dict[str, int] = field(default_factory=dict)


class Message:
    def __init__(self, findings: Findings, grid: Grid, parts: list[MeterSeries]) -> None:
        self._findings, self._grid, self._parts = findings, grid, parts
        self._header = self._scope = Scope()
        self._location: Scope | None = None
        self._register = Scope()
        # Those of the open register. The reader appends to this.
        self.values: list[Value] = []

    def set_time(self, qualifier: str, seconds: int) -> None:
        if not self.values or qualifier not in (START, END):
            self._scope.times[qualifier] = seconds
        elif qualifier == START and not self.values[-1].start:
            self.values[-1].start = seconds
        elif qualifier == END and not self.values[-1].end:
            self.values[-1].end = seconds
        else:
            raise Unreadable(f"a quantity has DTM+{qualifier} twice; a QTY may be missing")

    def take(self, fields: Fields, offset: int) -> None:
        tag, qualifier = fields.at(0), fields.at(1)
        if tag == "BGM" and fields.at(3) == "1":
            raise Unreadable(
                "the message cancels an earlier one, which cannot be done; send corrected values"
            )
        if tag == "NAD" and qualifier in ("DP", "DED"):
            self.close_register()
            self._location = self._scope = Scope()
        elif tag == "LOC" and qualifier in ("172", "237"):
            self._locate(qualifier, _name(fields.at(2) or fields.at(2, 3), "LOC"), offset)
        elif tag == "LIN" or (tag == "PIA" and qualifier == "5"):
            is_new = tag == "LIN" or bool(self.values)
            if is_new:
                self.close_register()
                self._scope = self._register
            if tag == "PIA":
                self._register.name = _register_name(fields)
                self._register.offset = offset

    def _locate(self, qualifier: str, name: str, offset: int) -> None:
        has_registers = self._scope is self._register or bool(self.values)
        self.close_register()
        if self._location is None or has_registers or (qualifier == "172" and self._location.name):
            self._location = Scope()
        self._scope = self._location
        if qualifier == "172":
            self._location.name, self._location.offset = name, offset
        else:
            self._location.group = name

    def close_register(self) -> None:
        register, self._register = self._register, Scope()
        if self.values:
            self._parts.append(self._series(register))
            self.values.clear()

    def _series(self, register: Scope) -> MeterSeries:
        values, source, location = self.values, self._findings.source, self._location
        if location is None or not location.name or not register.name:
            cause = "this quantity needs a location (LOC+172) and a register (PIA+5) before it"
            raise source.error(cause, values[0].offset)
        times = self._header.times | location.times | register.times
        if CREATED not in times:
            raise source.error("the message does not say when it was made (DTM+137)", location.offset)
        unit = values[0].quantity[2]
        if other := next((value for value in values if value.quantity[2] != unit), None):
            raise source.error(f"the unit changes from {quoted(unit)} within one register", other.offset)
        self._bound(times)
        placed = self._grid.lay_out(values)
        usable = [start for start in sorted(placed) if placed[start][1]]
        quantities = list(map(placed.__getitem__, usable))
        first = min(times.get(START, LATEST_SECONDS), min(placed))
        end = max(times.get(END, 0), max(placed) + PERIOD_SECONDS)
        if (missing := (end - first) // PERIOD_SECONDS - len(usable)) > 0:
            cause = f"{location.name} {register.name} has no usable value for {missing:,} quarter-hour(s)"
            self._findings.notice(f"{cause} from {_text(first)} to {_text(end)}", register.offset)
        return MeterSeries(
            location=location.name,
            register=register.name,
            unit=unit,
            group=location.group,
            created=moment(times[CREATED]),
            issued=moment(times.get(ISSUED, times[CREATED])),
            line=source.line(register.offset),
            starts=list(map(_moment, usable)),
            values=[amount for amount, _, _ in quantities],
            qualities=[quality for _, quality, _ in quantities if quality],
        )

    def _bound(self, times: dict[str, int]) -> None:
        """Older files give one start and the length of an interval, in place of each value's bounds."""
        following, step = times.get(START, 0), times.get(STEP, 0)
        is_counted = False
        for value in self.values:
            if not (value.start and value.end):
                value.start = value.start or (value.end - step if value.end else following)
                value.end, is_counted = value.start + step, True
                if not step or not EARLIEST_SECONDS <= value.start < value.end < LATEST_SECONDS:
                    cause = "this quantity has no interval: it needs DTM+163 with DTM+164 or DTM+672"
                    raise self._findings.source.error(cause, value.offset)
            following = value.end
        if is_counted and times.get(END, following) != following:
            cause = f"the values run to {_text(following)}, and DTM+164 says {_text(times[END])}"
            self._findings.fault(cause, self.values[-1].offset)


def _register_name(fields: Fields) -> str:
    """Some senders leave the colon of an OBIS code unescaped."""
    first, second = fields.at(2), fields.at(2, 1)
    is_split = re.fullmatch(r"[0-9]+-[0-9]+", first) and re.fullmatch(r"[0-9]+\.[0-9.]+", second)
    return _name(f"{first}:{second}" if is_split else first, "PIA")


def _name(name: str, tag: str) -> str:
    if not _NAME.fullmatch(name):
        raise Unreadable(f"{tag} needs a name of 1 to 60 characters, not {quoted(name)}")
    return name


def _text(seconds: int) -> str:
    return utc_text(moment(seconds))

"""Reads a file of MSCONS messages."""

import re
from collections.abc import Iterator
from datetime import tzinfo
from decimal import Decimal

from gridtally.formats.mscons import envelope, limits
from gridtally.formats.mscons.findings import Findings
from gridtally.formats.mscons.intervals import Grid, Value
from gridtally.formats.mscons.message import CREATED, END, ISSUED, START, STEP, Message
from gridtally.formats.mscons.series import MeterFile, MeterSeries
from gridtally.formats.mscons.syntax import TOO_LONG, Source, Syntax, interchanges
from gridtally.formats.mscons.values import (
    QUALITIES,
    UNITS,
    Clock,
    Unreadable,
    midnight,
    read_quantity,
    read_step,
)
from gridtally.formats.tables.options import NO_OPTIONS, ReadOptions
from gridtally.formats.tables.zones import CENTRAL_EUROPE, zone_named
from gridtally.formats.wording import quoted
from gridtally.model.errors import InputError

# Every segment that the body of an MSCONS message may have. Any other is a sign of damage.
_BODY = re.compile("BGM|DTM|CUX|RFF|NAD|CTA|COM|UNS|LOC|CCI|LIN|PIA|IMD|PRI|MOA|QTY|STS|MEA|CNT|FTX")


def read_mscons(
    data: bytes, name: str, options: ReadOptions = NO_OPTIONS, zone: tzinfo = CENTRAL_EUROPE
) -> MeterFile:
    """Every series, or `InputError`. Times with no offset are in `zone`, unless the options name one."""
    source = Source(data, name, options.encoding)
    reader = _Reader(source, options, (options.time_zone and zone_named(options.time_zone)) or zone)
    for syntax, blocks in interchanges(source):
        reader.read(syntax, blocks)
    findings = reader.findings
    if findings.faults and not options.lenient:
        raise findings.refusal()
    if not reader.parts:
        raise InputError("holds no MSCONS quantities", name)
    if reader.clock.has_assumed_zone:
        findings.notices.append(f"{name}: times without an offset are read in {reader.clock.zone}")
    return MeterFile(name, reader.parts, findings.faults, findings.faults + findings.notices)


def _pattern(syntax: Syntax) -> re.Pattern[str]:
    """A plain quantity with its bounds, which is nearly all of a file, or else any one segment."""
    element, component, end = map(re.escape, (syntax.element, syntax.component, syntax.terminator))
    number = f"[0-9]{{1,20}}(?:[{syntax.decimal or '.,'}][0-9]{{1,15}})?"
    quantity = (
        f"QTY{element}({'|'.join(QUALITIES)}){component}({number})(?:{component}({'|'.join(UNITS)}))?{end}"
    )
    bounds = "".join(
        f"[ \\t]*+DTM{element}{qualifier}{component}([0-9]{{8}})([^{end}{element}]{{1,20}}){end}"
        for qualifier in (START, END)
    )
    return re.compile(f"[ \\t]*+(?:{quantity}(?:{bounds})?|([^{end}]*+){end})")


class _Reader:
    def __init__(self, source: Source, options: ReadOptions, zone: tzinfo) -> None:
        self.findings, self.clock = Findings(source), Clock(zone)
        self.parts: list[MeterSeries] = []
        self._decimal, self._grid = options.decimal, Grid(self.findings)
        self._message = Message(self.findings, self._grid, self.parts)
        # A time is a day plus a clock with its offset. A file has few of either, and each is checked once.
        self._days: dict[str, int] = {}
        self._clocks: dict[str, int] = {}

    def read(self, syntax: Syntax, blocks: Iterator[tuple[int, str]]) -> None:
        frame, pattern = envelope.Envelope(self.findings), _pattern(syntax)
        self._clocks.clear()
        days, clocks, values = self._days, self._clocks, self._message.values
        is_in_message, number, offset = False, 0, 0
        try:
            for first, block in blocks:
                for found in pattern.finditer(block):
                    status, amount, unit, start_day, start_clock, end_day, end_clock, other = found.groups()
                    offset, number = first + found.start(), number + 1
                    if other is not None:
                        self._take(other.strip(), syntax, frame, number, offset)
                        values, is_in_message = self._message.values, frame.is_in_message
                        continue
                    if not is_in_message:
                        raise Unreadable("QTY stands outside a message")
                    start = end = 0
                    if start_day:
                        number += 2
                        try:
                            start = days[start_day] + clocks[start_clock]
                            end = days[end_day] + clocks[end_clock]
                        except KeyError:
                            start = self._bound(start_day, start_clock, syntax, first + found.start(4))
                            end = self._bound(end_day, end_clock, syntax, first + found.start(6))
                    quantity = Decimal(amount.replace(",", ".")), QUALITIES[status], UNITS[unit or ""]
                    values.append(Value(quantity, offset, start, end))
            frame.finish()
        except Unreadable as error:
            raise self.findings.source.error(str(error), offset) from None

    def _bound(self, day: str, clock: str, syntax: Syntax, offset: int) -> int:
        text, _, form = (
            each.translate(syntax.unmasking).strip() for each in clock.partition(syntax.component)
        )
        try:
            seconds = self.clock.seconds(day + text, form, bounds_a_value=True)
        except Unreadable as error:
            raise self.findings.source.error(str(error), offset) from None
        # What a local clock means depends on the day.
        if not text.isdigit() and text:
            self._days[day] = midnight(day)
            self._clocks[clock] = seconds - self._days[day]
        return seconds

    def _take(self, segment: str, syntax: Syntax, frame: envelope.Envelope, number: int, offset: int) -> None:
        if len(segment) > limits.MAX_SEGMENT_CHARACTERS:
            raise Unreadable(TOO_LONG)
        fields = syntax.fields(segment)
        tag, qualifier = fields.at(0), fields.at(1)
        if tag in envelope.TAGS:
            frame.take(fields, number, offset)
            self._message.close_register()
            self._message = Message(self.findings, self._grid, self.parts)
        elif not _BODY.fullmatch(tag):
            raise Unreadable(f"{quoted(segment.translate(syntax.unmasking))} is no segment of MSCONS")
        elif not frame.is_in_message:
            raise Unreadable(f"{tag} stands outside a message")
        elif tag == "QTY":
            self._message.values.append(Value(read_quantity(fields, syntax, self._decimal), offset))
        elif tag != "DTM":
            self._message.take(fields, offset)
        elif qualifier == STEP:
            self._message.set_time(STEP, read_step(fields.at(1, 1), fields.at(1, 2)))
        elif qualifier in (START, END, CREATED, ISSUED):
            # Some senders leave the plus of an offset unescaped.
            parts = "+".join(map(":".join, fields[1:])).rstrip("+").split(":")
            text, form = [*parts, "", ""][1:3]
            self._message.set_time(qualifier, self.clock.seconds(text, form, qualifier in (START, END)))

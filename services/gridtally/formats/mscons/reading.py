"""Reads a file of MSCONS messages."""

import re
from collections.abc import Iterator
from datetime import tzinfo

from gridtally.formats.mscons import envelope
from gridtally.formats.mscons.findings import Findings
from gridtally.formats.mscons.intervals import Grid, Value
from gridtally.formats.mscons.message import CREATED, END, ISSUED, START, STEP, Message
from gridtally.formats.mscons.series import MeterFile, MeterSeries
from gridtally.formats.mscons.syntax import Source, Syntax, interchanges
from gridtally.formats.mscons.values import Clock, Quantity, Unreadable, read_quantity, read_step
from gridtally.formats.tables.options import NO_OPTIONS, ReadOptions
from gridtally.formats.tables.zones import CENTRAL_EUROPE, zone_named
from gridtally.formats.wording import quoted
from gridtally.model.errors import InputError

# Every segment that the body of an MSCONS message may have. Any other is a sign of damage.
_BODY = re.compile("BGM|DTM|CUX|RFF|NAD|CTA|COM|UNS|LOC|CCI|LIN|PIA|IMD|PRI|MOA|QTY|STS|MEA|CNT|FTX")
_CACHE_ENTRIES = 2**16


def read_mscons(
    data: bytes, name: str, options: ReadOptions = NO_OPTIONS, zone: tzinfo = CENTRAL_EUROPE
) -> MeterFile:
    """Every series, or `InputError`. Times with no offset are in `zone`, unless the options name one."""
    source = Source(data, name, options.encoding)
    reader = _Reader(source, options, (options.time_zone and zone_named(options.time_zone)) or zone)
    for syntax, segments in interchanges(source):
        reader.read(syntax, segments)
    findings = reader.findings
    if findings.faults and not options.lenient:
        raise findings.refusal()
    if not reader.parts:
        raise InputError("holds no MSCONS quantities", name)
    if reader.clock.has_assumed_zone:
        findings.notices.append(f"{name}: times without an offset are read in {reader.clock.zone}")
    return MeterFile(name, reader.parts, findings.faults, findings.faults + findings.notices)


class _Reader:
    def __init__(self, source: Source, options: ReadOptions, zone: tzinfo) -> None:
        self.findings, self.clock = Findings(source), Clock(zone)
        self.parts: list[MeterSeries] = []
        self._decimal, self._grid = options.decimal, Grid(self.findings)
        self._message = Message(self.findings, self._grid, self.parts)

    def read(self, syntax: Syntax, segments: Iterator[tuple[int, str]]) -> None:
        """Nearly all segments are a quantity or one of its bounds, so those take a short way, with caches."""
        frame = envelope.Envelope(self.findings)
        quantity_tag = f"QTY{syntax.element}"
        start_tag, end_tag = (f"DTM{syntax.element}{each}{syntax.component}" for each in (START, END))
        quantities: dict[str, Quantity] = {}
        stamps: dict[str, int] = {}
        values, offset = self._message.values, 0
        try:
            for number, (offset, padded) in enumerate(segments):
                segment = padded.strip()
                head = segment[:8]
                if values and (head == start_tag or head == end_tag):  # noqa: SIM109
                    seconds = stamps.get(segment[8:]) or self._bound(segment[8:], syntax, stamps)
                    value = values[-1]
                    if head == start_tag and not value.start:
                        value.start = seconds
                    elif head == end_tag and not value.end:
                        value.end = seconds
                    else:
                        raise Unreadable(f"a quantity has {head[:7]} twice; a QTY may be missing")
                elif head[:4] == quantity_tag and frame.is_in_message:
                    values.append(
                        Value(quantities.get(segment) or self._new(segment, syntax, quantities), offset)
                    )
                else:
                    self._take(segment, syntax, frame, number, offset)
                    values = self._message.values
            frame.finish()
        except Unreadable as error:
            raise self.findings.source.error(str(error), offset) from None

    def _new(self, segment: str, syntax: Syntax, cache: dict[str, Quantity]) -> Quantity:
        if len(cache) == _CACHE_ENTRIES:
            cache.clear()
        return cache.setdefault(segment, read_quantity(segment, syntax, self._decimal))

    def _bound(self, stamp: str, syntax: Syntax, cache: dict[str, int]) -> int:
        if len(cache) == _CACHE_ENTRIES:
            cache.clear()
        text, _, form = stamp.partition(syntax.component)
        return cache.setdefault(stamp, self.clock.seconds(text.translate(syntax.unmasking), form, True))

    def _take(self, segment: str, syntax: Syntax, frame: envelope.Envelope, number: int, offset: int) -> None:
        fields = syntax.fields(segment)
        tag = fields.at(0)
        if tag in envelope.TAGS:
            frame.take(fields, number, offset)
            self._message.close_register()
            self._message = Message(self.findings, self._grid, self.parts)
        elif not _BODY.fullmatch(tag) or (tag == "QTY" and frame.is_in_message):
            raise Unreadable(f"{quoted(segment.translate(syntax.unmasking))} is no segment of MSCONS")
        elif not frame.is_in_message:
            raise Unreadable(f"{tag} stands outside a message")
        elif tag != "DTM":
            self._message.take(fields, offset)
        elif (qualifier := fields.at(1)) == STEP:
            self._message.set_time(STEP, read_step(fields.at(1, 1), fields.at(1, 2)))
        elif qualifier in (START, END) and self._message.values:
            raise Unreadable(f"DTM needs a time after {qualifier}, with no spaces")
        elif qualifier in (START, END, CREATED, ISSUED):
            seconds = self.clock.seconds(fields.at(1, 1), fields.at(1, 2), qualifier in (START, END))
            self._message.set_time(qualifier, seconds)

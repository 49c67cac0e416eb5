"""From a schedule document to the market's command."""

from datetime import date
from decimal import Decimal
from typing import get_args
from zoneinfo import ZoneInfo

from gridtally.formats.schedules.codes import AREA_OF_OPERATOR
from gridtally.formats.schedules.document import Fault, NoSchedule, ScheduleDocument, TimeSeries
from gridtally.formats.wording import either, quoted
from gridtally.model.groups import EXCHANGE
from gridtally.model.messages import Series, SubmitSchedule
from gridtally.model.messages.scheduling import BusinessType, DocumentFault, SenderDocument, SeriesLabel
from gridtally.model.periods import day_of, periods_of

_TRANSFERS = ("A03", "A06")
_ZERO = Decimal(0)


def schedule_command(document: ScheduleDocument, command_id: str, zone: ZoneInfo) -> SubmitSchedule:
    """The command, not yet stamped. A fault travels in it, for the market to refuse and to answer."""
    if document.version is None:
        report = "a confirmation" if document.kind == "confirmation" else "an anomaly report"
        raise NoSchedule(f"is {report}, not a schedule", document.file)
    # The middle still names the day that was meant, if the interval is an hour or two out.
    day = day_of(document.start + (document.end - document.start) / 2, zone)
    area, fault = _home_area(document), document.fault
    series, labels = [], []
    for each in document.series:
        try:
            series.append(_own_series(each, document.group, area, _over_the_day(each, day, zone)))
        except Fault as found:
            fault = fault or Fault(found.code, f"the series {quoted(each.id)} {found.detail}", each.line)
        else:
            labels.append(SeriesLabel.model_validate(each, from_attributes=True))
    return SubmitSchedule(
        id=command_id,
        group=document.group,
        area=area,
        day=day,
        schedule_version=document.version,
        series=series,
        document=SenderDocument(
            dialect=document.dialect,
            id=document.id,
            created=document.created,
            sender=document.sender,
            receiver=document.receiver,
            start=document.start,
            end=document.end,
            labels=labels,
            fault=fault and DocumentFault(code=fault.code, detail=f"line {fault.line}: {fault.detail}"[:512]),
        ),
    )


def _home_area(document: ScheduleDocument) -> str | None:
    """ESS 2.3 has no field for it. The series come before the receiver, so that a wrong receiver shows."""
    group = document.group
    shown = (
        each.in_area if each.in_party == group else each.out_area
        for each in document.series
        if [each.in_party, each.out_party].count(group) == 1
    )
    named = {area for each in document.series for area in (each.in_area, each.out_area)}
    of_receiver = document.receiver if document.receiver in named else AREA_OF_OPERATOR.get(document.receiver)
    return document.area or next(filter(None, shown), of_receiver)


def _over_the_day(series: TimeSeries, day: date, zone: ZoneInfo) -> list[Decimal]:
    given = dict(zip(series.starts, series.mw, strict=True))
    return [given.get(start, _ZERO) for start in periods_of(day, zone)]


def _own_series(series: TimeSeries, group: str, area: str | None, mw: list[Decimal]) -> Series:
    business = series.business_type
    if business not in get_args(BusinessType):
        known = either(get_args(BusinessType))
        raise Fault("A62", f"has the business type {quoted(business)}, not {known}", series.line)
    receives, delivers = _sides(series, group, area)
    if business == "A01" and receives:
        return Series(kind="production", mw=mw)
    if business == "A04" and delivers:
        return Series(kind="consumption", mw=mw)
    if business in ("A01", "A04"):
        side = "in" if business == "A01" else "out"
        raise Fault("A22", f"of type {business} needs {group} as its {side} party", series.line)
    other = series.out_party if receives else series.in_party
    if other is None or (receives and delivers):
        raise Fault("A22", "names no counterparty", series.line)
    other_area = (series.out_area if receives else series.in_area) or area
    if business != "A85" and (other_area != area) != (business in _TRANSFERS):
        needed = "two different areas" if business in _TRANSFERS else "the same area on both sides"
        raise Fault("A23", f"of type {business} needs {needed}", series.line)
    return Series(
        kind="buy" if receives else "sell",
        counterparty=other,
        counterparty_area=None if other == EXCHANGE else other_area,
        mw=mw,
    )


def _sides(series: TimeSeries, group: str, area: str | None) -> tuple[bool, bool]:
    """Whether the group receives, and whether it delivers."""
    if group not in (series.in_party, series.out_party):
        raise Fault("A22", f"has {group} as neither its in nor its out party", series.line)
    receives = series.in_party == group and series.in_area in (area, None)
    delivers = series.out_party == group and series.out_area in (area, None)
    if area is None and not (receives or delivers):
        raise Fault("A53", "is a transfer, and the receiver is the operator of neither area", series.line)
    if not (receives or delivers):
        raise Fault("A23", f"has the group outside its area, {area}", series.line)
    return receives, delivers

"""What the market asks of a schedule that comes as an ESS or IEC document."""

from datetime import date
from typing import NamedTuple
from zoneinfo import ZoneInfo

from gridtally.model.errors import Refusal
from gridtally.model.groups import area_of
from gridtally.model.messages import Reason
from gridtally.model.messages.scheduling import FaultCode, SenderDocument
from gridtally.model.periods import DAY, day_start, utc_text


class AreaCodes(NamedTuple):
    area: str
    operator: str


AREA_CODES = {
    "50Hertz": AreaCodes("10YDE-VE-------2", "10XDE-VE-TRANSMK"),
    "Amprion": AreaCodes("10YDE-RWENET---I", "10XDE-RWENET---W"),
    "TenneT": AreaCodes("10YDE-EON------1", "10XDE-EON-NETZ-C"),
    "TransnetBW": AreaCodes("10YDE-ENBW-----N", "10XDE-ENBW--TNGX"),
}

_REASONS: dict[FaultCode, Reason] = {
    "A04": "bad_period",
    "A22": "bad_group",
    "A23": "bad_group",
    "A41": "bad_period",
    "A42": "bad_quantity",
    "A49": "bad_period",
    "A53": "bad_group",
    "A62": "bad_contract",
}


def check_document(document: SenderDocument, group: str, day: date, zone: ZoneInfo) -> None:
    area = area_of(group)
    if area in AREA_CODES and document.receiver not in (area, operator := AREA_CODES[area].operator):
        raise Refusal(
            _REASONS["A53"], f"schedules in {area} go to {operator}, not {document.receiver}", "A53"
        )
    start, end = day_start(day, zone), day_start(day + DAY, zone)
    if (document.start, document.end) != (start, end):
        given = f"{utc_text(document.start)}/{utc_text(document.end)}"
        detail = f"the interval {given} is no delivery day; {day} is {utc_text(start)}/{utc_text(end)}"
        raise Refusal(_REASONS["A04"], detail, "A04")
    if fault := document.fault:
        raise Refusal(_REASONS[fault.code], fault.detail, fault.code)

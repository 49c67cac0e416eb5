"""ESS 2.3 and IEC 62325-451-2: schedules in, and the market's answers out.

In: `reading` makes a `document` of the XML, and `commands` makes the market's command of that.
Out: `answers` takes its series from `flows`, and its XML from `writing`. `dialects` has the tags of both.
"""

from gridtally.formats.schedules.answers import Answer, acknowledgement, anomaly_report, confirmation
from gridtally.formats.schedules.commands import schedule_command
from gridtally.formats.schedules.document import ScheduleDocument, TimeSeries
from gridtally.formats.schedules.reading import parse_document, read_schedule
from gridtally.formats.schedules.safe_xml import recognises

__all__ = [
    "Answer",
    "ScheduleDocument",
    "TimeSeries",
    "acknowledgement",
    "anomaly_report",
    "confirmation",
    "parse_document",
    "read_schedule",
    "recognises",
    "schedule_command",
]

"""Schedules and meter files as their senders write them, and a market to send them to."""

from datetime import UTC, datetime, timedelta

from gridtally.formats.cases import read_case
from gridtally.formats.tables import ReadOptions
from gridtally.market import layout, to_last_invoice
from gridtally.model.messages import CommandAnswered
from gridtally.runtime.engine import Engine

DAY = ("2026-06-14T22:00Z", "2026-06-15T22:00Z")
AMPRION, TENNET = "10YDE-RWENET---I", "10YDE-EON------1"
AMPRION_TSO, TENNET_TSO = "10XDE-RWENET---W", "10XDE-EON-NETZ-C"
NOON = datetime(2026, 6, 15, 10, tzinfo=UTC)
QUARTER = timedelta(minutes=15)


def period(points, resolution="PT15M", interval=DAY):
    """`points` is a list of quantities, or of pairs with their position."""
    pairs = [each if isinstance(each, tuple) else (place, each) for place, each in enumerate(points, 1)]
    return interval, resolution, pairs


def series(out_party, in_party, mw=1, business="A02", areas=(AMPRION, AMPRION), **more):
    periods = mw if isinstance(mw, list) else [period([mw] * 96)]
    return {
        "parties": (out_party, in_party),
        "periods": periods,
        "business": business,
        "areas": areas,
        **more,
    }


def schedule(
    dialect,
    sender,
    *lines,
    version=1,
    created="2026-06-14T08:00:00Z",
    receiver=AMPRION_TSO,
    day=DAY,
    area=AMPRION,
):
    is_ess = dialect == "ess"

    def put(ess, iec, value, coded=False):
        scheme = ' codingScheme="A01"' if coded else ""
        if value is None or (ess if is_ess else iec) is None:
            return ""
        return f'<{ess} v="{value}"{scheme}/>\n' if is_ess else f"<{iec}{scheme}>{value}</{iec}>\n"

    def nest(ess, iec, *inner):
        return f"<{ess if is_ess else iec}>{''.join(inner)}</{ess if is_ess else iec}>\n"

    def span(ess, iec, bounds):
        return put(ess, iec, "/".join(bounds) if is_ess else "<start>{}</start><end>{}</end>".format(*bounds))

    def one_period(interval, resolution, pairs):
        points = (
            nest("Interval", "Point", put("Pos", "position", place), put("Qty", "quantity", mw))
            for place, mw in pairs
        )
        head = span("TimeInterval", "timeInterval", interval) + put("Resolution", "resolution", resolution)
        return nest("Period", "Period", head, *points)

    def one_series(number, line):
        return nest(
            "ScheduleTimeSeries",
            "TimeSeries",
            put("SendersTimeSeriesIdentification", "mRID", f"S{number}"),
            put("SendersTimeSeriesVersion", "version", version),
            put("BusinessType", "businessType", line["business"]),
            put("Product", "product", "8716867000016"),
            put("ObjectAggregation", "objectAggregation", "A01"),
            put("InArea", "in_Domain.mRID", line["areas"][1], True),
            put("OutArea", "out_Domain.mRID", line["areas"][0], True),
            put("InParty", "in_MarketParticipant.mRID", line["parties"][1], True),
            put("OutParty", "out_MarketParticipant.mRID", line["parties"][0], True),
            put("CapacityAgreementIdentification", "marketAgreement.mRID", line.get("agreement")),
            put("MeasurementUnit", "measurement_Unit.name", line.get("unit", "MAW")),
            put("CurveType", "curveType", line.get("curve")),
            *(one_period(*each) for each in line["periods"]),
        )

    body = "".join(
        [
            put("MessageIdentification", "mRID", "PLAN-7"),
            put("MessageVersion", "revisionNumber", version),
            put("MessageType", "type", "A01"),
            put("ProcessType", "process.processType", "A17"),
            put("ScheduleClassificationType", "process.classificationType", "A01"),
            put("SenderIdentification", "sender_MarketParticipant.mRID", sender, True),
            put("SenderRole", "sender_MarketParticipant.marketRole.type", "A08"),
            put("ReceiverIdentification", "receiver_MarketParticipant.mRID", receiver, True),
            put("ReceiverRole", "receiver_MarketParticipant.marketRole.type", "A04"),
            put("MessageDateTime", "createdDateTime", created),
            span("ScheduleTimeInterval", "schedule_Time_Period.timeInterval", day),
            put(None, "domain.mRID", area, True),
            *(one_series(number, line) for number, line in enumerate(lines, 1)),
        ]
    )
    if is_ess:
        return f'<ScheduleMessage DtdVersion="2" DtdRelease="3">\n{body}</ScheduleMessage>'.encode()
    namespace = "urn:iec62325.351:tc57wg16:451-2:scheduledocument:5:2"
    return f'<Schedule_MarketDocument xmlns="{namespace}">\n{body}</Schedule_MarketDocument>'.encode()


def stamp(moment):
    return f"{moment:%Y%m%d%H%M}?+00:303"


def values(*kwh, first=NOON, status="220", step=QUARTER):
    return [
        segment
        for place, value in enumerate(kwh)
        for segment in (
            f"QTY+{status}:{value}",
            f"DTM+163:{stamp(first + place * step)}",
            f"DTM+164:{stamp(first + (place + 1) * step)}",
        )
    ]


def register(code="1-1?:1.29.0"):
    return ["LIN+1", f"PIA+5+{code}:SRW"]


def location(name="M1"):
    return ["NAD+DP", f"LOC+172+{name}"]


def interchange(*bodies, created="202606160600", advice="UNA:+.? '"):
    segments = ["UNB+UNOC:3+1:500+2:500+260616:0600+REF++TL"]
    for number, body in enumerate(bodies, 1):
        head = [f"UNH+{number}+MSCONS:D:04B:UN:2.4b", "BGM+7+X+9", f"DTM+137:{created}?+00:303", "UNS+D"]
        segments += [*head, *body, f"UNT+{len(head) + len(body) + 1}+{number}"]
    return (advice + "'".join([*segments, f"UNZ+{len(bodies)}+REF", ""])).encode("latin-1")


def profile(*kwh, meter="M1", code="1-1?:1.29.0", created="202606160600", **more):
    return interchange([*location(meter), *register(code), *values(*kwh, **more)], created=created)


def play(folder, files, **options):
    """Write a case and run it. Returns the case, and its whole log."""
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    case = read_case(folder, options=ReadOptions(**options))
    return case, list(Engine(layout(1)).run(to_last_invoice(case.commands)))


def of_type(log, kind):
    return [message for message in log if type(message) is kind]


def refusals(log):
    return [
        (each.source, each.reason, each.code)
        for answer in of_type(log, CommandAnswered)
        for each in answer.objections
    ]

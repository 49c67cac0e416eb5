"""Reads a schedule, or the series in a confirmation or an anomaly report."""

from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal

from gridtally.formats.schedules import limits
from gridtally.formats.schedules.codes import area_name, check_character, is_mistyped
from gridtally.formats.schedules.curves import Curves
from gridtally.formats.schedules.dialects import ACKNOWLEDGEMENTS, NAMES, ROOTS
from gridtally.formats.schedules.document import Fault, NoSchedule, ScheduleDocument, TimeSeries
from gridtally.formats.schedules.nodes import Node, local_name
from gridtally.formats.schedules.safe_xml import parse_xml
from gridtally.formats.wording import quoted
from gridtally.model.errors import InputError
from gridtally.model.periods import PERIOD


def read_schedule(data: bytes, name: str) -> ScheduleDocument:
    """A document with every value of every series, or `InputError`. `name` is for messages."""
    document = parse_document(data, name)
    if fault := document.fault:
        raise InputError(f"{fault.detail} ({fault.code})", name, fault.line)
    return document


def parse_document(data: bytes, name: str) -> ScheduleDocument:
    """As `read_schedule`, but a fault that the market answers with a code is kept in the result."""
    element = parse_xml(data, name)
    tag = local_name(element)
    if tag in ACKNOWLEDGEMENTS:
        raise NoSchedule("is an acknowledgement, which holds no series", name)
    if tag not in ROOTS:
        raise InputError(f"is XML of the kind {quoted(tag)}, not an ESS or IEC 62325-451-2 schedule", name)
    dialect, kind = ROOTS[tag]
    root = Node(element, dialect, name)
    sender, receiver = root.text("sender"), root.text("receiver")
    start, end = root.interval("day")
    group = root.optional("subject") or (sender if kind == "schedule" else receiver)
    series, fault = _all_series(root, Curves(start, end))
    notices = [
        *_mistyped_codes(name, [sender, receiver, group, root.optional("domain")], series),
        *_short_series(name, series, (end - start) // PERIOD),
    ]
    return ScheduleDocument(
        file=name,
        dialect=dialect,
        kind=kind,
        id=root.text("id"),
        version=root.version("version") if kind == "schedule" else None,
        created=root.time("created"),
        sender=sender,
        receiver=receiver,
        group=group,
        area=_area(root, "domain"),
        start=start,
        end=end,
        series=series,
        fault=fault,
        notices=notices,
    )


def _mistyped_codes(file: str, in_header: list[str | None], series: list[TimeSeries]) -> Iterator[str]:
    in_series = (
        code for each in series for code in (each.in_party, each.out_party, each.in_area, each.out_area)
    )
    for code in dict.fromkeys((*in_header, *in_series)):
        if code and is_mistyped(code):
            yield f"{file}: {code} is no valid EIC, as its check character would be {check_character(code)}"


def _short_series(file: str, series: list[TimeSeries], periods: int) -> Iterator[str]:
    for each in series:
        if 0 < (count := len(each.mw)) < periods:
            yield f"{file}, line {each.line}: the series {quoted(each.id)} covers only {count} quarter-hours"


def _all_series(root: Node, curves: Curves) -> tuple[list[TimeSeries], Fault | None]:
    series: list[TimeSeries] = []
    first_fault = None
    for node in _series_nodes(root):
        if len(series) == limits.MAX_SERIES:
            raise node.error(f"there are more than the limit of {limits.MAX_SERIES:,} series")
        try:
            values = curves.values(node)
        except Fault as fault:
            detail = f"in the series {quoted(node.text('series_id'))}, {fault.detail}"
            first_fault, values = first_fault or Fault(fault.code, detail, fault.line), {}
        series.append(_series(node, values))
    return series, first_fault


def _series_nodes(root: Node) -> Iterator[Node]:
    """A series under a name that we do not know must not pass for no series."""
    for child in root.element:
        holders = child if local_name(child) == "Anomaly_MarketDocument" else (child,)
        for element in holders:
            node = Node(element, root.dialect, root.file)
            if local_name(element) in NAMES[root.dialect]["series"]:
                yield node
            elif "series" in local_name(element).lower() or element.find(".//{*}Period") is not None:
                expected = NAMES[root.dialect]["series"][0]
                raise node.error(f"{quoted(local_name(element))} is unknown; a series is a {expected}")


def _series(node: Node, values: dict[datetime, Decimal]) -> TimeSeries:
    return TimeSeries(
        id=node.text("series_id"),
        version=node.version("series_version"),
        business_type=node.text("business_type"),
        in_area=_area(node, "in_area"),
        out_area=_area(node, "out_area"),
        in_party=node.optional("in_party"),
        out_party=node.optional("out_party"),
        agreement=node.optional("agreement"),
        line=node.line,
        starts=list(values),
        mw=list(values.values()),
    )


def _area(node: Node, word: str) -> str | None:
    code = node.optional(word)
    if code and "@" in code:
        raise node.error(f"the area {quoted(code)} has an @, which no area may")
    return code and area_name(code)

"""The market's answers to a schedule, in the dialect that it came in. They follow from the log alone."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass

from gridtally.formats.schedules.codes import is_mistyped
from gridtally.formats.schedules.flows import Flows, sent_kw
from gridtally.formats.schedules.writing import Because, Writer
from gridtally.model.groups import area_of
from gridtally.model.messages import CommandAnswered, Event, NoticeIssued, ScheduleConfirmed, SubmitSchedule
from gridtally.model.messages.scheduling import SenderDocument
from gridtally.model.periods import PERIOD, utc_text
from gridtally.scheduling.documents import AREA_CODES

_SYSTEM_OPERATOR, _BALANCE_RESPONSIBLE = "A04", "A08"
_OTHER_ERROR = "999"


@dataclass(frozen=True)
class Answer:
    # ACK, ANO or CNF, then characters that no other answer has.
    id: str
    xml: bytes


def acknowledgement(command: SubmitSchedule, answer: CommandAnswered) -> Answer:
    document = _document(command)
    root = Writer.root(
        document.dialect,
        "AcknowledgementMessage",
        "Acknowledgement_MarketDocument",
        "451-1:acknowledgementdocument:8:1",
    )
    answer_id = _head(root, "ACK", command, command.area, answer)
    root.put(root.pick("ReceivingMessageIdentification", "received_MarketDocument.mRID"), document.id)
    root.put(
        root.pick("ReceivingMessageVersion", "received_MarketDocument.revisionNumber"),
        command.schedule_version,
    )
    if document.dialect == "iec":
        root.time("received_MarketDocument.createdDateTime", document.created)
    if answer.outcome == "refused":
        root.reasons([("A02", "Message fully rejected"), *_objections(command, answer)])
    else:
        root.reasons([("A01", "Message fully accepted"), *_imbalance(command, document)])
    return Answer(answer_id, root.to_bytes())


def anomaly_report(command: SubmitSchedule, notices: Sequence[NoticeIssued]) -> Answer | None:
    """`command` is the schedule that stood for the notices' group and day. None if none is about a deal."""
    notices = [notice for notice in notices if notice.counterparty]
    if not notices:
        return None
    document, group = _document(command), notices[0].group
    root = Writer.root(
        document.dialect, "AnomalyReport", "AnomalyReport_MarketDocument", "451-2:anomalydocument:5:3"
    )
    about = [f"{notice.kind} {notice.series} {notice.counterparty}" for notice in notices]
    answer_id = _head(root, "ANO", command, area_of(group), notices[-1], about)
    root.interval("day", document.start, document.end)
    if document.dialect == "iec":
        root.area("domain", area_of(group))
    flows = Flows(command, document, group)
    for sender, flow in (side for notice in notices for side in flows.disputed(notice)):
        anomaly = root.child(root.pick("TimeSeriesAnomaly", "Anomaly_MarketDocument"))
        anomaly.party(
            root.pick("MessageSenderIdentification", "marketParticipant.mRID"), sender or document.sender
        )
        # What the other side calls its document is its own business.
        anomaly.put(
            root.pick("SendersMessageIdentification", "mRID"), "undisclosed" if sender else document.id
        )
        anomaly.put(
            root.pick("SendersMessageVersion", "revisionNumber"), 1 if sender else command.schedule_version
        )
        (anomaly if document.dialect == "ess" else anomaly.child("TimeSeries")).flow(flow, document.start)
    return Answer(answer_id, root.to_bytes())


def confirmation(command: SubmitSchedule, event: ScheduleConfirmed) -> Answer:
    """`command` is the schedule whose version the event names."""
    document, area = _document(command), area_of(event.group)
    root = Writer.root(
        document.dialect,
        "ConfirmationReport",
        "Confirmation_MarketDocument",
        "451-2:confirmationdocument:5:2",
    )
    answer_id = _head(root, "CNF", command, area, event, message_type="A08" if event.final else "A07")
    root.interval(root.pick("day", "schedule_Period.timeInterval"), document.start, document.end)
    root.put(root.pick("ConfirmedMessageIdentification", "confirmed_MarketDocument.mRID"), document.id)
    root.put(
        root.pick("ConfirmedMessageVersion", "confirmed_MarketDocument.revisionNumber"),
        event.schedule_version,
    )
    if document.dialect == "iec":
        root.area("domain", area)
        root.party("subject", command.group)
    confirmed, imposed = Flows(command, document, event.group).confirmed(event)
    is_changed = imposed or any(flow.reasons for flow in confirmed)
    root.reasons([("A07", "Schedule partially accepted") if is_changed else ("A06", "Schedule accepted")])

    own = [(root.pick("TimeSeriesConfirmation", "Confirmed_TimeSeries"), flow, False) for flow in confirmed]
    others = [(root.pick("ImposedTimeSeries", "Imposed_TimeSeries"), flow, True) for flow in imposed]
    for tag, flow, is_imposed in own + others if document.dialect == "ess" else others + own:
        root.child(tag).flow(flow, document.start, root.pick("unit", "measure_Unit.name"), is_imposed)
    return Answer(answer_id, root.to_bytes())


def _document(command: SubmitSchedule) -> SenderDocument:
    if command.document is None:
        raise ValueError(f"the schedule {command.id} came as no document, and so has no dialect")
    return command.document


def _head(
    root: Writer,
    prefix: str,
    command: SubmitSchedule,
    area: str | None,
    event: Event,
    about: Sequence[str] = (),
    message_type: str | None = None,
) -> str:
    document = _document(command)
    # An event's own id depends on the number of partitions, and an answer must not.
    identity = repr((command.id, utc_text(event.at), event.sequence, message_type, *about))
    answer_id = f"{prefix}-{hashlib.blake2b(identity.encode(), digest_size=10).hexdigest()}"
    root.put("id", answer_id)
    if message_type:
        root.put("type", message_type)
    root.time("created", event.at)
    root.party("sender", AREA_CODES[area].operator if area in AREA_CODES else document.receiver)
    root.put("sender_role", _SYSTEM_OPERATOR)
    root.party("receiver", document.sender)
    root.put("receiver_role", _BALANCE_RESPONSIBLE)
    return answer_id


def _objections(command: SubmitSchedule, answer: CommandAnswered) -> list[Because]:
    codes = {command.group, *(series.counterparty or "" for series in command.series)}
    reasons = []
    for objection in answer.objections:
        code = objection.detail.partition(" ")[0]
        hint = ", and its check character is wrong" if code in codes and is_mistyped(code) else ""
        reasons.append((objection.code or _OTHER_ERROR, objection.detail + hint))
    return reasons


def _imbalance(command: SubmitSchedule, document: SenderDocument) -> list[Because]:
    """The warning belongs in the acknowledgement, which is due before the log has any notice."""
    net_kw = [0] * ((document.end - document.start) // PERIOD)
    for series in command.series:
        sign = 1 if series.kind in ("production", "buy") else -1
        net_kw = [net + sign * sent for net, sent in zip(net_kw, sent_kw(series, len(net_kw)), strict=True)]
    slots = [slot for slot, net in enumerate(net_kw) if net]
    if not slots:
        return []
    first = utc_text(document.start + slots[0] * PERIOD)
    return [("A54", f"Not in balance in {len(slots)} period(s), first at {first}")]

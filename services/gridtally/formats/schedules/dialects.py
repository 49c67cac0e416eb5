"""What each dialect calls the same things. The first of several names is the one that we write."""

from gridtally.formats.schedules.document import Kind
from gridtally.model.messages.scheduling import Dialect

ROOTS: dict[str, tuple[Dialect, Kind]] = {
    "ScheduleMessage": ("ess", "schedule"),
    "ConfirmationReport": ("ess", "confirmation"),
    "AnomalyReport": ("ess", "anomaly"),
    "Schedule_MarketDocument": ("iec", "schedule"),
    "Confirmation_MarketDocument": ("iec", "confirmation"),
    "AnomalyReport_MarketDocument": ("iec", "anomaly"),
}
ACKNOWLEDGEMENTS = ("AcknowledgementMessage", "AcknowledgementDocument", "Acknowledgement_MarketDocument")

_BOTH = {
    "id": ("MessageIdentification", "mRID"),
    "version": ("MessageVersion", "revisionNumber"),
    "type": ("MessageType", "type"),
    "created": ("MessageDateTime", "createdDateTime"),
    "sender": ("SenderIdentification", "sender_MarketParticipant.mRID"),
    "sender_role": ("SenderRole", "sender_MarketParticipant.marketRole.type"),
    "receiver": ("ReceiverIdentification", "receiver_MarketParticipant.mRID"),
    "receiver_role": ("ReceiverRole", "receiver_MarketParticipant.marketRole.type"),
    "subject": ("SubjectParty", "subject_MarketParticipant.mRID"),
    "domain": ("Domain", "domain.mRID"),
    "day": ("ScheduleTimeInterval", "schedule_Time_Period.timeInterval schedule_Period.timeInterval"),
    "series": (
        "ScheduleTimeSeries TimeSeriesConfirmation ImposedTimeSeries TimeSeriesAnomaly",
        "TimeSeries Confirmed_TimeSeries Imposed_TimeSeries",
    ),
    "series_id": ("SendersTimeSeriesIdentification ImposedTimeSeriesIdentification", "mRID"),
    "series_version": ("SendersTimeSeriesVersion ImposedTimeSeriesVersion", "version"),
    "business_type": ("BusinessType", "businessType"),
    "product": ("Product", "product"),
    "aggregation": ("ObjectAggregation", "objectAggregation"),
    "in_area": ("InArea", "in_Domain.mRID"),
    "out_area": ("OutArea", "out_Domain.mRID"),
    "in_party": ("InParty", "in_MarketParticipant.mRID"),
    "out_party": ("OutParty", "out_MarketParticipant.mRID"),
    "agreement": ("CapacityAgreementIdentification", "marketAgreement.mRID"),
    "unit": ("MeasurementUnit", "measurement_Unit.name measure_Unit.name"),
    "curve": ("CurveType", "curveType"),
    "period": ("Period", "Period"),
    "interval": ("TimeInterval", "timeInterval"),
    "resolution": ("Resolution", "resolution"),
    "point": ("Interval", "Point"),
    "position": ("Pos", "position"),
    "quantity": ("Qty", "quantity"),
    "reason_code": ("ReasonCode", "code"),
    "reason_text": ("ReasonText", "text"),
}
NAMES: dict[Dialect, dict[str, list[str]]] = {
    "ess": {word: ess.split() for word, (ess, _) in _BOTH.items()},
    "iec": {word: iec.split() for word, (_, iec) in _BOTH.items()},
}

"""Builds a document in either dialect."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime

from lxml import etree

from gridtally.formats.schedules.codes import area_code
from gridtally.formats.schedules.dialects import NAMES
from gridtally.formats.schedules.safe_xml import Element
from gridtally.model.messages.scheduling import Dialect, SeriesLabel
from gridtally.model.periods import PERIOD
from gridtally.model.units import fixed

# A reason's code, and its text.
Because = tuple[str, str]

_ACTIVE_POWER = "8716867000016"
_NOT_IN_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
# The schemas' lengths. A plain name may be longer, and is then cut.
_PARTY_CHARACTERS, _AREA_CHARACTERS, _ID_CHARACTERS, _TEXT_CHARACTERS = 16, 18, 60, 512


@dataclass(frozen=True)
class Flow:
    """A series to write: one value for each period of the day."""

    label: SeriesLabel
    in_party: str
    in_area: str
    out_party: str
    out_area: str
    power_kw: Sequence[int]
    reasons: Sequence[Because] = ()


@dataclass(frozen=True)
class Writer:
    """Adds children to one element. A field is given by its meaning, or by its own tag if it has one name."""

    element: Element
    dialect: Dialect

    @classmethod
    def root(cls, dialect: Dialect, ess_tag: str, iec_tag: str, namespace: str) -> "Writer":
        if dialect == "ess":
            return cls(etree.Element(ess_tag, DtdVersion="2", DtdRelease="3"), dialect)
        urn = f"urn:iec62325.351:tc57wg16:{namespace}"
        return cls(etree.Element(f"{{{urn}}}{iec_tag}", nsmap={None: urn}), dialect)  # type: ignore[dict-item]

    def pick(self, ess: str, iec: str) -> str:
        return ess if self.dialect == "ess" else iec

    def child(self, word: str) -> "Writer":
        tag = NAMES[self.dialect].get(word, [word])[0]
        namespace = "".join(str(self.element.tag).rpartition("}")[:2])
        return Writer(etree.SubElement(self.element, namespace + tag), self.dialect)

    def put(self, word: str, value: object, characters: int = _ID_CHARACTERS) -> Element:
        element, text = self.child(word).element, _NOT_IN_XML.sub("\ufffd", str(value))[:characters]
        if self.dialect == "ess":
            element.set("v", text)
        else:
            element.text = text
        return element

    def party(self, word: str, code: str) -> None:
        self.put(word, code, _PARTY_CHARACTERS).set("codingScheme", "A01")

    def area(self, word: str, name: str) -> None:
        self.put(word, area_code(name), _AREA_CHARACTERS).set("codingScheme", "A01")

    def time(self, word: str, moment: datetime) -> None:
        self.put(word, f"{moment:%Y-%m-%dT%H:%M:%SZ}")

    def interval(self, word: str, start: datetime, end: datetime) -> None:
        first, last = (f"{moment:%Y-%m-%dT%H:%MZ}" for moment in (start, end))
        if self.dialect == "ess":
            self.put(word, f"{first}/{last}")
        else:
            bounds = self.child(word)
            bounds.put("start", first)
            bounds.put("end", last)

    def reasons(self, reasons: Iterable[Because]) -> None:
        for code, text in reasons:
            reason = self.child("Reason")
            reason.put("reason_code", code)
            reason.put("reason_text", text, _TEXT_CHARACTERS)

    def flow(self, flow: Flow, start: datetime, unit_word: str = "unit", is_imposed: bool = False) -> None:
        """The fields of a series. Only an ESS confirmation puts its reasons before its values."""
        is_ess = self.dialect == "ess"
        id_word, version_word = "series_id", "series_version"
        if is_imposed and is_ess:
            id_word, version_word = "ImposedTimeSeriesIdentification", "ImposedTimeSeriesVersion"
        self.put(id_word, flow.label.id)
        self.put(version_word, flow.label.version)
        self.put("business_type", flow.label.business_type)
        self.put("product", _ACTIVE_POWER)
        self.put("aggregation", "A01")
        self.area("in_area", flow.in_area)
        self.area("out_area", flow.out_area)
        self.party("in_party", flow.in_party)
        self.party("out_party", flow.out_party)
        if flow.label.agreement:
            self.put("agreement", flow.label.agreement)
        self.put(unit_word, "MAW")
        reasons_lead = is_ess and self.element.tag != "TimeSeriesAnomaly"
        self.reasons(flow.reasons if reasons_lead else ())
        period = self.child("period")
        period.interval("interval", start, start + len(flow.power_kw) * PERIOD)
        period.put("resolution", "PT15M")
        for position, power_kw in enumerate(flow.power_kw, 1):
            point = period.child("point")
            point.put("position", position)
            point.put("quantity", fixed(power_kw, 3))
        self.reasons(() if reasons_lead else flow.reasons)

    def to_bytes(self) -> bytes:
        return etree.tostring(self.element, encoding="UTF-8", xml_declaration=True, pretty_print=True)

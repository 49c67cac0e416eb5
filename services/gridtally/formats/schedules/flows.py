"""The series of an answer, from the schedule that was sent and what the market made of it."""

from collections.abc import Iterator
from dataclasses import replace

from gridtally.formats.schedules.codes import CONSUMPTION, PRODUCTION
from gridtally.formats.schedules.writing import Because, Flow
from gridtally.model.groups import EXCHANGE, split_group
from gridtally.model.messages import NoticeIssued, ScheduleConfirmed, Series, SeriesKind, SubmitSchedule
from gridtally.model.messages.scheduling import SenderDocument, SeriesLabel
from gridtally.model.periods import PERIOD, utc_text
from gridtally.model.units import fixed, to_kw


class Flows:
    """`group` is the sender as the market knows it, `CODE@Area`."""

    def __init__(self, command: SubmitSchedule, document: SenderDocument, group: str) -> None:
        self._command, self._document, self._group = command, document, group
        self._periods = (document.end - document.start) // PERIOD
        self._sent = [
            self._flow(label, series.kind, *self._other(series), sent_kw(series, self._periods))
            for label, series in zip(document.labels, command.series, strict=True)
        ]

    def confirmed(self, event: ScheduleConfirmed) -> tuple[list[Flow], list[Flow]]:
        """The sender's own series at their matched values, and matched deals that it no longer names."""
        flows, imposed = list(self._sent), []
        for index, series in enumerate(self._command.series):
            if series.kind in ("buy", "sell") and series.counterparty != EXCHANGE:
                flows[index] = replace(flows[index], power_kw=[0] * self._periods)
        for deal in event.series:
            other = deal.counterparty or EXCHANGE
            parts, left_kw = self._parts(deal.kind, other), deal.power_kw
            # Where a deal was sent in parts, the first are filled first, and the last takes the rest.
            for index in parts:
                caps_kw = left_kw if index == parts[-1] else self._sent[index].power_kw
                part_kw = list(map(min, caps_kw, left_kw))
                flows[index] = replace(flows[index], power_kw=part_kw)
                left_kw = [left - part for left, part in zip(left_kw, part_kw, strict=True)]
            if not parts and any(left_kw):
                reason = ("A30", "Matched before the gate closed, and not withdrawn by both sides")
                imposed.append(self._unnamed(deal.kind, other, left_kw, reason))
        changed = (("A63", "The matched values differ from those sent"),)
        return [
            flow if flow.power_kw == sent.power_kw else replace(flow, reasons=changed)
            for flow, sent in zip(flows, self._sent, strict=True)
        ], imposed

    def disputed(self, notice: NoticeIssued) -> Iterator[tuple[str | None, Flow]]:
        """Both sides of a deal that differs, each with its sender. None stands for the group itself."""
        other = notice.counterparty
        if notice.series is None or other is None:
            return
        # The exchange's record is of net sales, so it bears on both directions.
        sides: dict[SeriesKind, int] = {"sell": 1, "buy": -1} if other == EXCHANGE else {notice.series: 1}
        slots = [(start - self._document.start) // PERIOD for start in notice.starts]
        code = other if other == EXCHANGE else split_group(other)[0]
        text = (
            f"{code} differs in {len(slots)} period(s), first at {utc_text(notice.starts[0])}: "
            f"{fixed(notice.other_kw[0], 3)} MW against {fixed(notice.own_kw[0], 3)} MW"
        )
        reason = (notice.code or "A09", text)
        for kind, sign in sides.items():
            own = [self._sent[index] for index in self._parts(kind, other)]
            own_kw = [sum(flow.power_kw[slot] for flow in own) for slot in range(self._periods)]
            other_kw = list(own_kw)
            for slot, power_kw in zip(slots, notice.other_kw, strict=True):
                other_kw[slot] = max(sign * power_kw, 0)
            if other_kw != own_kw:
                yield from ((None, replace(flow, reasons=(reason,))) for flow in own)
                if any(other_kw):
                    yield code, self._unnamed(kind, other, other_kw, reason)

    def _parts(self, kind: SeriesKind, other: str) -> list[int]:
        code, area = (other, None) if other == EXCHANGE else split_group(other)
        return [
            index
            for index, series in enumerate(self._command.series)
            if (series.kind, series.counterparty) == (kind, code)
            and (area is None or series.counterparty_area in (area, None))
        ]

    def _other(self, series: Series) -> tuple[str, str | None]:
        if series.kind in ("buy", "sell"):
            return series.counterparty or "", series.counterparty_area
        return PRODUCTION if series.kind == "production" else CONSUMPTION, None

    def _unnamed(self, kind: SeriesKind, other: str, power_kw: list[int], reason: Because) -> Flow:
        code, area = (other, None) if other == EXCHANGE else split_group(other)
        is_internal = area in (None, split_group(self._group)[1])
        name = f"{kind}-{code}" if is_internal else f"{kind}-{code}-{area}"
        label = SeriesLabel(id=name[:35], version=1, business_type="A02" if is_internal else "A06")
        return replace(self._flow(label, kind, code, area, power_kw), reasons=(reason,))

    def _flow(
        self, label: SeriesLabel, kind: SeriesKind, other: str, other_area: str | None, power_kw: list[int]
    ) -> Flow:
        code, area = split_group(self._group)
        if kind in ("buy", "production"):
            return Flow(label, code, area, other, other_area or area, power_kw)
        return Flow(label, other, other_area or area, code, area, power_kw)


def sent_kw(series: Series, periods: int) -> list[int]:
    """The values of an accepted series, over the whole day."""
    return [to_kw(mw) or 0 for mw in series.mw] + [0] * (periods - len(series.mw))

from gridtally.model.messages import DealMatched, NoticeIssued, ScheduleAccepted
from gridtally.model.periods import periods_of
from gridtally.model.units import WH_PER_KW_PERIOD
from gridtally.reporting.store.projections.base import Projection, Rows, projects


class SchedulingRows(Projection):
    @projects
    def schedule(self, event: ScheduleAccepted) -> Rows:
        yield "schedules", (event.group, event.day, event.schedule_version, event.at, event.series)

    @projects
    def deal(self, event: DealMatched) -> Rows:
        starts = list(periods_of(event.day, self.context.directory.zone))
        sides = (event.seller, f"sold to {event.buyer}", 1), (event.buyer, f"bought from {event.seller}", -1)
        for group, source, sign in sides:
            for start, power_kw in zip(starts, event.power_kw, strict=True):
                figures = sign * power_kw * WH_PER_KW_PERIOD, 0
                yield self.part(group, start, "schedule", source, event.at, figures, "matched schedules")

    @projects
    def notice(self, event: NoticeIssued) -> Rows:
        subject = event.group, event.day, event.kind, event.code, event.series, event.counterparty
        yield (
            "notices",
            (self.context.position, event.at, *subject, event.starts, event.own_kw, event.other_kw),
        )

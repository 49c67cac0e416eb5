from gridtally.model.messages.flexibility import (
    ResponseAuctionCleared,
    ResponseAuctionOpened,
    ResponseCalled,
    ResponseContracted,
    TariffApproved,
    TariffProposed,
    TariffRejected,
)
from gridtally.model.messages.response import ResponseAssessed
from gridtally.reporting.store.projections.base import Projection, Rows, projects

_STATUSES = {TariffProposed: "waiting", TariffApproved: "approved", TariffRejected: "rejected"}


class ResponseRows(Projection):
    @projects
    def contract(self, event: ResponseContracted) -> Rows:
        subject = event.contract, event.at, event.group, event.meter, event.product, event.auction
        terms = event.start, event.end, event.hold_minutes, max(event.power_kw)
        figures = event.power_kw, event.price_cents, sum(event.earned_cents.values())
        yield "response_contracts", (*subject, *terms, *figures)

    @projects
    def call(self, event: ResponseCalled) -> Rows:
        call = event.at, event.contract, event.group, event.power_kw
        yield "response_assessments", (*call, "called", None, None, None, None, None, 0)

    @projects
    def assessment(self, event: ResponseAssessed) -> Rows:
        call = event.called_at, event.contract, event.group, event.power_kw
        figures = event.baseline_kw, event.reduction_kw, event.method, event.error_ppm, event.penalty_cents
        yield "response_assessments", (*call, event.outcome, event.passed, *figures)

    @projects
    def opened(self, event: ResponseAuctionOpened) -> Rows:
        terms = event.start, event.auction, event.product, event.term, event.closes, event.demand_kw
        yield "response_auctions", (*terms, None, None, None)

    @projects
    def cleared(self, event: ResponseAuctionCleared) -> Rows:
        terms = event.start, event.auction, event.product, event.term, event.at, event.demand_kw
        yield "response_auctions", (*terms, event.held_kw, event.awarded_kw, event.price_cents)

    @projects
    def tariff(self, event: TariffProposed | TariffApproved | TariffRejected) -> Rows:
        key = event.group, event.tariff.name
        yield "tariff_proposals", (*key, event.proposal, event.at, _STATUSES[type(event)], event.tariff)
        if type(event) is TariffApproved:
            yield "tariffs", (*key, event.at, event.tariff)


PROJECTIONS: tuple[type[Projection], ...] = (ResponseRows,)

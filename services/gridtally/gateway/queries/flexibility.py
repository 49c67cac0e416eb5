"""The queries of demand response."""

from datetime import datetime
from typing import Literal

from pydantic import Field

from gridtally.gateway.queries.base import Query
from gridtally.model.messages.flexibility import BY_HOUR, ResponseProduct, Term
from gridtally.model.messages.response import BaselineMethod, CallOutcome
from gridtally.model.tariffs import Tariff


class ResponseContract(Query):
    """Demand-response capacity that has been sold."""

    path, table, key, access = "/response-contracts", "response_contracts", ("contract", "at"), "flexibility"
    filters = ("contract", "auction", "meter")

    contract: str
    at: datetime
    group: str
    meter: str
    product: ResponseProduct
    auction: str | None
    start: datetime
    end: datetime | None
    hold_minutes: int
    power_kw: int = Field(description="The most of any hour")
    hourly_kw: list[int] = Field(description=BY_HOUR)
    hourly_price_cents: list[int]
    amount_cents: int = Field(description="The capacity payment")


class ResponseAssessment(Query):
    """Calls to reduce load, each with its latest verdict."""

    path, table, key, access = "/response-assessments", "response_assessments", ("at", "contract"), "response"
    filters = ("contract", "outcome")

    at: datetime
    contract: str
    group: str
    power_kw: int
    outcome: Literal["called", CallOutcome]
    passed: bool | None
    baseline_kw: int | None
    reduction_kw: int | None
    method: BaselineMethod | None
    error_ppm: int | None = Field(description="The baseline's error on held-out days, in millionths")
    penalty_cents: int


class ResponseAuction(Query):
    """Auctions of demand-response capacity, with their results once they have closed."""

    path, table, key, access = "/response-auctions", "response_auctions", ("start", "auction"), "public"
    filters = ("auction", "product")

    start: datetime
    auction: str
    product: ResponseProduct
    term: Term
    closes: datetime
    demand_kw: list[int] = Field(description=BY_HOUR)
    held_kw: list[int] | None
    awarded_kw: list[int] | None
    price_cents: list[int | None] | None


class TariffProposal(Query):
    """The latest proposal for each retail tariff."""

    path, table, key, access = "/tariff-proposals", "tariff_proposals", ("group", "name"), "flexibility"
    filters = ("status",)

    group: str
    name: str
    proposal: str
    at: datetime
    status: Literal["waiting", "approved", "rejected"]
    tariff: Tariff


class ApprovedTariff(Query):
    """The retail tariffs that the regulator has approved."""

    path, table, key, access = "/tariffs", "tariffs", ("retailer", "name"), "public"
    filters = ("retailer",)

    retailer: str
    name: str
    at: datetime
    tariff: Tariff


QUERIES: tuple[type[Query], ...] = (
    ResponseContract,
    ResponseAssessment,
    ResponseAuction,
    TariffProposal,
    ApprovedTariff,
)

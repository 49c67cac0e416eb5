"""Any invoice line, or any period's line, explained down to its readings, trades and activations."""

from collections import defaultdict
from datetime import datetime
from typing import Annotated, Any, TypeVar

from fastapi import APIRouter
from fastapi import Query as InQuery
from pydantic import BaseModel, Field

from gridtally.gateway import limits
from gridtally.gateway.access import KEY_HOLDERS, Anyone, Caller, tables
from gridtally.gateway.keys import one_group
from gridtally.gateway.problems import Problem
from gridtally.gateway.queries.base import Count, MonthName
from gridtally.gateway.queries.market import Imbalance, InvoiceLine, PositionPart, Price, Reading
from gridtally.gateway.state import Gateway
from gridtally.model.groups import GroupReference, Name
from gridtally.model.periods import EARLIEST, LATEST, GivenInstant
from gridtally.reporting.store.database import Pool

router = APIRouter(tags=["explanations"], dependencies=[KEY_HOLDERS])

Row = TypeVar("Row", bound=BaseModel)

_READINGS = """
    SELECT * FROM readings WHERE "group" = $1 AND start = ANY ($2) AND at < $3 AND NOT EXISTS (
        SELECT FROM readings AS later
        WHERE (later.meter, later.direction) = (readings.meter, readings.direction)
          AND later.start = readings.start AND later.version > readings.version AND later.at < $3)
    ORDER BY meter, direction
"""
_PARTS = 'SELECT * FROM parts WHERE "group" = $1 AND start = ANY ($2) AND at < $3'
_CHANGED_LINES = """
    SELECT now.start, now.amount_cents - coalesce(before.amount_cents, 0) AS cents
    FROM invoiced_imbalances AS now
    LEFT JOIN invoiced_imbalances AS before
        ON (before."group", before.start, before.run) = (now."group", now.start, now.run - 1)
    WHERE (now."group", now.month, now.run) = ($1, $2, $3) AND now.start > $4
      AND now.amount_cents <> coalesce(before.amount_cents, 0)
    ORDER BY now.start LIMIT $5
"""
_CHARGED_PERIODS = """
    SELECT start, sum(amount_cents)::bigint AS cents FROM parts
    WHERE ("group", month, kind) = ($1, $2, $3) AND start > $4 AND at >= $6 AND at < $7 AND amount_cents <> 0
    GROUP BY start ORDER BY start LIMIT $5
"""


class PeriodExplained(BaseModel):
    start: datetime
    line: Imbalance | None = Field(description="Null until the period is settled")
    price: Price | None
    readings: list[Reading] = Field(description="Feed-in less withdrawal is the line's metered energy")
    parts: list[PositionPart] = Field(description="Their energy sums to the line's position")


class PeriodBilled(PeriodExplained):
    billed_cents: int = Field(description="What this period adds to the invoice line")


class InvoiceExplained(BaseModel):
    invoice: InvoiceLine
    periods: list[PeriodBilled] = Field(description="Over all pages, they sum to the invoice line")
    next: datetime | None = Field(description="Send this as `after` for the next page")


@router.get("/imbalances/explanation")
async def explain_period(
    gateway: Gateway, caller: Anyone, start: GivenInstant, group: GroupReference | None = None
) -> PeriodExplained:
    """One group's line for one period, as it stands."""
    async with tables(gateway, caller) as pool:
        (period,) = await _explained(pool, await _group(pool, caller, group), [start], LATEST)
    return period


@router.get("/invoices/explanation")
async def explain_invoice(
    gateway: Gateway,
    caller: Anyone,
    month: MonthName,
    run: Count,
    kind: Name = "imbalance",
    group: GroupReference | None = None,
    after: GivenInstant = EARLIEST,
    limit: Annotated[int, InQuery(ge=1, le=limits.PAGE_ROWS)] = 500,
) -> InvoiceExplained:
    """One invoice line: each period that it bills, as its run found that period."""
    async with tables(gateway, caller) as pool:
        name = await _group(pool, caller, group)
        find = 'SELECT * FROM invoices WHERE ("group", month, run, kind) = ($1, $2, $3, $4)'
        row = await pool.fetchrow(find, name, month, run, kind)
        if row is None:
            raise Problem(404, "not_found", f"run {run} of {month} has no {kind} line for {name}")
        if kind == "imbalance":
            billed = await pool.fetch(_CHANGED_LINES, name, month, run, after, limit + 1)
        else:
            since = await pool.fetchval("SELECT at FROM runs WHERE (month, run) = ($1, $2)", month, run - 1)
            billed = await pool.fetch(
                _CHARGED_PERIODS, name, month, kind, after, limit + 1, since or EARLIEST, row["at"]
            )
        cents = {each["start"]: each["cents"] for each in billed[:limit]}
        periods = await _explained(pool, name, list(cents), row["at"])
    return InvoiceExplained(
        invoice=InvoiceLine(**row),
        periods=[PeriodBilled(**dict(period), billed_cents=cents[period.start]) for period in periods],
        next=periods[-1].start if len(billed) > limit else None,
    )


async def _group(pool: Pool, caller: Caller, named: str | None) -> str:
    own = caller.own_group("settlement", named)
    if not (own or named):
        raise Problem(400, "invalid", "group: name the group to explain")
    return own or await one_group(pool, named or "")


async def _explained(
    pool: Pool, group: str, starts: list[datetime], before: datetime
) -> list[PeriodExplained]:
    async def by_start(kind: type[Row], sql: str, *values: Any) -> defaultdict[datetime, list[Row]]:
        found = defaultdict(list)
        for row in await pool.fetch(sql, *values):
            found[row["start"]].append(kind(**row))
        return found

    asked = group, starts, before
    latest = 'SELECT DISTINCT ON (start) * FROM lines WHERE "group" = $1 AND start = ANY ($2) AND at < $3'
    lines = await by_start(Imbalance, f"{latest} ORDER BY start, revision DESC", *asked)
    prices = await by_start(Price, "SELECT * FROM prices WHERE start = ANY ($1)", starts)
    readings = await by_start(Reading, _READINGS, *asked)
    parts = await by_start(
        PositionPart, f"{_PARTS} AND (energy_wh, amount_cents) <> (0, 0) ORDER BY at, source", *asked
    )
    return [
        PeriodExplained(
            start=start,
            line=next(iter(lines[start]), None),
            price=next(iter(prices[start]), None),
            readings=readings[start],
            parts=parts[start],
        )
        for start in starts
    ]

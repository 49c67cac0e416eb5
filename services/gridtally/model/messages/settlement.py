"""Imbalances, invoices and the ledger."""

from typing import Literal

from pydantic import Field

from gridtally.model.columns import FlagColumn, IntegerColumn
from gridtally.model.groups import GroupId
from gridtally.model.messages.base import Columnar, Event, InvoiceKind, Month
from gridtally.model.periods import Instant


class PeriodSettled(Event, Columnar):
    """Groups' lines for one period. Each replaces the group's earlier line.

    Revision 0 is the provisional result, for every group of the partition. Later ones hold what changed.
    """

    columns = ("groups", "metered_wh", "position_wh", "imbalance_wh", "amount_cents", "complete")

    type: Literal["PeriodSettled"] = "PeriodSettled"
    start: Instant
    revision: int
    price_cents: int
    groups: list[GroupId]
    metered_wh: IntegerColumn
    position_wh: IntegerColumn
    imbalance_wh: IntegerColumn
    amount_cents: IntegerColumn
    complete: FlagColumn = Field(description="False while one of the group's meters lacks a reading")


class InvoicesIssued(Event, Columnar):
    """One run's invoice lines for the groups of a partition: what has changed since the run before."""

    channel = "invoices"
    columns = ("groups", "kinds", "amount_cents", "complete")

    type: Literal["InvoicesIssued"] = "InvoicesIssued"
    month: Month
    run: int
    final: bool = Field(description="Whether this run closes the month")
    groups: list[GroupId]
    kinds: list[InvoiceKind]
    amount_cents: list[int] = Field(description="Paid to the group is positive")
    complete: list[bool] = Field(description="False if it rests on a line that is incomplete")


class LedgerPosted(Event, Columnar):
    """One run's entries. Each moves its amount from one account to another."""

    channel = "invoices"
    columns = ("kinds", "payers", "payees", "amount_cents")

    type: Literal["LedgerPosted"] = "LedgerPosted"
    month: Month
    run: int
    kinds: list[InvoiceKind]
    payers: list[str]
    payees: list[str]
    amount_cents: list[int] = Field(description="Always positive")

"""The tables of energy auctions, listings and bilateral deals."""

from collections.abc import Iterator
from datetime import date
from typing import Any
from zoneinfo import ZoneInfo

from gridtally.formats.cases.columns import AREA, AT, GROUP, MW, PRICE, choice, name, optional, period
from gridtally.formats.cases.layouts import Layout, RowByRow
from gridtally.formats.tables import Choice, Integer, Number, Table, Text, Time
from gridtally.model.groups import Area
from gridtally.model.messages import Command, Side, auction
from gridtally.model.periods import DAY, PERIOD, day_of

SIDE, TERM, MWH = choice("side", Side), Text("term", fits=auction.Term), Number("mwh", unit="MWh")


class Deliveries(RowByRow):
    """A row runs every day from its `start` to its `end`, or the last day of its `term`."""

    def days(self, table: Table, zone: ZoneInfo) -> set[date]:
        days = super().days(table, zone)
        for start, end in zip(table.values.get("start", ()), table.values.get("end", ()), strict=False):
            if start and end and end - start <= auction.MAX_SPAN:
                days |= {day_of(start + slot * PERIOD, zone) for slot in range((end - start) // PERIOD)}
        return days.union(*map(_days_of_term, set(table.values.get("term", ()))))

    def days_of(self, command: Any) -> list[date]:
        return _days_of_term(getattr(command, "term", None))


def _days_of_term(term: str | None) -> list[date]:
    """One day is enough to keep the clock going until the term has been invoiced."""
    return [auction.term_days(term)[1] - DAY] if term else []


class Bids(RowByRow):
    """Any of these cells may be empty, but a header that lacks the column is a slip."""

    def commands(self, table: Table, ids: list[str], zone: ZoneInfo) -> Iterator[Command]:
        for columns in ("price",), ("mw", "mwh"), ("start", "auction"):
            if ids and not any(column in table.labels for column in columns):
                raise table.error("the header has no such column", 0, columns[0])
        return super().commands(table, ids, zone)


LAYOUTS: tuple[Layout, ...] = (
    Deliveries(
        "auctions",
        (
            *(AT, name("auction"), Time("closes"), *optional(choice("method", auction.Method))),
            *optional(TERM, Time("start"), Time("end"), Integer("minutes")),
        ),
        {"add": auction.OpenAuction},
    ),
    Bids(
        "auction_bids",
        (
            *(AT, name("bid"), GROUP, *optional(SIDE, period("group", "area", "side", regular=False))),
            *optional(PRICE, MW, Number("clean_share"), name("auction"), MWH, AREA),
            *optional(Choice("action", words=("add", "replace", "withdraw"))),
        ),
        {
            "add": auction.SubmitAuctionBid,
            "replace": auction.ReplaceAuctionBid,
            "withdraw": auction.WithdrawAuctionBid,
        },
    ),
    Deliveries(
        "listings",
        (
            *(AT, Choice("action", words=("post", "take", "withdraw")), name("listing"), GROUP),
            *optional(SIDE, TERM, PRICE, MWH, AREA),
        ),
        {"post": auction.PostListing, "take": auction.TakeListing, "withdraw": auction.WithdrawListing},
    ),
    Deliveries(
        "bilateral_deals",
        (
            *(AT, name("deal"), GROUP, name("counterparty"), *optional(SIDE, TERM, PRICE, MWH)),
            *optional(AREA, Text("counterparty_area", fits=Area)),
            *optional(Choice("action", words=("confirm", "withdraw"))),
        ),
        {"confirm": auction.ConfirmBilateralDeal, "withdraw": auction.WithdrawBilateralDeal},
    ),
)

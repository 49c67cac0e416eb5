"""Orders, trades and what is published about them."""

from decimal import Decimal
from typing import Literal

from pydantic import Field

from gridtally.model.groups import GroupId, Name
from gridtally.model.messages.base import Event, GroupCommand
from gridtally.model.periods import GivenInstant, Instant

Side = Literal["buy", "sell"]
Restriction = Literal["IOC", "FOK"]


class PlaceOrder(GroupCommand):
    """A limit order in the contract of `minutes` from `start`."""

    type: Literal["PlaceOrder"] = "PlaceOrder"
    order: Name = Field(description="The group's own id for the order")
    side: Side
    start: GivenInstant
    minutes: int
    price: Decimal = Field(description="Per MWh")
    mw: Decimal
    restriction: Restriction | None = None


class ModifyOrder(GroupCommand):
    """Gives a resting order a price and a new remaining quantity."""

    type: Literal["ModifyOrder"] = "ModifyOrder"
    order: Name
    price: Decimal
    mw: Decimal


class CancelOrder(GroupCommand):
    """Takes a resting order off the book."""

    type: Literal["CancelOrder"] = "CancelOrder"
    order: Name


class ContractEvent(Event):
    start: Instant
    minutes: int


class OrderPlaced(ContractEvent):
    """An order was accepted. Any trades follow."""

    type: Literal["OrderPlaced"] = "OrderPlaced"
    order: str
    group: GroupId
    side: Side
    price_cents: int
    power_kw: int
    restriction: Restriction | None


class OrderModified(ContractEvent):
    """An order has a new price and remaining quantity. Any trades follow."""

    type: Literal["OrderModified"] = "OrderModified"
    order: str
    group: GroupId
    price_cents: int
    power_kw: int
    kept_place: bool


class OrderRemoved(ContractEvent):
    """An order ended with `power_kw` untraded."""

    type: Literal["OrderRemoved"] = "OrderRemoved"
    order: str
    group: GroupId
    power_kw: int
    why: Literal["cancelled", "expired", "unfilled"]


class TradeExecuted(ContractEvent):
    """Two orders met, at the price of the one that was resting."""

    channel = "trades"

    type: Literal["TradeExecuted"] = "TradeExecuted"
    price_cents: int
    power_kw: int
    amount_cents: int = Field(description="What the buyer pays the seller")
    buyer: GroupId
    seller: GroupId
    buy_order: str
    sell_order: str
    self_trade: bool


class DepthPublished(ContractEvent):
    """A book's best price levels as (price_cents, power_kw), the best first."""

    channel = "public"

    type: Literal["DepthPublished"] = "DepthPublished"
    buys: list[tuple[int, int]]
    sells: list[tuple[int, int]]


class ContractClosed(ContractEvent):
    """The candle and mean prices of a contract that has traded. Self-trades are left out."""

    channel = "public"

    type: Literal["ContractClosed"] = "ContractClosed"
    power_kw: int
    open_cents: int
    high_cents: int
    low_cents: int
    close_cents: int
    id_full_cents: int
    id3_cents: int | None
    id1_cents: int | None


class TradingClosed(Event):
    """No contract that holds this period trades any more, so its index is final."""

    channel = "results"

    type: Literal["TradingClosed"] = "TradingClosed"
    start: Instant
    index_cents: int | None
    index_kw: int = Field(description="The volume of the trades taken for the index")

"""Orders, trades and what is published about them."""

from decimal import Decimal
from typing import Literal

from pydantic import Field

from gridtally.model.groups import GroupId, Name
from gridtally.model.messages.base import Event, GroupCommand, Part
from gridtally.model.periods import GivenInstant, Instant

Side = Literal["buy", "sell"]
Restriction = Literal["IOC", "FOK", "AON"]
Ending = Literal["cancelled", "expired", "unfilled"]

MOST_LEGS = 200


class PlaceOrder(GroupCommand):
    """A limit order in the contract of `minutes` from `start`."""

    type: Literal["PlaceOrder"] = "PlaceOrder"
    order: Name = Field(description="The group's own id for the order")
    side: Side
    start: GivenInstant
    minutes: int
    price: Decimal = Field(description="Per MWh")
    mw: Decimal
    restriction: Restriction | None = Field(None, description="AON makes it a block of two or more hours")
    valid_until: GivenInstant | None = Field(None, description="It expires then, if that is before the close")
    peak_mw: Decimal | None = Field(None, description="Makes it an iceberg, which shows only this much")
    peak_delta: Decimal | None = Field(
        None, description="Each new slice is this much further from the market"
    )
    hibernate: bool = Field(False, description="Keep it off the book until it is activated")


class Leg(Part):
    order: Name
    side: Side
    start: GivenInstant
    minutes: int = Field(description="More than 60 makes it a block")
    price: Decimal
    mw: Decimal


class PlaceBasket(GroupCommand):
    """Orders in different contracts, which all fill whole and at once, or none trades."""

    type: Literal["PlaceBasket"] = "PlaceBasket"
    legs: list[Leg] = Field(min_length=1, max_length=MOST_LEGS)


class OrderCommand(GroupCommand):
    order: Name


class ModifyOrder(OrderCommand):
    """Gives an order a price and a new remaining quantity."""

    type: Literal["ModifyOrder"] = "ModifyOrder"
    price: Decimal
    mw: Decimal


class HibernateOrder(OrderCommand):
    """Takes an order off the book and keeps it. It loses its place."""

    type: Literal["HibernateOrder"] = "HibernateOrder"


class ActivateOrder(OrderCommand):
    """Brings a hibernating order back, as a new arrival."""

    type: Literal["ActivateOrder"] = "ActivateOrder"


class CancelOrder(OrderCommand):
    """Ends an order that rests or hibernates."""

    type: Literal["CancelOrder"] = "CancelOrder"


class CancelAllOrders(GroupCommand):
    """Ends all of a group's orders, in every contract."""

    type: Literal["CancelAllOrders"] = "CancelAllOrders"


class ContractEvent(Event):
    start: Instant
    minutes: int


class OrderEvent(ContractEvent):
    order: str
    group: GroupId


class OrderPlaced(OrderEvent):
    """An order was accepted. Any trades follow."""

    type: Literal["OrderPlaced"] = "OrderPlaced"
    side: Side
    price_cents: int
    power_kw: int
    restriction: Restriction | None
    peak_kw: int | None = None
    valid_until: Instant | None = None


class OrderModified(OrderEvent):
    """An order has a new price and remaining quantity. Any trades follow."""

    type: Literal["OrderModified"] = "OrderModified"
    price_cents: int
    power_kw: int
    kept_place: bool


class OrderHibernated(OrderEvent):
    """An order is off the book, and kept."""

    type: Literal["OrderHibernated"] = "OrderHibernated"


class OrderActivated(OrderEvent):
    """A hibernating order has arrived anew. Any trades follow."""

    type: Literal["OrderActivated"] = "OrderActivated"


class IcebergRenewed(OrderEvent):
    """An iceberg shows a new slice, at the back of the queue."""

    type: Literal["IcebergRenewed"] = "IcebergRenewed"
    price_cents: int
    shown_kw: int


class OrderRemoved(OrderEvent):
    """An order ended with `power_kw` untraded."""

    type: Literal["OrderRemoved"] = "OrderRemoved"
    power_kw: int
    why: Ending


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
    arriving: Side = Field(description="The side of the order that was not resting")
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

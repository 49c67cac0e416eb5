"""The commands and events of the grid."""

from typing import Literal

from pydantic import Field

from gridtally.model.groups import GroupId
from gridtally.model.messages.base import Columnar, Event
from gridtally.model.periods import Instant

Stage = Literal["day_ahead", "real_time"]


class ResponseOffered(Event):
    """Demand response's part in nodal clearing. Each stage takes what stands at its gate.

    It replaces the last event of its type with the same group, offer and period. One at a bus that the
    network lacks is awarded nothing.
    """

    channel = "results"

    group: GroupId
    offer: str
    bus: int
    start: Instant


class ResponseReserveOffered(ResponseOffered):
    """A group will hold load ready to be shed, as upward reserve."""

    type: Literal["ResponseReserveOffered"] = "ResponseReserveOffered"
    power_kw: int = Field(description="Zero withdraws the offer")
    price_cents: int = Field(description="Per MW and hour")


class DemandCurveOffered(ResponseOffered):
    """A load that responds to the price, on top of its bus's own. With no minimum or step it is withdrawn."""

    type: Literal["DemandCurveOffered"] = "DemandCurveOffered"
    min_kw: int = Field(description="Taken at any price")
    power_kw: list[int] = Field(description="The width of each step above the minimum")
    price_cents: list[int] = Field(description="What each step is worth per MWh, falling")


class ResponseCleared(Event, Columnar):
    """What each offer of demand response won in one period and stage. The grid books the money itself."""

    channel = "results"
    columns = ("groups", "offers", "kinds", "buses", "power_kw", "price_cents", "amount_cents")

    type: Literal["ResponseCleared"] = "ResponseCleared"
    stage: Stage
    start: Instant
    groups: list[GroupId]
    offers: list[str]
    kinds: list[Literal["reserve", "demand"]]
    buses: list[int]
    power_kw: list[int] = Field(description="Reserve held or load served: the whole, in real time too")
    price_cents: list[int] = Field(description="The reserve's price per MW and hour, or the bus's per MWh")
    amount_cents: list[int] = Field(description="Paid to the group; in real time, for the difference")

"""The commands of demand response, and the events of the desk that takes them."""

from decimal import Decimal
from typing import Literal

from pydantic import Field

from gridtally.model.groups import Area, GroupId, Name
from gridtally.model.messages.base import Columnar, Command, Event, GroupCommand, Month
from gridtally.model.periods import GivenInstant, Instant
from gridtally.model.rules.flexibility import Speed
from gridtally.model.tariffs import DayType, Tariff

ResponseProduct = Literal[Speed, "reactive_power", "voltage_control", "black_start"]
Term = Literal["year", "month", "day"]
Control = Literal["remote", "interruption", "notification"]

WEATHER_ROWS = 5000
BY_HOUR = "For the 24 local hours of a working day, then the 24 of a holiday"


class ReportWeather(Command, Columnar):
    """The market's air temperatures, past or forecast. Each replaces any earlier one of its quarter-hour."""

    columns = ("starts", "temperatures", "sources")

    sender = "meter_operator"

    type: Literal["ReportWeather"] = "ReportWeather"
    starts: list[GivenInstant] = Field(min_length=1, max_length=WEATHER_ROWS)
    temperatures: list[Decimal] = Field(description="In °C")
    sources: list[Name] | None = Field(None, description="Where each row came from, to name it if refused")


class WatchMeter(Command):
    """Keeps a meter's readings from now on, for the baselines of a contract that is still to come."""

    type: Literal["WatchMeter"] = "WatchMeter"
    meter: Name


class QualifyResource(GroupCommand):
    """Admits the load or generator behind a meter to the auctions, or changes its terms."""

    sender = "operator"

    type: Literal["QualifyResource"] = "QualifyResource"
    meter: Name
    kind: Literal["load", "generator"] = "load"
    product: Speed = Field(description="The fastest that it can deliver")
    mw: Decimal = Field(description="The most that it can have sold at one time")
    hold_minutes: int
    bus: int | None = Field(None, ge=0, lt=2**31, description="Its place in the network, for nodal clearing")


class SignResponseContract(GroupCommand):
    """Records capacity that was bought outside the auctions, and can be called at any hour from now."""

    sender = "operator"

    type: Literal["SignResponseContract"] = "SignResponseContract"
    contract: Name
    meter: Name
    product: Speed
    mw: Decimal
    hold_minutes: int
    price: Decimal = Field(
        Decimal(0), description="Per MW and hour. It sets penalties, and is not paid here."
    )
    until: GivenInstant | None = None


class OpenResponseAuction(Command):
    """Opens a capacity auction. Sent again on the same terms, it sets the demand of further hours."""

    type: Literal["OpenResponseAuction"] = "OpenResponseAuction"
    auction: Name
    product: ResponseProduct
    term: Term
    start: GivenInstant = Field(description="The local midnight at which the year, month or day begins")
    closes: GivenInstant
    mw: Decimal = Field(description="The whole need. What longer auctions have bought counts towards it.")
    day_type: DayType | None = Field(None, description="Left out for both")
    from_hour: int = 0
    to_hour: int = 24


class OfferResponse(GroupCommand):
    """Offers a resource's capacity in an auction. What it wins becomes a contract of the offer's id."""

    type: Literal["OfferResponse"] = "OfferResponse"
    offer: Name
    auction: Name
    meter: Name
    price: Decimal = Field(description="Per MW and hour")
    mw: Decimal
    day_type: DayType | None = Field(None, description="Left out for both")
    from_hour: int = 0
    to_hour: int = 24


class WithdrawResponseOffer(GroupCommand):
    """Takes an offer back before its auction closes."""

    type: Literal["WithdrawResponseOffer"] = "WithdrawResponseOffer"
    offer: Name


class CallResponse(Command):
    """Calls on a contract to reduce load, now."""

    type: Literal["CallResponse"] = "CallResponse"
    contract: Name


class BidResponseReserve(GroupCommand):
    """Bids a resource's unsold capacity into nodal clearing as reserve, in place of any earlier such bid."""

    type: Literal["BidResponseReserve"] = "BidResponseReserve"
    meter: Name
    start: GivenInstant
    price: Decimal = Field(description="Per MW and hour")
    mw: Decimal = Field(description="Zero withdraws the bid")


class BidDemandCurve(GroupCommand, Columnar):
    """Bids a resource's load into nodal clearing, in place of any earlier curve for the period."""

    columns = ("prices", "mw")

    type: Literal["BidDemandCurve"] = "BidDemandCurve"
    meter: Name
    start: GivenInstant
    min_mw: Decimal = Field(Decimal(0), description="Taken at any price")
    prices: list[Decimal] = Field(max_length=20, description="What each step is worth per MWh, falling")
    mw: list[Decimal] = Field(description="The width of each step")


class SetResponseMember(GroupCommand):
    """Gives one of an aggregator's members a part in its earnings, or changes that part."""

    type: Literal["SetResponseMember"] = "SetResponseMember"
    member: Name
    product: Speed
    mw: Decimal = Field(description="Zero removes the member")
    control: Control = "notification"
    payee: Name | None = Field(None, description="The group that is paid its part, if any is")
    payee_area: Area | None = None
    margin: Decimal | None = Field(None, description="The share that the aggregator keeps, from all members")


class ProposeTariff(GroupCommand):
    """Puts a retailer's tariff before the regulator, in place of any of that name that still waits."""

    type: Literal["ProposeTariff"] = "ProposeTariff"
    tariff: Tariff


class DecideTariff(GroupCommand):
    """Approves or rejects a retailer's tariff."""

    sender = "regulator"

    type: Literal["DecideTariff"] = "DecideTariff"
    proposal: Name = Field(description="From TariffProposed, so that the terms decided on are those seen")
    approved: bool


class WeatherReported(Event, Columnar):
    """Temperatures that now stand."""

    columns = ("starts", "centidegrees")

    type: Literal["WeatherReported"] = "WeatherReported"
    starts: list[Instant]
    centidegrees: list[int]


class MeterWatched(Event):
    """A meter's readings are kept from now on."""

    type: Literal["MeterWatched"] = "MeterWatched"
    meter: str


class ResourceQualified(Event):
    """A resource may be offered."""

    type: Literal["ResourceQualified"] = "ResourceQualified"
    group: GroupId
    meter: str
    kind: Literal["load", "generator"]
    product: Speed
    power_kw: int
    added_kw: int = Field(description="How much of it is newly set up")
    hold_minutes: int
    bus: int | None


class ResponseAuctionOpened(Event):
    """An auction takes offers for this demand."""

    channel = "public"

    type: Literal["ResponseAuctionOpened"] = "ResponseAuctionOpened"
    auction: str
    product: ResponseProduct
    term: Term
    start: Instant
    closes: Instant
    demand_kw: list[int] = Field(description=BY_HOUR)


class ResponseAuctionCleared(Event):
    """An auction's result, without its parties."""

    channel = "public"

    type: Literal["ResponseAuctionCleared"] = "ResponseAuctionCleared"
    auction: str
    product: ResponseProduct
    term: Term
    start: Instant
    demand_kw: list[int] = Field(description=BY_HOUR)
    held_kw: list[int] = Field(description="What earlier contracts already cover")
    awarded_kw: list[int]
    price_cents: list[int | None] = Field(description="Per MW and hour")


class ResponseContracted(Event):
    """A group has sold capacity, in an auction or outside."""

    type: Literal["ResponseContracted"] = "ResponseContracted"
    contract: str
    group: GroupId
    meter: str
    product: ResponseProduct
    auction: str | None
    start: Instant
    end: Instant | None
    hold_minutes: int
    power_kw: list[int] = Field(description=BY_HOUR)
    price_cents: list[int] = Field(description="Per MW and hour")
    added_kw: int = Field(description="How much of it is newly set up")
    earned_cents: dict[Month, int] = Field(description="The capacity payment, by month of delivery")


class ResponseCalled(Event):
    """A group must keep its load down from `start` to `end`."""

    type: Literal["ResponseCalled"] = "ResponseCalled"
    contract: str
    group: GroupId
    meter: str
    product: Speed
    start: Instant
    end: Instant
    power_kw: int
    price_cents: int = Field(description="The mean capacity price of these hours")


class ResponseMemberSet(Event):
    """A member's part in its aggregator's earnings."""

    type: Literal["ResponseMemberSet"] = "ResponseMemberSet"
    group: GroupId
    member: str
    product: Speed
    power_kw: int
    control: Control
    payee: GroupId | None
    margin_ppm: int | None = Field(description="The aggregator's new margin, in millionths")


class TariffProposed(Event):
    """A tariff waits for the regulator."""

    type: Literal["TariffProposed"] = "TariffProposed"
    proposal: str
    group: GroupId
    tariff: Tariff


class TariffRejected(Event):
    """The regulator has turned a tariff down."""

    type: Literal["TariffRejected"] = "TariffRejected"
    proposal: str
    group: GroupId
    tariff: Tariff


class TariffApproved(Event):
    """A retailer may offer this tariff, in place of any earlier one of its name."""

    channel = "public"

    type: Literal["TariffApproved"] = "TariffApproved"
    proposal: str
    group: GroupId
    tariff: Tariff

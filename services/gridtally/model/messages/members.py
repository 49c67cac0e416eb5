"""The members of a group, their plans and their part of its imbalance, and pooled renewable plants."""

from datetime import date
from decimal import Decimal
from typing import Literal

from pydantic import Field

from gridtally.model.groups import GroupId, Name
from gridtally.model.messages.base import Columnar, Event, GroupCommand, Part, Version
from gridtally.model.messages.registry import RegistryEvent
from gridtally.model.periods import GivenDay, GivenInstant, Instant

# Stands for the manager among a group's members. No name is empty.
MANAGER = ""

PlanKind = Literal["production", "consumption"]


class RegisterMember(GroupCommand):
    """Admits a member to a group, from the running period. Send it again for each further meter."""

    type: Literal["RegisterMember"] = "RegisterMember"
    member: Name = Field(description="The group's own name for the member")
    meter: Name | None = Field(None, description="It leaves any other member of the group that has it")


class PoolPlant(GroupCommand):
    """From the running period, what this meter feeds in for the group earns the renewable premium."""

    sender = "meter_operator"

    type: Literal["PoolPlant"] = "PoolPlant"
    meter: Name
    premium: Decimal | None = Field(None, description="Per MWh; the rulebook's, if left out")


class MemberSeries(Part):
    """MW in consecutive periods. Several runs of one series may be given, if they do not overlap."""

    member: Name
    kind: PlanKind
    start: GivenInstant | None = Field(None, description="The first value's period; else the day's first")
    mw: list[Decimal] = Field(max_length=200)


class SubmitMemberPlans(GroupCommand):
    """The whole day's plan of each member that it names. It is accepted or refused whole."""

    type: Literal["SubmitMemberPlans"] = "SubmitMemberPlans"
    day: GivenDay
    plan_version: Version = Field(description="Above the last one of each of these members for the day")
    series: list[MemberSeries] = Field(min_length=1)

    @property
    def delivery(self) -> date:
        return self.day


class MemberRegistered(RegistryEvent):
    """A member belongs to a group, and any meter named belongs to the member."""

    type: Literal["MemberRegistered"] = "MemberRegistered"
    group: GroupId
    member: str
    meter: str | None


class PlantPooled(RegistryEvent):
    """A plant's feed-in for this group earns a premium, in place of any earlier one."""

    type: Literal["PlantPooled"] = "PlantPooled"
    group: GroupId
    meter: str
    premium_cents: int


class MemberPlansAccepted(Event, Columnar):
    """These plans now stand for the day."""

    channel = "results"
    columns = ("members", "net_kw")

    type: Literal["MemberPlansAccepted"] = "MemberPlansAccepted"
    group: GroupId
    day: date
    plan_version: int
    members: list[str]
    net_kw: list[list[int]] = Field(description="Production less consumption, in each period of the day")


class MembersSettled(Event, Columnar):
    """Members' lines for one period. Each replaces the member's earlier line.

    The manager's line holds the remainder, so that a group's latest lines sum to its own in every column.
    """

    columns = ("groups", "members", "metered_wh", "planned_wh", "imbalance_wh", "amount_cents", "complete")

    type: Literal["MembersSettled"] = "MembersSettled"
    start: Instant
    price_cents: int
    groups: list[GroupId]
    members: list[str] = Field(description="Empty for the manager")
    metered_wh: list[int]
    planned_wh: list[int] = Field(description="For the manager, the group's position less all the plans")
    imbalance_wh: list[int]
    amount_cents: list[int]
    complete: list[bool] = Field(description="False while one of the member's meters lacks a reading")


class PlantsSettled(Event, Columnar):
    """What pooled plants have earned in one period. Each row replaces the plant's earlier one."""

    channel = "results"
    columns = ("groups", "meters", "energy_wh", "market_value_cents", "premium_cents")

    type: Literal["PlantsSettled"] = "PlantsSettled"
    start: Instant
    market_price_cents: int
    groups: list[GroupId]
    meters: list[str]
    energy_wh: list[int]
    market_value_cents: list[int] = Field(description="Owed by the group, which has the energy to sell")
    premium_cents: list[int] = Field(description="Paid to the group from the levy, to be passed on")

"""The queries of group members."""

from datetime import datetime

from pydantic import Field

from gridtally.gateway.queries.base import Query


class Member(Query):
    """The members of groups, with the meters that they have now."""

    path, table, key, access = "/members", "members", ("group", "member"), "registry"
    filters = ("member",)

    group: str
    member: str
    meters: list[str]


class MemberImbalance(Query):
    """Each member's part of its group's imbalance, after the corrections so far."""

    path, table, access = "/member-imbalances", "member_imbalances", "members"
    key = ("group", "start", "member")
    filters = ("member", "month")

    group: str
    start: datetime
    member: str = Field(description="Empty for the manager, who has the remainder")
    at: datetime
    metered_wh: int
    planned_wh: int
    imbalance_wh: int
    price_cents: int
    amount_cents: int
    complete: bool


QUERIES: tuple[type[Query], ...] = (Member, MemberImbalance)

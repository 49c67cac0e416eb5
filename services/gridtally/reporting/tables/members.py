"""The tables of group members and pooled plants, after all corrections."""

from gridtally.formats.spreadsheet import as_text
from gridtally.model.messages.members import MembersSettled, PlantsSettled
from gridtally.reporting.tables.base import Rows, code_and_area, flag, money, mwh, table, when


@table(
    "member_imbalances",
    "start,group,member,metered_mwh,planned_mwh,imbalance_mwh,price,amount,area,complete",
    MembersSettled,
    key="start,group,member,area",
    always=False,
)
def member_imbalances(event: MembersSettled) -> Rows:
    start, price = when(event.start), money(event.price_cents)
    columns = event.metered_wh, event.planned_wh, event.imbalance_wh, event.amount_cents, event.complete
    for group, member, *energies_wh, cents, complete in zip(
        event.groups, event.members, *columns, strict=True
    ):
        code, area = code_and_area(group)
        yield start, code, as_text(member), *map(mwh, energies_wh), price, money(cents), area, flag(complete)


@table(
    "plant_earnings",
    "start,group,meter,mwh,market_price,market_value,premium,amount,area",
    PlantsSettled,
    key="start,group,meter,area",
    always=False,
)
def plant_earnings(event: PlantsSettled) -> Rows:
    columns = event.groups, event.meters, event.energy_wh, event.market_value_cents, event.premium_cents
    for group, meter, energy_wh, value, premium in zip(*columns, strict=True):
        code, area = code_and_area(group)
        figures = map(money, (event.market_price_cents, value, premium, value + premium))
        yield when(event.start), code, as_text(meter), mwh(energy_wh), *figures, area

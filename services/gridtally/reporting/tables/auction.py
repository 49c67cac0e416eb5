"""The tables of energy auctions, listings and bilateral deals."""

from gridtally.formats.spreadsheet import as_text
from gridtally.model.messages import ForwardAwarded
from gridtally.model.messages.auction import AmendmentInvited, AuctionAwarded, AuctionCleared
from gridtally.reporting.tables.base import Rows, code_and_area, money, mwh, table, traded_mw, when


@table("auction_awards", "start,bid,group,side,mw,price,mwh,amount,auction,area", AuctionAwarded)
def auction_awards(event: AuctionAwarded) -> Rows:
    start, auction = when(event.start), as_text(event.auction)
    for row, group in enumerate(event.groups):
        code, area = code_and_area(group)
        power = traded_mw(event.power_kw[row]) if event.power_kw else ""
        amount = money(event.amount_cents[row]) if event.amount_cents else ""
        figures = power, money(event.price_cents[row]), mwh(event.energy_wh[row]), amount
        yield start, as_text(event.bids[row]), code, event.sides[row], *figures, auction, area


@table(
    "auction_prices",
    "start,end,auction,price,mwh,clean_mwh,demand_mwh,supply_mwh",
    AuctionCleared,
    always=False,
)
def auction_prices(event: AuctionCleared) -> Rows:
    energies = map(mwh, (event.energy_wh, event.clean_wh, event.demand_wh, event.supply_wh))
    yield when(event.start), when(event.end), as_text(event.auction), money(event.price_cents), *energies


@table(
    "auction_invitations",
    "start,bid,group,unsold_mwh,provisional_price,sell_out_price,until,auction,area",
    AmendmentInvited,
    always=False,
)
def auction_invitations(event: AmendmentInvited) -> Rows:
    told = money(event.provisional_cents), money(event.sell_out_cents), when(event.until)
    for group, bid, unsold_wh in zip(event.groups, event.bids, event.unsold_wh, strict=True):
        code, area = code_and_area(group)
        yield when(event.start), as_text(bid), code, mwh(unsold_wh), *told, as_text(event.auction), area


@table(
    "forward_awards",
    "at,contract,buyer,seller,month,mwh,price,origin,buyer_area,seller_area",
    ForwardAwarded,
    always=False,
)
def forward_awards(event: ForwardAwarded) -> Rows:
    (buyer, buyer_area), (seller, seller_area) = code_and_area(event.buyer), code_and_area(event.seller)
    terms = event.month, mwh(event.energy_wh), money(event.price_cents), event.origin
    yield when(event.at), as_text(event.contract), buyer, seller, *terms, buyer_area, seller_area

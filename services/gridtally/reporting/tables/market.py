"""The tables of the balancing-group market."""

from gridtally.formats.spreadsheet import as_text
from gridtally.model.groups import EXCHANGE
from gridtally.model.messages import (
    BidsActivated,
    CommandAnswered,
    ContractClosed,
    ImbalancePriceSet,
    InvoicesIssued,
    LedgerPosted,
    MeasurementLapsed,
    MoneyBooked,
    NoticeIssued,
    ReservesDelivered,
    ScheduleConfirmed,
    TradeExecuted,
)
from gridtally.model.periods import PERIOD
from gridtally.model.units import divide
from gridtally.reporting.imbalances import PeriodLines
from gridtally.reporting.tables.base import Rows, code_and_area, flag, money, mw, mwh, table, traded_mw, when


@table(
    "trades",
    "at,start,minutes,price,mw,buyer,seller,buy_order,sell_order,buyer_area,seller_area,amount,self_trade",
    TradeExecuted,
)
def trades(trade: TradeExecuted) -> Rows:
    (buyer, buyer_area), (seller, seller_area) = code_and_area(trade.buyer), code_and_area(trade.seller)
    contract = when(trade.at), when(trade.start), trade.minutes
    parties = buyer, seller, as_text(trade.buy_order), as_text(trade.sell_order), buyer_area, seller_area
    terms = money(trade.price_cents), traded_mw(trade.power_kw)
    yield *contract, *terms, *parties, money(trade.amount_cents), flag(trade.self_trade)


@table("market_data", "start,minutes,mw,open,high,low,close,id_full,id3,id1", ContractClosed)
def market_data(event: ContractClosed) -> Rows:
    candle = event.open_cents, event.high_cents, event.low_cents, event.close_cents
    means = event.id_full_cents, event.id3_cents, event.id1_cents
    yield when(event.start), event.minutes, traded_mw(event.power_kw), *map(money, candle + means)


@table("activations", "start,bid,group,product,direction,mwh,amount,area", BidsActivated)
def activations(event: BidsActivated) -> Rows:
    for each in event.activations:
        code, area = code_and_area(each.group)
        figures = mwh(each.energy_wh), money(each.amount_cents)
        yield when(event.start), as_text(each.bid), code, each.product, each.direction, *figures, area


@table(
    "reserves",
    "start,need_mw,mfrr_mw,afrr_setpoint_mw,afrr_delivered_mw,fcr_delivered_mw,unserved_mw",
    ReservesDelivered,
)
def reserves(event: ReservesDelivered) -> Rows:
    curves = event.afrr_setpoint_kw, event.afrr_delivered_kw, event.fcr_delivered_kw, event.unserved_kw
    need, *means = (mw(divide(sum(curve), len(curve))) for curve in (event.need_kw, *curves))
    yield when(event.start), need, mw(event.mfrr_kw), *means


@table("prices", "start,balance_mw,index,price,set_by,steps", ImbalancePriceSet)
def prices(event: ImbalancePriceSet) -> Rows:
    figures = mw(event.basis.balance_kw), money(event.index_cents), money(event.price_cents)
    steps = " ".join(f"{step.name}={money(step.price_cents)}" for step in event.steps)
    yield when(event.start), *figures, event.set_by, steps


@table(
    "imbalances", "start,group,metered_mwh,position_mwh,imbalance_mwh,price,amount,area,complete", PeriodLines
)
def imbalances(lines: PeriodLines) -> Rows:
    start, price = when(lines.start), money(lines.price_cents)
    columns = lines.metered_wh, lines.position_wh, lines.imbalance_wh, lines.amount_cents, lines.complete
    for group, metered, position, imbalance, amount, complete in zip(lines.groups, *columns, strict=True):
        if metered or position or lines.price_cents:
            code, area = code_and_area(group)
            energies = mwh(metered), mwh(position), mwh(imbalance)
            yield start, code, *energies, price, money(amount), area, flag(complete)


@table("invoices", "month,run,group,kind,amount,area,complete", InvoicesIssued)
def invoices(event: InvoicesIssued) -> Rows:
    lines = zip(event.groups, event.kinds, event.amount_cents, event.complete, strict=True)
    for group, kind, amount_cents, complete in sorted(lines):
        code, area = code_and_area(group)
        yield event.month, event.run, code, kind, money(amount_cents), area, flag(complete)


@table("ledger", "month,run,kind,payer,payee,amount", LedgerPosted)
def ledger(event: LedgerPosted) -> Rows:
    for kind, payer, payee, cents in zip(
        event.kinds, event.payers, event.payees, event.amount_cents, strict=True
    ):
        yield event.month, event.run, kind, as_text(payer), as_text(payee), money(cents)


@table("rejections", "source,reason,detail,code,at", CommandAnswered)
def rejections(answer: CommandAnswered) -> Rows:
    for each in () if answer.repeat else answer.objections:
        yield as_text(each.source), each.reason, as_text(each.detail), each.code, when(answer.at)


@table("deals", "start,seller,buyer,mw,seller_area,buyer_area", ScheduleConfirmed)
def deals(event: ScheduleConfirmed) -> Rows:
    seller, seller_area = code_and_area(event.group)
    for series in event.series:
        if event.final and series.kind == "sell" and series.counterparty:
            buyer, buyer_area = code_and_area(series.counterparty)
            for slot, power_kw in enumerate(series.power_kw):
                if power_kw:
                    yield (
                        when(event.start + slot * PERIOD),
                        seller,
                        buyer,
                        mw(power_kw),
                        seller_area,
                        buyer_area,
                    )


@table(
    "notices",
    "at,day,group,kind,code,series,counterparty,periods,first_start,own_mw,other_mw,area,counterparty_area",
    NoticeIssued,
)
def notices(notice: NoticeIssued) -> Rows:
    code, area = code_and_area(notice.group)
    other = notice.counterparty
    other_code, other_area = (other, None) if other in (None, EXCHANGE) else code_and_area(other)
    first: tuple[str, ...] = ("", "", "")
    if notice.starts:
        first = when(notice.starts[0]), mw(notice.own_kw[0]), mw(notice.other_kw[0])
    subject = notice.kind, notice.code, notice.series, other_code
    yield when(notice.at), notice.day, code, *subject, len(notice.starts), *first, area, other_area


@table("alarms", "at,area,measured_at", MeasurementLapsed)
def alarms(event: MeasurementLapsed) -> Rows:
    yield when(event.lapsed_at), as_text(event.area), when(event.measured_at)


@table("charges", "at,start,group,kind,amount,detail,area", MoneyBooked)
def charges(event: MoneyBooked) -> Rows:
    for group, cents, detail in zip(event.groups, event.amount_cents, event.details, strict=True):
        code, area = code_and_area(group)
        yield when(event.at), when(event.start), code, event.kind, money(cents), as_text(detail), area

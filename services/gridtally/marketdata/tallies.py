"""Each figure with the sums that carry it on, and how one more event changes it."""

from datetime import datetime, timedelta
from typing import Literal, NamedTuple

from gridtally.marketdata.figures import Balance, Candle, ContractFigures, Figure, Traded
from gridtally.model.indices import id_windows
from gridtally.model.messages import SetpointChanged, TradeExecuted
from gridtally.model.periods import EARLIEST, PERIOD, utc_text
from gridtally.model.rulebook import BalancingRules, IntradayRules
from gridtally.model.units import divide

CANDLE = timedelta(minutes=5)


class Turnover(NamedTuple):
    """Exact sums, so that a mean is rounded once however many trades it has."""

    cents_kw: int = 0
    power_kw: int = 0

    def plus(self, trade: TradeExecuted) -> "Turnover":
        return Turnover(self.cents_kw + trade.price_cents * trade.power_kw, self.power_kw + trade.power_kw)

    @property
    def mean_cents(self) -> int | None:
        return divide(*self) if self.power_kw else None


class ContractTally(Figure):
    type: Literal["contract"] = "contract"
    # The place, in its own topic, of the last record that went into the figure.
    sequence: int
    figure: ContractFigures
    full: Turnover
    id3: Turnover
    id1: Turnover

    @property
    def key(self) -> str:
        return f"contract/{utc_text(self.figure.start)}/{self.figure.minutes}"


class CandleTally(Figure):
    type: Literal["candle"] = "candle"
    sequence: int
    figure: Candle

    @property
    def key(self) -> str:
        return f"candle/{utc_text(self.figure.start)}/{self.figure.minutes}/{utc_text(self.figure.begin)}"


class BalanceTally(Figure):
    type: Literal["balance"] = "balance"
    sequence: int
    figure: Balance
    cycle_seconds: int
    # The sum of the needs of the cycles up to the figure's `until`.
    total_kw: int

    @property
    def key(self) -> str:
        return f"balance/{utc_text(self.figure.start)}"


Tally = ContractTally | CandleTally | BalanceTally


def candle_of(moment: datetime) -> datetime:
    return moment - (moment - EARLIEST) % CANDLE


def candle_after(held: CandleTally | None, trade: TradeExecuted, sequence: int) -> CandleTally:
    traded = _traded(held.figure if held else None, trade)
    return CandleTally(
        sequence=sequence, figure=Candle(start=trade.start, begin=candle_of(trade.at), **traded)
    )


def contract_after(
    held: ContractTally | None, trade: TradeExecuted, sequence: int, rules: IntradayRules
) -> ContractTally:
    full, id3, id1 = (held.full, held.id3, held.id1) if held else [Turnover()] * 3
    id3_begins, id1_begins, end = id_windows(trade.start, rules)
    full = full.plus(trade)
    id3 = id3.plus(trade) if id3_begins <= trade.at < end else id3
    id1 = id1.plus(trade) if id1_begins <= trade.at < end else id1
    figure = ContractFigures(
        start=trade.start,
        id_full_cents=divide(*full),
        id3_cents=id3.mean_cents,
        id1_cents=id1.mean_cents,
        **_traded(held.figure if held else None, trade),
    )
    return ContractTally(sequence=sequence, figure=figure, full=full, id3=id3, id1=id1)


def _traded(before: Traded | None, trade: TradeExecuted) -> dict[str, int]:
    price_cents = trade.price_cents
    return {
        "minutes": trade.minutes,
        "trades": before.trades + 1 if before else 1,
        "power_kw": trade.power_kw + (before.power_kw if before else 0),
        "open_cents": before.open_cents if before else price_cents,
        "high_cents": max(before.high_cents, price_cents) if before else price_cents,
        "low_cents": min(before.low_cents, price_cents) if before else price_cents,
        "close_cents": price_cents,
    }


def balance_after(
    held: BalanceTally | None, setpoint: SetpointChanged, sequence: int, rules: BalancingRules
) -> BalanceTally:
    """The earlier need holds up to the setpoint's cycle, which counts with the new one."""
    cycle = timedelta(seconds=rules.cycle_seconds)
    until, total_kw = setpoint.cycle + cycle, setpoint.need_kw
    if held:
        total_kw += held.total_kw + held.figure.need_kw * ((setpoint.cycle - held.figure.until) // cycle)
    figure = Balance(
        start=setpoint.start,
        until=until,
        need_kw=setpoint.need_kw,
        mfrr_kw=setpoint.mfrr_kw,
        afrr_kw=setpoint.afrr_kw,
        mean_kw=divide(total_kw, (until - setpoint.start) // cycle),
    )
    return BalanceTally(
        sequence=sequence, figure=figure, cycle_seconds=rules.cycle_seconds, total_kw=total_kw
    )


def balance_at(held: BalanceTally, moment: datetime, sequence: int) -> BalanceTally | None:
    """The need holds through the period's cycles that began before `moment`. None if none is new."""
    cycle, before = timedelta(seconds=held.cycle_seconds), held.figure
    until = min(moment + (before.start - moment) % cycle, before.start + PERIOD)
    if until <= before.until:
        return None
    total_kw = held.total_kw + before.need_kw * ((until - before.until) // cycle)
    mean_kw = divide(total_kw, (until - before.start) // cycle)
    figure = before.model_copy(update={"until": until, "mean_kw": mean_kw})
    return BalanceTally(sequence=sequence, figure=figure, cycle_seconds=held.cycle_seconds, total_kw=total_kw)

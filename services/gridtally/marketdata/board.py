"""The figures of the last few days. Tallies may be put on it in any order, and more than once."""

from datetime import datetime
from typing import Any

from gridtally.marketdata.figures import Balance, Candle, ContractFigures
from gridtally.marketdata.tallies import BalanceTally, CandleTally, ContractTally, Tally
from gridtally.model.periods import DAY, EARLIEST, LATEST

# Counted back from the newest figure's day in UTC, which is tomorrow once tomorrow's contracts trade.
KEPT = 4 * DAY

Contract = tuple[datetime, int]


class Board:
    def __init__(self) -> None:
        self.by_contract: dict[Contract, ContractTally] = {}
        self.by_candle: dict[Contract, dict[datetime, CandleTally]] = {}
        self.by_period: dict[datetime, BalanceTally] = {}
        self._horizon = EARLIEST

    def contracts(self, begin: datetime | None = None, end: datetime | None = None) -> list[ContractFigures]:
        wanted = (each for each in self.by_contract if (begin or EARLIEST) <= each[0] < (end or LATEST))
        return [self.by_contract[contract].figure for contract in sorted(wanted)]

    def candles(self, start: datetime, minutes: int) -> list[Candle]:
        held = self.by_candle.get((start, minutes), {})
        return [held[begin].figure for begin in sorted(held)]

    def balance(self) -> Balance | None:
        return self.by_period[max(self.by_period)].figure if self.by_period else None

    def put(self, tally: Tally) -> list[Tally]:
        """Keep a tally unless a later one of its figure is held, and return whatever is now too old."""
        if tally.figure.start < self._horizon:
            return [tally]
        table, key = self._place_of(tally)
        if key not in table or table[key].sequence < tally.sequence:
            table[key] = tally
        if tally.figure.start < self._horizon + KEPT + DAY:
            return []
        self._horizon = tally.figure.start.replace(hour=0, minute=0) - KEPT
        return self._forget()

    def _place_of(self, tally: Tally) -> tuple[dict[Any, Any], object]:
        if isinstance(tally, BalanceTally):
            return self.by_period, tally.figure.start
        contract = tally.figure.start, tally.figure.minutes
        if isinstance(tally, ContractTally):
            return self.by_contract, contract
        return self.by_candle.setdefault(contract, {}), tally.figure.begin

    def _forget(self) -> list[Tally]:
        old: list[Tally] = [
            self.by_period.pop(start) for start in list(self.by_period) if start < self._horizon
        ]
        old += [self.by_contract.pop(each) for each in list(self.by_contract) if each[0] < self._horizon]
        for contract in [each for each in self.by_candle if each[0] < self._horizon]:
            old += self.by_candle.pop(contract).values()
        return old

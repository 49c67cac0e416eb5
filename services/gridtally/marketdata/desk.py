"""Turns the market's events into figures, the same however their topics interleave or repeat."""

from collections import deque
from datetime import date, datetime
from typing import Literal

from pydantic import BaseModel

from gridtally.marketdata import tallies
from gridtally.marketdata.board import Board
from gridtally.marketdata.tallies import Tally
from gridtally.model.directory import Directory
from gridtally.model.messages import (
    DaysOpened,
    Message,
    ReservesDelivered,
    RulesSet,
    SetpointChanged,
    Tick,
    TradeExecuted,
)
from gridtally.model.periods import DAY, EARLIEST, Instant, day_of, period_of

RULES, TRADES, BALANCING = TOPICS = "registry.events", "intraday.trades", "balancing.public"


class Progress(BaseModel):
    """How far the figures are, with the rules that they need from there on."""

    type: Literal["progress"] = "progress"
    # By topic: the first sequence number that has not been worked in, and the market time before it.
    positions: dict[str, int] = dict.fromkeys(TOPICS, 0)
    times: dict[str, Instant] = dict.fromkeys(TOPICS, EARLIEST)
    directory: Directory = Directory()


class Desk:
    def __init__(self) -> None:
        self.board = Board()
        self.progress = Progress()
        # By key, what is still to be published. None stands for a figure that has grown too old.
        self.changes: dict[str, Tally | None] = {}
        self._waiting: dict[str, deque[tuple[int, Message]]] = {TRADES: deque(), BALANCING: deque()}

    def restore(self, saved: Tally | Progress) -> None:
        """Take back what was published. A figure may be further on than the progress that came last."""
        if isinstance(saved, Progress):
            self.progress = saved
        else:
            self.changes |= dict.fromkeys(old.key for old in self.board.put(saved))

    def position(self, topic: str) -> int:
        """The sequence number from which it needs a topic."""
        waiting = self._waiting.get(topic)
        return waiting[-1][0] + 1 if waiting else self.progress.positions[topic]

    def take(self, topic: str, sequence: int, message: Message) -> None:
        """Sequence numbers rise within a topic. A message that has been taken before changes nothing."""
        if sequence < self.position(topic):
            return
        if topic == RULES:
            self._apply(topic, sequence, message)
        else:
            self._waiting[topic].append((sequence, message))
        for name, waiting in self._waiting.items():
            while waiting and self._has_rules_for(waiting[0][1]):
                self._apply(name, *waiting.popleft())

    def _has_rules_for(self, message: Message) -> bool:
        """Once days are open, new rules hold from the day after tomorrow at the earliest."""
        if not isinstance(message, TradeExecuted | SetpointChanged):
            return True
        is_open = bool(self.progress.directory.open_days)
        return is_open and self._day(message.start) <= self._day(self.progress.times[RULES]) + DAY

    def _day(self, moment: datetime) -> date:
        return day_of(moment, self.progress.directory.zone)

    def _apply(self, topic: str, sequence: int, message: Message) -> None:
        match message:
            case TradeExecuted(self_trade=False):
                self._count_trade(message, sequence)
            case SetpointChanged():
                self._count_setpoint(message, sequence)
            case Tick() if topic == BALANCING:
                self._hold_need(period_of(message.at), message.at, sequence)
            case ReservesDelivered():
                self._hold_need(message.start, message.at, sequence)
            case RulesSet() | DaysOpened():
                self.progress.directory.apply(message)
        self.progress.positions[topic] = sequence + 1
        self.progress.times[topic] = message.at

    def _count_trade(self, trade: TradeExecuted, sequence: int) -> None:
        contract = self.board.by_contract.get((trade.start, trade.minutes))
        if _lacks(contract, sequence):
            rules = self.progress.directory.rules_at(trade.start).intraday
            self._publish(tallies.contract_after(contract, trade, sequence, rules))
        candle = self.board.by_candle.get((trade.start, trade.minutes), {}).get(tallies.candle_of(trade.at))
        if _lacks(candle, sequence):
            self._publish(tallies.candle_after(candle, trade, sequence))

    def _count_setpoint(self, setpoint: SetpointChanged, sequence: int) -> None:
        held = self.board.by_period.get(setpoint.start)
        if _lacks(held, sequence):
            rules = self.progress.directory.rules_at(setpoint.start).balancing
            self._publish(tallies.balance_after(held, setpoint, sequence, rules))

    def _hold_need(self, start: datetime, moment: datetime, sequence: int) -> None:
        held = self.board.by_period.get(start)
        if held and (later := tallies.balance_at(held, moment, sequence)):
            self._publish(later)

    def _publish(self, tally: Tally) -> None:
        self.changes[tally.key] = tally
        self.changes |= dict.fromkeys(old.key for old in self.board.put(tally))


def _lacks(held: Tally | None, sequence: int) -> bool:
    return held is None or held.sequence < sequence

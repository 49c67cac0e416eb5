"""Which auctions can exist, and which contracts, prices and quantities they take."""

from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from decimal import Decimal

from gridtally.auction.clearing import PURE_PPM, Bid
from gridtally.model.directory import Directory, require_period_start
from gridtally.model.errors import Refusal
from gridtally.model.messages.auction import (
    DAY_AHEAD,
    MAX_SPAN,
    AuctionOpened,
    Method,
    OpenAuction,
    term_days,
)
from gridtally.model.periods import DAY, Instant, day_of, day_start, local_time, month_of, utc_text
from gridtally.model.rules.auction import AuctionRules
from gridtally.model.units import WH_PER_KW_PERIOD, WH_PER_MWH, scaled, to_cents, to_kw

# Far beyond any real contract, and low enough that amounts stay within 64 bits.
MAX_TERM_MWH = 10**8


@dataclass
class Auction:
    name: str
    method: Method
    rules: AuctionRules
    closes: Instant
    start: Instant
    end: Instant
    # It has either contracts of so many minutes, or one contract for a month or a year.
    minutes: int | None
    term: str | None = None
    amending: bool = False
    # Each contract's bids by its start, in their order of arrival.
    books: dict[Instant, dict[str, Bid]] = field(default_factory=dict)

    @property
    def clears(self) -> datetime:
        return self.closes + self.rules.window

    @property
    def wh_per_kw(self) -> int | None:
        return self.minutes and WH_PER_KW_PERIOD * self.minutes // 15

    @property
    def step_wh(self) -> int:
        if self.wh_per_kw:
            return int(self.rules.step_mw * 1000) * self.wh_per_kw
        return int(self.rules.step_mwh * WH_PER_MWH)

    def contract_end(self, start: datetime) -> datetime:
        return start + timedelta(minutes=self.minutes) if self.minutes else self.end

    def contract_start(self, start: datetime | None) -> datetime:
        """The contract that a bid means. An auction with only one needs no `start`."""
        if start is None and self.contract_end(self.start) == self.end:
            return self.start
        if start is None:
            raise Refusal("bad_contract", f"a bid in {self.name} needs a start")
        length = self.contract_end(self.start) - self.start
        if not self.start <= start < self.end or (start - self.start) % length:
            raise Refusal("bad_contract", f"no contract of {self.name} starts at {utc_text(start)}")
        return start

    def energy_wh(self, mw: Decimal | None, mwh: Decimal | None) -> int:
        wh_per_kw = self.wh_per_kw
        if not wh_per_kw:
            if mwh is None or mw is not None:
                raise Refusal("bad_quantity", f"a bid in {self.name} gives mwh, and no mw")
            return checked_term_wh(mwh, self.rules)
        if mw is None or mwh is not None:
            raise Refusal("bad_quantity", f"a bid in {self.name} gives mw, and no mwh")
        power_kw = to_kw(mw)
        if power_kw is None or power_kw <= 0 or power_kw * wh_per_kw % self.step_wh:
            step = self.rules.step_mw
            raise Refusal("bad_quantity", f"{mw} MW is not a positive multiple of {step}, up to a million")
        return power_kw * wh_per_kw

    def require_bidding(self, now: datetime) -> None:
        if now >= self.closes:
            raise Refusal("gate_closed", f"{self.name} closed at {utc_text(self.closes)}")

    def announcement(self) -> AuctionOpened:
        return AuctionOpened(
            auction=self.name,
            method=self.method,
            clean_priority=self.rules.clean_priority,
            closes=self.closes,
            clears=self.clears,
            start=self.start,
            end=self.end,
            minutes=self.minutes,
            term=self.term,
        )


def day_ahead_name(day: date) -> str:
    return f"{DAY_AHEAD}:{day}"


def day_ahead_auction(day: date, directory: Directory) -> Auction:
    rules, zone = directory.rules_on(day).auction, directory.zone
    closes = local_time(day - DAY, rules.day_ahead_closes, zone)
    span = day_start(day, zone), day_start(day + DAY, zone)
    return Auction(day_ahead_name(day), "uniform", rules, closes, *span, minutes=15)


def operator_auction(command: OpenAuction, directory: Directory) -> Auction:
    """It keeps the rules that hold, as it opens, for its first day of delivery."""
    if command.auction.startswith(DAY_AHEAD):
        raise Refusal("bad_terms", f"names that begin with {DAY_AHEAD} are reserved")
    if command.term and not command.start and not command.end:
        start, end = term_span(command.term, directory)
    elif command.start and command.end and not command.term:
        start, end = command.start, command.end
        _require_contracts(start, end, command.minutes, directory)
    else:
        raise Refusal("bad_contract", "an auction has either a term, or a start and an end")
    rules, minutes = directory.rules_at(start).auction, None if command.term else command.minutes
    auction = Auction(command.auction, command.method, rules, command.closes, start, end, minutes)
    auction.term = command.term
    if auction.clears > start:
        clears, begins = utc_text(auction.clears), utc_text(start)
        raise Refusal("bad_terms", f"it would clear at {clears}, after delivery begins at {begins}")
    return auction


def _require_contracts(start: datetime, end: datetime, minutes: int, directory: Directory) -> None:
    require_period_start(start)
    if minutes not in (15, 30, 60):
        raise Refusal("bad_contract", f"contracts last 60, 30 or 15 minutes, not {minutes}")
    length, zone = timedelta(minutes=minutes), directory.zone
    day = day_of(start, zone)
    if (start - day_start(day, zone)) % length or (end - start) % length:
        raise Refusal("bad_contract", f"start and end must fall on multiples of {minutes} minutes")
    if not start < end <= start + MAX_SPAN:
        raise Refusal("bad_contract", f"the end must follow the start, within {MAX_SPAN.days} days")
    while day_start(day, zone) < end:
        directory.require_open(day)
        day += DAY


def months_of(term: str) -> list[date]:
    first, after = term_days(term)
    return [month for later in range(12) if (month := month_of(first, later)) < after]


def term_span(term: str, directory: Directory) -> tuple[datetime, datetime]:
    first, after = term_days(term)
    return day_start(first, directory.zone), day_start(after, directory.zone)


def checked_price_cents(price: Decimal, rules: AuctionRules) -> int:
    price_cents = to_cents(price)
    if price_cents is None or abs(price) > rules.max_price:
        raise Refusal("bad_price", f"{price} is not a multiple of 0.01 within ±{rules.max_price}")
    return price_cents


def checked_term_wh(mwh: Decimal, rules: AuctionRules) -> int:
    energy_wh = scaled(mwh, 6)
    if energy_wh is None or not 0 < mwh <= MAX_TERM_MWH or energy_wh % int(rules.step_mwh * WH_PER_MWH):
        limits = f"{rules.step_mwh}, up to {MAX_TERM_MWH:,}"
        raise Refusal("bad_quantity", f"{mwh} MWh is not a positive multiple of {limits}")
    return energy_wh


def checked_clean_ppm(share: Decimal) -> int:
    """Finer digits are dropped, but a bundle stays a bundle."""
    if not 0 <= share <= 1:
        raise Refusal("bad_quantity", f"a clean share lies between 0 and 1, and {share} does not")
    if share in (0, 1):
        return int(share) * PURE_PPM
    return min(max(int(share * PURE_PPM), 1), PURE_PPM - 1)

"""Checks the commands of the forward market, as far as that needs no other service."""

from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal

from gridtally.forward import curves
from gridtally.forward.book import MAX_MONTH_WH, first_day
from gridtally.model.errors import Refusal
from gridtally.model.messages.forward import (
    BaseVolumeSet,
    ContractRecorded,
    CurveRequested,
    JoinPool,
    OfferRegulation,
    PoolJoined,
    RecordContract,
    RegulationOffered,
    SetBaseVolume,
    SetDeliveryCurve,
    TransferContract,
    TransferRequested,
)
from gridtally.model.periods import day_start, month_of, utc_text
from gridtally.model.service import Service, handler
from gridtally.model.units import scaled, to_cents

MAX_VOLUME_WH = MAX_MONTH_WH // 10


@dataclass
class DeskState:
    # The names of recorded contracts, by month.
    recorded: dict[date, dict[str, None]] = field(default_factory=dict)


def checked_wh(mwh: Decimal, least_wh: int) -> int:
    energy_wh = scaled(mwh, 6)
    if energy_wh is None or energy_wh > MAX_VOLUME_WH:
        raise Refusal("bad_quantity", f"{mwh} MWh is finer than 1 Wh, or beyond 100 TWh")
    if energy_wh < least_wh:
        raise Refusal("bad_quantity", f"{mwh} MWh is {'not positive' if least_wh else 'negative'}")
    return energy_wh


class ContractDesk(Service[DeskState]):
    name = "contracts"
    state_type = DeskState
    emits = (
        ContractRecorded,
        TransferRequested,
        CurveRequested,
        RegulationOffered,
        BaseVolumeSet,
        PoolJoined,
    )

    @handler
    def record(self, command: RecordContract) -> None:
        first = first_day(command.month)
        buyer = self.directory.resolve(command.buyer, command.buyer_area)
        seller = self.directory.resolve(command.seller, command.seller_area)
        if buyer == seller:
            raise Refusal("bad_terms", f"{command.buyer} cannot contract with itself")
        price_cents, energy_wh = self._checked_cents(command.price, first), checked_wh(command.mwh, 1)
        self._require_unclosed(first)
        if command.contract in self.state.recorded.get(first, ()):
            raise Refusal("duplicate_id", f"{command.month} already has a contract {command.contract}")
        weights = self._checked_curve(command.curve, first) if command.curve else None
        self._remember(first, command.contract)
        self.emit(
            ContractRecorded(
                contract=command.contract,
                month=command.month,
                buyer=buyer,
                seller=seller,
                energy_wh=energy_wh,
                price_cents=price_cents,
                weights=weights,
            )
        )

    @handler
    def transfer(self, command: TransferContract) -> None:
        group = self.directory.resolve(command.group, command.area)
        energy_wh = None if command.mwh is None else checked_wh(command.mwh, 1)
        end = day_start(month_of(first_day(command.month), 1), self.directory.zone)
        self._require_before(end, f"{command.month} ended")
        self.emit(
            TransferRequested(
                contract=command.contract,
                month=command.month,
                side=command.side,
                group=group,
                energy_wh=energy_wh,
            )
        )

    @handler
    def shape(self, command: SetDeliveryCurve) -> None:
        weights = self._checked_curve(command.curve, first_day(command.month))
        self.emit(CurveRequested(contract=command.contract, month=command.month, weights=weights))

    @handler
    def offer(self, command: OfferRegulation) -> None:
        group, first = self.directory.resolve(command.group, command.area), first_day(command.month)
        price_cents = self._checked_cents(command.price, first)
        if price_cents < 0:
            raise Refusal("bad_price", f"the premium {command.price} is negative")
        energy_wh = checked_wh(command.mwh, 0)
        self._require_unbegun(first)
        self.emit(
            RegulationOffered(
                offer=command.offer,
                month=command.month,
                group=group,
                direction=command.direction,
                energy_wh=energy_wh,
                price_cents=price_cents,
            )
        )

    @handler
    def set_base(self, command: SetBaseVolume) -> None:
        group, first = self.directory.resolve(command.group, command.area), first_day(command.month)
        price_cents = None if command.price is None else self._checked_cents(command.price, first)
        energy_wh = checked_wh(command.mwh, 0)
        self._require_unclosed(first)
        self.emit(
            BaseVolumeSet(month=command.month, group=group, energy_wh=energy_wh, price_cents=price_cents)
        )

    @handler
    def join(self, command: JoinPool) -> None:
        group = self.directory.resolve(command.group, command.area)
        self._require_unbegun(first_day(command.month))
        self.emit(PoolJoined(month=command.month, group=group, pool=command.pool))

    def _checked_cents(self, price: Decimal, first: date) -> int:
        limit, price_cents = self.directory.rules_on(first).deviation.max_price, to_cents(price)
        if price_cents is None or abs(price) > limit:
            raise Refusal("bad_price", f"{price} is not a multiple of 0.01 within ±{limit}")
        return price_cents

    def _checked_curve(self, curve: list[Decimal], first: date) -> list[int]:
        rules = self.directory.rules_on(first)
        weights = curves.checked_weights(curve, first, rules)
        curves.open_weights(weights, first, rules, self.now)
        return weights

    def _require_unbegun(self, first: date) -> None:
        self._require_before(day_start(first, self.directory.zone), f"{first:%Y-%m} began")

    def _require_unclosed(self, first: date) -> None:
        self._require_before(self.directory.closing_time(first), f"{first:%Y-%m} had its last invoice run")

    def _require_before(self, gate: datetime, happened: str) -> None:
        if self.now >= gate:
            raise Refusal("gate_closed", f"{happened} at {utc_text(gate)}")

    def _remember(self, first: date, contract: str) -> None:
        recorded = self.state.recorded
        if first not in recorded:
            for closed in [month for month in recorded if self.now >= self.directory.closing_time(month)]:
                del recorded[closed]
        recorded.setdefault(first, {})[contract] = None

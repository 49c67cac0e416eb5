"""Decides who takes part and under which rules. Every other service follows its events."""

from dataclasses import dataclass
from datetime import date

from gridtally.model.directory import FIRST_DAY
from gridtally.model.errors import Refusal
from gridtally.model.groups import EXCHANGE, group_id
from gridtally.model.messages import (
    DaysOpened,
    GroupRegistered,
    MeterRegistered,
    OpenDays,
    RegisterGroup,
    RegisterMeter,
    RegistryEvent,
    RulesSet,
    SetRules,
)
from gridtally.model.messages.members import MemberRegistered, PlantPooled, PoolPlant, RegisterMember
from gridtally.model.periods import DAY, day_of
from gridtally.model.service import Service, handler
from gridtally.model.units import to_cents


@dataclass
class RegistryState:
    """The directory, which every service has, is all that the registry needs."""


class Registry(Service[RegistryState]):
    name = "registry"
    state_type = RegistryState
    emits = (RulesSet, DaysOpened, GroupRegistered, MeterRegistered, MemberRegistered, PlantPooled)

    @handler
    def set_rules(self, command: SetRules) -> None:
        if not self.directory.open_days and command.first_day is None:
            self._announce(RulesSet(first_day=FIRST_DAY, rules=command.rules))
            return
        earliest = self._today() + 2 * DAY
        if command.first_day is None or command.first_day < earliest:
            raise Refusal("gate_closed", f"days already in trade keep their rules: name {earliest} or later")
        held, new = self.directory.rules_on(FIRST_DAY).market, command.rules.market
        if (new.time_zone, new.currency) != (held.time_zone, held.currency):
            raise Refusal("bad_rules", f"this market keeps {held.time_zone} and {held.currency} for good")
        self._announce(RulesSet(first_day=command.first_day, rules=command.rules))

    @handler
    def open_days(self, command: OpenDays) -> None:
        first, last = command.first_day or self._today(), command.last_day or date.max
        if last < first:
            raise Refusal("bad_period", f"the last day, {last}, is before the first, {first}")
        for open_from, open_until in self.directory.open_days.items():
            if first <= open_until and open_from <= last:
                raise Refusal("bad_period", f"{max(first, open_from)} is open already")
        if first < self._today():
            raise Refusal("gate_closed", f"{first} is over")
        self._announce(DaysOpened(first_day=first, last_day=command.last_day))

    @handler
    def register_group(self, command: RegisterGroup) -> None:
        if command.group == EXCHANGE:
            raise Refusal("bad_group", f"{EXCHANGE} is reserved for the exchange")
        if command.area in self.directory.codes.get(command.group, ()):
            raise Refusal("duplicate_id", f"{command.group} is already registered in {command.area}")
        group = group_id(command.group, command.area)
        self._announce(GroupRegistered(group=group, kind=command.kind, manager=command.manager))

    @handler
    def register_meter(self, command: RegisterMeter) -> None:
        group = self.directory.resolve(command.group, command.area)
        self._announce(MeterRegistered(meter=command.meter, group=group))

    @handler
    def register_member(self, command: RegisterMember) -> None:
        group = self.directory.resolve(command.group, command.area)
        self._announce(MemberRegistered(group=group, member=command.member, meter=command.meter))

    @handler
    def pool_plant(self, command: PoolPlant) -> None:
        group = self.directory.resolve(command.group, command.area)
        rules = self.directory.rules_at(self.now).members
        premium = rules.premium if command.premium is None else command.premium
        premium_cents = to_cents(premium)
        if premium_cents is None or not 0 <= premium <= rules.max_premium:
            raise Refusal("bad_price", f"{premium} is not in whole cents from 0 to {rules.max_premium}")
        self._announce(PlantPooled(group=group, meter=command.meter, premium_cents=premium_cents))

    def _today(self) -> date:
        return day_of(self.now, self.directory.zone)

    def _announce(self, event: RegistryEvent) -> None:
        self.directory.apply(event)
        self.emit(event)

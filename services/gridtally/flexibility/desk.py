"""Takes every command of demand response."""

from decimal import ROUND_HALF_UP

from gridtally.flexibility.contracting import DeskState
from gridtally.flexibility.joint import JointBidding
from gridtally.flexibility.resources import checked_kw
from gridtally.model.errors import Refusal
from gridtally.model.messages import CommandAnswered, EnergyBooked, MoneyBooked, Objection
from gridtally.model.messages.flexibility import (
    DecideTariff,
    MeterWatched,
    ProposeTariff,
    ReportWeather,
    ResourceQualified,
    ResponseAuctionCleared,
    ResponseAuctionOpened,
    ResponseCalled,
    ResponseContracted,
    ResponseMemberSet,
    SetResponseMember,
    TariffApproved,
    TariffProposed,
    TariffRejected,
    WatchMeter,
    WeatherReported,
)
from gridtally.model.messages.grid import DemandCurveOffered, ResponseReserveOffered
from gridtally.model.periods import period_of
from gridtally.model.service import handler
from gridtally.model.units import scaled

# Beyond any air on earth. Further out lie kelvins, and the figures that stand for a gap.
MAX_CELSIUS = 90


class Flexibility(JointBidding):
    name = "flexibility"
    state_type = DeskState
    emits = (
        *(WeatherReported, MeterWatched, ResourceQualified, ResponseAuctionOpened, ResponseAuctionCleared),
        *(ResponseContracted, ResponseCalled, ResponseMemberSet, ResponseReserveOffered, DemandCurveOffered),
        *(TariffProposed, TariffRejected, TariffApproved, EnergyBooked, MoneyBooked),
    )

    @handler
    def watch(self, command: WatchMeter) -> None:
        self.emit(MeterWatched(meter=command.meter))

    @handler
    def report_weather(self, command: ReportWeather) -> CommandAnswered | None:
        reported, objections = WeatherReported(starts=[], centidegrees=[]), []
        for row, (start, celsius) in enumerate(zip(command.starts, command.temperatures, strict=True)):
            if -MAX_CELSIUS <= celsius <= MAX_CELSIUS:
                reported.starts.append(period_of(start))
                reported.centidegrees.append(int((100 * celsius).to_integral_value(ROUND_HALF_UP)))
            else:
                source = command.sources[row] if command.sources else command.id
                detail = f"{celsius} is no air temperature in °C"
                objections.append(Objection(reason="bad_quantity", detail=detail, source=source, row=row))
        if reported.starts:
            self.emit(reported)
        if not objections:
            return None
        outcome = "partly_accepted" if reported.starts else "refused"
        return CommandAnswered.model_validate({"outcome": outcome, "objections": objections})

    @handler
    def set_member(self, command: SetResponseMember) -> None:
        group = self.directory.resolve(command.group, command.area)
        payee = self.directory.resolve(command.payee, command.payee_area) if command.payee else None
        power_kw, margin_ppm = checked_kw(command.mw, 0), None
        if command.margin is not None:
            margin_ppm = scaled(command.margin, 6)
            if margin_ppm is None or not 0 <= command.margin <= 1:
                raise Refusal("bad_terms", f"{command.margin} is no share from 0 to 1, of up to six decimals")
        named = command.model_dump(include={"member", "product", "control"})
        self.emit(
            ResponseMemberSet(group=group, **named, power_kw=power_kw, payee=payee, margin_ppm=margin_ppm)
        )

    @handler
    def propose_tariff(self, command: ProposeTariff) -> None:
        group = self.directory.resolve(command.group, command.area)
        self.state.proposals_made += 1
        proposed = TariffProposed(
            proposal=f"T{self.state.proposals_made}", group=group, tariff=command.tariff
        )
        self.state.proposals.setdefault(group, {})[command.tariff.name] = proposed
        self.emit(proposed.model_copy())

    @handler
    def decide_tariff(self, command: DecideTariff) -> None:
        group = self.directory.resolve(command.group, command.area)
        waiting = self.state.proposals.get(group, {})
        name = next((name for name, each in waiting.items() if each.proposal == command.proposal), None)
        if name is None:
            raise Refusal("unknown_contract", f"{command.group} has no proposal {command.proposal} waiting")
        decision = TariffApproved if command.approved else TariffRejected
        self.emit(decision(proposal=command.proposal, group=group, tariff=waiting.pop(name).tariff))

"""Publishes a period's imbalance price once its trading has closed and its activations are final."""

from dataclasses import dataclass, field

from gridtally.balancing.imbalance_price import imbalance_price
from gridtally.model.messages import ActivationsClosed, ImbalancePriceSet, TradingClosed
from gridtally.model.periods import Instant
from gridtally.model.service import Service, handler


@dataclass
class PricingState:
    index_cents: dict[Instant, int | None] = field(default_factory=dict)


class Pricing(Service[PricingState]):
    name = "pricing"
    state_type = PricingState
    reads = ("intraday.results", "balancing.results")
    emits = (ImbalancePriceSet,)

    @handler
    def keep_index(self, event: TradingClosed) -> None:
        self.state.index_cents[event.start] = event.index_cents

    @handler
    def set_price(self, event: ActivationsClosed) -> None:
        # Trading closes before a period ends, and inputs arrive in market order: the index is here.
        index_cents = self.state.index_cents.pop(event.start)
        rules = self.directory.rules_at(event.start).price
        self.emit(imbalance_price(event.start, event.basis, index_cents, rules))

from gridtally.model.messages.capacity import CapacityAwarded, CapacityCleared, CapacityDemanded
from gridtally.reporting.store.projections.base import Projection, Rows, projects


class CapacityRows(Projection):
    @projects
    def auction(self, event: CapacityDemanded | CapacityCleared) -> Rows:
        results: tuple[int | None, ...] = (None,) * 5
        if isinstance(event, CapacityCleared):
            powers_kw = event.offered_kw, event.awarded_kw, event.shortfall_kw
            results = *powers_kw, event.marginal_price_nanos, event.cost_cents
        yield (
            "capacity_results",
            (event.start, event.product, event.direction, event.end, event.demand_kw, *results),
        )

    @projects
    def awards(self, event: CapacityAwarded) -> Rows:
        columns = event.groups, event.bids, event.power_kw, event.price_nanos, event.amount_cents
        for group, bid, *figures in zip(*columns, strict=True):
            yield (
                "capacity_awards",
                (group, event.start, bid, event.product, event.direction, event.end, *figures),
            )


PROJECTIONS: tuple[type[Projection], ...] = (CapacityRows,)

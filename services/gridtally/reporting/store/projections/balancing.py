from gridtally.model.messages import BidsActivated, ImbalancePriceSet, SetpointChanged
from gridtally.reporting.store.projections.base import Projection, Rows, projects


class BalancingRows(Projection):
    @projects
    def setpoint(self, event: SetpointChanged) -> Rows:
        yield (
            "setpoints",
            (event.cycle, event.start, event.need_kw, event.mfrr_kw, event.afrr_kw, event.price_cents),
        )

    @projects
    def activations(self, event: BidsActivated) -> Rows:
        for each in event.activations:
            figures, detail = (each.energy_wh, each.amount_cents), f"{each.product} {each.direction}"
            yield self.part(each.group, event.start, "balancing_energy", each.bid, event.at, figures, detail)

    @projects
    def price(self, event: ImbalancePriceSet) -> Rows:
        figures = event.price_cents, event.index_cents, event.basis.balance_kw, event.basis.energy_wh
        yield "prices", (event.start, *figures, event.rule, event.set_by, event.steps)

from gridtally.model.messages.forward import ContractHeld, DeviationsAssessed, GeneratorsSettled
from gridtally.reporting.store.projections.base import Projection, Rows, projects


class ForwardRows(Projection):
    @projects
    def contract(self, event: ContractHeld) -> Rows:
        terms = event.origin, event.energy_wh, event.price_cents, event.has_curve
        for side, group, other in (
            ("buyer", event.buyer, event.seller),
            ("seller", event.seller, event.buyer),
        ):
            yield "contracts", (group, event.month, event.contract, side, event.at, other, *terms)

    @projects
    def buyers(self, event: DeviationsAssessed) -> Rows:
        for group, *figures in event.rows():
            yield "deviations", (group, event.month, event.at, event.rule, *figures)

    @projects
    def generators(self, event: GeneratorsSettled) -> Rows:
        for group, *figures in event.rows():
            yield "generation", (group, event.month, event.at, *figures)


PROJECTIONS: tuple[type[Projection], ...] = (ForwardRows,)

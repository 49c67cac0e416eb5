from gridtally.model.messages import Event, grid
from gridtally.reporting.store.projections.base import Projection, Rows, projects


def _rows(table: str, event: Event, *shared: object) -> Rows:
    """A row for each of the event's own, whose columns the table has in the same order."""
    columns = (getattr(event, name) for name in event.columns)
    return ((table, (*shared, *row)) for row in zip(*columns, strict=True))


class GridRows(Projection):
    @projects
    def prices(self, event: grid.NodalPricesSet) -> Rows:
        yield from _rows("nodal_prices", event, event.start, event.stage)
        prices = event.weighted_cents, event.up_cents, event.down_cents, event.response_cents
        yield "grid_prices", (event.start, event.stage, *prices)

    @projects
    def flows(self, event: grid.FlowsComputed) -> Rows:
        return _rows("flows", event, event.start, event.stage)

    @projects
    def dispatch(self, event: grid.UnitsDispatched) -> Rows:
        return _rows("dispatch", event, event.start, event.stage)

    @projects
    def redispatch(self, event: grid.RedispatchInstructed) -> Rows:
        return _rows("redispatch", event, event.start, event.at)

    @projects
    def responsibility(self, event: grid.CongestionApportioned) -> Rows:
        return _rows("responsibility", event, event.start)

    @projects
    def fund(self, event: grid.CongestionFundStated) -> Rows:
        amounts = event.fund_cents, event.rent_cents, event.unallocated_cents
        yield "congestion_funds", (event.start, event.stage, *amounts)


PROJECTIONS: tuple[type[Projection], ...] = (GridRows,)

from gridtally.model.messages import InvoicesIssued, LedgerPosted, PeriodSettled, ReadingsRecorded
from gridtally.reporting.store.projections.base import Projection, Rows, projects


class SettlementRows(Projection):
    @projects
    def readings(self, event: ReadingsRecorded) -> Rows:
        columns = event.meters, event.directions, event.versions, event.groups, event.energy_wh
        for meter, direction, version, group, energy_wh in zip(*columns, strict=True):
            yield "readings", (meter, direction, event.start, version, event.at, group, energy_wh)

    @projects
    def lines(self, event: PeriodSettled) -> Rows:
        period = event.start, event.revision, event.at, self.context.month(event.start)
        columns = event.metered_wh, event.position_wh, event.imbalance_wh, event.amount_cents, event.complete
        for group, *energies_wh, amount_cents, complete in zip(event.groups, *columns, strict=True):
            yield "lines", (group, *period, *energies_wh, event.price_cents, amount_cents, complete)

    @projects
    def invoices(self, event: InvoicesIssued) -> Rows:
        yield "runs", (event.month, event.run, event.at, event.final)
        columns = event.groups, event.kinds, event.amount_cents, event.complete
        for group, kind, amount_cents, complete in zip(*columns, strict=True):
            yield "invoices", (group, event.month, event.run, kind, event.at, amount_cents, complete)

    @projects
    def ledger(self, event: LedgerPosted) -> Rows:
        columns = event.kinds, event.payers, event.payees, event.amount_cents
        for entry, values in enumerate(zip(*columns, strict=True)):
            yield "ledger", (self.context.position, entry, event.month, event.run, *values)

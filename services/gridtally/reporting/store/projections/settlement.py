from gridtally.model.messages import (
    EnergyBooked,
    InvoicesIssued,
    LedgerPosted,
    MoneyBooked,
    PeriodSettled,
    ReadingsRecorded,
)
from gridtally.reporting.store.projections.base import Projection, Rows, projects


class SettlementRows(Projection):
    @projects
    def readings(self, event: ReadingsRecorded) -> Rows:
        columns = event.meters, event.directions, event.versions, event.groups, event.energy_wh
        for meter, direction, version, group, energy_wh in zip(*columns, strict=True):
            yield "readings", (meter, direction, event.start, version, event.at, group, energy_wh)

    @projects
    def energy(self, event: EnergyBooked) -> Rows:
        # Deals, trades and activations are there one by one already.
        if event.kind not in ("schedule", "intraday", "balancing_energy"):
            for group, energy_wh in zip(event.groups, event.energy_wh, strict=True):
                yield self.part(group, event.start, event.kind, event.id, event.at, (energy_wh, 0), "energy")

    @projects
    def money(self, event: MoneyBooked) -> Rows:
        month = self.context.directory.billing_day(event.start, event.at).isoformat()[:7]
        for row, (group, *charge) in enumerate(
            zip(event.groups, event.amount_cents, event.details, strict=True)
        ):
            yield "parts", (group, event.start, event.kind, f"{event.id}/{row}", event.at, month, 0, *charge)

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

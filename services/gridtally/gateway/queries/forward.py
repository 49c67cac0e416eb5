"""The queries of forward contracts."""

from datetime import datetime

from gridtally.gateway.queries.base import Query


class ContractSide(Query):
    """Contracts as they stand after transfers, with a row for each side."""

    path, table, key, access = "/contracts", "contracts", ("group", "month", "contract", "side"), "forward"
    filters = ("month", "contract", "side")

    group: str
    month: str
    contract: str
    side: str
    at: datetime
    counterparty: str
    origin: str
    energy_wh: int
    price_cents: int
    has_curve: bool


class Deviation(Query):
    """Each buyer's latest assessment, for the months that are over. It pays the two amounts."""

    path, table, key, access = "/deviations", "deviations", ("group", "month"), "forward"
    filters = ("month",)

    group: str
    month: str
    at: datetime
    rule: str
    pool: str | None
    contract_wh: int
    actual_wh: int
    deviation_wh: int
    fee_cents: int
    energy_cents: int


class GeneratorMonth(Query):
    """Each generator's latest settlement, for the months that are over. It pays only the fee."""

    path, table, key, access = "/generation", "generation", ("group", "month"), "forward"
    filters = ("month",)

    group: str
    month: str
    at: datetime
    contract_wh: int
    feed_in_wh: int
    awarded_wh: int
    market_wh: int
    base_wh: int
    carried_wh: int
    energy_cents: int
    regulation_cents: int
    fee_cents: int
    returned_cents: int


QUERIES: tuple[type[Query], ...] = (ContractSide, Deviation, GeneratorMonth)

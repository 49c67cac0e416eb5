"""The comparison as a table, and as one page that needs no network."""

import csv
from pathlib import Path

from gridtally.formats.spreadsheet import as_text
from gridtally.model.messages.auction import DAY_AHEAD
from gridtally.model.rules.auction import CleanPriority
from gridtally.reporting.report.charts import Chart
from gridtally.reporting.report.standalone import write_page
from gridtally.reporting.report.timeline import period_label
from gridtally.reporting.tables.base import money, mwh, when
from gridtally.studies.clean_priority.curves import curves_chart
from gridtally.studies.clean_priority.outcomes import Contract, Outcome, Trial

Trials = dict[CleanPriority, Trial]

COLUMNS = (
    "start,auction,rule,price,clean_mwh,conventional_mwh,clean_unsold_mwh,"
    "buyer_surplus,clean_seller_surplus,conventional_seller_surplus,welfare"
)
# The longest day's periods. The table holds every contract.
MAX_DRAWN = 100
MEANINGS: dict[CleanPriority, str] = {
    "open": "All offers compete on price",
    "clean_only": "Offers below the least clean share are turned away",
    "price_taker": "Purely clean offers sell first, at any price",
    "second_pass": "Clean offers and bundles left unsold become price takers",
    "amend": "Clean sellers may lower their prices, then as second_pass",
}


def write_table(trials: Trials, path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(COLUMNS.split(","))
        for (start, auction), outcomes in _by_contract(trials).items():
            for rule, outcome in outcomes.items():
                figures = outcome.figures
                amounts = *map(mwh, figures.energies_wh), *map(money, figures.surpluses_cents)
                writer.writerow([when(start), as_text(auction), rule, money(figures.price_cents), *amounts])


def write_report(trials: Trials, title: str, path: Path) -> None:
    rules, contracts = trials["open"].rules, _by_contract(trials)
    drawn = sorted(contracts, key=lambda contract: -_price_spread_cents(contracts[contract]))[:MAX_DRAWN]
    panes = [
        {
            "label": _label(contracts[contract], trials),
            "chosen": contract == drawn[0],
            "figures": {rule: outcome.figures for rule, outcome in contracts[contract].items()},
            "charts": _charts(contracts[contract], rules.market.currency),
        }
        for contract in sorted(drawn)
    ]
    write_page(
        path,
        "gridtally.studies.clean_priority",
        "comparison.html",
        title=title,
        currency=rules.market.currency,
        least_share=rules.auction.min_clean_share,
        trials=trials,
        totals={rule: trial.total for rule, trial in trials.items()},
        contracts=len(contracts),
        panes=panes,
        meanings=MEANINGS,
    )


def _by_contract(trials: Trials) -> dict[Contract, dict[CleanPriority, Outcome]]:
    contracts: dict[Contract, dict[CleanPriority, Outcome]] = {}
    for rule, trial in trials.items():
        for contract, outcome in trial.outcomes.items():
            contracts.setdefault(contract, {})[rule] = outcome
    return dict(sorted(contracts.items()))


def _label(outcomes: dict[CleanPriority, Outcome], trials: Trials) -> str:
    result = next(iter(outcomes.values())).result
    delivery = result.term or period_label(result.start.astimezone(trials["open"].rules.zone))
    return delivery if result.auction.startswith(DAY_AHEAD) else f"{delivery}, {result.auction}"


def _price_spread_cents(outcomes: dict[CleanPriority, Outcome]) -> int:
    prices = [cents for each in outcomes.values() if (cents := each.result.price_cents) is not None]
    return max(prices) - min(prices) if prices else 0


def _charts(outcomes: dict[CleanPriority, Outcome], currency: str) -> list[Chart]:
    reach_wh = max(max(each.result.demand_wh, each.result.supply_wh, 1) for each in outcomes.values())
    return [curves_chart(rule, outcome, reach_wh, currency) for rule, outcome in outcomes.items()]

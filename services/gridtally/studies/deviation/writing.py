"""The study as a table, and as one page that needs no network."""

import csv
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from gridtally.formats.spreadsheet import as_text
from gridtally.model.rulebook import Rulebook
from gridtally.model.units import fixed, nearest
from gridtally.reporting.report.charts import Chart, band, named_axis, series
from gridtally.reporting.report.standalone import write_page
from gridtally.reporting.tables.base import money
from gridtally.studies.deviation.population import BuyerClass
from gridtally.studies.deviation.trials import Trial

COLUMNS = "stage,deviation_scale,buyers_charged,fees,fees_low,fees_high,published_buyers,published_fees"


@dataclass
class Study:
    title: str
    rules: Rulebook
    population: list[BuyerClass]
    trials: list[Trial]
    published: Mapping[tuple[str, bool], tuple[int, int]]

    def beside(self, trial: Trial) -> tuple[int, int] | tuple[None, None]:
        """The published buyers and cents."""
        found = self.published.get((trial.stage, trial.is_shrunk))
        return (found[0], found[1] * 100) if found else (None, None)


def write_table(study: Study, path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(COLUMNS.split(","))
        for trial in study.trials:
            buyers, published_cents = study.beside(trial)
            case = (
                as_text(trial.stage),
                fixed(nearest(trial.scale * 10**6), 6),
                fixed(trial.charged_tenths, 1),
            )
            fees = map(money, (trial.mean_cents, *trial.usual_cents))
            writer.writerow([*case, *fees, buyers, money(published_cents)])


def write_report(study: Study, shrink_percent: int, path: Path) -> None:
    steady = [trial for trial in study.trials if not trial.is_shrunk]
    shrunk = [trial for trial in study.trials if trial.is_shrunk]
    parts = {
        "With deviations as they are": steady,
        f"With deviations {shrink_percent}% smaller each stage": shrunk,
    }
    write_page(
        path,
        "gridtally.studies.deviation",
        "study.html",
        title=study.title,
        study=study,
        currency=study.rules.market.currency,
        parts=[(name, trials, _charts(study, trials)) for name, trials in parts.items() if trials],
    )


def _charts(study: Study, trials: list[Trial]) -> tuple[Chart, Chart]:
    axis, currency = named_axis([trial.stage for trial in trials]), study.rules.market.currency
    lows, highs = zip(*(trial.usual_cents for trial in trials), strict=True)
    fees = [
        series("Mean", "bar", "blue", [trial.mean_cents for trial in trials]),
        band("95% of draws", "amber", lows, highs),
    ]
    charged = [series("Mean", "bar", "teal", [trial.charged_tenths for trial in trials])]
    if study.published:
        buyers, cents = zip(*map(study.beside, trials), strict=True)
        fees.append(series("Published", "step", "ink", cents))
        charged.append(series("Published", "step", "ink", [each and 10 * each for each in buyers]))
    return (
        {"title": "Fees", "unit": currency, "places": 2, "axis": axis, "series": fees},
        {"title": "Charged", "unit": "buyers", "places": 1, "axis": axis, "series": charged},
    )

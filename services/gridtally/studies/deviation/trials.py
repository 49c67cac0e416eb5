"""Draws the buyers' deviations many times, and charges them with the market's own fee."""

import random
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from gridtally.forward.fees import MILLIONTHS, Prices, Tariff, counted_millionths
from gridtally.model.rules.deviation import DeviationRules
from gridtally.model.units import WH_PER_MWH, divide, nearest
from gridtally.studies.deviation.population import BuyerClass

_STEPS = 2**20


@dataclass
class Trial:
    """One stage, with its total for each draw."""

    stage: str
    rules: DeviationRules
    # What is left of the buyers' first deviations.
    scale: Fraction
    fees_cents: list[int]
    charged: int = 0

    @property
    def is_shrunk(self) -> bool:
        return self.scale != 1

    @property
    def mean_cents(self) -> int:
        return divide(sum(self.fees_cents), len(self.fees_cents))

    @property
    def charged_tenths(self) -> int:
        """The mean number of buyers who pay a fee."""
        return divide(10 * self.charged, len(self.fees_cents))

    @property
    def usual_cents(self) -> tuple[int, int]:
        """The range of the middle 95% of draws."""
        ordered, tail = sorted(self.fees_cents), len(self.fees_cents) // 40
        return ordered[tail], ordered[-1 - tail]


def stages_of(rules: DeviationRules) -> dict[str, DeviationRules]:
    """The rulebook's own stages, or else the usual path from lenient to strict."""
    if rules.stages:
        staged = {stage.month: rules.in_month(stage.month) for stage in rules.stages}
        return {f"{month} {each.rule.removeprefix('stage-')}": each for month, each in staged.items()}
    partial = {
        f"a {percent}%": rules.model_copy(update={"rule": "stage-a", "market_share": Decimal(percent) / 100})
        for percent in (30, 40, 50)
    }
    return partial | {
        name: rules.model_copy(update={"rule": f"stage-{name}"}) for name in ("b1", "b2", "b3", "c")
    }


def run_trials(
    population: list[BuyerClass], rules: DeviationRules, shrink: Fraction, draws: int, seed: int
) -> list[Trial]:
    """Each stage as it is, then each in which the market takes all energy, with deviations shrinking."""
    stages = stages_of(rules)
    trials = [Trial(name, each, Fraction(1), [0] * draws) for name, each in stages.items()]
    whole = [name for name, each in stages.items() if not each.table(each.rule).uses_market_share]
    for step, name in enumerate(whole if shrink else (), 1):
        trials.append(Trial(name, stages[name], (1 - shrink) ** step, [0] * draws))
    chance = random.Random(seed)
    for each in population:
        volume_wh = nearest(Fraction(each.mwh) * WH_PER_MWH / each.buyers)
        for _ in range(each.buyers):
            deviations_wh = _draw(each, volume_wh, draws, chance)
            for trial in trials:
                _charge(trial, volume_wh, deviations_wh)
    return trials


def _draw(kind: BuyerClass, volume_wh: int, draws: int, chance: random.Random) -> list[int]:
    """One value from each of `draws` equally likely slices, in random order, so that means settle fast."""
    low_wh, high_wh = (
        nearest(volume_wh * Fraction(each) / 100) for each in (kind.from_percent, kind.to_percent)
    )
    span, deviations_wh = draws * _STEPS, []
    for part in chance.sample(range(draws), draws):
        place = 2 * (part * _STEPS + chance.randrange(_STEPS)) + 1 - span
        size_wh = low_wh + (high_wh - low_wh) * abs(place) // span
        deviations_wh.append(size_wh if place > 0 else -size_wh)
    return deviations_wh


def _charge(trial: Trial, volume_wh: int, deviations_wh: list[int]) -> None:
    rules = trial.rules
    table, prices = rules.table(rules.rule), Prices.set_in(rules)
    counted = counted_millionths(table, rules.market_share)
    tariff = Tariff(table, prices, prices.benchmark_cents + prices.spread_cents)
    contract_wh, (kept, whole) = divide(volume_wh * counted, MILLIONTHS), trial.scale.as_integer_ratio()
    for draw, deviation_wh in enumerate(deviations_wh):
        if fee_cents := tariff.fee_cents(contract_wh, volume_wh + deviation_wh * kept // whole, counted):
            trial.fees_cents[draw] += fee_cents
            trial.charged += 1

"""Whether a call was kept, and what it costs if not."""

from dataclasses import dataclass
from fractions import Fraction

from gridtally.flexibility.baseline import Baseline
from gridtally.flexibility.history import MISSING, start_of, wholly_within
from gridtally.model.messages.flexibility import ResponseCalled
from gridtally.model.messages.response import CallOutcome, ResponseAssessed
from gridtally.model.periods import PERIOD
from gridtally.model.rules.flexibility import FlexibilityRules
from gridtally.model.units import WH_PER_KW_PERIOD, WH_PER_MWH, nearest


@dataclass
class Call:
    terms: ResponseCalled
    # What earlier calls on the same meter take of each assessed period's reduction.
    spoken_for_wh: list[int]
    baseline: Baseline | None = None
    verdict: ResponseAssessed | None = None
    # Whether the readings of its own periods have changed, and whether what its baseline rests on has.
    is_due: bool = False
    is_stale: bool = True

    @property
    def periods(self) -> range:
        return wholly_within(self.terms.start, self.terms.end)


def assess(call: Call, loads_wh: list[int], rules: FlexibilityRules) -> ResponseAssessed:
    terms, baseline = call.terms, call.baseline
    own_wh = terms.power_kw * WH_PER_KW_PERIOD
    read = [row for row, load_wh in enumerate(loads_wh) if load_wh != MISSING]
    rows = read if baseline else []
    baseline_wh = [baseline.energy_wh[row] for row in rows] if baseline else []
    load_wh = [loads_wh[row] for row in rows]
    required_wh = [own_wh + call.spoken_for_wh[row] for row in rows]
    missing_wh = [min(own_wh, wh) for wh in shortfalls_wh(baseline_wh, load_wh, required_wh, rules.strict)]
    return ResponseAssessed(
        contract=terms.contract,
        group=terms.group,
        called_at=terms.at,
        power_kw=terms.power_kw,
        outcome=outcome_of(len(loads_wh), len(read), baseline, sum(missing_wh)),
        method=baseline.method if baseline else None,
        error_ppm=baseline.error_ppm if baseline else None,
        starts=[start_of(call.periods[row]) for row in rows],
        baseline_wh=baseline_wh,
        load_wh=load_wh,
        required_wh=required_wh,
        penalty_cents=penalty_cents(terms, sum(missing_wh), len(loads_wh), rules) if loads_wh else 0,
    )


def outcome_of(periods: int, periods_read: int, baseline: Baseline | None, missing_wh: int) -> CallOutcome:
    """One period that falls short fails a call. It passes only once all of them are read."""
    if not periods:
        return "not_assessable"
    if periods_read and not baseline:
        return "no_baseline"
    if missing_wh:
        return "failed"
    return "passed" if periods_read == periods else "unread"


def shortfalls_wh(
    baseline_wh: list[int], load_wh: list[int], required_wh: list[int], strict: bool
) -> list[int]:
    """What each period lacks. Under the strict rule, that is at least its rise over the one before."""
    earlier_wh = load_wh[:1] + load_wh[:-1] if strict else load_wh
    return [
        max(0, load - (expected - required), load - earlier)
        for expected, load, required, earlier in zip(
            baseline_wh, load_wh, required_wh, earlier_wh, strict=True
        )
    ]


def penalty_cents(terms: ResponseCalled, missing_wh: int, periods: int, rules: FlexibilityRules) -> int:
    """The multiple × the capacity price × the mean missing MW × the call's hours."""
    length_periods = Fraction((terms.end - terms.start) // PERIOD.resolution, PERIOD // PERIOD.resolution)
    missing_mwh = Fraction(missing_wh, periods * WH_PER_MWH) * length_periods
    return nearest(Fraction(rules.penalty_multiple) * terms.price_cents * missing_mwh)


def delivered_wh(verdict: ResponseAssessed) -> list[int]:
    """The part of each period's reduction that answers this call."""
    own_wh = verdict.power_kw * WH_PER_KW_PERIOD
    missing_wh = shortfalls_wh(verdict.baseline_wh, verdict.load_wh, verdict.required_wh, strict=False)
    return [max(0, own_wh - each) for each in missing_wh]

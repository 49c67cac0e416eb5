"""What follows from demand response once the meters are read."""

from typing import Literal

from pydantic import Field

from gridtally.model.groups import GroupId
from gridtally.model.messages.base import Columnar, Event, Month
from gridtally.model.periods import Instant
from gridtally.model.units import WH_PER_KW_PERIOD, divide

BaselineMethod = Literal["regression", "calendar_regression", "like_days", "load_before"]
CallOutcome = Literal["passed", "failed", "not_assessable", "unread", "no_baseline"]


class ResponseAssessed(Event, Columnar):
    """The verdict on a call, in place of any earlier one. Its columns hold the periods that were assessed."""

    columns = ("starts", "baseline_wh", "load_wh", "required_wh")

    type: Literal["ResponseAssessed"] = "ResponseAssessed"
    contract: str
    group: GroupId
    called_at: Instant
    power_kw: int
    outcome: CallOutcome
    method: BaselineMethod | None
    error_ppm: int | None = Field(description="On held-out days: mean absolute error over mean load")
    starts: list[Instant]
    baseline_wh: list[int]
    load_wh: list[int] = Field(description="Withdrawal less feed-in")
    required_wh: list[int] = Field(description="The reduction called, with earlier calls on the same meter")
    penalty_cents: int

    @property
    def passed(self) -> bool | None:
        return self.outcome == "passed" if self.outcome in ("passed", "failed") else None

    @property
    def baseline_kw(self) -> int | None:
        return self._mean_kw(sum(self.baseline_wh))

    @property
    def reduction_kw(self) -> int | None:
        return self._mean_kw(sum(self.baseline_wh) - sum(self.load_wh))

    def _mean_kw(self, energy_wh: int) -> int | None:
        return divide(energy_wh, WH_PER_KW_PERIOD * len(self.starts)) if self.starts else None


class ResponseShared(Event, Columnar):
    """How an aggregator's earnings of one month are divided, in place of any earlier statement."""

    columns = ("members", "amount_cents")

    type: Literal["ResponseShared"] = "ResponseShared"
    month: Month
    group: GroupId
    kept_cents: int
    members: list[str]
    amount_cents: list[int]


class ResponseBenefitStated(Event):
    """What demand response was worth in one month, in place of any earlier statement."""

    type: Literal["ResponseBenefitStated"] = "ResponseBenefitStated"
    month: Month
    reduced_wh: int
    peak_cut_kw: int
    saved_cents: int = Field(description="System cost saved")
    avoided_cents: int = Field(description="Peak capacity cost avoided")
    setup_cents: int
    response_cents: int = Field(description="Capacity and the operator's fee, less penalties")

    @property
    def benefit_cents(self) -> int:
        return self.saved_cents + self.avoided_cents - self.setup_cents - self.response_cents

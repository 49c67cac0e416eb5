"""The section `[deviation]`: tables of bands, the prices that they refer to, and stages by month."""

from decimal import Decimal
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from gridtally.model.groups import Name
from gridtally.model.rules.base import Price, Section, Share

Method = Literal["rolling", "proportional", "pre-listed", "pre-listed-rolling", "pre-listed-proportional"]
Factor = Annotated[Decimal, Field(ge=0, le=10, decimal_places=6)]
Spread = Annotated[Decimal, Field(ge=-1_000_000, le=1_000_000, decimal_places=2)]


class Band(Section):
    """Reaches from its threshold to the next band's. Its rate per MWh is the sum of its terms."""

    beyond: Factor = Field(description="The threshold, as a share of the contracted volume")
    fixed: Price = Field(Decimal(0), description="An amount per MWh")
    contract_price: Factor = Field(Decimal(0), description="Times the group's average contract price")
    benchmark_price: Factor = Field(Decimal(0), description="Times the benchmark price")
    spread: Factor = Field(Decimal(0), description="Times the size of the spread")
    up_price: Factor = Field(Decimal(0), description="Times the premium for upward regulation")
    down_price: Factor = Field(Decimal(0), description="Times the premium for downward regulation")


class BandTable(Section):
    name: Name = Field(description="What `rule` calls it")
    above: tuple[Band, ...] = Field((), max_length=50, description="For more than was contracted")
    below: tuple[Band, ...] = Field((), max_length=50, description="For less")
    uses_market_share: bool = Field(False, description="Whether only `market_share` of withdrawal counts")

    @field_validator("above", "below")
    @classmethod
    def _thresholds_rise(cls, bands: tuple[Band, ...]) -> tuple[Band, ...]:
        if any(inner.beyond >= outer.beyond for inner, outer in pairwise(bands)):
            raise ValueError("each band must begin beyond the one before it")
        return bands

    @property
    def names_regulation(self) -> bool:
        return any(band.up_price or band.down_price for band in self.above + self.below)


def _band(beyond: str, **terms: str) -> Band:
    return Band.model_validate({"beyond": beyond, **terms})


def _both_ways(name: str, band: Band, uses_market_share: bool = False) -> BandTable:
    return BandTable(name=name, above=(band,), below=(band,), uses_market_share=uses_market_share)


PRESET_TABLES = (
    BandTable(
        name="shandong", above=(_band("0.06", contract_price="0.05"),), below=(_band("0.02", down_price="1"),)
    ),
    _both_ways("guangdong", _band("0.04", spread="2")),
    BandTable(
        name="jiangsu",
        above=(_band("0.03", benchmark_price="0.1"), _band("0.1", benchmark_price="0.2")),
        below=(_band("0.03", benchmark_price="0.1"),),
    ),
    _both_ways("stage-a", _band("0.04", spread="2"), uses_market_share=True),
    _both_ways("stage-b1", _band("0.04", spread="1")),
    _both_ways("stage-b2", _band("0.04", spread="2")),
    _both_ways("stage-b3", _band("0.02", spread="2")),
    BandTable(
        name="stage-c", above=(_band("0", up_price="1", spread="1"),), below=(_band("0.02", down_price="1"),)
    ),
)
# The generators' methods that each stage goes with. Other rules go with any.
STAGE_METHODS: dict[str, tuple[Method, ...]] = {
    "stage-a": ("rolling",),
    **dict.fromkeys(("stage-b1", "stage-b2", "stage-b3"), ("rolling", "proportional")),
    "stage-c": ("pre-listed", "pre-listed-rolling", "pre-listed-proportional"),
}


class Stage(Section):
    """Settings that change from a month on. What it leaves out stays as it was."""

    month: str = Field(pattern=r"^[0-9]{4}-(0[1-9]|1[0-2])$", description="Its first month, as 2026-06")
    rule: Name | None = None
    generators: Method | None = None
    market_share: Share | None = None
    benchmark_price: Price | None = None
    spread: Spread | None = None
    up_price: Price | None = None
    down_price: Price | None = None


class DeviationRules(Section):
    rule: Name = Field("guangdong", description="The buyers' table of bands: a preset, or one of `tables`")
    market_share: Share = Field(Decimal(1), description="stage-a: the share of withdrawal in the market")
    benchmark_price: Price = Field(Decimal(0), description="The regulated price of energy; 0 if none")
    spread: Spread = Field(Decimal(0), description="Stands in for the monthly auction less the benchmark")
    up_price: Price = Field(Decimal(0), description="Stands in for the premium of upward regulation")
    down_price: Price = Field(Decimal(0), description="Stands in for the premium of downward regulation")
    generators: Method | None = Field(
        None, description="Left out: pre-listed if the rule names a regulation price, else rolling"
    )
    generator_rule: Name = Field("stage-b3", description="pre-listed-proportional: the generators' table")
    carry_price: Price = Field(Decimal(0), description="What a MWh of carried base volume gets at year end")
    held_back: Share = Field(Decimal(0), description="The part of a surplus of fees that is not returned")
    energy_settlement: Literal["auto", "monthly", "quarter-hourly"] = Field(
        "auto", description="auto: monthly, unless the month has a delivery curve or an imbalance price"
    )
    max_price: Price = Field(Decimal(100_000), description="The largest price or premium, of either sign")
    tables: tuple[BandTable, ...] = Field((), max_length=50, description="Tables of bands of your own")
    stages: tuple[Stage, ...] = Field((), max_length=240, description="Changes by month, earliest first")

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        names = [table.name for table in PRESET_TABLES + self.tables]
        if taken := [name for name in names if names.count(name) > 1]:
            raise ValueError(f"tables need names of their own, and {taken[0]!r} is taken")
        if any(earlier.month >= later.month for earlier, later in pairwise(self.stages)):
            raise ValueError("stages must be in the order of their months, one a month")
        expected = f"expected one of {', '.join(names)}"
        if self.generator_rule not in names:
            raise ValueError(f"generator_rule cannot be {self.generator_rule!r}: {expected}")
        for month in ("", *(stage.month for stage in self.stages)):
            rules, where = self.in_month(month), month and f"stages, {month}: "
            if rules.rule not in names:
                raise ValueError(f"{where}rule cannot be {rules.rule!r}: {expected}")
            if rules.method not in (methods := STAGE_METHODS.get(rules.rule, (rules.method,))):
                cause = f"{rules.rule} goes with {' or '.join(methods)}"
                raise ValueError(f"{where}generators cannot be {rules.method!r}: {cause}")
        return self

    def in_month(self, month: str) -> Self:
        """These settings, as the stages up to a month have changed them."""
        changes = {
            name: value
            for stage in self.stages
            if stage.month <= month
            for name, value in stage
            if name != "month" and value is not None
        }
        return self.model_copy(update=changes) if changes else self

    def table(self, name: str) -> BandTable:
        return next(table for table in PRESET_TABLES + self.tables if table.name == name)

    @property
    def runs_alone(self) -> bool:
        return self.energy_settlement == "monthly"

    @property
    def method(self) -> Method:
        return self.generators or ("pre-listed" if self.table(self.rule).names_regulation else "rolling")

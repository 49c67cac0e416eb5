"""What the public sees. Self-trades are left out, and no figure names a group."""

from pydantic import BaseModel, ConfigDict, Field

from gridtally.model.periods import Instant


class Figure(BaseModel):
    model_config = ConfigDict(frozen=True)


class Traded(Figure):
    """The volume and the prices per MWh of some trades in the contract of `minutes` from `start`."""

    start: Instant
    minutes: int
    trades: int
    power_kw: int
    open_cents: int
    high_cents: int
    low_cents: int
    close_cents: int = Field(description="The price of the latest trade")


class Candle(Traded):
    """A contract's trades in five minutes of market time."""

    begin: Instant


class ContractFigures(Traded):
    """All of a contract's trades so far, with their means weighted by volume."""

    id_full_cents: int
    id3_cents: int | None = Field(description="None while its window has no trade")
    id1_cents: int | None = Field(description="None while its window has no trade")


class Balance(Figure):
    """The system's need in the period from `start`. Positive means short."""

    start: Instant
    until: Instant = Field(description="The end of the latest cycle that has begun")
    need_kw: int = Field(description="The need in that cycle")
    mfrr_kw: int
    afrr_kw: int
    mean_kw: int = Field(description="The mean need up to `until`. At the period's end it is the balance B.")

"""Market data of the last few days. It is public, and nothing that settles money depends on it."""

from typing import Annotated

from fastapi import APIRouter
from fastapi import Query as InQuery
from pydantic import BaseModel

from gridtally.gateway.access import Anyone
from gridtally.gateway.state import Gateway
from gridtally.marketdata.figures import Balance, Candle, ContractFigures
from gridtally.model.periods import GivenInstant

router = APIRouter(tags=["market data"])


class MarketData(BaseModel):
    contracts: list[ContractFigures]
    balance: Balance | None


@router.get("/market-data")
async def get_market_data(
    gateway: Gateway,
    _: Anyone,
    begin: Annotated[GivenInstant | None, InQuery(alias="from")] = None,
    to: GivenInstant | None = None,
) -> MarketData:
    """IDFull, ID3 and ID1 of each contract that has traded, and the running system balance."""
    return MarketData(contracts=gateway.feed.contracts(begin, to), balance=gateway.feed.balance())


@router.get("/market-data/candles")
async def list_candles(gateway: Gateway, _: Anyone, start: GivenInstant, minutes: int) -> list[Candle]:
    """One contract's candles."""
    return gateway.feed.candles(start, minutes)

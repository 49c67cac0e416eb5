"""The one step from a solver's floats to the integers that are logged."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gridtally.grid.problem import Unsolvable

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

# In kW or cents. Beyond it, sums of money could overflow.
LARGEST = 1e10


def _steadied(values: ArrayLike) -> Floats:
    """Without the solver's noise, which would otherwise decide what lies exactly halfway."""
    steady: Floats = np.round(np.asarray(values, float), 3)
    if not (np.abs(steady) <= LARGEST).all():
        raise Unsolvable("a flow or a price is beyond all reason; check the reactances and costs")
    return steady


def rounded(values: ArrayLike) -> list[int]:
    """To the nearest, ties away from zero."""
    steady = _steadied(values)
    whole: list[int] = np.trunc(steady + np.copysign(0.5, steady)).astype(np.int64).tolist()
    return whole


def rounded_to_sums(values: Floats, sets: Indices, sums: ArrayLike) -> Indices:
    """Round so that the values of each set keep its sum. The largest remainders round up, the first first."""
    steady, totals = _steadied(values), np.asarray(sums, np.int64)
    whole = np.floor(steady).astype(np.int64)
    missing = totals - np.bincount(sets, whole, len(totals)).astype(np.int64)
    order = np.lexsort((np.round(whole - steady, 3), sets))
    rank = np.arange(len(order)) - np.searchsorted(sets[order], sets[order])
    whole[order] += rank < missing[sets[order]]
    return whole

"""Arrays of 64-bit integers that can be part of a service's state, and so of a snapshot."""

import struct

import numpy as np

from gridtally.model.packing import PackedArray
from gridtally.model.units import WH_PER_MWH, sign

Integers = PackedArray


def zeros(*shape: int) -> Integers:
    return np.zeros(shape, np.int64)


def integers(values: list[int]) -> Integers:
    """A read-only array, in half the time of `np.array`."""
    return np.frombuffer(struct.pack(f"{len(values)}q", *values), np.int64)


def widened(values: Integers, width: int) -> Integers:
    """`values` with its last axis padded with zeros to at least `width`."""
    missing = width - values.shape[-1]
    if missing <= 0:
        return values
    return np.concatenate([values, zeros(*values.shape[:-1], missing)], axis=-1)


def amounts_cents(energy_wh: Integers, price_cents: int) -> Integers:
    """`units.amount_cents` for many energies at one price."""
    # Whole MWh and the rest are priced apart, because Wh × cents can overflow 64 bits.
    size_wh, price = np.abs(energy_wh), abs(price_cents)
    whole_mwh = size_wh // WH_PER_MWH
    rest_wh = size_wh - whole_mwh * WH_PER_MWH
    size = whole_mwh * price + (rest_wh * price + WH_PER_MWH // 2) // WH_PER_MWH
    return np.asarray(size * np.sign(energy_wh) * sign(price_cents), np.int64)

"""Arrays of 64-bit integers that can be part of a service's state, and so of a snapshot."""

import numpy as np

from gridtally.model.packing import PackedArray
from gridtally.model.units import WH_PER_MWH, sign

Integers = PackedArray


def zeros(*shape: int) -> Integers:
    return np.zeros(shape, np.int64)


def widened(values: Integers, width: int) -> Integers:
    """`values` with its last axis padded with zeros to at least `width`."""
    missing = width - values.shape[-1]
    if missing <= 0:
        return values
    return np.concatenate([values, zeros(*values.shape[:-1], missing)], axis=-1)


def amounts_cents(energy_wh: Integers, price_cents: int) -> Integers:
    """`units.amount_cents` for many energies at one price."""
    size_wh, price = np.abs(energy_wh), abs(price_cents)
    if int(size_wh.max(initial=0)) * price < 2**62:
        size = (size_wh * price + WH_PER_MWH // 2) // WH_PER_MWH
    else:
        # Wh × cents would overflow 64 bits, so whole MWh and the rest are priced apart.
        whole_mwh, rest_wh = np.divmod(size_wh, WH_PER_MWH)
        size = whole_mwh * price + (rest_wh * price + WH_PER_MWH // 2) // WH_PER_MWH
    return np.asarray(size * np.sign(energy_wh) * sign(price_cents), np.int64)

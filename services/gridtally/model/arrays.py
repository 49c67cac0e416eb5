"""Arrays of 64-bit integers that can be part of a service's state, and so of a snapshot."""

import base64
import zlib
from typing import Annotated

import numpy as np
from numpy.typing import NDArray
from pydantic import PlainSerializer, PlainValidator

from gridtally.model.units import WH_PER_MWH


def _pack(values: NDArray[np.int64]) -> tuple[tuple[int, ...], str]:
    return values.shape, base64.b64encode(zlib.compress(values.astype("<i8").tobytes(), 1)).decode()


def _unpack(packed: tuple[list[int], str]) -> NDArray[np.int64]:
    shape, text = packed
    return np.frombuffer(zlib.decompress(base64.b64decode(text)), "<i8").astype(np.int64).reshape(shape)


Integers = Annotated[NDArray[np.int64], PlainValidator(_unpack), PlainSerializer(_pack)]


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
    # Whole MWh and the rest are priced apart, because Wh × cents can overflow 64 bits.
    whole_mwh, rest_wh = np.divmod(np.abs(energy_wh), WH_PER_MWH)
    price = abs(price_cents)
    size = whole_mwh * price + (rest_wh * price + WH_PER_MWH // 2) // WH_PER_MWH
    return np.asarray(np.where((energy_wh < 0) == (price_cents < 0), size, -size), np.int64)

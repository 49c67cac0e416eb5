from dataclasses import dataclass, field
from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

from gridtally.model.arrays import Integers
from gridtally.model.packing import pack, unpack
from gridtally.model.shelf import Shelf


@dataclass
class Day:
    tables: list[Integers]


@dataclass
class State:
    days: Shelf[Day] = field(default_factory=Shelf)


def with_an_old_day():
    state = State()
    state.days.unpacked[date(2026, 6, 1)] = Day([np.arange(-20_000, 20_000) ** 3])
    state.days.pack_old(date(2026, 7, 1))
    return state


@given(st.lists(arrays(np.int64, array_shapes(min_side=0)), max_size=4))
def test_any_arrays_come_back_whole_and_can_be_changed(tables):
    tables = [table.T for table in tables]
    back = unpack(pack(Day(tables))[0], Day).tables
    assert [(each.shape, each.tolist()) for each in back] == [(each.shape, each.tolist()) for each in tables]
    assert all(each.flags.writeable for each in back)


def test_an_old_day_is_named_and_not_packed_again():
    body, parcels = pack(with_an_old_day())
    assert len(body) < 200 < len(*parcels.values())
    (table,) = unpack(body, State, parcels).days.take(date(2026, 6, 1), Day).tables
    assert table.tolist() == [number**3 for number in range(-20_000, 20_000)]


def test_damage_is_noticed():
    body, parcels = pack(with_an_old_day())
    with pytest.raises(ValueError, match="digest"):
        unpack(body[:-1], State, parcels)
    for damaged in ({}, {name: parcel[:-1] for name, parcel in parcels.items()}):
        with pytest.raises(ValueError, match="missing or damaged"):
            unpack(body, State, damaged)

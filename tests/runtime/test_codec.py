"""The fast ways to write and read messages, against pydantic as their naive twin."""

import json
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gridtally.market import layout
from gridtally.model import messages as m
from gridtally.runtime.codec import Unreadable, decode, encode
from gridtally.runtime.engine import Engine
from gridtally.runtime.wide import read_wide
from tests.whole_market import whole_market

NOON = "2026-06-15T10:00:00Z"


@cache
def every_market():
    return list(Engine(layout()).run(whole_market()))


def wide_event(**changes):
    columns = {name: list(range(-500, 500)) for name in m.PeriodMetered.columns}
    groups = [f'G"{number}@Süd' for number in range(1000)]
    return json.dumps(
        {"type": "PeriodMetered", "start": NOON} | columns | {"groups": groups} | changes
    ).encode()


def test_every_message_is_written_as_pydantic_writes_it_and_passes_its_validation():
    for message in every_market():
        assert encode(message) == message.model_dump_json(warnings="error").encode()
        assert type(message).model_validate(vars(message)) == message


@given(
    st.text(),
    st.decimals(allow_nan=False, allow_infinity=False),
    st.integers(),
    st.integers(0, 999_999),
)
def test_any_text_number_and_time_is_written_as_pydantic_writes_it(text, price, minutes, microseconds):
    at = f"2026-06-15T12:00:00.{microseconds:06}+02:00"
    order = m.PlaceOrder(
        id="1", at=at, group="A", order="1", side="buy", start=NOON, minutes=minutes, price=price, mw=1
    )
    for message in (order, m.Tick(id=text)):
        assert encode(message) == message.model_dump_json().encode()


def test_a_table_is_read_as_pydantic_reads_it():
    tables = [each for each in every_market() if each.columns and read_wide(type(each), encode(each))]
    assert len({type(each) for each in tables}) > 10
    assert [read_wide(type(each), encode(each)) for each in tables] == tables
    assert read_wide(m.PeriodMetered, wide_event()) == m.PeriodMetered.model_validate_json(wide_event())


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"meters_read": [1]}, "columns differ in length"),
        ({"meters_read": [0.5] * 1000}, "meters_read.0"),
        ({"groups": None}, "groups"),
        ({"start": "noon"}, "start"),
        ({"version": 2}, "does not know that version"),
    ],
)
def test_a_faulty_wide_table_is_explained(changes, cause):
    with pytest.raises(Unreadable, match=cause):
        decode(wide_event(**changes))
